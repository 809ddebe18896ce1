//! `firstmover solve`.

use std::io::{BufRead, BufReader, Write};
use std::process::Command;

use serde_json::{Value, json};

use crate::support::*;

#[test]
fn json_output_is_the_contracts_result() {
    let result = json("solve examples/supremum.json", "");
    assert_eq!((&result["termination"], &result["attained"]), (&json!("optimal"), &json!(false)));
    assert_eq!(result["exact"]["value"], "15/2");
    assert_eq!(result["names"]["response"], json!(["up", "right"]));
    assert!(result["stats"]["read_seconds"].as_f64().unwrap() > 0.0);
}

#[test]
fn every_example_solves() {
    let sheets = ["targets.csv --resources 2", "estimates.csv --resources 2"];
    for example in ["wildlife.json", "inspection.json", "market-entry.nfg"].iter().chain(&sheets) {
        assert_eq!(json(&format!("solve examples/{example}"), "")["termination"], "optimal");
    }
}

#[test]
fn flags_override_an_envelopes_options() {
    let envelope = format!(r#"{{"game": {SUPREMUM}, "options": {{"concept": "optimistic"}}}}"#);
    assert_eq!(json("solve -", &envelope)["value"], 10.0);
    assert_eq!(json("solve - --concept pessimistic", &envelope)["value"], 7.5);
    assert_eq!(json("solve - --leader Row", &envelope)["leader"], 0);
}

#[test]
fn every_option_is_a_flag() {
    let help = text("solve --help", "");
    let options = serde_json::to_value(firstmover::Options::default()).unwrap();
    for name in options.as_object().unwrap().keys() {
        assert!(help.contains(&format!("--{} <", name.replace('_', "-"))), "{name}");
    }
}

#[test]
fn bad_input_exits_2_and_says_what_and_where() {
    assert_bad_input("solve -", r#"{"payoffs": [[[1, 2]], [[3]]]}"#, "(at /payoffs/1/0)");
    assert_bad_input("solve absent.json", "", "cannot read absent.json");
    assert_bad_input("solve examples/targets.csv", "", "--resources");
    let envelope = format!(r#"{{"game": {SUPREMUM}, "options": {{"timelimit": 1}}}}"#);
    assert_bad_input("solve -", envelope, "/options/timelimit");
    for flag in ["--time-limit -1", "--concept hopeful", "--alpha 0", "--threads many"] {
        let place = format!("(at {})", flag.split(' ').next().unwrap());
        assert_bad_input(&format!("solve - {flag}"), SUPREMUM, &place);
    }
    assert_bad_input("solve - --leader 7", SUPREMUM, "not a player");
    assert_bad_input("solve - --max-payoffs 23", SUPREMUM, "too many payoffs");
}

#[test]
fn names_cannot_drive_the_terminal() {
    let game = SUPREMUM.replace("first", r"\u001b[2Jfirst\n");
    assert!(text("solve -", game).contains(r"\u{1b}[2Jfirst\n"));
    assert_bad_input("solve -", r#"{"\u001b[2J": 1}"#, r"(at /\u{1b}[2J)");
}

#[test]
fn a_limit_is_not_reported_as_optimal() {
    let answer = text("solve - --node-limit 20", hard_game());
    assert!(answer.contains("Stopped at the node limit, with no proof of optimality"), "{answer}");
}

#[test]
fn a_game_with_no_equilibrium_says_so() {
    let pennies = r#"{"payoffs": [[[[1], [0]], [[0], [1]]], [[[0], [1]], [[1], [0]]], [[[0], [0]], [[0], [0]]]]}"#;
    assert!(text("solve -", pennies).contains("\n\nNo commitment leaves"));
    assert_eq!(run("samples -", pennies).status.code(), Some(1));
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_best_found() {
    let mut child = command("solve - --json --progress --time-limit 120").spawn().unwrap();
    child.stdin.take().unwrap().write_all(&hard_game()).unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line.contains("lower") && !line.contains("none")));
    let interrupt = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(output.status.success());
    assert_eq!((&result["termination"], &result["value"]), (&json!("cancelled"), &Value::Null));
    assert!(result["strategy"].is_array() && result["lower_bound"].is_number());
}

#[test]
fn a_closed_pipe_is_not_a_fault() {
    for arguments in
        ["solve -", "solve - --json", "export - --to nfg", "samples - --count 9999 --csv"]
    {
        let mut child = command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(SUPREMUM.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments}: {output:?}");
    }
}

#[test]
fn limits_take_units_as_those_of_the_service_do() {
    let stopped = json("solve - --time-limit 50ms --memory-limit 2GiB", hard_game());
    assert_eq!(stopped["termination"], "time_limit");
    assert_eq!(json("solve - --time-limit 10s --memory-limit 64", SUPREMUM)["value"], 7.5);
    assert_bad_input("solve - --time-limit 10parsecs", SUPREMUM, "--time-limit");
    assert_bad_input("solve - --memory-limit lots", SUPREMUM, "2GiB");
}

#[test]
fn help_is_wrapped_between_words_to_the_width_of_the_terminal() {
    let help = command("solve --help").env("COLUMNS", "80").output().unwrap().stdout;
    let help = String::from_utf8(help).unwrap();
    assert!(help.contains("--time-limit") && help.lines().all(|line| line.len() <= 80), "{help}");
}

#[test]
fn a_game_that_needs_no_tree_has_one_node() {
    let result = json("solve examples/best-guess.csv --resources 2", "");
    assert_eq!(result["stats"]["nodes"], 1);
}

#[test]
fn a_patch_changes_the_game_after_it_is_read() {
    let patch = r#"[{"op": "replace", "path": "/resources", "value": 2}]"#;
    let patched = json("solve examples/targets.csv --resources 1 --patch -", patch);
    assert_eq!(patched["exact"]["value"], "-111/106");
    let said = text("solve examples/targets.csv --resources 1 --patch -", patch);
    let plain = text("solve examples/targets.csv --resources 2", "");
    let (account, _) = said.split_once("It is a revision, with 1 change.").unwrap();
    assert!(account.lines().count() > 1 && plain.starts_with(account), "{said}");
    let stray = r#"[{"op": "remove", "path": "/targets/moat"}]"#;
    assert_bad_input("solve examples/wildlife.json --patch -", stray, "/patch/0/path");
}
