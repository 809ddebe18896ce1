//! Matrices in the layouts that people use.

use firstmover::Game;
use firstmover::formats::ReadOptions;

use crate::sheets::books::both;
use crate::support::*;

const ZERO_SUM: &str = "3 6 1 2 5 4  -3 -6 -1 -2 -5 -4";

#[track_caller]
fn assert_named(game: &Game, expected: [&str; 2]) {
    let actions = [0, 1].map(|player| table(game).players()[player].actions.join("/"));
    assert_eq!(actions, expected);
}

#[test]
fn bare_pairs_are_read_however_they_are_set_off() {
    for text in [
        "3,2 6,0 1,1\n2,0 5,3 4,1",
        "3, 2   6, 0   1, 1\r\n2, 0   5, 3   4, 1\r\n",
        "(3, 2) (6, 0) (1, 1)\r(2, 0) (5, 3) (4, 1)\r",
        "(3,2),(6,0),(1,1)\n(2,0),(5,3),(4,1)\n",
        "(3, 2), (6, 0), (1, 1),\n(2, 0), (5, 3), (4, 1),\n",
        "[3, 2] [6, 0] [1, 1]\n[2, 0] [5, 3] [4, 1]\n",
        "3,2 6,0 1,1,\n2,0 5,3 4,1,\n",
        "3 / 2\t6 / 0\t1 / 1\n2 / 0\t5 / 3\t4 / 1\n",
        "3;2 6;0 1;1\n2;0 5;3 4;1\n",
        "(3;2);(6;0);(1;1)\n(2;0);(5;3);(4;1)\n",
        "\"3, 2\",\"6, 0\",\"1, 1\"\r\r\n\"2, 0\",\"5, 3\",\"4, 1\"\r\r\n",
        "# Pricing\n2 3\n3,2 6,0 1,1\n2,0 5,3 4,1\n",
    ] {
        assert_table(text, &[2, 3], PRICING, "");
    }
}

#[test]
fn labels_name_the_actions() {
    for text in [
        ",enter,wait,leave\nhigh,\"(3,2)\",\"(6,0)\",\"(1,1)\"\nlow,\"(2,0)\",\"(5,3)\",\"(4,1)\"\n",
        "      enter wait leave\nhigh  3,2   6,0  1,1\nlow   2,0   5,3  4,1\n",
        "Our prices\n\nprice enter wait leave\nhigh 3,2 6,0 1,1\n\nlow 2,0 5,3 4,1\n\nBy the board\n",
        "| | enter | wait | leave |\n|---|---|---|---|\n| high | 3, 2 | 6, 0 | 1, 1 |\n| low | 2, 0 | 5, 3 | 4, 1 |\n",
        ",enter,,wait,,leave,\nhigh,3,2,6,0,1,1\nlow,2,0,5,3,4,1\n",
        ",enter,wait,leave\nhigh,3,2,6,0,1,1\nlow,2,0,5,3,4,1\n",
        ",enter,,wait,,leave,\n,us,them,us,them,us,them\nhigh,3,2,6,0,1,1\nlow,2,0,5,3,4,1\n",
        "Leader\n,enter,wait,leave\nhigh,3,6,1\nlow,2,5,4\n\nRival\n,enter,wait,leave\nhigh,2,0,1\nlow,0,3,1\n",
        ",enter,wait,leave\nhigh,3,6,1\n,,,\nlow,2,5,4\n\n,Enter,Wait,Leave\nHigh,2,0,1\nLow,0,3,1\n",
        "A,enter,wait,leave\nhigh,3,6,1\nlow,2,5,4\nB,enter,wait,leave\nhigh,2,0,1\nlow,0,3,1\n",
    ] {
        assert_named(&assert_table(text, &[2, 3], PRICING, ""), ["high/low", "enter/wait/leave"]);
    }
}

#[test]
fn the_corner_or_the_margins_name_the_players() {
    for text in [
        "Shop \\ Rival;a;b;c\nx;(3,2);(6,0);(1,1)\ny;(2,0);(5,3);(4,1)\n",
        ",,Rival,,\n,,a,b,c\nShop,x,(3,2),(6,0),(1,1)\n,y,(2,0),(5,3),(4,1)\n",
    ] {
        let game = assert_table(text, &[2, 3], PRICING, "");
        assert_eq!((game.leader_name(), &*game.follower_names()[0]), ("Shop", "Rival"));
    }
    let attacker_first = "Attacker/Defender,a,b\nx,(1,2),(3,4)\n";
    assert_table(attacker_first, &[1, 2], "1 3 2 4", "default_leader");
}

