//! Files as people keep them, and what the command says of them.

#[path = "../common/expected.rs"]
mod expected;

use crate::support::{json, run, text};

#[test]
fn every_file_has_its_outcome() {
    expected::assert_outcomes(|case| {
        let output = run(&format!("solve - --json {}", case.args.join(" ")), case.bytes());
        match output.status.code() {
            Some(0) => Ok(serde_json::from_slice(&output.stdout).unwrap()),
            Some(2) => Err(String::from_utf8(output.stderr).unwrap()),
            _ => panic!("{}: {output:?}", case.file),
        }
    });
}

#[test]
fn a_report_starts_with_what_was_read_and_then_warns_once() {
    let report = text("solve -", ",\u{1b}[2J,wait\nhigh,3,6\nlow,2,5\n");
    assert!(report.starts_with("Read 2 players with 2 × 2 actions. The leader is \"player 0\""));
    let (before, after) = report.split_once("The pessimistic value").unwrap();
    assert!(before.contains("Warning: there is one matrix") && !after.contains("one matrix"));
    assert!(!report.contains('\u{1b}'), "{report}");
}

#[test]
fn every_command_passes_a_warning_on() {
    let file = "tests/people/default-leader.json";
    assert_eq!(json(&format!("solve {file}"), "")["warnings"][0]["code"], "default_leader");
    for command in ["export --to json", "samples", "evaluate --strategy 1,0,0"] {
        let output = run(&format!("{command} {file}"), "");
        assert!(
            output.status.success()
                && output.stderr.starts_with(b"warning: the file names no leader"),
            "{output:?}"
        );
    }
}
