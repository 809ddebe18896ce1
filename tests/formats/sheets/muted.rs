//! Rows and columns that a workbook hides or strikes through.

use super::books::{Parts, Sheet, ods_parts, xlsx, xlsx_parts, zipped};
use super::*;

/// The workbook with the `nth` of some text replaced, in the first part that has so many.
fn changed(mut parts: Parts, changes: &[(&str, usize, &str)]) -> Vec<u8> {
    for &(old, nth, new) in changes {
        let place = |text: &str| Some(text.match_indices(old).nth(nth)?.0);
        let (at, text) = parts.iter_mut().find_map(|(_, text)| Some((place(text)?, text))).unwrap();
        text.replace_range(at..at + old.len(), new);
    }
    zipped(&parts)
}

/// The parts of an `.xlsx` whose style 1 strikes through.
fn styled(sheets: &[Sheet]) -> Parts {
    let styles = r#"<styleSheet><fonts><font></font><font><strike/></font></fonts>
        <cellXfs><xf fontId="0"/><xf fontId="1" applyFont="1"/></cellXfs></styleSheet>"#;
    [xlsx_parts(sheets), vec![("xl/styles.xml".to_owned(), styles.to_owned())]].concat()
}

const ODS_STYLE: (&str, usize, &str) = (
    "<style:style ",
    0,
    r#"<style:style style:name="out"><style:text-properties style:text-line-through-style="solid"/>
        </style:style><style:style "#,
);

#[track_caller]
fn assert_warns(bytes: Vec<u8>, of: &str) {
    let found = open(bytes).unwrap();
    assert_eq!((codes(&found), &found.game), (vec!["hidden_cells"], &open(plain()).unwrap().game));
    let message = warning(&found, "hidden_cells");
    assert!(message.contains(&format!("out: {of}; ")), "{message}");
}

#[test]
fn a_hidden_or_struck_target_is_read_and_named() {
    let sheets = [("Read me", "Our sites"), ("Docks &amp; yards", &*format!("\n{}", plain()))];
    let (ods, row) = (|| ods_parts(&sheets), "<table:table-row>");
    let cell = r#"office:value="-12""#;
    for bytes in [
        changed(xlsx_parts(&sheets), &[("<row>", 3, r#"<row r="4" hidden="1">"#)]),
        changed(xlsx_parts(&sheets), &[("<row>", 3, r#"<row hidden="true">"#)]),
        changed(styled(&sheets), &[("<c><v>-12", 0, r#"<c s="1"><v>-12"#)]),
        changed(ods(), &[(row, 4, r#"<table:table-row table:visibility="filter">"#)]),
        changed(ods(), &[ODS_STYLE, (cell, 0, &format!(r#"{cell} table:style-name="out""#))]),
    ] {
        assert_warns(bytes, r#"row 4 ("tower")"#);
    }
}

#[test]
fn a_hidden_column_is_read_and_named() {
    let sheets = [("Sites", &*plain())];
    let columns = r#"<cols><col min="1" max="3" hidden="0"/><col min="4" max="99" hidden="1"/></cols>
        <sheetData>"#;
    let declared = r#"<table:table-column table:number-columns-repeated="3"/>
        <table:table-column table:number-columns-repeated="96" table:visibility="collapse"/>
        <table:table-row>"#;
    for bytes in [
        changed(xlsx_parts(&sheets), &[("<sheetData>", 0, columns)]),
        changed(ods_parts(&sheets), &[("<table:table-row>", 0, declared)]),
    ] {
        assert_warns(bytes, r#"column 4 ("attacker covered"), column 5 ("attacker uncovered")"#);
    }
}

#[test]
fn a_cell_without_a_style_has_that_of_its_column() {
    let declared = r#"<table:table-column table:default-cell-style-name="out"/><table:table-row>"#;
    let name = r#"<table:table-cell office:value-type="string"><text:p>"#;
    let mut parts = ods_parts(&[("Sites", &plain())]);
    parts[0].1 = parts[0].1.replace(name, &name.replacen(' ', r#" table:style-name="kept" "#, 1));
    let yard = (r#" table:style-name="kept""#, 7, "");
    let bytes = changed(parts, &[ODS_STYLE, ("<table:table-row>", 0, declared), yard]);
    assert_warns(bytes, r#"row 4 ("yard")"#);
}

#[test]
fn nothing_is_said_of_empty_cells_or_of_a_sheet_that_is_not_read() {
    let sheets = [("Read me", "Our sites"), ("Sites", &*format!("\n{}", plain()))];
    let hidden = r#"<row hidden="1">"#;
    let empty = ("<v>9</v></c>", 0, r#"<v>9</v></c><c s="1"/>"#);
    let bytes = changed(styled(&sheets), &[("<row>", 0, hidden), ("<row>", 0, hidden), empty]);
    assert_eq!(open(bytes).unwrap(), open(xlsx(&sheets)).unwrap());
}

#[test]
fn further_sheets_and_matrices_tell_of_theirs_too() {
    let hide = [("<row>", 1, r#"<row hidden="1">"#)];
    let zones = [("zones", "zone,targets,max\nnorth,dock;yard,1"), ("Sites", &*plain())];
    let found = open(changed(xlsx_parts(&zones), &hide)).unwrap();
    assert!(warning(&found, "hidden_cells").contains(r#"sheet "zones""#));

    let matrix = changed(xlsx_parts(&[("Game", ",left,right\nup,1,2\ndown,4,3")]), &hide);
    let found = request(matrix, &ReadOptions::default()).unwrap();
    assert!(warning(&found, "hidden_cells").contains(r#"row 2 ("up")"#));
}