#[test]
fn numbers_that_are_names_are_not_payoffs() {
    for (text, names) in [
        (",0,1,2\n0,3,6,1\n1,2,5,4\n", ["0/1", "0/1/2"]),
        ("   0  1  2\n0  3  6  1\n1  2  5  4\n", ["0/1", "0/1/2"]),
        (",10,20,30\nhigh,3,6,1\nlow,2,5,4\n", ["high/low", "10/20/30"]),
        ("us\\them,10,20,30\n5,3,6,1\n7,2,5,4\n", ["5/7", "10/20/30"]),
        (",a,b,c\n1-2,3,6,1\n2-1,2,5,4\n", ["1-2/2-1", "a/b/c"]),
        ("Col 1 Col 2 Col 3\nRow 1 3 6 1\nRow 2 2 5 4\n", ["Row 1/Row 2", "Col 1/Col 2/Col 3"]),
        ("\"a\" \"b\" \"c\"\n\"1\" 3 6 1\n\"2\" 2 5 4\n", ["1/2", "a/b/c"]),
        (",a,b,c\n#1,3,6,1\n\n#2,2,5,4\n", ["#1/#2", "a/b/c"]),
    ] {
        assert_named(&assert_table(text, &[2, 3], ZERO_SUM, "zero_sum"), names);
    }
    let pairs =
        assert_table(",1,2\n1,(1,2),(3,4)\n2,(5,6),(7,8)\n", &[2, 2], "1 3 5 7 2 4 6 8", "");
    assert_named(&pairs, ["1/2", "1/2"]);
}

#[test]
fn two_blocks_are_the_row_players_and_the_column_players() {
    for text in [
        "2 3\n\n3 6 1\n2 5 4\n\n2 0 1\n0 3 1\n",
        "2 3\n3 6 1\n2 5 4\n2 0 1\n0 3 1\n",
        "2 3\n3 6 1\n\n2 5 4\n2 0 1\n0 3 1\n",
        "2,3,\n,,\n3,6,1\n2,5,4\n,,\n2,0,1\n0,3,1\n",
        "2 x 3\n3\t6\t1\n2\t5\t4\n2\t0\t1\n0\t3\t1\n",
        "Player 1\n3 6 1\n2 5 4\nPlayer 2\n2 0 1\n0 3 1\n",
        "A =\n\n 3 6 1\n 2 5 4\n\nB =\n\n 2 0 1\n 0 3 1\n",
    ] {
        assert_table(text, &[2, 3], PRICING, "");
    }
    assert_table("2 2\n\n1 2\n3 4\n\n5 6\n7 8\n", &[2, 2], "1 2 3 4 5 6 7 8", "");
    assert_table("Row player\n1 2\n3 4\nColumn player\n5 6\n7 8", &[2, 2], "1 2 3 4 5 6 7 8", "");
    assert_table(
        "Follower\n2 0 1\n0 3 1\nLeader\n3 6 1\n2 5 4\n",
        &[2, 3],
        PRICING,
        "player_order",
    );
}

#[test]
fn one_matrix_is_zero_sum_with_a_warning() {
    for text in ["3 6 1\n2 5 4", "3, 6, 1\n2, 5, 4", "2 3\n3 6 1\n2 5 4", "3;6;1\n\n2;5;4\n"] {
        assert_table(text, &[2, 3], ZERO_SUM, "zero_sum");
    }
    assert_table("1 2\n3 4\n5 6", &[3, 2], "1 2 3 4 5 6 -1 -2 -3 -4 -5 -6", "zero_sum");
    assert_table("1/3 −2\n1/3 (4)", &[2, 2], "1/3 -2 1/3 -4 -1/3 2 -1/3 4", "zero_sum");
    let european = "3,5;6;1,5\n2,5;5,5;4\n";
    assert_table(european, &[2, 3], "3.5 6 1.5 2.5 5.5 4 -3.5 -6 -1.5 -2.5 -5.5 -4", "zero_sum");
}

