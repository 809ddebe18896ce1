//! Names, captions and notes that say whose a matrix is, and which way round it stands.

use crate::sheets::books::both;
use crate::support::*;

const ROWS: &str = "3 6 1\n2 5 4\n";
const COLUMNS: &str = "2 0 1\n0 3 1\n";
const SQUARE: &str = "1 2 3 4  5 6 7 8";

#[test]
fn names_and_roles_count_for_more_than_letters_and_digits() {
    for [rows, columns] in [
        ["Table 2: Defender payoffs", "Table 1: Attacker payoffs"],
        ["Matrix B, for a leader", "Matrix A, for a follower"],
        ["Defender vs attacker: defender", "Defender vs attacker: attacker"],
        ["U_d =", "U_a ="],
        ["Police", "Attacker"],
        ["Player 0", "Player 1"],
        ["Table 2: player 1:", "Table 1: player 2:"],
        ["Leader\n(in euros)", "Follower\n(in euros)"],
    ] {
        let [rows, columns] = [format!("{rows}\n\n{ROWS}"), format!("{columns}\n\n{COLUMNS}")];
        let is_noted = |file: &str, warning| {
            let request = firstmover::formats::read(file.as_bytes(), &Default::default()).unwrap();
            assert_eq!(payoffs(&request.game), numbers(PRICING), "{file}");
            let warnings = request.reading.warnings;
            assert_eq!(warnings.iter().any(|w| w.code == "player_order"), warning, "{file}");
        };
        is_noted(&format!("{rows}\n{columns}"), false);
        is_noted(&format!("{columns}\n{rows}"), true);
    }
}

#[test]
fn the_files_own_names_for_the_players_are_matched() {
    let blocks = |corner: &str, first: &str, second: &str| {
        format!(
            "{first}\n{corner},a,b,c\nx,2,0,1\ny,0,3,1\n{second}\n{corner},a,b,c\nx,3,6,1\ny,2,5,4"
        )
    };
    for text in [
        blocks("Port \\ Gang", "What the gang gets", "What the port gets"),
        blocks("Port \\ Gang", "u_G", "u_P"),
        blocks("Firm B / Firm A", "Profit of firm A", "Profit of firm B"),
        blocks("Bank/Łódź", "ŁÓDŹ", "Bank"),
        format!("Port \\ Gang\n\nGang\n{COLUMNS}\nPort\n{ROWS}"),
        "Port/Gang,a,,b,,c,\n,Gang,Port,Gang,Port,Gang,Port\nx,2,3,0,6,1,1\ny,0,2,3,5,1,4".into(),
    ] {
        assert_table(text, &[2, 3], PRICING, "player_order");
    }
    let reversed = blocks("Follower \\ Leader", "Leader", "Follower");
    assert_table(reversed, &[2, 3], PRICING, "player_order default_leader");
}

#[test]
fn a_name_in_a_margin_or_a_corner_is_no_caption() {
    let margins = ",,Gang\n,,a,b\nPort,x,1,2\n,y,3,4\n\n,,a,b\nPort,x,5,6\n,y,7,8";
    assert_table(margins, &[2, 2], SQUARE, "");
    assert_table("Low cost/Flag,a,b\nx,(1,5),(2,6)\ny,(3,7),(4,8)", &[2, 2], SQUARE, "");
}

#[test]
fn captions_that_settle_nothing_are_warned_of() {
    for [first, second] in [["Port", "Gang"], ["Scenario A", "Scenario B"], ["Payoffs", "Payoffs"]]
    {
        let text = format!("{first}\n{ROWS}\n{second}\n{COLUMNS}");
        assert_table(text, &[2, 3], PRICING, "player_order");
    }
    assert_table(format!("2 3\n\nPricing\n{ROWS}\n{COLUMNS}"), &[2, 3], PRICING, "");
}

