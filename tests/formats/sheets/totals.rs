//! Rows that sum up other rows.

use super::*;

const NORTH: &str = "dock,4,-7,-2,6\ntower,1,-12,-5,9\n";
const SOUTH: &str = "yard,2,-3,-1,4\npier,5,-8,-6,3\n";
const SUMS: [&str; 3] = ["5,-19,-7,15", "7,-11,-7,7", "12,-30,-14,22"];
const MEAN: &str = "3,-7.5,-3.5,5.5";

#[track_caller]
fn assert_left_out(bodies: impl IntoIterator<Item = String>) {
    let sheets = bodies.into_iter().map(|body| format!("{HEADER}\n{body}"));
    assert_all_read_as(&plain(), sheets, |found| codes(found) == ["total_rows"]);
}

#[test]
fn a_total_or_an_average_is_no_target_however_it_is_labelled() {
    let labels = ["Total", "GRAND TOTAL:", "Σ", "Summe", "All sites", "Yhteensä", "Harbour", ""];
    for figures in [SUMS[2], MEAN] {
        assert_left_out(labels.map(|label| format!("{BODY}{label},{figures}\n")));
        assert_left_out(labels.map(|label| format!("{label},{figures}\n{BODY}")));
    }
    assert_left_out([
        format!("{NORTH}Total,{}\n{SOUTH}", SUMS[2]),
        format!("{BODY}Average,3,-8,-4,6\n"),
        format!("{BODY}Total,,-30,,22\n"),
        format!("{BODY}Total,12\n"),
        format!("{BODY}Total,=SUM(B2:B5),=SUM(C2:C5),=SUM(D2:D5),=SUM(E2:E5)\n"),
        format!(
            "{BODY}\nSum,{}\nMean,{MEAN}\nMedian,3,-7.5,-3.5,5\nMin,1,-12,-6,3\nMax,5,-3,-1,9",
            SUMS[2]
        ),
        format!("{BODY}Summary,3,-30,-3.5,22\n"),
        format!("{BODY}Ø,3,-8,-4,6\n"),
        format!("{BODY}Worst case,1,-12,-6,3\n"),
        format!("{BODY}count,4,4,4,4\nmean,{MEAN}\nSD,1.8,3.7,2.4,2.6\n25%,1.75,-9,-5.25,3.75\n"),
        format!("{BODY}Kaikki,{}\nKeskiarvo,{MEAN}", SUMS[2]),
    ]);
}

#[test]
fn subtotals_are_no_targets_wherever_they_stand() {
    let [north, south, all] = SUMS;
    for [one, two, three] in [
        ["Subtotal", "Subtotal", "Total"],
        ["North total", "South total", "Overall"],
        ["North", "South", "Harbour"],
        ["North", "South", "Total"],
        ["", "", ""],
    ] {
        let [one, two, three] =
            [format!("{one},{north}\n"), format!("{two},{south}\n"), format!("{three},{all}\n")];
        assert_left_out([
            format!("{NORTH}{one}{SOUTH}{two}"),
            format!("{NORTH}{one}\n{SOUTH}{two}\n{three}"),
            format!("{one}{NORTH}{two}{SOUTH}{three}"),
            format!("{three}{one}{NORTH}{two}{SOUTH}"),
            format!("{BODY}{one}{two}{three}"),
        ]);
    }
}

#[test]
fn subtotals_at_the_end_may_be_of_rows_that_stand_apart() {
    let labels = [["East", "West"], ["East total", "West total"]];
    assert_left_out(labels.map(|[a, b]| format!("{BODY}{a},6,-10,-3,10\n{b},6,-20,-11,12")));
}

#[test]
fn subtotals_that_cut_up_the_whole_sheet_need_no_label() {
    let rest = "tower,1,-12,-5,9\nyard,2,-3,-1,4\npier,5,-8,-6,3\nWest,8,-23,-12,16";
    assert_left_out([format!("dock,4,-7,-2,6\nEast,4,-7,-2,6\n{rest}")]);
    let grouped = "name,value\na,9\nb,4\nc,1\nNorth,14\nd,6\ne,2\nf,3\nSouth,11";
    assert_eq!(open(grouped).unwrap().game.strategy_names(), ["a", "b", "c", "d", "e", "f"]);
}