#[test]
fn a_file_that_could_mean_something_else_gets_a_warning() {
    for (text, warning) in [
        ("3,2;6,0;1,1\n2,0;5,3;4,1\n", "ambiguous_cells"),
        ("3;2,6;0,1;1\n2;0,5;3,4;1\n", "ambiguous_cells"),
        ("3 6 1\n2 5 4\n\n2 0 1\n0 3 1\n", "ambiguous_layout"),
        ("3 6 1\n2 5 4\n-----\n2 0 1\n0 3 1\n", "ambiguous_layout"),
        ("x,a,3,6,1\nx,b,2,5,4\n\ny,a,2,0,1\ny,b,0,3,1\n", "ambiguous_layout"),
        ("7.1 6.0 1.1\n3,2 6,0 1,1\n2,0 5,3 4,1\n", "ambiguous_layout"),
        (",x,y,z\nc,?,?,?\na,(3,2),(6,0),(1,1)\nb,(2,0),(5,3),(4,1)\n", "skipped_lines"),
        ("Prices of 2024\n\n3,2 6,0 1,1\n2,0 5,3 4,1\n", "skipped_lines"),
        ("3,2 6,0 1,1\n2,0 5,3 4,1\n# 9,9 9,9 9,9\n", "skipped_lines"),
        ("a (3,2) (6,0) (1,1)\nb (2,0) (5,3) (4,1)\nc ? ? ?\n", "skipped_lines"),
        ("a,(3,2),(6,0),(1,1),risky\nb,(2,0),(5,3),(4,1),\n", "ignored_columns"),
        (",x,y,z,w\na,(3,2),(6,0),(1,1),\nb,(2,0),(5,3),(4,1),\n", "ignored_columns"),
        ("a 3,2 6,0 1,1\nAverage 2,0 5,3 4,1\n", "possible_total"),
    ] {
        assert_table(text, &[2, 3], PRICING, warning);
    }
    assert_table("2 2\n1 2\n3 4\n5 6\n7 8\n", &[2, 2], "1 2 3 4 5 6 7 8", "ambiguous_layout");
    assert_table("1,250 2,500\n", &[1, 2], "1 2 250 500", "ambiguous_cells");
}

#[test]
fn pairs_are_a_matrix_even_below_the_headings_of_targets() {
    let pairs = "name,covered,uncovered,value\nx,(3,2),(6,0),(1,1)\ny,(2,0),(5,3),(4,1)\n";
    assert_table(pairs, &[2, 3], PRICING, "");
    for targets in [
        "name,covered,uncovered,a covered,a uncovered\nx,1,-2,\"[1, 3]\",\"[4, 5]\"\n",
        "name;covered;uncovered;a covered;a uncovered\nx;1,5;-2,5;-1,5;4,5\n",
    ] {
        assert!(read_with(targets, &Default::default()).is_err(), "{targets}");
    }
}

#[test]
fn a_workbook_holds_pairs_or_blocks() {
    let book = include_bytes!("matrices.xlsx");
    for sheet in ["Pairs", "Blocks", "Columns"] {
        let mut options = ReadOptions::default();
        options.sheet = Some(sheet.into());
        let game = read_with(book, &options).unwrap();
        assert_eq!((payoffs(&game), game.leader()), (numbers(PRICING), 0), "{sheet}");
        assert_named(&game, ["high/low", "enter/wait/leave"]);
    }
    assert_refused(
        book,
        ["invalid_workbook", "", "\"Pairs\", \"Blocks\", \"Columns\"; choose one"],
    );
}

#[test]
fn a_workbook_may_have_a_sheet_for_each_player() {
    let (rows, columns) = (",a,b,c\nx,3,6,1\ny,2,5,4", ",a,b,c\nx,2,0,1\ny,0,3,1");
    for book in both(&[("Follower", columns), ("Leader", rows)]) {
        assert_named(&assert_table(book, &[2, 3], PRICING, ""), ["x/y", "a/b/c"]);
    }
    for book in both(&[("A", rows), ("B", &columns.replace("a,b", "b,a"))]) {
        assert_refused(book, ["invalid_workbook", "", "in the same order"]);
    }
}

#[test]
fn a_list_may_have_a_row_for_each_pair_of_actions() {
    let list = "x,a,3,2\nx,b,6,0\ny,a,2,0\ny,b,5,3\ny,c,4,1\nx,c,1,1\n";
    for text in [list.to_owned(), format!("row,col,u1,u2\n{}", list.replace("y,a", "\ny,a"))] {
        assert_named(&assert_table(text, &[2, 3], PRICING, ""), ["x/y", "a/b/c"]);
    }
    let swapped = format!("leader,follower,follower payoff,leader payoff\n{list}");
    assert_table(swapped, &[2, 3], "2 0 1 0 3 1  3 6 1 2 5 4", "");
    let numbered = "0 0 3 2\n0 1 6 0\n0 2 1 1\n1 0 2 0\n1 1 5 3\n1 2 4 1\n";
    assert_table(numbered, &[2, 3], PRICING, "ambiguous_layout");
}

#[test]
fn a_last_action_that_sums_up_the_others_gets_a_warning() {
    for (text, shape, expected) in [
        (",a,b\nx,(1,0),(2,0)\ny,(3,0),(5,0)\nboth,(4,0),(7,0)", [3, 2], "1 2 3 5 4 7"),
        (",a,b,Gesamt\nx,(1,0),(2,0),(3,0)\ny,(3,0),(5,0),(8,0)", [2, 3], "1 2 3 3 5 8"),
    ] {
        assert_table(text, &shape, &format!("{expected} 0 0 0 0 0 0"), "possible_total");
    }
}
