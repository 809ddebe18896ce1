//! Matrices as programs print them, and as they are copied from papers.

use crate::support::*;

#[test]
fn arrays_in_brackets_are_read() {
    for text in [
        "Bi matrix game with payoff matrices:\n\nRow player:\n[[3 6 1]\n [2 5 4]]\n\nColumn player:\n[[2 0 1]\n [0 3 1]]",
        "[[3. 6.\n  1.]\n [2. 5.\n  4.]]\n[[2 0 1]\n [0 3 1]]",
        "[[[3 6 1]\n  [2 5 4]]\n\n [[2 0 1]\n  [0 3 1]]]",
        "A = np.array([[3, 6, 1],\n  [2, 5, 4]], dtype=int)\nB = array([[2, 0, 1], [0, 3, 1]])",
        "([[3, 6, 1], [2, 5, 4]], [[2, 0, 1], [0, 3, 1]])",
        "A = [3 6 1; 2 5 4]; B = [2, 0, 1; 0, 3, 1];",
        "% Pricing\nA = [3 6 1\n     2 5 4];\nB = [\n2 0 1;\n0 3 1;\n];",
        "[3 6 1]\n[2 5 4]\n\n[2 0 1]\n[0 3 1]",
        "⎡3  6  1⎤\n⎢       ⎥\n⎣2  5  4⎦\n\n⎡2  0  1⎤\n⎣0  3  1⎦",
    ] {
        assert_table(text, &[2, 3], PRICING, "");
    }
    assert_table("B = [2 0 1; 0 3 1]\nA = [3 6 1; 2 5 4]", &[2, 3], PRICING, "player_order");
    assert_table("[[2 2]\n [1 2]\n [3 4]]", &[3, 2], "2 2 1 2 3 4 -2 -2 -1 -2 -3 -4", "zero_sum");
}

#[test]
fn code_that_does_more_than_state_a_matrix_is_refused() {
    for text in [
        "A = -[1 2; 3 4]",
        "A = [1 2; 3 4]'; B = [5 6; 7 8]",
        "A = np.array([[1, 2], [3, 4]]).T",
        "A = [1 2; 3 4] / 10",
        "B, A = [[1, 2], [3, 4]], [[5, 6], [7, 8]]",
        "A = -[\n1 2\n3 4\n]",
        "A = [1 - 2; 3 4 5]",
        "A = [1,5 2,5; 3,5 4,5]",
        "A = [1 2; 3 4",
    ] {
        let error = read_with(text, &Default::default()).unwrap_err();
        assert!(error.message.contains("a program's code"), "{error} in\n{text}");
    }
    assert_refused("A = [1 2; 3 4];\nB = -A;", ["unknown_format", "line 2", "a program's code"]);
    assert_refused("A = [1 2 3\n4 5 6\n7 8]", ["invalid_matrix", "line 3", "has 2 numbers"]);
    let scaled = "A =\n\n   1.0e+03 *\n\n   1.0000   2.0000\n   3.0000   4.0000\n";
    assert_refused(scaled, ["invalid_matrix", "line 3", "a factor"]);
}

#[test]
fn stars_and_boxes_are_no_part_of_a_payoff() {
    for text in [
        "| | a | b | c |\n|-|--|-|-|\n| **x** | **3**, **2** | **6**, 0 | 1, 1 |\n| y | 2, 0 | 5, **3** | **(4, 1)** |",
        "a b c\nx 3*,2* 6*,0 1,1\ny 2,0 5,3* (4,1)*",
        "┌───┬──────┬──────┬──────┐\n│   │ a    │ b    │ c    │\n├───┼──────┼──────┼──────┤\n\
         │ x │ 3, 2 │ 6, 0 │ 1, 1 │\n│ y │ 2, 0 │ 5, 3 │ 4, 1 │\n└───┴──────┴──────┴──────┘",
    ] {
        let game = assert_table(text, &[2, 3], PRICING, "");
        assert_eq!(table(&game).players()[0].actions, ["x", "y"]);
    }
    assert_table("3* 1\n2 4", &[2, 2], "3 1 2 4 -3 -1 -2 -4", "zero_sum");
    assert_refused("1 2\n2*3 4\n5 6", ["invalid_matrix", "line 2, cell 1", "\"2*3\""]);
}

#[test]
fn a_minus_sign_may_stand_apart() {
    assert_table("1, − 2 − 3, 4\n− 5, 6 7, − 8", &[2, 2], "1 -3 -5 7  -2 4 6 -8", "");
}

#[test]
fn a_word_may_stand_above_labels_that_are_numbers() {
    let text = "price,10,20\n10,1,2\n20,3,4\n";
    let game = assert_table(text, &[2, 2], "1 2 3 4 -1 -2 -3 -4", "ambiguous_layout zero_sum");
    assert_eq!(table(&game).players()[0].actions, ["10", "20"]);
    let unclear = "A\nprice,a,b\n10,1,2\n20,3,4\nB\nprice,a,b\n10,5,6\n20,7,8";
    assert_table(unclear, &[2, 3], "10 1 2 20 3 4  10 5 6 20 7 8", "ambiguous_layout");
}

#[test]
fn pairs_that_could_be_an_accountants_losses_are_warned_of() {
    assert_table("(1,200) (2,500)", &[1, 2], "1 2 200 500", "ambiguous_cells");
    assert_table("(1, 200) (2, 500)", &[1, 2], "1 2 200 500", "");
}

#[test]
fn what_savetxt_writes_means_its_double() {
    let (tenth, near) = ("1.000000000000000056e-01", "1.000000000000000057e-01");
    let text = format!(
        "A\n{tenth} -2.999999999999999889e-01\n{near} 0.000000000000000000e+00\nB\n1 2\n3 4"
    );
    assert_table(text, &[2, 2], &format!("0.1 -0.3 {near} 0  1 2 3 4"), "");
    let list = format!("x,a,{tenth},5\nx,b,2,6\ny,a,3,7\ny,b,4,8");
    assert_table(list, &[2, 2], "0.1 2 3 4 5 6 7 8", "");
    let nfg = format!("NFG 1 R \"\" {{ \"a\" \"b\" }} {{ 1 1 }} {tenth} 0");
    assert_eq!(payoffs(&read(nfg)), numbers(&format!("{tenth} 0")));
}
