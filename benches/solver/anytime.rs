//! Games that are stopped before they are solved.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use firstmover::generate::{Family, Parameters, generate};
use firstmover::{Monitor, Progress};

use crate::Settings;
use crate::measure::{LIMIT, duration, head, largest, options, solve, square};

/// The process's peak memory in MB, where the system tells it.
fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().strip_suffix(" kB")?.parse::<f64>().ok()? / 1e3)
}

/// How the bounds move on one thread.
pub fn unfinished(settings: &Settings) {
    head(&[
        "game",
        "first strategy",
        "lower, 1 s",
        "lower, end",
        "short by",
        "upper at 1 s, 10 s, end",
        "peak memory",
    ]);
    let (seeds, limit) = if settings.quick { (1, 2.0) } else { (3, LIMIT) };
    for (size, seed) in
        [(3, 30), (4, 10)].into_iter().flat_map(|size| (1..=seeds).map(move |seed| (size, seed)))
    {
        // Resets the peak, on Linux.
        drop(std::fs::write("/proc/self/clear_refs", "5"));
        let reports = Arc::<Mutex<Vec<Progress>>>::default();
        let kept = reports.clone();
        let monitor = Monitor::default()
            .with_observer(move |report| kept.lock().expect("no panic").push(report.clone()));
        firstmover::solve_with(&square(Family::Team, size, seed), &options(limit, 1), &monitor)
            .expect("the game is valid");
        let reports = reports.lock().expect("no panic");
        let at = |seconds: f64| reports.iter().rfind(|report| report.elapsed_seconds <= seconds);
        let [early, late] = [1.0, f64::INFINITY]
            .map(|time| at(time).and_then(|r| r.lower_bound).unwrap_or(f64::NAN));
        let upper = [1.0, 10.0, f64::INFINITY]
            .map(|time| format!("{:.1}", at(time).and_then(|r| r.upper_bound).unwrap_or(f64::NAN)));
        let first = reports.iter().find(|report| report.strategy.is_some());
        println!(
            "| `team` {}×{}, seed {seed} | {} | {early:.1} | {late:.1} | {:.1}% | {} | {} |",
            size.0,
            size.1,
            first.map_or("none".into(), |first| duration(first.elapsed_seconds)),
            100.0 * (late - early) / late,
            upper.join(", "),
            peak_memory().map_or("n/a".into(), |peak| format!("{peak:.0} MB")),
        );
    }
}

/// How long after its time limit a solve returns, with the limit falling in each phase.
pub fn stopping(settings: &Settings) {
    head(&["game", "latest return after the limit"]);
    let games: [(Family, &[usize]); 7] = [
        (Family::Team, &[30, 30, 30]),
        (Family::Uniform, &[200, 200, 200]),
        (Family::Opposed, &[300, 300]),
        (Family::Ties, &[100, 100, 100]),
        (Family::ThreeSat, &[5, 8]),
        (Family::Security, &[30_000, 30_000]),
        (Family::Security, &[100, 100, 100, 100]),
    ];
    for (family, shape) in games.into_iter().take(if settings.quick { 1 } else { games.len() }) {
        let game = generate(family, &Parameters::new(shape, 1)).expect("the shape is valid");
        let lateness = |limit: f64| {
            let started = Instant::now();
            solve(&game, &options(limit, 1));
            started.elapsed().as_secs_f64() - limit
        };
        let latest = largest([0.001, 0.01, 0.03, 0.1, 0.2, 0.5, 1.0].map(lateness));
        println!("| `{family}` {shape:?} | {} |", duration(latest));
    }
}
