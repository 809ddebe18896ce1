//! What a proof costs to keep and to check.

use std::time::Instant;

use firstmover::generate::Family;

use crate::measure::{LIMIT, duration, head, is_solved, largest, median, solve};
use crate::series::Series;
use crate::{Settings, doubt, sharing};

pub fn cost(settings: &Settings) {
    head(&[
        "game",
        "without",
        "with",
        "median ratio",
        "worst ratio",
        "size",
        "checking",
        "over solving",
    ]);
    let small = |full: usize, quick: usize| if settings.quick { quick } else { full };
    let rows = [
        Series::square(Family::Uniform, (3, small(70, 20))),
        Series::square(Family::Team, (3, small(12, 8))),
        Series::square(Family::Team, (3, small(16, 9))),
        sharing::series(2, small(300, 20)),
        Series::attackers(Family::Types, [20, small(6, 3), 10]),
        Series::bayesian(5, small(25, 5)),
        doubt::plain(small(1000, 10), 1).with_tolerance(1),
    ];
    for series in rows {
        let measured = |seed| {
            let (game, mut options) = (series.game(seed), series.options(LIMIT));
            let (mut best, mut proof) = ([f64::INFINITY; 2], Vec::new());
            for keeping in [false, true].repeat(3) {
                options.certificate = keeping;
                let solution = solve(&game, &options);
                assert!(is_solved(&solution), "{}, seed {seed}, is not solved", series.name);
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
        let runs: Vec<_> = (1..=settings.seeds(10)).map(measured).collect();
        let column = |at: usize| runs.iter().map(move |run| run[at]);
        println!(
            "| {} | {} | {} | {:.2} | {:.2} | {:.0} kB | {} | {:.1} |",
            series.name,
            duration(median(column(0))),
            duration(median(column(1))),
            median(column(2)),
            largest(column(2)),
            median(column(3)) / 1e3,
            duration(median(column(4))),
            median(runs.iter().map(|run| run[4] / run[1])),
        );
    }
}
