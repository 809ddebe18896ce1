//! `firstmover evaluate` and `firstmover samples`.

use serde_json::json;

use crate::support::*;

const GAME: &str = "examples/supremum.json";

#[test]
fn a_strategy_is_shares_or_json_or_a_file() {
    for strategy in ["1/2,0.5", "[0.5,0.5]", r#"{"first":0.5,"second":"1/2"}"#, "-"] {
        let arguments = format!("evaluate {GAME} --strategy {strategy}");
        let evaluation = json(&arguments, r#"{"strategy": [0.5, 0.5]}"#);
        assert_eq!(evaluation["worst"]["exact_value"], "1", "{strategy}");
        assert_eq!(evaluation["best"]["exact_value"], "15/2", "{strategy}");
    }
}

#[test]
fn a_result_evaluates_to_what_it_claims() {
    let result = json("solve examples/wildlife.json", "");
    let evaluation = json("evaluate examples/wildlife.json --strategy -", result.to_string());
    assert_eq!(evaluation["worst"]["exact_value"], result["exact"]["strategy_value"]);
}

#[test]
fn tolerance_admits_more_equilibria() {
    let count = |flag| json(&format!("evaluate {GAME} --strategy 1,0 {flag}"), "")["count"].clone();
    assert_eq!((count(""), count("--follower-tolerance 10")), (json!(1), json!(4)));
}

#[test]
fn a_broken_constraint_is_pointed_out() {
    let answer = text("evaluate examples/wildlife.json --strategy 1,0,0,1,0", "");
    assert!(answer.contains("breaks constraint 0"), "{answer}");
    let answer = text("evaluate examples/wildlife.json --strategy 0,1,1,0,0", "");
    assert!(answer.contains("waterhole is below its floor"), "{answer}");
}

#[test]
fn a_wrong_strategy_is_bad_input() {
    for command in ["evaluate", "samples"] {
        for strategy in ["0.5,0.4", "1,0,0", "-1,2", r#"{"third":1}"#] {
            assert_bad_input(&format!("{command} {GAME} --strategy {strategy}"), "", "/strategy");
        }
    }
    assert_bad_input(&format!("samples {GAME} --count 0"), "", "--count");
}

#[test]
fn samples_come_from_the_solved_strategy_unless_one_is_given() {
    let drawn = json(&format!("samples {GAME} --count 2 --concept optimistic"), "");
    assert_eq!(drawn["samples"], json!([["second"], ["second"]]));
    let sheet = text(&format!("samples {GAME} --strategy 1,0 --csv"), "");
    assert_eq!(sheet, "\"sample\",\"choice 1\"\n1,\"first\"\n");
}

#[test]
fn samples_repeat_only_with_a_seed() {
    let draw = |seed| text(&format!("samples {GAME} --strategy 0.5,0.5 --count 200 {seed}"), "");
    assert_eq!(draw("--seed 3"), draw("--seed 3"));
    assert_ne!(draw(""), draw(""));
}
