//! The flags for sheets, and coverage as CSV.

use crate::support::{assert_bad_input, json, run, text};

const UNCLEAR: &str = "Ort,Wert\n=gate,3\nyard,1\n";

#[test]
fn a_mapping_settles_unclear_headings_and_the_coverage_comes_as_csv() {
    assert_bad_input("solve - --resources 1", UNCLEAR, "--columns");
    let output = run("solve - --resources 1 --columns Wert=value --csv", UNCLEAR);
    let sheet = String::from_utf8(output.stdout).unwrap();
    assert_eq!(sheet, "\"target\",\"coverage\"\n\"'=gate\",0.75\n\"yard\",0.25\n");
    let notes = String::from_utf8(output.stderr).unwrap();
    assert_eq!(notes.matches("zero-sum").count(), 1, "{notes}");
    assert!(notes.contains("-0.75"), "{notes}");
}

#[test]
fn a_workbook_is_solved_as_its_export_is() {
    let exported = text("export examples/template.xlsx --to json", "");
    let found = json("solve examples/template.xlsx --sheet targets", "");
    assert_eq!(found["exact"], json("solve -", exported)["exact"]);
    assert!(found["deployments"].is_array(), "{found}");
    assert_bad_input("solve examples/template.xlsx --sheet plan", "", "no sheet \"plan\"");
}
