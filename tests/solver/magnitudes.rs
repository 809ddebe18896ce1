//! Numbers at the ends of what doubles hold, where floats mislead most easily.

use rand::RngExt;
use serde_json::{Value, json};

use crate::games::{self, seeds};
use crate::support::{CONCEPTS, answer_of, earned, fraction, options, read};

/// Two constraints, times 10 to some power, whose sum is lost in rounding. They hold the first two
/// entries nearly equal, and the third below `slope` times the second.
fn nearly_cancelling(mut game: Value, slope: u8, power: i32) -> Value {
    let [one, less] = ["9", "-9"].map(|digit| format!("{digit}e{power}"));
    let tilted = format!("-9000000000000000{:02}e{}", 9 * slope, power - 17);
    game["constraints"] = json!([
        {"coefficients": [one, tilted, format!("9e{}", power - 17)], "max": 0},
        {"coefficients": [less, one, 0], "max": 0}]);
    game
}

fn assert_scale_is_idle(game: &Value, slope: u8) {
    for options in CONCEPTS.map(|concept| options(concept, "0")) {
        let value = |power| answer_of(&nearly_cancelling(game.clone(), slope, power), &options);
        let expected = value(0);
        for power in [299, 295, -300] {
            assert_eq!(value(power), expected, "1e{power}, slope {slope}: {game}");
        }
    }
}

#[test]
fn huge_constraints_that_nearly_cancel_do_not_hide_the_optimum() {
    let game = json!({"type": "security", "resources": 2,
        "targets": [{"covered": 0, "uncovered": -4}, {"covered": 2, "uncovered": -6}, {"covered": 2, "uncovered": -9}],
        "attackers": [{"covered": [0, 0, -2], "uncovered": [6, 3, 2]}, {"covered": [-2, -1, -5], "uncovered": [1, 6, 2]}]});
    let found = answer_of(&nearly_cancelling(game, 2, 299), &options(CONCEPTS[0], "0"));
    assert_eq!(found.unwrap().0, fraction("2/7"));
}

#[test]
fn scaling_constraints_changes_no_answer_in_any_search() {
    let patrols =
        json!([{"name": "boat", "count": 2, "schedules": [["a"], ["b"], ["c"], ["a", "c"]]}]);
    for mut rng in seeds(12) {
        let mut three =
            |range: std::ops::RangeInclusive<i8>| [(); 3].map(|()| rng.random_range(range.clone()));
        let losses = ["a", "b", "c"].into_iter().zip(three(-9..=-1));
        let targets: Vec<_> = losses
            .map(|(name, loss)| json!({"name": name, "covered": 1, "uncovered": loss}))
            .collect();
        let attackers =
            [(); 2].map(|()| json!({"covered": three(-5..=0), "uncovered": three(1..=9)}));
        let slope = rng.random_range(1..=5);
        for (interaction, resources) in
            [("independent", json!(2)), ("shared", json!(2)), ("independent", patrols.clone())]
        {
            let game = json!({"type": "security", "interaction": interaction, "resources": resources,
                "targets": targets, "attackers": attackers});
            assert_scale_is_idle(&game, slope);
        }
        assert_scale_is_idle(&games::bayesian(&mut rng, 3, 3, 2), slope);
    }
}

#[test]
fn a_strategy_is_found_early_though_floats_see_spoilers_everywhere() {
    let stakes =
        [["5", "-1"], ["-4e-17", "-4e-17"], ["-5e-17", "-3"], ["2e-17", "-2e-17"], ["1", "4"]];
    let targets =
        stakes.map(|[covered, uncovered]| json!({"covered": covered, "uncovered": uncovered}));
    let attacker = |base: i64, weight: i64, [covered, uncovered]: [[i64; 5]; 2], abstain: i64| {
        let [covered, uncovered] =
            [covered, uncovered].map(|payoffs| payoffs.map(|own| base + own));
        json!({"covered": covered, "uncovered": uncovered, "weight": weight, "abstain": base + abstain})
    };
    let attackers = [
        attacker(10i64.pow(15), 1, [[-4, 8, 7, -9, -8], [2, -8, -7, 7, 9]], -1),
        attacker(10i64.pow(12), 10i64.pow(12), [[-1, -1, -1, 1, 0], [-1, 0, 0, 0, 1]], 1),
    ];
    let game = read(
        &json!({"interaction": "shared", "resources": 1, "targets": targets, "attackers": attackers,
        "constraints": [{"coefficients": [5, 5, 3, 1, -6], "min": 0.375, "max": 0.375}]}),
    );
    let mut options = options(CONCEPTS[0], "0");
    options.node_limit = Some(60);
    let solution = firstmover::solve(&game, &options).unwrap();
    assert!(earned(&game, &options, &solution) <= fraction("4"));
}
