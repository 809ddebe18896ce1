//! NumPy's archives, and single matrices in arrays.

use crate::support::*;

const ROWS: &[u8] = &[3, 6, 1, 2, 5, 4];
const COLUMNS: &[u8] = &[2, 0, 1, 0, 3, 1];

fn matrix(entries: &[u8]) -> Vec<u8> {
    npy_file("'|i1'", false, "(2, 3)", entries)
}

#[test]
fn the_names_of_the_arrays_give_the_order_of_the_players() {
    let (rows, columns) = (matrix(ROWS), matrix(COLUMNS));
    for [first, second] in [
        ["A", "B"],
        ["row_payoffs", "col_payoffs"],
        ["defender", "attacker"],
        ["U_d", "U_a"],
        ["R_defender", "R_attacker"],
        ["u0", "u1"],
        ["arr_0", "arr_1"],
    ] {
        assert_table(npz_file(&[(first, &rows), (second, &columns)]), &[2, 3], PRICING, "");
        assert_table(npz_file(&[(second, &columns), (first, &rows)]), &[2, 3], PRICING, "");
    }
    let unknown = npz_file(&[("shop", &rows), ("rival", &columns)]);
    assert_eq!(assert_table(unknown, &[2, 3], PRICING, "player_order").leader_name(), "shop");
}

#[test]
fn one_array_holds_every_table_or_one_that_is_zero_sum() {
    let stacked = npy_file("'|i1'", false, "(2, 2, 3)", &[ROWS, COLUMNS].concat());
    let names = npy_file("'<U1'", false, "(2,)", &[0; 8]);
    let archive = npz_file(&[("names", &names), ("payoffs", &stacked)]);
    assert_table(archive, &[2, 3], PRICING, "ignored_array");
    for file in [matrix(ROWS), npz_file(&[("A", &matrix(ROWS))])] {
        assert_table(file, &[2, 3], "3 6 1 2 5 4 -3 -6 -1 -2 -5 -4", "zero_sum");
    }
}

#[test]
fn a_name_may_show_that_an_array_is_transposed_or_holds_costs() {
    let turned = npy_file("'|i1'", false, "(3, 2)", &[2, 0, 0, 3, 1, 1]);
    assert_table(npz_file(&[("B_T", &turned), ("A", &matrix(ROWS))]), &[2, 3], PRICING, "");
    let square = npy_file("'|i1'", false, "(2, 2)", &[1, 2, 3, 4]);
    let squares = npz_file(&[("A", &square), ("B_T", &square)]);
    assert_table(squares, &[2, 2], "1 2 3 4 1 3 2 4", "ambiguous_layout");
    let costs = npz_file(&[("leader", &matrix(ROWS)), ("follower_cost", &matrix(COLUMNS))]);
    assert_table(costs, &[2, 3], PRICING, "positive_losses");
}

#[test]
fn an_array_whose_last_axis_could_be_the_players_is_warned_of() {
    let stacked = npy_file("'|i1'", false, "(2, 3, 2)", &[ROWS, COLUMNS].concat());
    assert_table(npz_file(&[("payoffs", &stacked)]), &[3, 2], PRICING, "ambiguous_layout");
    let request = firstmover::formats::read(&stacked, &Default::default()).unwrap();
    assert_eq!(payoffs(&request.game), numbers(PRICING));
    assert_eq!(request.reading.warnings[0].code, "ambiguous_layout");
}

#[test]
fn arrays_that_are_no_game_are_listed() {
    let turned = npy_file("'|i1'", false, "(3, 2)", COLUMNS);
    let archive = npz_file(&[("A", &matrix(ROWS)), ("B", &turned)]);
    assert_refused(&archive, ["invalid_npz", "", "found \"A\" [2, 3], \"B\" [3, 2]"]);
    assert_refused(&archive[..archive.len() / 2], ["invalid_npz", "", "cut short"]);
    let objects = npy_file("'|O'", false, "(2, 3)", ROWS);
    let error = read_with(npz_file(&[("A", &objects)]), &Default::default()).unwrap_err();
    assert_eq!(
        (error.code, error.place.as_deref()),
        ("invalid_npy", Some("array \"A\", the npy header"))
    );
}

#[test]
fn an_array_is_measured_before_it_is_unpacked() {
    let huge = npy_file("'<f8'", false, "(100000, 100000)", &[]);
    assert_refused(npz_file(&[("A", &huge), ("B", &huge)]), ["limit_exceeded", "", "payoffs"]);
    let padded = npz_file(&[("A", &matrix(&[0; 1 << 20]))]);
    assert_refused(padded, ["invalid_npz", "array \"A\"", "size"]);
}
