//! Lists with a row for each pair of actions.

use crate::support::*;

const LIST: &str = "x,a,3,2\nx,b,6,0\nx,c,1,1\ny,a,2,0\ny,b,5,3\ny,c,4,1\n";
const ZERO_SUM: &str = "3 6 1 2 5 4  -3 -6 -1 -2 -5 -4";

#[test]
fn the_headings_say_whose_each_payoff_is() {
    for header in ["Port,Gang,Gang payoff,Port payoff", "Port,Gang,u_gang,u_port", "a1,a2,u2,u1"] {
        assert_table(format!("{header}\n{LIST}"), &[2, 3], "2 0 1 0 3 1  3 6 1 2 5 4", "");
    }
    for (header, warnings) in [
        ("Port,Gang,Port payoff,Gang payoff", ""),
        ("Port,Gang,takings,haul", "player_order"),
        ("row,col,cost1,cost2", "positive_losses"),
    ] {
        assert_table(format!("{header}\n{LIST}"), &[2, 3], PRICING, warnings);
    }
}

#[test]
fn a_list_may_have_a_title_and_an_index() {
    assert_table(format!("Our prices\nrow,col,u1,u2\n{LIST}"), &[2, 3], PRICING, "");
    let indexed = ",row,col,u1,u2\n0,0,0,1,5\n1,0,1,2,6\n2,1,0,3,7\n3,1,1,4,8\n";
    for text in [indexed.to_owned(), indexed.replace(',', "  ")] {
        assert_table(text, &[2, 2], "1 2 3 4 5 6 7 8", "");
    }
}

#[test]
fn a_list_with_one_payoff_is_zero_sum() {
    let counted = format!("row,col,payoff,count\n{LIST}");
    assert_table(counted, &[2, 3], ZERO_SUM, "ignored_columns zero_sum");
    let list = "1,1,3\n1,2,6\n1,3,1\n2,1,2\n2,2,5\n2,3,4\n";
    assert_table(format!("row,col,payoff\n{list}"), &[2, 3], ZERO_SUM, "zero_sum");
    let negated = "-3 -6 -1 -2 -5 -4  3 6 1 2 5 4";
    assert_table(format!("row,col,u_col\n{list}"), &[2, 3], negated, "zero_sum");
    assert_eq!(table(&read(list)).shape(), [6, 3]);
}

#[test]
fn a_missing_or_repeated_profile_is_named() {
    for (text, place, words) in [
        ("row,col,u1,u2\nx,a,1,2\nx,b,3,4\ny,a,5,6\n", "line 4", "\"y\" against \"b\" is missing"),
        (
            "leader,follower,u,v\n1,1,1,2\n2,1,3,4\n2,2,5,6\n",
            "line 2",
            "\"1\" against \"2\" is missing",
        ),
        (&format!("{LIST}x,b,0,0"), "line 7", "\"x\" against \"b\" repeats"),
    ] {
        assert_refused(text, ["invalid_matrix", place, words]);
    }
    assert_eq!(table(&read("high price 1 2\nhigh volume 3 4\nlow price 5 6")).shape(), [3, 2]);
}

#[test]
fn a_long_sheet_of_targets_is_no_list() {
    let sheet = format!("target,attacker,covered,uncovered\n{LIST}");
    assert!(read_with(sheet, &Default::default()).is_err());
}
