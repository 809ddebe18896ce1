//! The search against the best known MIPs, game by game, each on one thread.

use std::time::Instant;

use firstmover::Concept;
use firstmover::generate::Family;

use crate::goals::majority;
use crate::measure::{duration, head, is_solved, median, solve};
use crate::series::Series;
use crate::{Settings, mip};

/// The least time that HiGHS gets, in seconds.
const FLOOR: f64 = 1.0;

/// The seconds that each side spent on one game.
struct Race {
    ours: f64,
    theirs: f64,
    /// Whether HiGHS finished. If not, its time and the ratio are lower bounds.
    finished: bool,
    /// Zero if our search did not finish, and HiGHS is then not run.
    ratio: f64,
}

/// Our time is for the pessimistic value. HiGHS gets `multiple` times that, within `limit`.
fn race(series: &Series, seed: u64, multiple: f64, limit: f64) -> Race {
    let (game, mut options) = (series.game(seed), series.options(limit));
    let solution = solve(&game, &options);
    let ours = solution.stats.solve_seconds;
    if !is_solved(&solution) {
        return Race { ours, theirs: 0.0, finished: false, ratio: 0.0 };
    }
    let model = mip::model(&game, (multiple * ours).max(FLOOR).min(limit));
    let started = Instant::now();
    let solved = model.try_solve().expect("HiGHS runs");
    let theirs = started.elapsed().as_secs_f64();
    let optimum = mip::optimum(&solved);
    if let Some(optimum) = optimum {
        options.concept = Concept::Optimistic;
        let value = solve(&game, &options).value.expect("the optimistic search finishes too");
        let name = &series.name;
        assert!(
            mip::agrees(optimum, value),
            "{name}, seed {seed}: HiGHS has {optimum}, not {value}"
        );
    }
    Race { ours, theirs, finished: optimum.is_some(), ratio: theirs / ours }
}

/// The median of a figure that grows with the time of HiGHS, and "more than " if letting HiGHS
/// finish could have raised it.
fn median_so_far(races: &[Race], figure: fn(&Race) -> f64) -> (&'static str, f64) {
    let known = median(races.iter().map(figure));
    let at_most = |race: &Race| if race.finished { figure(race) } else { f64::INFINITY };
    (if median(races.iter().map(at_most)) > known { "more than " } else { "" }, known)
}

/// A size ends once it is known whether more than half of its seeds, and so their median, reach the
/// ratio. The medians printed are of the seeds that were run.
pub fn against_highs(settings: &Settings) {
    head(&[
        "game",
        "baseline",
        "ours, median",
        "HiGHS, median",
        "its limit",
        "it finished",
        "median ratio",
        "goal",
        "games that reach it",
        "shown",
    ]);
    let security = |size| (Series::attackers(Family::Types, size), "MIP-p-S");
    let general = |actions, types| (Series::bayesian(actions, types), "MIP-p-G");
    let rows = if settings.quick {
        vec![(security([8, 3, 4]), 10.0), (general(4, 4), 10.0)]
    } else {
        vec![
            (security([20, 6, 10]), 100.0),
            (security([40, 8, 20]), 100.0),
            (general(5, 50), 100.0),
            (general(10, 6), 10.0),
            (general(20, 4), 10.0),
        ]
    };
    for ((series, baseline), goal) in rows {
        let multiple = goal * settings.patience.unwrap_or(1.5);
        let run = |seed| race(&series, seed, multiple, settings.limit());
        let reaches = |race: &Race| race.ratio >= goal;
        let (races, shown) = majority(settings.seeds(10), run, reaches);
        let theirs = median_so_far(&races, |race| race.theirs);
        let ratio = median_so_far(&races, |race| race.ratio);
        let cells = [
            duration(median(races.iter().map(|race| race.ours))),
            if theirs.1 > 0.0 {
                format!("{}{}", theirs.0, duration(theirs.1))
            } else {
                "not run".into()
            },
            format!("{multiple:.0}× ours"),
            format!("{} of {}", races.iter().filter(|race| race.finished).count(), races.len()),
            format!("{}{}×", ratio.0, (10.0 * ratio.1).floor() / 10.0),
            format!("{goal}×"),
            format!("{} of {}", races.iter().filter(|race| reaches(race)).count(), races.len()),
            (if shown { "yes" } else { "no" }).into(),
        ];
        println!("| {} | {baseline} | {} |", series.name, cells.join(" | "));
    }
    let [least, most] = [FLOOR, settings.limit()].map(duration);
    println!("\nThe limit of HiGHS is at least {least} and at most {most}.");
}
