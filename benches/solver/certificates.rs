//! What a proof costs to keep and to check.

use std::time::Instant;

use firstmover::generate::Family;

use crate::Settings;
use crate::measure::{LIMIT, duration, head, largest, median, options, solve, square};

pub fn cost(settings: &Settings) {
    head(&["game", "without", "with", "median ratio", "worst ratio", "size", "checking"]);
    for (family, actions) in [(Family::Uniform, 70), (Family::Team, 12)] {
        let measured = |seed| {
            let (game, mut options) = (square(family, (3, actions), seed), options(LIMIT, 1));
            let (mut best, mut proof) = ([f64::INFINITY; 2], Vec::new());
            for keeping in [false, true].repeat(3) {
                options.certificate = keeping;
                let solution = solve(&game, &options);
                best[usize::from(keeping)] =
                    solution.stats.solve_seconds.min(best[usize::from(keeping)]);
                proof = solution.certificate.unwrap_or_default();
            }
            let started = Instant::now();
            firstmover::verify(&game, &proof[..]).expect("the proof holds");
            [
                best[0],
                best[1],
                best[1] / best[0],
                proof.len() as f64,
                started.elapsed().as_secs_f64(),
            ]
        };
        let runs: Vec<_> = (1..=if settings.quick { 1 } else { 10 }).map(measured).collect();
        let column = |at: usize| runs.iter().map(move |run| run[at]);
        println!(
            "| `{family}` 3×{actions} | {} | {} | {:.2} | {:.2} | {:.0} kB | {} |",
            duration(median(column(0))),
            duration(median(column(1))),
            median(column(2)),
            largest(column(2)),
            median(column(3)) / 1e3,
            duration(median(column(4))),
        );
    }
}
