//! Input past a limit is refused, and declared sizes are checked before anything is allocated.

use firstmover::Rational;
use firstmover::formats::{Limits, ReadOptions};
use serde_json::json;

use crate::support::*;

#[track_caller]
fn assert_exceeds(bytes: impl AsRef<[u8]>, options: &ReadOptions, words: &str) {
    let error = read_with(bytes, options).unwrap_err();
    assert!(error.code == "limit_exceeded" && error.message.contains(words), "{error}");
    assert!(error.place.is_some(), "{error}");
}

#[test]
fn each_limit_admits_its_own_value_and_no_more() {
    type Field = fn(&mut Limits) -> &mut usize;
    let cases: [(&str, Field, usize, &str); 12] = [
        (SUPREMUM, |limits| &mut limits.payoffs, 24, "payoffs"),
        (MARKET, |limits| &mut limits.payoffs, 36, "payoffs"),
        (INSPECTION, |limits| &mut limits.payoffs, 42, "payoffs"),
        (INSPECTION, |limits| &mut limits.actions, 7, "actions of all types"),
        (INSPECTION, |limits| &mut limits.nesting, 5, "nesting"),
        (SUPREMUM, |limits| &mut limits.players, 3, "players"),
        (MARKET, |limits| &mut limits.players, 3, "players"),
        (WILDLIFE, |limits| &mut limits.actions, 5, "targets"),
        (MARKET, |limits| &mut limits.actions, 3, "actions"),
        (SUPREMUM, |limits| &mut limits.nesting, 5, "nesting"),
        (SUPREMUM, |limits| &mut limits.number_length, 3, "one number"),
        (SUPREMUM, |limits| &mut limits.text_length, 35, "title"),
    ];
    for (text, field, most, words) in cases {
        let mut options = ReadOptions::default();
        *field(&mut options.limits) = most;
        assert_eq!(read_with(text, &options).unwrap(), read(text));
        *field(&mut options.limits) = most - 1;
        assert_exceeds(text, &options, words);
    }
}

#[test]
fn a_tiny_file_cannot_declare_a_huge_game() {
    let options = ReadOptions::default();
    assert_exceeds(r#"NFG 1 R "" { "a" "b" } { 100000 100000 } 1 2"#, &options, "payoffs");
    assert_exceeds(r#"NFG 1 R "" { "a" "b" } { 4294967296 4294967296 } { }"#, &options, "payoffs");
    assert_exceeds("[900000 900000] : [ 1 2 ]", &options, "payoffs");
    assert_exceeds(npy_file("'<f8'", false, "(2, 100000, 100000)", &[]), &options, "payoffs");
    assert_exceeds(b"\x93NUMPY\x02\x00\xff\xff\xff\xff", &options, "header");
    let overflowing = npy_file("'<f8'", false, "(2, 4294967296, 4294967296)", &[]);
    assert_refused(overflowing, ["invalid_npy", "the npy header", "too large"]);
}

#[test]
fn deep_nesting_and_long_values_are_refused() {
    let (options, deep) = (ReadOptions::default(), "[".repeat(100_000));
    assert_exceeds(format!(r#"{{"payoffs": {deep}"#), &options, "players");
    assert_exceeds(format!(r#"{{"labels": {deep}"#), &options, "nesting");
    assert_exceeds(format!(r#"{{"labels": [{}"#, "0,".repeat(60_000)), &options, "labels");
    for quote in ["", "\""] {
        let long = format!(r#"{{"payoffs": [[[{quote}0.{}{quote}"#, "7".repeat(5_000));
        assert_exceeds(long, &options, "one number");
    }
}

#[test]
fn distinct_fractions_count_against_memory_and_repeated_ones_do_not() {
    let mut options = ReadOptions::default();
    options.limits.fraction_bytes = 10_000;
    let game = |denominator: fn(usize) -> usize| {
        let row: Vec<_> = (0..500).map(|index| format!("1/{}", denominator(index))).collect();
        json!({"payoffs": [[row], [row]]}).to_string()
    };
    assert_eq!(payoffs(&read_with(game(|_| 7), &options).unwrap()), numbers(&"1/7 ".repeat(1000)));
    assert_exceeds(game(|index| 3 * index + 3), &options, "fractions");
}

#[test]
fn keyed_constraints_cannot_expand_past_the_limit() {
    let mut options = ReadOptions::default();
    options.limits.fraction_bytes = 100_000;
    let constraints = vec![json!({"coefficients": {}, "max": 1}); 200];
    let row = vec![0; 200];
    let game = json!({"payoffs": [[row], [row]], "constraints": constraints});
    assert_exceeds(game.to_string(), &options, "fractions");
}

#[test]
fn a_row_of_countless_cells_is_refused_before_it_is_split() {
    let mut options = with_resources(2);
    options.limits.fraction_bytes = 10_000;
    assert!(read_with(TARGETS, &options).is_ok());
    assert_exceeds(TARGETS.to_owned() + &",".repeat(1000), &options, "cells");
}

#[test]
fn the_fractions_of_all_types_count_together() {
    let mut options = ReadOptions::default();
    options.limits.fraction_bytes = 10_000;
    let kind = json!({"payoffs": [["1/3"]], "leader_payoffs": [["1/7"]]});
    let game = |types| json!({"types": vec![&kind; types]}).to_string();
    assert!(read_with(game(10), &options).is_ok());
    assert_exceeds(game(100), &options, "fractions");
}

#[test]
fn one_interval_makes_its_whole_list_count_twice() {
    let mut options = ReadOptions::default();
    options.limits.fraction_bytes = 450 * size_of::<Rational>();
    let targets = vec![json!({"covered": 0, "uncovered": 0}); 100];
    let attacker = json!({"covered": vec![0; 100], "uncovered": vec![1; 100]});
    let mut game = json!({"resources": 1, "targets": targets, "attackers": [attacker]});
    assert!(read_with(game.to_string(), &options).is_ok());
    game["attackers"][0]["uncovered"][0] = json!([1, 2]);
    assert_exceeds(game.to_string(), &options, "fractions");
}
