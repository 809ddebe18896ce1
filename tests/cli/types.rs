//! Many attackers or types, and what a plan rests on.

use serde_json::json;

use crate::support::*;

/// Attackers who see no difference between the targets, against a defender without resources.
fn indifferent(targets: usize, attackers: usize) -> String {
    let attacker = json!({"covered": vec![0; targets], "uncovered": vec![1; targets]});
    let targets: Vec<_> =
        (0..targets).map(|loss| json!({"covered": 0, "uncovered": -(loss as i64)})).collect();
    json!({"resources": 0, "targets": targets, "attackers": vec![attacker; attackers]}).to_string()
}

/// The lines of a text, with single spaces between their words.
fn lines(text: &str) -> Vec<String> {
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[track_caller]
fn assert_has(answer: &str, line: &str) {
    assert!(lines(answer).iter().any(|found| found == line), "no {line:?} in\n{answer}");
}

#[test]
fn each_attacker_has_a_line_with_its_choices_and_its_margin() {
    let game = json!({"resources": 0,
        "targets": [{"name": "gate", "covered": 0, "uncovered": -1},
                    {"name": "shed\u{1b}", "covered": 0, "uncovered": -2}],
        "attackers": [{"name": "thief", "covered": [0, 0], "uncovered": [5, "11/3"]},
                      {"name": "vandal", "covered": [0, 0], "uncovered": [1, 1]}]});
    let answer = text("solve -", game.to_string());
    assert_has(&answer, "attacker might take next choice margin");
    assert_has(&answer, r"thief gate shed\u{1b} 1.33");
    assert_has(&answer, r"vandal shed\u{1b}, gate none -");
    assert!(!text("solve -", SUPREMUM).contains("rests on"));
}

#[test]
fn of_many_tied_targets_the_worst_are_named() {
    let answer = text("solve -", indifferent(150, 1));
    assert_has(&answer, "attacker 0 target 149, target 148, target 147 and 147 more none -");
}

#[test]
fn a_thousand_types_are_summed_up_with_the_closest_calls_first() {
    let kind = |n: i32| json!({"payoffs": [[1000 - n, 0]], "leader_payoffs": [[1, 0]]});
    let game = json!({"types": (0..1000).map(kind).collect::<Vec<_>>()}).to_string();
    let answer = text("solve -", &game);
    assert!(answer.lines().count() < 40, "{answer}");
    assert_has(&answer, "action 0 1000 types");
    assert_has(&answer, "type 999 action 0 action 1 1");
    assert_has(&answer, "and 980 more types, with margins from 21 up; --json lists them all");
    assert_eq!(json("solve -", &game)["prospects"].as_array().unwrap().len(), 1000);
}

#[test]
fn a_huge_count_is_rounded_in_words_and_exact_in_json() {
    let evaluate = "evaluate - --strategy 0,0,0";
    for (attackers, count) in
        [(25, "847288609443"), (26, "about 2.54 × 10^12"), (1000, "about 1.32 × 10^477")]
    {
        let answer = text(evaluate, indifferent(3, attackers));
        assert_has(
            &answer,
            &format!("This strategy leaves the followers {count} pure equilibria."),
        );
        assert_has(&answer, &format!("target 2 {attackers} attackers"));
    }
    let evaluation = json(evaluate, indifferent(3, 50));
    assert_eq!(evaluation["exact_count"], 3u128.pow(50).to_string());
    assert_eq!(evaluation["count"], i64::MAX);
}

#[test]
fn each_family_of_types_is_generated_and_solved() {
    for (family, entries, followers) in [
        ("types --shape 6,3", 6, 3),
        ("scores --shape 5,2", 5, 2),
        ("bayesian --shape 3,2,4", 3, 4),
    ] {
        let result = json("solve -", bytes(&format!("generate {family}"), ""));
        assert_eq!(result["termination"], "optimal", "{family}");
        let length = |field: &str| result[field].as_array().unwrap().len();
        assert_eq!((length("strategy"), length("prospects")), (entries, followers), "{family}");
    }
    assert_bad_input("generate bayesian --shape 3,3", "", "5,5,50");
    assert_bad_input("generate types --shape 3,4,5", "", "40,8");
}

#[test]
fn both_kinds_are_exported_drawn_from_and_proved() {
    let folder = tempfile::tempdir().unwrap();
    let proof = folder.path().join("proof.zst").display().to_string();
    for game in ["examples/inspection.json", "examples/estimates.csv --resources 2"] {
        let exported = bytes(&format!("export {game} --to json"), "");
        let result = json(&format!("solve {game} --certificate {proof}"), "");
        let value = result["exact"]["value"].as_str().unwrap();
        assert!(text(&format!("verify - {proof}"), &exported).contains(value), "{game}");
        let drawn = json("samples - --count 3", &exported);
        let names = result["names"]["strategy"].as_array().unwrap();
        assert!(names.contains(&drawn["samples"][2][0]), "{drawn}");
    }
    for format in ["nfg", "npy", "csv"] {
        let refusal = format!("{format} cannot hold a Bayesian game");
        assert_bad_input(&format!("export examples/inspection.json --to {format}"), "", &refusal);
    }
}
