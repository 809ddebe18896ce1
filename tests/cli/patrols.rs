//! Kinds of resource: lotteries and rosters.

use serde_json::{Value, json};

use crate::support::*;

const RESERVE: &str = "examples/reserve.json";

#[test]
fn a_plan_is_evaluated_by_its_result_its_deployments_or_its_coverage() {
    let result = json(&format!("solve {RESERVE}"), "");
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("plan.json");
    for plan in [&result, &result["deployments"], &result["exact"]["strategy"]] {
        std::fs::write(&file, plan.to_string()).unwrap();
        let worth = json(&format!("evaluate {RESERVE} --strategy {}", file.display()), "");
        assert_eq!(worth["strategy"], result["strategy"]);
        assert!(worth["cost"].as_f64().unwrap() <= result["cost"].as_f64().unwrap());
        assert!(worth["worst"]["value"].as_f64() >= result["strategy_value"].as_f64());
    }
    // Only the boat reaches the weir and the pool, and it covers both at once.
    assert_bad_input(&format!("evaluate {RESERVE} --strategy 0,0,0,0,0.5,0.2,0"), "", "fish weir");
}

#[test]
fn the_roster_in_csv_has_the_days_of_that_in_json() {
    let draw = format!("samples {RESERVE} --count 30 --seed 4");
    let (drawn, sheet) = (json(&draw, ""), bytes(&format!("{draw} --csv"), ""));
    let join = |names: &Value, between: &str| {
        let names = names.as_array().into_iter().flatten();
        names.map(|name| name.as_str().unwrap()).collect::<Vec<_>>().join(between)
    };
    let mut reader = csv::Reader::from_reader(&sheet[..]);
    let mut rows = reader.records().map(Result::unwrap);
    for (units, day) in drawn["assignments"].as_array().unwrap().iter().zip(1..) {
        for unit in units.as_array().unwrap() {
            let row = rows.next().unwrap();
            assert_eq!([&row[0], &row[2]], [day.to_string(), unit["unit"].to_string()]);
            assert_eq!([&row[1], &row[3]], ["resource", "schedule"].map(|field| &unit[field]));
            assert_eq!(
                [&row[4], &row[5]],
                [join(&unit["targets"], "; "), join(&unit["path"], " > ")]
            );
        }
    }
    assert!(rows.next().is_none());
}

#[test]
fn names_in_a_roster_stay_text() {
    let game = json!({"resources": [{"name": "=dog", "schedules": [{"name": "@a\u{1b}", "targets": ["+gate"]}]}],
        "targets": [{"name": "+gate", "covered": 0, "uncovered": -1}],
        "attackers": [{"covered": [0], "uncovered": [1]}]})
    .to_string();
    let sheet = text("samples - --csv", &game).replace('"', "");
    assert!(sheet.contains("1,'=dog,1,'@a\u{1b},'+gate,,0"), "{sheet}");
    assert_eq!(text("samples -", &game), "day 1\n  =dog 1 takes @a\\u{1b}, and covers +gate\n");
}

#[test]
fn a_generated_game_is_solved_exported_and_proved() {
    let game = bytes("generate schedules --shape 20,30 --resources 3", "");
    let folder = tempfile::tempdir().unwrap();
    let proof = folder.path().join("proof.zst").display().to_string();
    let result = json(&format!("solve - --certificate {proof}"), &game);
    let verdict = text(&format!("verify - {proof}"), bytes("export - --to json", &game));
    assert!(verdict.contains(result["exact"]["value"].as_str().unwrap()), "{verdict}");
    assert_bad_input("solve - --method enumeration", &game, "bnb has no such limit");
    assert_bad_input("export - --to csv", &game, "kinds of resource");
}
