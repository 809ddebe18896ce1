//! Cells that a workbook merges over several targets or resources.

use super::books::{ods_parts, xlsx, xlsx_parts, zipped};
use super::*;

/// A workbook with these ranges merged on its last sheet.
fn merging(sheets: &[(&str, &str)], ranges: &[&str]) -> Vec<u8> {
    let cells: String =
        ranges.iter().map(|range| format!(r#"<mergeCell ref="{range}"/>"#)).collect();
    let mut parts = xlsx_parts(sheets);
    let last = &mut parts[sheets.len() - 1].1;
    *last = last.replace("</worksheet>", &format!("<mergeCells>{cells}</mergeCells></worksheet>"));
    zipped(&parts)
}

fn with_floors(floors: [&str; 4]) -> String {
    let [one, two, three, four] = floors.map(|floor| format!(",{floor}"));
    widened(&plain(), [""; 5], [",floor", &one, &two, &three, &four])
}

#[test]
fn a_merged_floor_holds_for_each_of_its_targets() {
    let expected = open(with_floors(["", "0.25", "0.25", ""])).unwrap().game;
    let sheet = with_floors(["", "0.25", "", ""]);
    let spanning = r#"<table:table-cell office:value-type="float" office:value="0.25" table:number-rows-spanned="2"/>"#;
    let spanned = with_floors(["", spanning, "<table:covered-table-cell/>", ""]);
    for bytes in [
        merging(&[("Sites", &sheet)], &["F3:F4"]),
        merging(&[("Sites", &format!("Plan\n\n{sheet}"))], &["A1:F2", "F5:F6"]),
        merging(&[("Sites", &sheet)], &["F4:F2", "F3:F4", "XFD1:XFD9", "F3"]),
        merging(&[("Sites", &transposed(&sheet))], &["C6:D6"]),
        zipped(&ods_parts(&[("Read me", "Our sites"), ("Sites", &spanned)])),
    ] {
        let found = open(bytes).unwrap();
        assert_eq!((codes(&found), &found.game), (vec![], &expected));
    }
}

#[test]
fn a_merged_zone_or_schedule_holds_for_each_of_its_rows() {
    let zoned = |last| widened(&plain(), ["zone,", "north,", last, "south,", "south,"], [""; 5]);
    let limits = ("zones", "zone,max\nnorth,0.5");
    let found = open(merging(&[limits, ("Sites", &zoned(","))], &["A2:A3"])).unwrap();
    assert_eq!(found, open(xlsx(&[limits, ("Sites", &zoned("north,"))])).unwrap());
    let unmerged = open(xlsx(&[limits, ("Sites", &zoned(","))])).unwrap();
    assert!(warning(&unmerged, "ambiguous_layout").contains("\"north\" has one target"));

    let sites = ("Sites", &*plain());
    let rows = ("schedules", "schedule,target\na,dock\n,tower\nb,yard\n,pier");
    let listed = ("schedules", "schedule,targets\na,dock;tower\nb,yard;pier");
    assert_eq!(open(merging(&[sites, rows], &["A2:A3", "A4:A5"])), open(xlsx(&[sites, listed])));
}

#[test]
fn merged_cells_cannot_repeat_a_text_past_the_memory() {
    let sheet = with_floors([&"x".repeat(2_000), "", "", ""]);
    let mut options = with_resources(1);
    options.limits.fraction_bytes = 1 << 20;
    let error =
        request(merging(&[("Sites", &sheet)], &["F2:F1048576"; 200]), &options).unwrap_err();
    assert!(error.message.contains("merged cells"), "{error}");
}
