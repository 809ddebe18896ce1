//! NumPy arrays.

use firstmover::formats;

use crate::support::*;

fn bytes<T: Copy, const N: usize>(values: &[T], convert: fn(T) -> [u8; N]) -> Vec<u8> {
    values.iter().copied().flat_map(convert).collect()
}

#[test]
fn every_width_and_byte_order_is_read_exactly() {
    let cases = [
        ("<f8", bytes(&[0.1, -1e23], f64::to_le_bytes), "1/10 -1e23"),
        (">f8", bytes(&[0.1, 2.5], f64::to_be_bytes), "1/10 5/2"),
        ("<f4", bytes(&[0.1, -2.5], f32::to_le_bytes), "0.10000000149011612 -2.5"),
        ("<f2", bytes(&[0xc100, 0x0400], u16::to_le_bytes), "-2.5 1/16384"),
        ("|i1", bytes(&[-128, 127], i8::to_le_bytes), "-128 127"),
        ("|u1", vec![255, 0], "255 0"),
        ("|b1", vec![1, 0], "1 0"),
        (">i2", bytes(&[-300, 300], i16::to_be_bytes), "-300 300"),
        ("<i4", bytes(&[-70000, 1], i32::to_le_bytes), "-70000 1"),
        (
            "<i8",
            bytes(&[i64::MIN, (1 << 53) + 1], i64::to_le_bytes),
            "-9223372036854775808 9007199254740993",
        ),
        ("<u8", bytes(&[u64::MAX, 3], u64::to_le_bytes), "18446744073709551615 3"),
    ];
    for (descr, data, expected) in cases {
        let file = npy_file(&format!("'{descr}'"), false, "(2, 1, 1)", &data);
        assert_eq!(payoffs(&read(file)), numbers(expected), "{descr}");
    }
}

#[test]
fn both_orders_give_the_same_game() {
    let data: Vec<u8> = (0..12).collect();
    let game = read(npy_file("'|u1'", false, "(2, 2, 3)", &data));
    assert_eq!(table(&game).shape(), [2, 3]);
    assert_eq!(
        read(npy_file("'|u1'", true, "(2, 2, 3)", &[0, 6, 3, 9, 1, 7, 4, 10, 2, 8, 5, 11])),
        game
    );
}

#[test]
fn an_array_that_is_not_a_game_is_refused() {
    let cases = [
        ("'|u1'", "(3, 2, 2)", "axis of actions for each player"),
        ("'|u1'", "()", "axis of actions for each player"),
        ("'<c16'", "(2, 1, 1)", "integers or floats"),
        ("'|O'", "(2, 1, 1)", "integers or floats"),
        ("[('a', '<f8')]", "(2, 1, 1)", "not records"),
    ];
    for (descr, shape, words) in cases {
        assert_refused(
            npy_file(descr, false, shape, &[0; 12]),
            ["invalid_npy", "the npy header", words],
        );
    }
    for length in [11, 13] {
        let file = npy_file("'|u1'", false, "(2, 2, 3)", &vec![0; length]);
        assert_refused(file, ["invalid_npy", "byte 73", "expected 12 payoffs"]);
    }
    let file =
        npy_file("'<f8'", false, "(2, 1, 2)", &bytes(&[1.0, 2.0, f64::NAN, 4.0], f64::to_le_bytes));
    assert_refused(file, ["invalid_number", "index [1, 0, 0]", "finite"]);
}

#[test]
fn a_payoff_that_no_double_names_is_not_written() {
    let game = read(r#"{"payoffs": [[["1/3"]], [[1]]]}"#);
    assert_fault(formats::write_npy(&game, Vec::new()), ["unsupported", "", "1/3"]);
}
