//! What a solve holds as the targets and the types grow, and where that ends.
//!
//! Each game has a process to itself, since an allocator keeps what an earlier game freed.

use std::env;
use std::process::Command;
use std::time::Instant;

use firstmover::SolveError;
use firstmover::generate::Family;

use crate::measure::{duration, head, megabytes};
use crate::series::Series;
use crate::trace::Trace;
use crate::{Settings, resident};

const CHILD: &str = "SOLVER_BENCH_SIZE";

/// The time limit, in seconds.
const LIMIT: f64 = 3.0;

/// Targets and types.
const SIZES: [[usize; 2]; 7] =
    [[100, 10], [100, 100], [30, 1000], [1000, 100], [100, 1000], [10_000, 100], [1000, 1000]];

pub fn growth(settings: &Settings) {
    head(&[
        "game",
        "targets × types",
        "the game",
        "the solve's peak, beside it",
        "for each target and type",
        "first strategy",
        "bounds at 1 s",
    ]);
    for size in settings.trim(1, SIZES) {
        let mut child = Command::new(env::current_exe().expect("the benchmark has a path"));
        let status = child.env(CHILD, format!("{size:?}")).status().expect("it starts");
        assert!(status.success(), "{size:?}: {status}");
    }
}

/// How soon a game just past each limit on size is refused.
pub fn refusals(settings: &Settings) {
    head(&["game", "code", "refused after"]);
    let games: [(Family, &[usize]); 4] = [
        (Family::Types, &[2, 10_001]),
        (Family::Bayesian, &[2, 2, 10_001]),
        (Family::Types, &[100_001, 2]),
        (Family::Types, &[1001, 1000]),
    ];
    for (family, shape) in settings.trim(2, games) {
        let series = Series::shaped(family, shape);
        let (game, started) = (series.game(1), Instant::now());
        let Err(SolveError::Input(error)) = firstmover::solve(&game, &series.options(LIMIT)) else {
            panic!("{} is not refused", series.name);
        };
        let seconds = started.elapsed().as_secs_f64();
        println!("| {} | `{}` | {} |", series.name, error.code, duration(seconds));
    }
}

/// Prints one row if this is a child of [`growth`].
pub fn ran_as_child() -> bool {
    let Ok(size) = env::var(CHILD) else { return false };
    let [targets, types]: [usize; 2] = serde_json::from_str(&size).expect("the parent wrote it");
    let series = Series::attackers(Family::Types, [targets, types, targets / 5]);
    let rise = |from: Option<f64>, to: Option<f64>| Some(to? - from?);
    let empty = resident::restart();
    let game = series.game(1);
    let loaded = resident::restart();
    let trace = Trace::of(&game, &series.options(LIMIT));
    let (peak, pairs) = (rise(loaded, resident::peak()), targets * types);
    let [lower, upper] = trace.bounds(1.0);
    println!(
        "| {} | {pairs} | {} | {} | {} | {} | {lower:.3} to {upper:.3} |",
        series.name,
        megabytes(rise(empty, loaded)),
        megabytes(peak),
        peak.map_or("n/a".into(), |peak| format!("{:.0} B", peak / pairs as f64)),
        trace.first_strategy(),
    );
    true
}
