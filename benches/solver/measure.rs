//! Timing solves and printing tables.

use firstmover::{Game, Options, Solution, Termination};

/// The time limit of a hard game, in seconds.
pub const LIMIT: f64 = 60.0;

pub fn options(time_limit: f64, threads: usize) -> Options {
    let mut options = Options::default();
    (options.time_limit, options.threads) = (Some(time_limit), threads);
    options
}

pub fn solve(game: &Game, options: &Options) -> Solution {
    firstmover::solve(game, options).expect("the game is valid")
}

pub fn is_solved(solution: &Solution) -> bool {
    matches!(solution.termination, Termination::Optimal | Termination::NoEquilibrium)
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    f64::midpoint(values[(values.len() - 1) / 2], values[values.len() / 2])
}

pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

pub fn duration(seconds: f64) -> String {
    match seconds {
        1.0.. => format!("{seconds:.1} s"),
        0.01.. => format!("{:.0} ms", seconds * 1e3),
        _ => format!("{:.1} ms", seconds * 1e3),
    }
}

pub fn megabytes(bytes: Option<f64>) -> String {
    bytes.map_or("n/a".into(), |bytes| format!("{:.1} MB", bytes / 1e6))
}

/// Prints the head of a table whose first column is text.
pub fn head(columns: &[&str]) {
    println!("| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

/// The columns that [`summary`] fills.
pub const SUMMARY: [&str; 5] = ["game", "solved", "median", "slowest", "median nodes"];

pub fn summary(name: &str, solutions: &[Solution]) {
    println!("| {} |", summary_cells(name, solutions));
}

/// The cells of a [`summary`], for a row that has more.
pub fn summary_cells(name: &str, solutions: &[Solution]) -> String {
    let times = || solutions.iter().map(|solution| solution.stats.solve_seconds);
    format!(
        "{name} | {} of {} | {} | {} | {:.0}",
        solutions.iter().filter(|solution| is_solved(solution)).count(),
        solutions.len(),
        duration(median(times())),
        duration(largest(times())),
        median(solutions.iter().map(|solution| solution.stats.nodes as f64)),
    )
}
