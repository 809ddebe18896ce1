//! Holding a series to a goal, on no more seeds than the verdict needs.

use firstmover::Solution;

use crate::Settings;
use crate::measure::{SUMMARY, duration, head, is_solved, median, summary, summary_cells};
use crate::series::Series;

/// Measures seeds from 1 until it is known whether more than half of them pass, and says so.
pub fn majority<T>(
    seeds: u64,
    measure: impl Fn(u64) -> T,
    passes: impl Fn(&T) -> bool,
) -> (Vec<T>, bool) {
    let (needed, mut passed, mut runs) = (seeds / 2 + 1, 0, Vec::new());
    for seed in 1..=seeds {
        let run = measure(seed);
        passed += u64::from(passes(&run));
        runs.push(run);
        if passed >= needed || passed + (seeds - seed) < needed {
            break;
        }
    }
    (runs, passed >= needed)
}

/// Goes up the sizes while more than half of the games are solved, and gives the last such size.
pub fn climb(
    settings: &Settings,
    sizes: &[usize],
    series: impl Fn(usize) -> Series,
) -> Option<usize> {
    let is_within_reach = |size: &usize| {
        let series = series(*size);
        let solve = |seed| series.solve(seed, settings.limit());
        let (solutions, reached) = majority(settings.seeds(3), solve, is_solved);
        summary(&series.name, &solutions);
        reached
    };
    sizes.iter().copied().take_while(is_within_reach).last()
}

/// A series, and the seconds that its median game may take.
pub struct Goal(pub Series, pub f64);

impl Goal {
    /// The columns that [`Self::cells`] fills after those of a summary.
    pub const COLUMNS: [&str; 2] = ["goal", "median meets it"];

    /// Long enough to tell a near miss from a wide one.
    pub fn time_limit(&self) -> f64 {
        2.0 * self.1 + 1.0
    }

    /// Solves every seed, unless more than half have missed the goal before that.
    pub fn attempt(&self, settings: &Settings) -> Vec<Solution> {
        let (seeds, mut missed, mut solutions) = (settings.seeds(10), 0, Vec::new());
        for seed in 1..=seeds {
            let solution = self.0.solve(seed, self.time_limit());
            missed += u64::from(time_to_solve(&solution) > self.1);
            solutions.push(solution);
            if 2 * missed > seeds {
                break;
            }
        }
        solutions
    }

    pub fn cells(&self, solutions: &[Solution]) -> String {
        let verdict =
            if median(solutions.iter().map(time_to_solve)) <= self.1 { "yes" } else { "no" };
        format!("{} | {} | {verdict}", summary_cells(&self.0.name, solutions), duration(self.1))
    }
}

fn time_to_solve(solution: &Solution) -> f64 {
    if is_solved(solution) { solution.stats.solve_seconds } else { f64::INFINITY }
}

pub fn table(settings: &Settings, goals: Vec<Goal>) {
    head(&[&SUMMARY[..], &Goal::COLUMNS].concat());
    for goal in goals {
        println!("| {} |", goal.cells(&goal.attempt(settings)));
    }
}
