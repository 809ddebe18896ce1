//! What earlier releases wrote, as `scripts/record-release` keeps it. No record is ever changed.

use std::path::{Path, PathBuf};

use serde_json::Value;

/// The folder of each release.
pub fn releases() -> Vec<PathBuf> {
    folders(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released"))
}

/// The folders in this one, of which there must be some.
pub fn folders(parent: &Path) -> Vec<PathBuf> {
    let entries = parent.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut folders: Vec<PathBuf> = entries.filter(|path| path.is_dir()).collect();
    assert!(!folders.is_empty(), "{} is empty", parent.display());
    folders.sort();
    folders
}

/// Checks that all of `then` is in `now`, which may have gained fields.
#[track_caller]
pub fn assert_kept(then: &Value, now: &Value, place: &str) {
    match (then, now) {
        (Value::Object(then), Value::Object(now)) => {
            for (name, then) in then {
                let Some(now) = now.get(name) else { panic!("{place}/{name} is gone") };
                assert_kept(then, now, &format!("{place}/{name}"));
            }
        }
        (Value::Array(then), Value::Array(now)) if then.len() == now.len() => {
            for (index, (then, now)) in then.iter().zip(now).enumerate() {
                assert_kept(then, now, &format!("{place}/{index}"));
            }
        }
        _ => assert_eq!(then, now, "{place}"),
    }
}
