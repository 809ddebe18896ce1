//! Peak memory, measured in a process that does nothing else. It needs Linux's `/proc`.

use std::process::Command;
use std::{env, fs};

use firstmover::Options;

use crate::resident;

const CHILD: &str = "READING_BENCH_FILE";

/// The peak bytes beside the body after reading it, and after solving it too.
pub fn peaks(body: &[u8]) -> Option<[f64; 2]> {
    let file = tempfile::NamedTempFile::new().ok()?;
    fs::write(&file, body).ok()?;
    let output = Command::new(env::current_exe().ok()?).env(CHILD, file.path()).output().ok()?;
    serde_json::from_slice(&output.stdout).ok()
}

/// Does the child's work if this is the child. The body stays in memory throughout.
pub fn ran_as_child() -> bool {
    let Some(path) = env::var_os(CHILD) else { return false };
    let body = fs::read(path).expect("the parent wrote it");
    let Some(before) = resident::restart() else { return true };
    let peak = || resident::peak().map(|peak| peak - before);
    let game = crate::read(&body);
    let read = peak();
    firstmover::solve(&game, &Options::default()).expect("it solves");
    println!("{}", serde_json::json!([read, peak()]));
    true
}
