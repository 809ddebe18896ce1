//! Matrices with a slip in them are refused, and never read as a smaller or another game.

use firstmover::formats::{self, ReadOptions};

use crate::support::*;

#[test]
fn a_slip_is_named_with_its_place() {
    for (text, place, words) in [
        ("3,2 6,0 1,1\n2,0 5,3\n", "line 2", "has 2 pairs, and that at line 1 has 3"),
        ("3,2 6,0 1\n2,0 5,3 4,1\n", "line 1, cell 3", "expected a pair"),
        ("3 6,0 1,1\n2,0 5,3 4,1\n", "line 1, cell 1", "expected a pair"),
        ("3,2 6,O 1,1\n2,0 5,3 4,1\n", "line 1, cell 2", "\"6,O\""),
        (",a,b,c\nx,3,,1\ny,2,5,4\nz,1,1,1\n", "line 2, cell 3", "an empty cell"),
        ("nan 3\n1 2\n4 5\n", "line 1, cell 1", "expected a number"),
        ("3 6 1\n2 5 4\n7\n", "line 3", "has 1 number"),
        ("x 3,2 6,0\n2,0 5,3\n", "line 2", "does not line up"),
        ("2 3\n\n3 6 1\n2 5 4\n\n2 0 1\n", "line 1", "size as 2 × 3"),
        ("2 2\n\n1 2\n3 4\n\n5 6\n", "line 1", "3 full rows of 2 numbers"),
        ("3 2\n1,2 3,4\n5,6 7,8\n", "line 1", "size as 3 × 2"),
        ("2 3\n\n3 2\n6 5\n1 4\n\n2 0\n0 3\n1 1\n", "line 1", "6 full rows of 2"),
        ("3 6 1\n2 5 4\n\n2 0 1\n", "line 4", "the same shape"),
        ("3 6 1\n2 5 4\n\n2 0 1\n0 3 1\n\n1 1 1\n1 1 1\n", "line 7", "a third block"),
        ("x 3 6 1\ny 2 5 4\n\ny 0 3 1\nx 2 0 1\n", "line 4", "in the same order"),
        ("3,6,1,,2,0,1\n2,5,4,,0,3,1\n", "line 1, cell 5", "not beside it"),
        (",a,b\nx,3,6\ny,2,5\nTotal:,5,11\n", "line 4", "looks like a total"),
        (",a,b,row sum\nx,3,6,9\ny,2,5,7\n", "line 1", "looks like a total"),
        ("player,action,a,b\nus,x,1,2\nus,y,3,4\nthem,x,5,6\nthem,y,7,8\n", "line 4", "repeats"),
        ("leader,x,1,2\nleader,y,3,4\nfollower,x,5,6\nfollower,y,7,8\n", "line 3", "repeats"),
        ("thief\n1,2 3,4\n5,6 7,8\nspy\n1,2 3,4\n5,6 7,8\n", "line 4", "one table of pairs"),
        ("3 6 12 5 4", "line 1", "--data-binary"),
    ] {
        assert_refused(text, ["invalid_matrix", place, words]);
    }
    assert_refused("1,2 3,4/0\n", ["invalid_number", "line 1, cell 2", "divides by zero"]);
    assert_refused("1.250;2\n3;4\n", ["invalid_number", "line 1, cell 1", "ambiguous"]);
    assert_refused(
        "Dear all,\nthe game follows.\n",
        ["unknown_format", "line 1, column 1", "matrix"],
    );
}

#[test]
fn no_cell_can_be_lost_or_garbled_in_silence() {
    for (separator, rows) in [
        (" ", &["3,2 6,0 1,1", "2,0 5,3 4,1"][..]),
        (" ", &["3,2 6,0", "2,0 5,3", "7,7 8,8"]),
        (" ", &["a b", "x 3,2 6,0", "y 2,0 5,3"]),
        (",", &[" a b", "x (3,2) (6,0)", "y (2,0) (5,3)"]),
        (" ", &["2 3", "", "3 6 1", "2 5 4", "", "2 0 1", "0 3 1"]),
        (" ", &["A", "3 6", "2 5", "4 4", "B", "2 0", "0 3", "7 7"]),
        (";", &[" a b", "x 3 6", "y 2 5", "", " a b", "x 2 0", "y 0 3"]),
        (",", &[" a  b ", "x 3 2 6 0", "y 2 0 5 3"]),
    ] {
        let cells: Vec<Vec<&str>> = rows.iter().map(|row| row.split(' ').collect()).collect();
        let text = |cells: &[Vec<&str>]| {
            cells.iter().map(|row| row.join(separator) + "\n").collect::<String>()
        };
        let sound = read(text(&cells));
        let places = (0..rows.len()).flat_map(|row| (0..cells[row].len()).map(move |at| (row, at)));
        for (row, column) in places {
            for slip in [None, Some(""), Some("?"), Some("n/a"), Some("#REF!"), Some("1O")] {
                let mut changed = cells.clone();
                changed[row].splice(column..=column, slip);
                let file = text(&changed);
                let Ok(request) = formats::read(file.as_bytes(), &ReadOptions::default()) else {
                    continue;
                };
                let is_same = payoffs(&request.game) == payoffs(&sound);
                assert!(is_same || !request.reading.warnings.is_empty(), "{file}");
            }
        }
    }
}

#[test]
fn the_limits_hold_for_every_layout() {
    let mut options = ReadOptions::default();
    options.limits.payoffs = 11;
    for name in [
        "bimatrix-lrs.txt",
        "bimatrix-pairs.txt",
        "matrix-zero-sum-labelled.csv",
        "bimatrix.npz",
        "bimatrix.gam",
        "bimatrix.gbt",
        "bimatrix-bare-list.json",
        "bayesian-types.txt",
    ] {
        let error = read_with(person_file(name), &options).unwrap_err();
        assert_eq!(
            (error.code, &*error.message),
            ("limit_exceeded", "too many payoffs: the limit is 11"),
            "{name}"
        );
    }
}
