//! Sheets of targets, as people save them.

use firstmover::{Game, InputError, Rational, formats};

use crate::support::*;

const CLEAN: &str = "name,covered,uncovered,thief covered,thief uncovered,min_coverage,max_coverage
gate,1.5,-1200,-1,5,0.25,
depot,2,-3,-2,3,,0.8
";

fn sheet(text: &str) -> Result<Game, InputError> {
    read_with(text, &with_resources(1))
}

/// The first of two numbers in a sheet with this separator.
fn first_of(separator: char, first: &str, second: &str) -> Result<Rational, InputError> {
    let row =
        |cells: [&str; 5]| cells.map(|cell| format!("\"{cell}\"")).join(&separator.to_string());
    let header = row(["name", "covered", "uncovered", "a covered", "a uncovered"]);
    let Game::Security(game) =
        sheet(&format!("{header}\n{}", row(["t", first, second, "0", "1"])))?
    else {
        panic!("a sheet is a security game")
    };
    Ok(game.targets()[0].covered.clone())
}

#[test]
fn a_sheet_is_the_same_game_as_its_json() {
    let json = r#"{"type": "security", "resources": 1, "targets": [
        {"name": "gate", "covered": 1.5, "uncovered": -1200, "min_coverage": 0.25},
        {"name": "depot", "covered": 2, "uncovered": -3, "max_coverage": 0.8}],
        "attackers": [{"name": "thief", "covered": [-1, -2], "uncovered": [5, 3]}]}"#;
    assert_eq!(sheet(CLEAN).unwrap(), read(json));
}

#[test]
fn a_sheet_as_people_save_it_is_the_same_game() {
    let european = CLEAN.replace(',', ";").replace('.', ",");
    let saved = [
        format!("sep=;\n{european}"),
        european.replace("-1200", "-1.200"),
        european,
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', " , "),
        CLEAN.replace('\n', ",\n"),
        CLEAN.replace(",\ndepot", ",,\ndepot").replace("0.8", "0.8,"),
        CLEAN.replace("-1200", "\"($1,200.00)\"").replace("0.25", "25%"),
        CLEAN.replace("\ndepot", "\n,,,,,,\n\ndepot"),
        format!("\"Harbour, covered and uncovered\",,\nMarch\n\n{CLEAN}"),
        "Cap,Notes,Uncovered (thief),TARGET,thief_COVERED,\"Defender\nuncovered\",Defender Covered,Floor
         ,by the road,5,gate,-1,-1200,3/2,.25
         0.8,,3,depot,-2,-3,2,"
            .to_owned(),
    ];
    for text in saved {
        assert_eq!(sheet(&text), sheet(CLEAN), "{text}");
    }
}

#[test]
fn a_mark_before_three_digits_is_read_only_where_the_sheet_settles_it() {
    let settled = [
        (',', "1.234", "1", "1.234"),
        (';', "1,234", "1", "1.234"),
        (';', "1.234", "0,5", "1234"),
        (';', "1.234", "0.5", "1.234"),
        (',', "1,234", "0.5", "1234"),
        ('\t', "1,234", "0,5", "1.234"),
        (';', "1.234.567,5", "1", "1234567.5"),
        (';', "1\u{a0}234", "1", "1234"),
    ];
    for (separator, first, second, value) in settled {
        assert_eq!(
            [first_of(separator, first, second).unwrap()],
            *numbers(value),
            "{first} {second}"
        );
    }
    let place = "line 2, column \"covered\"";
    for (separator, first, second) in
        [(',', "1,234", "1"), (';', "1.234", "1"), (';', "1,234", "0.5")]
    {
        assert_fault(first_of(separator, first, second), ["invalid_number", place, "ambiguous"]);
    }
    for first in ["1,23,4", "1 2", "--1", "(-1)", "1.2.3", "-", "1.5,3"] {
        assert_fault(first_of(';', first, "1"), ["invalid_number", place, "not a number"]);
    }
}

#[test]
fn a_faulty_sheet_is_refused_by_line() {
    let cases = [
        ("1.5,", "1,5,", "invalid_csv", "line 3", "too many cells"),
        ("depot,2,", "depot,2,5,", "invalid_csv", "line 3", "too many cells"),
        ("-1,5,", "-1,", "invalid_csv", "line 2", "too few cells"),
        ("-2,3", "-2,", "invalid_csv", "line 3, column \"thief uncovered\"", "missing"),
        ("depot,2", "\r\n\r\ndepot,two", "invalid_number", "line 5, column \"covered\"", "\"two\""),
        ("depot", "gate", "invalid_game", "line 3", "two targets"),
        ("depot", "Total", "invalid_csv", "line 3", "a total"),
        ("0.8", "80", "invalid_game", "line 3", "from 0 to 1"),
        ("min_coverage", "min_coverge", "unknown_field", "line 1", "\"min_coverge\""),
        ("min_coverage", "Cap", "duplicate_field", "line 1", "repeats"),
        (
            "thief uncovered",
            "theif uncovered",
            "invalid_csv",
            "line 1",
            "no column \"thief uncovered\"",
        ),
        (",max_coverage", ",", "invalid_csv", "line 3", "no heading"),
    ];
    for (from, to, code, place, words) in cases {
        assert_fault(sheet(&CLEAN.replace(from, to)), [code, place, words]);
    }
    assert_refused(CLEAN, ["missing_field", "", "--resources"]);
}

#[test]
fn names_written_to_a_sheet_cannot_become_formulas() {
    let game =
        sheet(&CLEAN.replace("gate", "=1+1").replace("thief", "@x").replace("depot", "a;=2"))
            .unwrap();
    let mut written = Vec::new();
    formats::write_csv(&game, &mut written).unwrap();
    let written = String::from_utf8(written).unwrap();
    for cell in ["\"'=1+1\"", "\"'@x covered\"", "\"a;=2\""] {
        assert!(written.contains(cell), "{written}");
    }
    assert_eq!(sheet(&written).unwrap(), game);

    let mut written = Vec::new();
    let samples = firstmover::sample(&game, &numbers("1 0"), 1, None).unwrap();
    formats::write_samples_csv(&samples, &mut written).unwrap();
    assert_eq!(String::from_utf8(written).unwrap(), "\"sample\",\"choice 1\"\n1,\"'=1+1\"\n");
}

#[test]
fn a_sheet_refuses_a_game_that_it_cannot_hold() {
    assert_fault(
        formats::write_csv(&read(WILDLIFE), Vec::new()),
        ["unsupported", "", "constraints"],
    );
    assert_fault(
        formats::write_csv(&read(SUPREMUM), Vec::new()),
        ["unsupported", "", "normal-form"],
    );
}
