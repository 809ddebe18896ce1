//! Security games, against brute force, their normal form, and the general search.

use firstmover::{Concept, Monitor, Options};
use rand::RngExt;
use serde_json::{Value, json};

use crate::expanded::expanded;
use crate::games::{self, seeds};
use crate::support::{CONCEPTS, answer, answer_of, options, problem, read};

#[test]
fn two_targets_agree_with_brute_force() {
    for mut rng in seeds(60) {
        let attackers = rng.random_range(1..3);
        let (game, tolerance) =
            (games::security(&mut rng, 2, attackers), games::tolerance(&mut rng));
        for options in CONCEPTS.map(|concept| options(concept, tolerance)) {
            let expected = problem(&read(&game), &options).supremum();
            assert_eq!(answer_of(&game, &options), expected, "{tolerance}: {game}");
        }
    }
}

#[test]
fn a_security_game_is_worth_what_its_normal_form_is() {
    for mut rng in seeds(80) {
        let (targets, attackers) = (rng.random_range(1..5), games::pick(&mut rng, &[1, 2, 2, 3]));
        let (game, tolerance) =
            (games::security(&mut rng, targets, attackers), games::tolerance(&mut rng));
        for options in CONCEPTS.map(|concept| options(concept, tolerance)) {
            assert_eq!(
                answer_of(&game, &options),
                answer(&expanded(&read(&game)), &options),
                "{game}"
            );
        }
    }
}

#[test]
fn the_sweep_for_one_attacker_agrees_with_the_search() {
    for mut rng in seeds(400) {
        let targets = rng.random_range(1..8);
        let mut game = games::security(&mut rng, targets, 1);
        for options in CONCEPTS.map(|concept| options(concept, "0")) {
            game["constraints"] = json!([]);
            let swept = answer_of(&game, &options);
            // Any constraint sends a game to the general search.
            game["constraints"] = json!([{"coefficients": vec![1; targets], "min": 0}]);
            assert_eq!(swept, answer_of(&game, &options), "{game}");
        }
    }
}

/// At the optimum an attacker is indifferent between most targets, in any order.
#[test]
fn attackers_tied_between_many_targets_do_not_stall_the_search() {
    use firstmover::generate::{Family, Parameters, generate};
    for seed in 1..=8 {
        let mut parameters = Parameters::new([14; 3], seed);
        (parameters.resources, parameters.interaction) =
            (Some(4), Some(firstmover::Interaction::Shared));
        let mut options = options(Concept::Pessimistic, "0");
        options.node_limit = Some(600);
        assert!(answer(&generate(Family::Security, &parameters).unwrap(), &options).is_some());
    }
}

fn plain(targets: usize, attackers: usize) -> Value {
    let target = |index| json!({"name": format!("t{index}"), "covered": 1, "uncovered": -1});
    let attacker =
        json!({"name": "a", "covered": vec![-1; targets], "uncovered": vec![1; targets]});
    let targets: Vec<_> = (0..targets).map(target).collect();
    json!({"type": "security", "resources": 1, "targets": targets, "attackers": vec![attacker; attackers]})
}

fn refusal(game: &Value) -> firstmover::InputError {
    firstmover::check(&read(game), &Options::default(), &Monitor::default()).unwrap_err()
}

#[test]
fn too_many_attackers_are_refused_at_once() {
    let mut sharing = plain(50, 5);
    sharing["interaction"] = json!("shared");
    for game in [sharing, plain(1, 10_001)] {
        let error = refusal(&game);
        assert_eq!((error.code, error.place.as_deref()), ("game_too_large", Some("/attackers")));
    }
}

#[test]
fn constraints_that_cannot_hold_together_are_an_input_error() {
    let mut game = plain(2, 1);
    game["constraints"] =
        json!([{"coefficients": [1, 0], "min": "2/3"}, {"coefficients": [0, 1], "min": "1/3"}]);
    assert!(answer_of(&game, &options(Concept::Pessimistic, "0")).is_some());
    game["constraints"][1]["min"] = json!("0.33333333333333333333333334");
    assert_eq!(refusal(&game).code, "infeasible_constraints");
}

#[test]
fn a_coverage_that_floats_put_just_below_zero_does_no_harm_to_intervals() {
    let targets = [2, 2, 0, 0].map(|covered| json!({"covered": covered, "uncovered": covered - 1}));
    let attackers = [json!([[-1, 0], [-1, 0], -1, -1]), json!([0, 0, -1, -1])]
        .map(|covered| json!({"covered": covered, "uncovered": [1, 1, 0, 0], "abstain": "1.000000000002"}));
    let game = json!({"interaction": "shared", "resources": 3, "targets": targets, "attackers": attackers});
    assert_eq!(answer_of(&game, &options(Concept::Pessimistic, "0")), Some((0.into(), true)));
}