#[test]
fn totals_are_found_in_every_layout() {
    let total = format!("{}Total,{}", plain(), SUMS[2]);
    let numbered = widened(&plain(), ["id,", "1,", "2,", "3,", "4,"], [""; 5]);
    let unnamed = "Rd,Pd,Pa,Ra\n4,-7,-2,6\n1,-12,-5,9\n2,-3,-1,4\n5,-8,-6,3\n";
    let sheets = [
        transposed(&total),
        format!("{numbered}Total,,{}", SUMS[2]),
        format!("{unnamed}{}", SUMS[2]),
    ];
    let is_told = |found: &Request| codes(found).contains(&"total_rows");
    assert_all_read_as(&plain(), sheets, is_told);
    let values = "name,value\na,9\nb,4\nc,6\nd,2\n";
    assert_all_read_as(
        values,
        ["Total,21", "Everything,21", "mean,5.25", "Overall,5.25"]
            .map(|row| format!("{values}{row}")),
        is_told,
    );
    let [thief, spy] = ["thief", "spy"]
        .map(|kind| NORTH.lines().map(|line| format!("{kind},{line}\n")).collect::<String>());
    let sum = SUMS[0];
    let long = format!("type,{HEADER}\n{thief}thief,total,{sum}\n{spy}spy total,,{sum}");
    assert_all_read_as(&format!("type,{HEADER}\n{thief}{spy}"), [long], is_told);
}

#[test]
fn a_target_that_only_resembles_a_total_is_kept() {
    let kept = [
        (plain().replace("yard", "Total refinery"), true),
        (plain().replace("pier", "Mean Street"), true),
        (plain().replace("yard", "Total"), true),
        (plain().replace("pier", "All Saints"), false),
        (plain().replace("pier", "Max"), false),
        (plain().replace("pier", "SD"), false),
        (plain().replace("pier,5,-8,-6,3", "Total refinery,5,-13,-6,9"), true),
        (format!("{HEADER}\na,1,-1,-1,1\nb,2,-2,-2,2\nc,3,-3,-3,3\nd,4,-4,-4,4"), false),
        (format!("{HEADER}\na,1,-1,-1,1\nb,1,-1,-1,1\nc,1,-1,-1,1\nd,1,-1,-1,1"), false),
        (format!("{HEADER}\na,0,-1,0,1\nb,0,-2,0,2\nc,0,-3,0,3\nd,0,-6,0,6"), true),
    ];
    for (sheet, is_doubted) in kept {
        let found = open(&sheet).expect(&sheet);
        assert_eq!(security(&found).targets().len(), 4, "{sheet}");
        assert!(!is_doubted || codes(&found) == ["possible_total"], "{sheet}");
    }
    assert_eq!(codes(&open(format!("{}fort,3,-8,-4,6", plain())).unwrap()), ["possible_total"]);
    let both = format!("{}Total,{}", plain().replace("yard", "Total refinery"), SUMS[2]);
    assert_all_read_as(&plain(), [both], |found| codes(found) == ["total_rows", "possible_total"]);
}

#[test]
fn a_total_that_does_not_add_up_is_left_to_the_caller() {
    let stale = format!("{}Total,11,-30,-14,22", plain());
    assert_fault(open(&stale), ["invalid_csv", "line 6", "\"Total=ignore\" or \"Total=keep\""]);
    assert_fault(open(stale.replace("Total", "Overall")), ["invalid_csv", "line 6", "a total"]);
    assert_eq!(codes(&open(stale.replace("Total", "Harbour")).unwrap()), ["possible_total"]);
    let count = |sheet: &str, columns| security(&mapped(sheet, columns).unwrap()).targets().len();
    assert_eq!([count(&stale, "Total=ignore"), count(&stale, "total=keep")], [4, 5]);
    assert_eq!(count(&format!("{}fort,{}", plain(), SUMS[2]), "fort=keep"), 5);
}

#[test]
fn a_target_that_would_be_read_back_as_a_total_is_not_written() {
    let game = mapped(&format!("{}fort,{}", plain(), SUMS[2]), "fort=keep").unwrap().game;
    assert_fault(formats::write_csv(&game, Vec::new()), ["unsupported", "", "totals"]);
}
