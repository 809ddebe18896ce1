//! Workbooks: their cells, the choice of a sheet, and the bounds on their size.

use super::books::{both, ods_parts, xlsx, xlsx_parts, zipped};
use super::*;

#[test]
fn a_survey_is_the_same_game_whichever_program_saved_it() {
    let saved: [&[u8]; 3] = [
        include_bytes!("saved/survey.xlsx"),
        include_bytes!("saved/survey.ods"),
        include_bytes!("saved/survey.csv"),
    ];
    let expected = widened(&plain(), [""; 5], [",floor", ",0.25", ",", ",", ","]);
    let expected = open(expected.replace("attacker", "Attacker")).unwrap().game;
    for bytes in saved {
        let found = open(bytes).unwrap();
        assert_eq!(found.game, expected);
        assert_eq!(codes(&found), ["ignored_columns", "total_rows"]);
    }
}

#[test]
fn the_sheet_is_chosen_by_name_or_by_content() {
    let (plain, other) = (plain(), plain().replace("dock,4", "dock,3"));
    let expected = open(&plain).unwrap().game;
    let chosen: [&[_]; 4] = [
        &[("Read me", "About this plan"), ("Data", &plain)],
        &[("Assets", "name,value\ndock,1"), ("Data", &plain)],
        &[("Last year", &other), ("Targets", &plain)],
        &[(".Old", &other), ("Zones", &plain)],
    ];
    for (index, sheets) in chosen.into_iter().enumerate() {
        for found in both(sheets).map(|bytes| open(bytes).unwrap()) {
            assert_eq!(found.game, expected);
            assert_eq!(codes(&found), ["ignored_sheets"][..index.min(1)]);
        }
    }
    for bytes in both(&[("2024", &other), ("Next year", &plain)]) {
        assert_fault(open(&bytes), ["invalid_workbook", "", "\"2024\", \"Next year\""]);
        let mut options = with_resources(1);
        options.sheet = Some("next YEAR".into());
        assert_eq!(request(&bytes, &options).unwrap().game, expected);
        assert_fault(request(&plain, &options), ["invalid_option", "sheet", "only a workbook"]);
        options.sheet = Some("2025".into());
        assert_fault(request(&bytes, &options), ["invalid_option", "sheet", "it has \"2024\""]);
    }
}

#[test]
fn a_workbooks_numbers_are_those_that_it_shows() {
    let sheet = "name,value\n101,1.234\n102,0.30000000000000004\n103,1e-7\n104,9007199254740991";
    for found in both(&[("a", sheet)]).map(|bytes| open(bytes).unwrap()) {
        assert_eq!(
            security(&found).attackers()[0].uncovered,
            numbers("1.234 0.3 1e-7 9007199254740991")
        );
        assert_eq!(found.game.strategy_names()[0], "101");
    }
}

#[test]
fn a_date_an_error_or_an_uncomputed_formula_is_no_number() {
    for (cell, words) in [
        ("<c t=\"d\"><v>2025-01-03T00:00:00</v></c>", "date 2025-01-03"),
        ("<c t=\"e\"><v>#DIV/0!</v></c>", "#DIV/0!"),
        ("<c><f>A1/2</f><v/></c>", "formula without its value"),
    ] {
        let sheet = widened(&plain(), [""; 5], [",cap", "", &format!(",{cell}"), "", ""]);
        let place = "sheet \"Plan\", row 3, column \"cap\"";
        assert_fault(open(xlsx(&[("Plan", &sheet)])), ["invalid_number", place, words]);
    }
}

#[test]
fn a_small_workbook_cannot_take_much_memory() {
    let mut options = with_resources(1);
    options.limits.fraction_bytes = 1 << 20;
    let sheets = [("a", &*plain())];
    assert!(both(&sheets).iter().all(|bytes| request(bytes, &options).is_ok()));
    let changed = |mut parts: books::Parts, from: &str, to: &str| {
        parts[0].1 = parts[0].1.replace(from, to);
        zipped(&parts)
    };
    let padded = format!("<sheetData>{}", " ".repeat(1 << 20));
    let far = r#"<c r="XFD9"><v>1</v></c><c r="XFD10"><v>1</v></c>"#;
    let repeated = "<table:table-row table:number-rows-repeated=\"1000000\">";
    let wide = "<table:table-cell table:number-columns-repeated=\"16000\" office";
    for (bytes, words) in [
        (changed(xlsx_parts(&sheets), "<sheetData>", &padded), "unpacked workbook"),
        (xlsx(&[("a", far), ("b", far), ("c", far)]), "cells"),
        (changed(ods_parts(&sheets), "<table:table-row>", repeated), "cells"),
        (changed(ods_parts(&sheets), "<table:table-cell office", wide), "cells"),
    ] {
        assert!(bytes.len() < 10_000);
        assert_fault(request(bytes, &options), ["limit_exceeded", "", words]);
    }
    // Spreadsheet programs end a sheet with its empty rows, repeated.
    let tail = format!(
        "{repeated}<table:table-cell table:number-columns-repeated=\"16000\"/></table:table-row></table:table>"
    );
    assert!(request(changed(ods_parts(&sheets), "</table:table>", &tail), &options).is_ok());
}

#[test]
fn a_workbook_that_is_cut_short_or_empty_says_so() {
    for bytes in both(&[("a", &plain())]) {
        assert_fault(open(&bytes[..bytes.len() - 40]), ["invalid_workbook", "", "save it again"]);
    }
    assert_fault(open(xlsx(&[("a", "")])), ["invalid_workbook", "", "empty"]);
}

#[test]
fn the_zeros_that_a_script_stores_for_its_formulas_are_not_their_values() {
    let open_with = |flag: &str, values: [&str; 2]| {
        let [one, other] = values.map(|value| format!("<c><f>-B2</f><v>{value}</v></c>"));
        let sheet = format!("{HEADER}\ndock,4,-7,{one},6\nyard,2,-3,{other},4");
        let mut parts = xlsx_parts(&[("Sites", &sheet)]);
        parts[1].1 = parts[1].1.replace("</workbook>", &format!("<calcPr {flag}/></workbook>"));
        open(zipped(&parts))
    };
    let (flag, place) =
        (r#"fullCalcOnLoad="1""#, "sheet \"Sites\", row 2, column \"attacker covered\"");
    assert_fault(open_with(flag, ["0", "0"]), ["invalid_number", place, "without its value"]);
    for (flag, last) in [("", "0"), (flag, "-2")] {
        let found = open_with(flag, ["0", last]).unwrap();
        assert_eq!(security(&found).attackers()[0].covered, numbers(&format!("0 {last}")));
    }
}
