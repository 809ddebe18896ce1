//! The manual's tables of warnings and errors, held to the source.

use std::collections::BTreeSet;
use std::path::Path;

use crate::support::ROOT;

const PAGE: &str = include_str!("../../docs/codes.md");

/// All the Rust files below a folder, without spaces or line ends.
fn source(folder: &Path) -> String {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let text = |path: &Path| match path.extension() {
        None if path.is_dir() => source(path),
        Some(kind) if kind == "rs" => std::fs::read_to_string(path).unwrap(),
        _ => String::new(),
    };
    paths.map(|path| text(&path).replace(char::is_whitespace, "")).collect()
}

/// The first string of each of some calls, unless it is a sentence.
fn made_by<'a>(source: &'a str, calls: &[&str]) -> BTreeSet<&'a str> {
    let is_code = |text: &&str| text.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
    let code = |rest: &'a str| {
        let (before, rest) = rest.split_once('"')?;
        // A status may come first.
        let is_first = before.matches(',').count() < 2 && !before.contains([')', '(', ';']);
        rest.split('"').next().filter(is_code).filter(|_| is_first)
    };
    calls.iter().flat_map(|call| source.split(call).skip(1).filter_map(code)).collect()
}

/// The codes in the first column of a section's table.
fn listed(heading: &str) -> BTreeSet<&'static str> {
    let section = PAGE.split("\n## ").find(|part| part.starts_with(heading)).unwrap();
    let cells = section.lines().filter_map(|row| row.strip_prefix("| ")?.split(" | ").next());
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect()
}

#[test]
fn the_tables_have_every_code_that_is_made_and_no_other() {
    let source = source(&Path::new(ROOT).join("src"));
    let errors = ["InputError::new(", "Failure::new(", "Problem::new(", "Self::new(StatusCode"];
    for (heading, calls) in [("Warnings", &[".warn(", "Warning::new("][..]), ("Errors", &errors)] {
        let (made, listed) = (made_by(&source, calls), listed(heading));
        assert!(made.len() > 20, "{made:?}");
        assert_eq!(Vec::from_iter(made.difference(&listed)), [&""; 0], "these are not listed");
        // A few codes reach their calls through a variable.
        let is_gone = |code: &&str| !source.contains(&format!("\"{code}\""));
        assert_eq!(Vec::from_iter(listed.into_iter().filter(is_gone)), [""; 0], "these are gone");
    }
}
