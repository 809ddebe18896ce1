//! The `console` blocks of the manual are run, and must print what they show.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::support::*;

/// Whether a text is the pattern with anything in place of each `…`.
fn matches(pattern: &str, text: &str) -> bool {
    let Some((head, tail)) = pattern.split_once('…') else { return pattern == text };
    let Some(rest) = text.strip_prefix(head) else { return false };
    (0..=rest.len()).filter_map(|skipped| rest.get(skipped..)).any(|rest| matches(tail, rest))
}

/// Runs a page's commands in order, in a new folder that has the examples.
fn run_page(page: &str) {
    let text = fs::read_to_string(Path::new(ROOT).join("docs").join(page)).unwrap();
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(Path::new(ROOT).join("examples"), folder.path().join("examples"))
        .unwrap();
    let binaries = Path::new(BINARY).parent().unwrap().display();
    let path = format!("{binaries}:{}", env::var("PATH").unwrap());
    let blocks = text.split("```console").skip(1).map(|rest| rest.split_once("\n```").unwrap().0);
    let steps: Vec<&str> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(!steps.is_empty(), "{page} shows no command");
    for step in steps {
        let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {line}")]).current_dir(&folder).env("PATH", &path);
        let printed = String::from_utf8(shell.output().unwrap().stdout).unwrap();
        assert!(
            matches(shown.trim_end(), printed.trim_end()),
            "{page}: `{line}` printed\n{printed}"
        );
    }
}

#[test]
fn the_worked_example_goes_from_a_sheet_to_a_week_of_patrols() {
    run_page("security-games.md");
}

#[test]
fn the_page_on_the_command_line_shows_real_output() {
    run_page("command-line.md");
}

#[test]
fn the_page_on_formats_shows_real_output() {
    run_page("formats.md");
}
