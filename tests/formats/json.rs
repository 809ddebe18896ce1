//! Games, envelopes and strategies in JSON.

use firstmover::formats::{self, ReadOptions};
use firstmover::{Game, Options};
use serde_json::json;

use crate::support::*;

const PAYOFFS: &str = r#""payoffs": [[[1, 2]], [[3, 4]]]"#;
const SECURITY: &str = r#""resources": 1, "targets": [
    {"name": "a", "covered": 1, "uncovered": -1}, {"name": "b", "covered": 2, "uncovered": -2}]"#;

fn one_payoff(text: &str) -> String {
    format!(r#"{{"payoffs": [[[{text}]], [[0]]]}}"#)
}

fn led_by(leader: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.leader = Some(leader.into());
    options
}

#[test]
fn strings_and_whole_numbers_are_exact_and_other_numbers_name_a_double() {
    let cases = [
        ("0.1", "1/10"),
        ("0.10000000000000000001", "1/10"),
        ("\"0.10000000000000000001\"", "0.10000000000000000001"),
        ("\"0.30000000000000004\"", "0.30000000000000004"),
        ("\"0.30000000000000005\"", "0.30000000000000005"),
        ("9007199254740993", "9007199254740993"),
        ("9007199254740993.0", "9007199254740992"),
        (
            "-123456789012345678901234567890123456789012",
            "-123456789012345678901234567890123456789012",
        ),
        ("1E23", "1e23"),
        ("1e-400", "0"),
        ("\"1e-400\"", "1e-400"),
        ("\"4e-324\"", "4e-324"),
        ("-0", "0"),
        ("\"-2.50\"", "-5/2"),
        ("\"1\\/3\"", "1/3"),
        ("\"\u{2212}7\"", "-7"),
    ];
    for (text, value) in cases {
        assert_eq!(payoffs(&read(one_payoff(text)))[..1], numbers(value), "{text}");
    }
}

#[test]
fn bad_numbers_are_refused_where_they_stand() {
    let cases = [
        ("NaN", "NaN"),
        ("-Infinity", "infinities"),
        ("1e999", "finite"),
        ("\"nan\"", "not a number"),
        ("\"inf\"", "not a number"),
        ("\"\"", "not a number"),
        ("\"1/0\"", "divides by zero"),
        ("\"1e999999999\"", "exponent"),
    ];
    for (text, words) in cases {
        assert_refused(one_payoff(text), ["invalid_number", "/payoffs/0/0/0", words]);
    }
    for text in ["01", "1.", ".5", "+1", "1e", "1.5e+", "-", "0x1", "1 2"] {
        let error = read_with(one_payoff(text), &ReadOptions::default()).unwrap_err();
        assert_eq!(error.code, "invalid_json", "{text}");
    }
}

#[test]
fn payoffs_of_the_wrong_shape_are_refused_by_pointer() {
    let cases = [
        ("[[[1,2],[3]],[[1,2],[3,4]]]", "/payoffs/0/1", "ragged"),
        ("[[[1,2],[3,4]],[[1,2]]]", "/payoffs/1", "ragged"),
        ("[[[1,2]],[[3,4,5]]]", "/payoffs/1/0", "ragged"),
        ("[[[1,[2]]],[[3,4]]]", "/payoffs/0/0/1", "expected a number, found a list"),
        ("[[[1,2]],[3]]", "/payoffs/1/0", "expected a list, found a number"),
        ("[[[1,true]],[[3,4]]]", "/payoffs/0/0/1", "found true"),
        ("[[[]],[[]]]", "/payoffs/0/0", "empty"),
        ("[]", "/payoffs", "empty"),
        ("[[1,2]]", "/payoffs", "2 or more players"),
        ("[[[1]],[[2]],[[3]]]", "/payoffs", "found 3 in the outer list, with 2 axes"),
    ];
    for (payoffs, place, words) in cases {
        assert_refused(format!(r#"{{"payoffs": {payoffs}}}"#), ["invalid_game", place, words]);
    }
}

#[test]
fn broken_syntax_is_refused_by_line_and_column() {
    let text = "{\r\n\"title\": \"é\", \"payoffs\": [[[1,]]]}";
    assert_refused(text, ["invalid_json", "line 2, column 31", "trailing comma"]);
    assert_refused("{\"payoffs\": [[[1", ["invalid_json", "line 1, column 17", "end of the input"]);
    assert_refused(format!("{{{PAYOFFS}}}\n{{}}"), ["invalid_json", "line 2, column 1", "the end"]);
    assert_refused(" \n", ["unknown_format", "", "empty"]);
}

#[test]
fn wrong_fields_are_refused_by_name_in_a_game_and_in_an_envelope() {
    let cases = [
        (r#""a/b": 1"#, "unknown_field", "/a~1b", "\"a/b\""),
        (r#""title": "a", "title": null"#, "duplicate_field", "/title", "twice"),
        (r#""resources": 1"#, "unknown_field", "/resources", "normal_form"),
        (r#""type": "extensive""#, "invalid_game", "/type", "\"extensive\""),
        (r#""players": [{"nme": "x"}, {}]"#, "unknown_field", "/players/0/nme", "name, actions"),
        (r#""players": [{}]"#, "invalid_game", "/players", "for 2 players"),
        (r#""players": [{}, {"actions": ["x"]}]"#, "invalid_game", "/players/1/actions", "for 2"),
        (r#""leader": 2"#, "invalid_leader", "/leader", "no player 2"),
        (r#""leader": -1"#, "invalid_leader", "/leader", "whole number"),
        (r#""leader": "Queen""#, "invalid_leader", "/leader", "\"Queen\""),
        (r#""title": "a\u0000""#, "invalid_text", "/title", "U+0000"),
        (
            r#""constraints": [{"min": 0}]"#,
            "missing_field",
            "/constraints/0/coefficients",
            "missing",
        ),
        (
            r#""constraints": [{"coefficients": {"x": 1}, "min": 0}]"#,
            "invalid_game",
            "/constraints/0/coefficients/x",
            "no action is named",
        ),
    ];
    for (field, code, place, words) in cases {
        let game = format!("{{{field}, {PAYOFFS}}}");
        assert_refused(&game, [code, place, words]);
        assert_refused(format!(r#"{{"game": {game}}}"#), [code, &format!("/game{place}"), words]);
    }
    assert_refused(
        format!(r#"{{{PAYOFFS}, "options": {{}}}}"#),
        ["unknown_field", "/options", "game"],
    );
    let outside = format!(r#"{{"game": {{{PAYOFFS}}}, "leader": 0}}"#);
    assert_refused(outside, ["unknown_field", "/leader", "inside"]);
    assert_refused(r#"{"options": {}}"#, ["missing_field", "/game", "missing"]);
    assert_refused("{}", ["missing_field", "/payoffs", "missing"]);
}

#[test]
fn fields_come_in_any_order() {
    for text in [SUPREMUM, WILDLIFE] {
        let value: serde_json::Value = serde_json::from_str(text).unwrap();
        let mut fields: Vec<_> = value
            .as_object()
            .unwrap()
            .iter()
            .map(|(key, value)| format!("{key:?}: {value}"))
            .collect();
        for _ in 0..fields.len() {
            fields.rotate_left(1);
            assert_eq!(read(format!("{{{}}}", fields.join(","))), read(text));
        }
    }
}

#[test]
fn an_envelope_keeps_its_options_exact() {
    let text = format!(
        r#"{{"labels": {{"team": "north"}}, "game": {{{PAYOFFS}}},
            "options": {{"gap": 100000000000000000000001, "alpha": 0.1, "threads": 2}}}}"#
    );
    let request = formats::read(text.as_bytes(), &ReadOptions::default()).unwrap();
    let mut options = Options::default();
    request.options.iter().for_each(|(name, value)| options.set(name, value).unwrap());
    assert_eq!(options.gap.to_string(), "100000000000000000000001");
    assert_eq!((options.alpha.unwrap().to_string(), options.threads), ("1/10".into(), 2));
    assert_eq!(request.labels, Some(json!({"team": "north"})));
    let twice = text.replace("\"alpha\"", "\"gap\"");
    assert_refused(twice, ["duplicate_field", "/options/gap", "twice"]);
}

#[test]
fn the_caller_chooses_the_leader_by_index_before_name() {
    assert_eq!(read_with(SUPREMUM, &led_by("Column")).unwrap().leader(), 1);
    let digits =
        format!(r#"{{{PAYOFFS}, "leader": 0, "players": [{{"name": "1"}}, {{"name": "2"}}]}}"#);
    assert_eq!(read_with(digits, &led_by("1")).unwrap().leader(), 1);
    assert_fault(read_with(SUPREMUM, &led_by("3")), ["invalid_leader", "", "2 (\"Leader\")"]);
    assert_fault(read_with(WILDLIFE, &led_by("0")), ["invalid_leader", "", "defender leads"]);
    assert_fault(read_with(SUPREMUM, &with_resources(1)), ["invalid_option", "", "security games"]);
}

#[test]
fn constraints_stay_with_the_leader_that_the_file_names() {
    let text = r#"{"payoffs": [[[1, 2], [3, 4]], [[1, 2], [3, 4]]], "leader": 1,
                   "constraints": [{"coefficients": {"action 1": 2}, "max": 1}]}"#;
    assert_eq!(read(text).constraints()[0].coefficients, numbers("0 2"));
    assert_fault(read_with(text, &led_by("0")), ["invalid_leader", "", "on player 1"]);
}

#[test]
fn lists_may_be_keyed_by_target() {
    let game = |attacker: &str| format!(r#"{{"attackers": [{{{attacker}}}], {SECURITY}}}"#);
    let keyed = r#""covered": {"b": 4, "a": 3}, "uncovered": [5, 6], "defender_covered": {"a": 9}"#;
    let ordered = r#""covered": [3, 4], "uncovered": [5, 6], "defender_covered": [9, 2]"#;
    assert_eq!(read(game(keyed)), read(game(ordered)));
    let cases = [
        (r#"{"a": 3}"#, "invalid_game", "", "no number for the target \"b\""),
        (r#"{"a": 3, "c": 1}"#, "invalid_game", "/c", "no target is named"),
        (r#"{"a": 3, "a": 1}"#, "duplicate_field", "/a", "twice"),
        ("[1, 2, 3]", "invalid_game", "", "expected 2 numbers"),
    ];
    for (list, code, key, words) in cases {
        let text = game(&format!(r#""covered": {list}, "uncovered": [5, 6]"#));
        assert_refused(text, [code, &format!("/attackers/0/covered{key}"), words]);
    }
    let repeated = game(keyed).replace(r#""name": "b""#, r#""name": "a""#);
    assert_refused(repeated, ["invalid_game", "/targets/1/name", "two targets"]);
}

#[test]
fn the_caller_overrides_resources() {
    let Game::Security(game) = read_with(WILDLIFE, &with_resources(3)).unwrap() else { panic!() };
    assert_eq!(game.resources(), 3);
    let fractional = WILDLIFE.replace("\"resources\": 2", "\"resources\": 1.5");
    assert_refused(fractional, ["invalid_game", "/resources", "whole number"]);
}

#[test]
fn a_strategy_is_a_list_or_is_keyed_by_name() {
    let game = read(SUPREMUM);
    let strategy = |value| formats::read_strategy(&game, &value);
    assert_eq!(strategy(json!([0.1, "9/10"])).unwrap(), numbers("1/10 9/10"));
    assert_eq!(strategy(json!({"second": 1})).unwrap(), numbers("0 1"));
    assert_fault(
        strategy(json!({"third": 1})),
        ["invalid_strategy", "/strategy/third", "no action"],
    );
    assert_fault(strategy(json!([1])), ["invalid_strategy", "/strategy", "expected 2"]);
    assert_fault(strategy(json!([1, null])), ["invalid_strategy", "/strategy/1", "a number"]);
}
