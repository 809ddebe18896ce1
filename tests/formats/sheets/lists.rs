//! Tables as R and pandas write them, and payoffs that are spread over several tables.

use super::books::both;
use super::*;

const BY_PLAYER: &str = "target,player,covered,uncovered
dock,defender,4,-7
dock,attacker,-2,6
tower,defender,1,-12
tower,attacker,-5,9
";

fn expected() -> String {
    format!("{HEADER}\ndock,4,-7,-2,6\ntower,1,-12,-5,9")
}

/// A row for each payoff, whose kind stands in the columns `keys`.
fn melted(keys: &str, kinds: [&str; 4]) -> String {
    let mut sheet = format!("target,{keys},value\n");
    for (column, kind) in kinds.into_iter().enumerate() {
        for cells in BODY.lines().map(|line| line.split(',').collect::<Vec<_>>()) {
            sheet += &format!("{},{kind},{}\n", cells[0], cells[column + 1]);
        }
    }
    sheet
}

#[test]
fn a_target_may_have_a_row_for_each_side_or_payoff() {
    let by_state = "site,state,defender,attacker\ndock,covered,4,-2\ndock,uncovered,-7,6\n\
                    tower,covered,1,-5\ntower,uncovered,-12,9";
    assert_all_read_as(&expected(), [BY_PLAYER, by_state], is_quiet);
    let lists = [
        melted("variable", ["Rd", "Pd", "Pa", "Ra"]),
        melted("player,state", ["leader,cov", "leader,unc", "follower,cov", "follower,unc"]),
    ];
    assert_all_read_as(&plain(), lists, |found| is_quiet(found) && has_plain_names(found));
    for bytes in both(&[("a", BY_PLAYER)]) {
        assert_eq!(open(bytes).unwrap().game, open(expected()).unwrap().game);
    }
}

#[test]
fn a_list_with_a_row_amiss_is_refused() {
    let list = melted("variable", ["Rd", "Pd", "Pa", "Ra"]);
    let twice = open(list.replace("pier,Pd", "dock,Pd"));
    assert_fault(twice, ["invalid_csv", "line 9", "\"dock\" has two rows for \"Pd\""]);
    let lacking = open(list.replace("tower,Pd,-12\n", ""));
    assert_fault(lacking, ["invalid_csv", "line 3, column \"Pd value\"", "missing"]);
    let capped = widened(BY_PLAYER, [""; 5], [",cap", ",0.5", ",0.6", ",", ","]);
    assert_fault(open(capped), ["invalid_csv", "line 3", "another \"cap\""]);
}

#[test]
fn r_leaves_out_the_heading_above_the_names_of_rows() {
    let counted = widened(&plain(), ["", "1,", "2,", "3,", "4,"], [""; 5]);
    let sheets = [format!("Rd,Pd,Pa,Ra\n{BODY}").replace(',', "\t"), counted];
    assert_all_read_as(&plain(), sheets, |found| is_quiet(found) && has_plain_names(found));
}

#[test]
fn a_table_for_each_side_is_not_taken_for_a_zero_sum_game() {
    let stacked =
        "Defender\ncovered,uncovered\n4,-7\n1,-12\n\nAttacker\ncovered,uncovered\n-2,6\n-5,9";
    assert_fault(open(stacked), ["invalid_csv", "line 6", "in one table"]);
    let sheets = [
        ("Targets", "name,covered,uncovered\na,4,-7"),
        ("Thief", "name,covered,uncovered\na,-2,6"),
    ];
    for bytes in both(&sheets) {
        assert_fault(open(bytes), ["invalid_workbook", "", "\"Thief\" has an attacker's payoffs"]);
    }
}