#[test]
fn a_note_may_give_the_order_within_a_pair() {
    let pairs = "\n\nPort\\Gang,a,b,c\nx,(3,2),(6,0),(1,1)\ny,(2,0),(5,3),(4,1)\n";
    for note in [
        "Payoffs are (row, column)",
        "(Port, Gang)",
        "Gang against port",
        "Equilibrium (B, A)",
        "The second number is the gang's",
    ] {
        assert_table(format!("{note}{pairs}"), &[2, 3], PRICING, "");
    }
    for note in ["Payoffs are (column, row)", "Cells: (follower; leader)", "(Gang, Port)"] {
        assert_table(format!("{note}{pairs}"), &[2, 3], "2 0 1 0 3 1  3 6 1 2 5 4", "player_order");
    }
    for note in [
        "Payoffs (thief, guard)",
        "We give the gang's payoff first",
        "The second number is the leader's",
    ] {
        assert_table(format!("{note}{pairs}"), &[2, 3], PRICING, "player_order");
    }
}

#[test]
fn a_lone_matrix_may_be_the_column_players() {
    let file = |note| format!("{note}\nPort \\ Gang,a,b\nx,1,2\ny,3,-4\n");
    for note in ["Payoff to the attacker", "Gang's gains (in euros)", "Payoffs to player 2"] {
        assert_table(file(note), &[2, 2], "-1 -2 -3 4  1 2 3 -4", "zero_sum");
    }
    for note in ["Port's payoffs", "Payoffs against the gang", "Gang", "Losses of the gang"] {
        assert_table(file(note), &[2, 2], "1 2 3 -4  -1 -2 -3 4", "zero_sum");
    }
}

#[test]
fn positive_costs_are_warned_of() {
    let blocks = "Leader cost\n1 2\n3 4\n\nFollower cost\n5 6\n7 8";
    assert_table(blocks, &[2, 2], SQUARE, "positive_losses");
    assert_table("Lower is better\n\n(1,5) (2,6)\n(3,7) (4,8)", &[2, 2], SQUARE, "positive_losses");
    assert_table("Profit net of costs\n\n(1,5) (2,6)\n(3,7) (4,8)", &[2, 2], SQUARE, "");
    assert_table("Costs\n\n(-1,-3) (-2,0)", &[1, 2], "-1 -2 -3 0", "");
}

#[test]
fn a_transposed_block_is_turned_back() {
    for (text, warning) in [
        ("Port/Gang,a,b\na,1,2\nb,3,4\n\nGang/Port,a,b\na,5,7\nb,6,8", ""),
        ("A\n,a,b\nx,1,2\ny,3,4\nB\n,x,y\na,5,7\nb,6,8", ""),
        ("A\n,a,b\nx,1,2\ny,3,4\nB^T\n,a,b\nx,5,6\ny,7,8", ""),
        ("A\n1 2\n3 4\nB^T\n5 7\n6 8", "ambiguous_layout"),
        ("A =\n1 2\n3 4\nB' =\n5 7\n6 8", "ambiguous_layout"),
        ("Bᵀ\n5 7\n6 8\nA\n1 2\n3 4", "ambiguous_layout player_order"),
    ] {
        assert_table(text, &[2, 2], SQUARE, warning);
    }
    let mixed = "Port/Gang,a,b\nx,1,2\ny,3,4\n\nGang/Port,a,b\nx,5,7\ny,6,8";
    assert_refused(mixed, ["invalid_matrix", "line 5", "the same rows and columns"]);
}

#[test]
fn sheets_are_joined_only_if_they_are_named_for_players() {
    let rows = "Port/Gang,a,b,c\nx,3,6,1\ny,2,5,4";
    let columns = "Payoffs to the gang\nPort/Gang,a,b,c\nx,2,0,1\ny,0,3,1";
    let turned = "Gang/Port,x,y\na,2,0\nb,0,3\nc,1,1";
    for sheets in [[("Gang", columns), ("Port", rows)], [("Player 2", turned), ("Player 1", rows)]]
    {
        for book in both(&sheets) {
            assert_eq!(assert_table(book, &[2, 3], PRICING, "").leader_name(), "Port");
        }
    }
    for book in both(&[("Scenario A", rows), ("Scenario B", columns)]) {
        assert_refused(book, ["invalid_workbook", "", "choose one"]);
    }
}
