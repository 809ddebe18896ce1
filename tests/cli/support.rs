//! Running the binary from the root of the repository.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const BINARY: &str = env!("CARGO_BIN_EXE_firstmover");
pub const SUPREMUM: &str = include_str!("../../examples/supremum.json");

/// The command with these space-separated arguments, and a pipe on each stream.
pub fn command(arguments: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.args(arguments.split_whitespace()).current_dir(ROOT);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn run(arguments: &str, input: impl AsRef<[u8]>) -> Output {
    let mut child = command(arguments).spawn().unwrap();
    // A command that refuses its flags leaves without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap()
}

#[track_caller]
pub fn bytes(arguments: &str, input: impl AsRef<[u8]>) -> Vec<u8> {
    let output = run(arguments, input);
    assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

#[track_caller]
pub fn text(arguments: &str, input: impl AsRef<[u8]>) -> String {
    String::from_utf8(bytes(arguments, input)).unwrap()
}

#[track_caller]
pub fn json(arguments: &str, input: impl AsRef<[u8]>) -> Value {
    serde_json::from_slice(&bytes(&format!("{arguments} --json"), input)).unwrap()
}

/// Asserts exit code 2, nothing on standard output, and some words of the message.
#[track_caller]
pub fn assert_bad_input(arguments: &str, input: impl AsRef<[u8]>, words: &str) {
    let output = run(arguments, input);
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "{arguments}: {message}");
    assert!(message.contains(words) && output.stdout.is_empty(), "{arguments}: {message}");
}

/// A game that the search cannot finish while a test waits.
pub fn hard_game() -> Vec<u8> {
    use firstmover::generate::{Family, Parameters, generate};
    let (game, mut bytes) = (generate(Family::Team, &Parameters::new([25; 3], 1)), Vec::new());
    firstmover::formats::write_json(&game.unwrap(), &mut bytes).unwrap();
    bytes
}
