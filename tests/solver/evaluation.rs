//! Evaluating a strategy of the caller's own.

use firstmover::{
    Concept, Monitor, Rational, evaluate, evaluate_deployments_with, evaluate_with, sample_with,
};
use rand::RngExt;
use serde_json::json;

use crate::games::{self, seeds};
use crate::support::{fraction, options, problem, read};

#[test]
fn evaluation_finds_exactly_the_equilibria() {
    for mut rng in seeds(200) {
        let first = rng.random_range(0..=6);
        let second = rng.random_range(0..=6 - first);
        let strategy =
            [first, second, 6 - first - second].map(|sixths| fraction(&format!("{sixths}/6")));
        let mut game = games::normal_form(&mut rng, 3);
        if rng.random_bool(0.5) {
            game = games::security(&mut rng, 3, 3);
            game["resources"] = json!(2);
        }
        let (game, tolerance) = (read(&game), games::tolerance(&mut rng));
        let found = evaluate(&game, &strategy, &fraction(tolerance)).unwrap();
        let [worst, best] = [Concept::Pessimistic, Concept::Optimistic]
            .map(|c| problem(&game, &options(c, tolerance)));
        let mut expected = worst.responses();
        expected.retain(|response| worst.is_equilibrium(response, &strategy));
        let mut listed: Vec<_> =
            found.equilibria.iter().map(|equilibrium| equilibrium.response.clone()).collect();
        listed.sort();
        assert_eq!((found.count, listed), (expected.len(), expected));
        assert_eq!(found.worst.map(|worst| fraction(&worst.exact_value)), worst.earns(&strategy));
        assert_eq!(found.best.map(|best| fraction(&best.exact_value)), best.earns(&strategy));
        assert_eq!(
            found.violated_constraints.is_empty() && found.violated_coverage.is_empty(),
            worst.allows(&strategy)
        );
    }
}

#[test]
fn rounding_is_forgiven_and_nothing_more() {
    let game = read(&json!({"payoffs": [[[0, 0, 0]], [[3, 6, 9]]]}));
    let evaluated = |shares: &[&str]| {
        evaluate(
            &game,
            &shares.iter().map(|share| fraction(share)).collect::<Vec<_>>(),
            &Rational::ZERO,
        )
    };
    assert_eq!(evaluated(&["0.3333333333333333"; 3]).unwrap().worst.unwrap().exact_value, "6");
    for (shares, place) in [
        (&["0.33"; 3][..], "/strategy"),
        (&["1", "0"], "/strategy"),
        (&["1", "-0.5", "0.5"], "/strategy/1"),
    ] {
        let error = evaluated(shares).unwrap_err();
        assert_eq!((error.code, error.place.as_deref()), ("invalid_strategy", Some(place)));
    }
}

#[test]
fn the_list_of_equilibria_is_bounded() {
    let game = read(
        &json!({"payoffs": [vec![[0]; 150], (0..150).map(|value| [-value]).collect::<Vec<_>>()]}),
    );
    let found = evaluate(&game, &[Rational::ONE], &Rational::ZERO).unwrap();
    assert_eq!((found.count, found.equilibria.len(), found.truncated), (150, 100, true));
    assert_eq!((found.equilibria[0].value, found.best.unwrap().value), (-149.0, 0.0));
}

#[test]
fn a_cancelled_monitor_stops_evaluating_and_drawing() {
    let game = read(&serde_json::from_str(include_str!("../../examples/reserve.json")).unwrap());
    let (coverage, zero) = (vec![Rational::ZERO; 7], Rational::ZERO);
    let monitor = Monitor::default();
    let evaluation = evaluate_with(&game, &coverage, &zero, &monitor).unwrap();
    assert_eq!(evaluation, evaluate(&game, &coverage, &zero).unwrap());
    let lottery = evaluation.deployments.unwrap();
    monitor.cancel();
    let errors = [
        evaluate_with(&game, &coverage, &zero, &monitor).unwrap_err(),
        evaluate_deployments_with(&game, &lottery, &zero, &monitor).unwrap_err(),
        sample_with(&game, &coverage, 1, None, &monitor).unwrap_err(),
    ];
    assert_eq!(errors.map(|error| error.code), ["cancelled"; 3]);
}
