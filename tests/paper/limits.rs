//! Limits and cancelling, under every method.

use std::sync::{Arc, Weak};

use firstmover::generate::Family;
use firstmover::{Game, Method, Monitor, Termination, solve_with};

use crate::support::{generated, options, reference, solve_checked};

/// Each method with a game that takes it many nodes.
fn long_runs() -> [(Method, Game); 5] {
    [
        (Method::BnbMilp, generated(Family::Team, &[7, 7, 7], 1)),
        (Method::Enumeration, generated(Family::Team, &[4, 4, 8], 1)),
        (Method::MultiLp, generated(Family::Uniform, &[30, 30, 12], 1)),
        (Method::RestrictedMilp, generated(Family::Uniform, &[4, 4, 4], 2)),
        (Method::Qcqp, generated(Family::Team, &[9, 9, 6], 1)),
    ]
}

#[test]
fn a_node_limit_ends_every_method_with_valid_bounds() {
    for (method, game) in long_runs() {
        let mut options = options(method);
        options.node_limit = Some(2);
        let name = &format!("{method:?}");
        let solution = solve_checked(&game, &options, &reference(&game, &options), name);
        assert_eq!(
            (solution.termination, solution.stats.nodes),
            (Termination::NodeLimit, 2),
            "{name}"
        );
        assert!(solution.value.is_none() && solution.upper_bound.is_some(), "{name}");
    }
}

#[test]
fn a_time_limit_ends_every_method() {
    for (method, game) in long_runs() {
        let mut options = options(method);
        options.time_limit = Some(0.001);
        let name = &format!("{method:?}");
        let solution = solve_checked(&game, &options, &reference(&game, &options), name);
        assert_eq!(
            (solution.termination, solution.value),
            (Termination::TimeLimit, None),
            "{name}"
        );
    }
}

#[test]
fn a_gap_ends_bnb_milp_early() {
    let (game, mut options) = (generated(Family::Team, &[6, 6, 6], 1), options(Method::BnbMilp));
    options.gap = "35".parse().unwrap();
    let solution = solve_checked(&game, &options, &reference(&game, &options), "team");
    assert_eq!(solution.termination, Termination::GapReached);
    assert!(solution.gap.unwrap() <= 35.0);
}

#[test]
fn cancelling_keeps_the_strategy_that_was_reported() {
    for (method, game) in long_runs() {
        let monitor = Arc::new_cyclic(|own: &Weak<Monitor>| {
            let own = own.clone();
            Monitor::default().with_observer(move |report| {
                if report.strategy.is_some() {
                    own.upgrade().unwrap().cancel();
                }
            })
        });
        let solution = solve_with(&game, &options(method), &monitor).unwrap();
        assert_eq!(solution.termination, Termination::Cancelled, "{method:?}");
        assert!(solution.strategy.is_some() && solution.lower_bound <= solution.upper_bound);
    }
}

#[test]
fn a_run_that_resumes_from_the_optimum_still_proves_it() {
    let game = generated(Family::Team, &[3, 3, 3], 2);
    for options in [Method::BnbMilp, Method::Enumeration, Method::MultiLp].map(options) {
        let monitor = Monitor::default();
        let first = solve_with(&game, &options, &monitor).unwrap();
        let resumed = Monitor::default().with_start(monitor.checkpoint().1.unwrap());
        let second = solve_with(&game, &options, &resumed).unwrap();
        assert_eq!((second.exact.value, second.attained), (first.exact.value, first.attained));
    }
}
