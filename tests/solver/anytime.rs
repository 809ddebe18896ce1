//! Limits, cancelling, resuming, and the strategy that is handed out.

use std::sync::{Arc, OnceLock, Weak};

use firstmover::generate::Family;
use firstmover::{Concept, Game, Monitor, Options, Solution, Termination};
use serde_json::json;

use crate::support::{
    answer, assert_encloses, earned, family, fraction, fractions, options, read, recording,
};

fn hard() -> Game {
    family(Family::Team, &[20, 20, 20], 1)
}

fn limited(name: &str, value: &str) -> Options {
    let mut options = options(Concept::Pessimistic, "0");
    options.set_text(name, value).unwrap();
    options
}

/// Checks a run that was stopped: it claims no optimum, and proves the bounds that it gives.
fn assert_stopped(game: &Game, solution: &Solution, reason: Termination) {
    assert_eq!((solution.termination, solution.value, solution.attained), (reason, None, None));
    let value = earned(game, &Options::default(), solution);
    assert_encloses(solution.lower_bound, solution.upper_bound, &value);
    let verified = firstmover::verify(game, &solution.certificate.as_ref().unwrap()[..]).unwrap();
    assert_eq!(verified.lower_bound, solution.exact.strategy_value);
    assert_encloses(None, solution.upper_bound, &fraction(&verified.upper_bound.unwrap()));
}

#[test]
fn every_node_limit_gives_proved_bounds_around_the_value() {
    let game = family(Family::Team, &[8, 8, 8], 3);
    let (value, _) = answer(&game, &options(Concept::Pessimistic, "0")).unwrap();
    for limit in [1, 2, 5, 20, 60] {
        let solution =
            firstmover::solve(&game, &limited("node_limit", &limit.to_string())).unwrap();
        assert_stopped(&game, &solution, Termination::NodeLimit);
        assert_eq!(solution.stats.nodes, limit);
        assert_encloses(solution.lower_bound, solution.upper_bound, &value);
    }
}

#[test]
fn a_time_limit_keeps_the_best_found() {
    let (game, monitor) = (hard(), Monitor::default());
    let solution = firstmover::solve_with(&game, &limited("time_limit", "1e-9"), &monitor).unwrap();
    assert_eq!((solution.termination, solution.value), (Termination::TimeLimit, None));
    let verified = firstmover::verify(&game, &solution.certificate.unwrap()[..]).unwrap();
    assert!(verified.value.is_none() && verified.upper_bound.is_some());
}

#[test]
fn the_search_stops_within_the_gap() {
    let solution = firstmover::solve(&hard(), &limited("gap", "60")).unwrap();
    assert_stopped(&hard(), &solution, Termination::GapReached);
    assert!(solution.gap.unwrap() <= 60.0);
}

#[test]
fn a_search_that_outgrows_its_memory_keeps_its_best() {
    let monitor = Monitor::default().with_memory_limit(20_000);
    let solution = firstmover::solve_with(&hard(), &limited("threads", "2"), &monitor).unwrap();
    assert_stopped(&hard(), &solution, Termination::MemoryLimit);
}

#[test]
fn cancelling_keeps_the_best_found() {
    let own = Arc::new(OnceLock::<Weak<Monitor>>::new());
    let handle = own.clone();
    let monitor = Arc::new(Monitor::default().with_observer(move |report| {
        if report.nodes > 20 {
            handle.get().and_then(Weak::upgrade).unwrap().cancel();
        }
    }));
    own.set(Arc::downgrade(&monitor)).unwrap();
    let solution = firstmover::solve_with(&hard(), &limited("threads", "2"), &monitor).unwrap();
    assert_stopped(&hard(), &solution, Termination::Cancelled);
}

#[test]
fn the_bounds_only_tighten() {
    let (monitor, reports) = recording();
    let mut options = limited("node_limit", "200");
    (options.threads, options.certificate) = (2, false);
    firstmover::solve_with(&hard(), &options, &monitor).unwrap();
    let reports = reports.lock().unwrap();
    for [earlier, later] in reports.array_windows() {
        assert!(
            earlier.lower_bound <= later.lower_bound && earlier.upper_bound >= later.upper_bound
        );
    }
    assert!(reports.last().unwrap().upper_bound < reports[0].upper_bound);
}

#[test]
fn a_resumed_search_starts_from_its_strategy() {
    let game = family(Family::Team, &[9, 9, 9], 2);
    let first = firstmover::solve(&game, &Options::default()).unwrap();
    let monitor = Monitor::default().with_start(fractions(first.exact.strategy.as_ref().unwrap()));
    let second = firstmover::solve_with(&game, &limited("node_limit", "1"), &monitor).unwrap();
    assert!(second.strategy_value >= first.strategy_value);
}

#[test]
fn a_proof_past_its_limit_is_dropped_and_the_answer_kept() {
    let (game, monitor) =
        (family(Family::Team, &[7, 7, 7], 1), Monitor::default().with_certificate_limit(1000));
    let solution =
        firstmover::solve_with(&game, &options(Concept::Pessimistic, "0"), &monitor).unwrap();
    assert_eq!((solution.termination, solution.certificate), (Termination::Optimal, None));
    assert!(solution.warnings.iter().any(|warning| warning.code == "certificate_dropped"));
}

#[test]
fn where_there_is_room_the_floats_are_the_exact_strategy() {
    for seed in 0..10 {
        let solution =
            firstmover::solve(&family(Family::Opposed, &[6, 6, 6], seed), &Options::default())
                .unwrap();
        if solution.attained == Some(false) {
            let floats: Vec<_> = solution.strategy.unwrap().iter().map(f64::to_string).collect();
            assert_eq!(fractions(&floats), fractions(&solution.exact.strategy.unwrap()));
            assert!(floats.iter().all(|share| share.len() <= 10), "{floats:?}");
        }
    }
}

#[test]
fn an_optimum_that_floats_cannot_hold_gets_a_warning() {
    // The followers have an equilibrium only if the leader plays exactly (1/3, 2/3).
    let game = read(&json!({"payoffs": [
        [[[2, -1], [0, 0]], [[0, 0], [2, -1]]],
        [[[0, 0], [2, -1]], [[2, -1], [0, 0]]],
        [[[1, 1], [1, 1]], [[1, 1], [1, 1]]],
    ]}));
    let solution = firstmover::solve(&game, &Options::default()).unwrap();
    assert_eq!(solution.exact.strategy.unwrap(), ["1/3", "2/3"]);
    assert_eq!(solution.warnings[0].code, "knife_edge");
}
