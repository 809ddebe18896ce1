//! Games that are stopped before they are solved.

use std::time::Instant;

use firstmover::generate::Family;

use crate::measure::{LIMIT, duration, head, largest, megabytes, solve};
use crate::series::Series;
use crate::trace::Trace;
use crate::{Settings, resident};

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
    let limit = if settings.quick { 2.0 } else { LIMIT };
    for series in [(3, 30), (4, 10)].map(|size| Series::square(Family::Team, size)) {
        for seed in 1..=settings.seeds(3) {
            resident::restart();
            let trace = Trace::of(&series.game(seed), &series.options(limit));
            let bounds = [1.0, 10.0, f64::INFINITY].map(|time| trace.bounds(time));
            let [early, _, late] = bounds.map(|[lower, _]| lower);
            println!(
                "| {}, seed {seed} | {} | {early:.1} | {late:.1} | {:.1}% | {} | {} |",
                series.name,
                trace.first_strategy(),
                100.0 * (late - early) / late,
                bounds.map(|[_, upper]| format!("{upper:.1}")).join(", "),
                megabytes(resident::peak()),
            );
        }
    }
}

/// How long after its time limit a solve returns, with the limit falling in each phase.
pub fn stopping(settings: &Settings) {
    head(&["game", "latest return after the limit"]);
    let games: [(Family, &[usize]); 15] = [
        (Family::Team, &[30, 30, 30]),
        (Family::Types, &[30, 30]),
        (Family::Uniform, &[200, 200, 200]),
        (Family::Opposed, &[300, 300]),
        (Family::Ties, &[100, 100, 100]),
        (Family::Ties, &[100_000, 2]),
        (Family::ThreeSat, &[5, 8]),
        (Family::Security, &[30_000, 30_000]),
        (Family::Security, &[100, 100, 100, 100]),
        (Family::Types, &[30, 1000]),
        (Family::Types, &[30_000, 5]),
        (Family::Types, &[1000, 1000]),
        (Family::Bayesian, &[5, 5, 1000]),
        (Family::Bayesian, &[20, 20, 50]),
        (Family::Bayesian, &[200, 200, 5]),
    ];
    for (family, shape) in settings.trim(2, games) {
        let series = Series::shaped(family, shape);
        let game = series.game(1);
        let lateness = |limit: f64| {
            let started = Instant::now();
            solve(&game, &series.options(limit));
            started.elapsed().as_secs_f64() - limit
        };
        let latest = largest([0.001, 0.01, 0.03, 0.1, 0.2, 0.5, 1.0].map(lateness));
        println!("| {} | {} |", series.name, duration(latest));
    }
}
