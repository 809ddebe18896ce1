//! Changing a game by a JSON Patch.

use firstmover::formats::{self, Request};
use firstmover::{Game, InputError};
use serde_json::{Value, json};

const WILDLIFE: &str = include_str!("../../examples/wildlife.json");
const RESERVE: &str = include_str!("../../examples/reserve.json");
const INSPECTION: &str = include_str!("../../examples/inspection.json");
const TABLE: &str = r#"{"payoffs": [[[1, 2], [3, 4]], [[5, 6], [7, "1/3"]]], "leader": 0,
    "players": [{"name": "a/b", "actions": ["up", "down"]}, {"name": "~", "actions": ["1", "7"]}],
    "constraints": [{"coefficients": [1, 0], "max": 0.5}]}"#;

fn game(text: &str) -> Game {
    formats::read(text.as_bytes(), &Default::default()).unwrap().game
}

fn revise(text: &str, patch: impl ToString) -> Result<Request, InputError> {
    formats::revise(&game(text), patch.to_string().as_bytes(), &Default::default())
}

fn replace(path: &str, value: Value) -> Value {
    json!({"op": "replace", "path": path, "value": value})
}

#[test]
fn a_name_stands_for_an_index_in_every_kind_of_game() {
    for (text, path, old, new) in [
        (
            WILDLIFE,
            "/targets/salt lick/uncovered",
            r#"3, "uncovered": -8"#,
            r#"3, "uncovered": 77"#,
        ),
        (WILDLIFE, "/attackers/trapper/uncovered/ridge", "6, 4, 3]", "6, 4, 77]"),
        (WILDLIFE, "/constraints/0/coefficients/ridge", r#""ridge": 1"#, r#""ridge": 77"#),
        (RESERVE, "/resources/ranger/count", r#""count": 2"#, r#""count": 77"#),
        (RESERVE, "/resources/boat/schedules/lake run/cost", "0.2}", "77}"),
        (INSPECTION, "/types/courier/payoffs/search cabin/hide in cabin", "-9", "77"),
        (TABLE, "/payoffs/~0/down/7", r#""1/3""#, "77"),
        (TABLE, "/payoffs/a~1b/up/0", "[[[1,", "[[[77,"),
        (TABLE, "/constraints/0/coefficients/down", "[1, 0]", "[1, 77]"),
    ] {
        let revised = revise(text, json!([replace(path, json!(77))])).unwrap();
        assert_eq!(revised.game, game(&text.replacen(old, new, 1)), "{path}");
        assert_ne!(revised.game, game(text), "{path}");
    }
}

#[test]
fn every_number_stays_exact() {
    let long = "123456789012345678901234567891";
    let text = TABLE.replacen("[[[1,", &format!("[[[{long},"), 1);
    let patch = format!(
        r#"[{{"op": "test", "path": "/payoffs/0/0/0", "value": {long}}},
            {{"op": "test", "path": "/payoffs/0/1", "value": [3.0, "8/2"]}},
            {{"op": "replace", "path": "/payoffs/0/0/1", "value": -{long}}},
            {{"op": "copy", "from": "/payoffs/1/down/7", "path": "/constraints/0/max"}}]"#
    );
    let expected = text.replacen(", 2]", &format!(", -{long}]"), 1).replacen("0.5", "\"1/3\"", 1);
    assert_eq!(revise(&text, &patch).unwrap().game, game(&expected));
    let near = patch.replacen(long, &long.replace("891", "892"), 1);
    assert_eq!(revise(&text, near).unwrap_err().place.unwrap(), "/patch/0/value");
}

#[test]
fn a_target_is_added_moved_and_removed() {
    let lists = ["/attackers/poacher/covered", "/attackers/poacher/uncovered", "/targets"];
    let values = [json!(-1), json!(2), json!({"name": "dam", "covered": 0, "uncovered": -3})];
    let each = |operation: &dyn Fn(&str, &Value) -> Value| {
        lists.iter().zip(&values).map(|(list, value)| operation(list, value)).collect::<Vec<_>>()
    };
    let add = |at: &str| {
        each(&|list, value| json!({"op": "add", "path": format!("{list}/{at}"), "value": value}))
    };
    let front = each(
        &|list, _| json!({"op": "move", "from": format!("{list}/dam"), "path": format!("{list}/0")}),
    );
    let remove = each(&|list, _| json!({"op": "remove", "path": format!("{list}/dam")}));
    let after = |steps: &[&[Value]]| revise(RESERVE, json!(steps.concat())).map(|read| read.game);

    assert_eq!(after(&[&add("waterhole")]).unwrap().strategy_names()[..2], ["dam", "waterhole"]);
    assert_eq!(after(&[&add("-"), &front]), after(&[&add("0")]));
    assert_eq!(after(&[&add("7"), &remove]).unwrap(), game(RESERVE));
    // Once the lists are out of step, a name would find its neighbour's number.
    let early =
        after(&[&add("0"), &remove[2..], &[replace(&format!("{}/heronry", lists[0]), json!(0))]]);
    assert!(early.unwrap_err().message.contains("differ in length"));
}

#[test]
fn digits_are_an_index_first_and_a_clash_brings_a_warning() {
    let revised = revise(TABLE, json!([replace("/payoffs/0/up/1", json!(9))])).unwrap();
    assert_eq!(revised.game, game(&TABLE.replacen("[1, 2]", "[1, 9]", 1)));
    assert_eq!(revised.reading.warnings[0].code, "ambiguous_path");
}

#[test]
fn a_faulty_patch_is_refused_with_its_place() {
    let one = json!(1);
    for (operation, code, place, words) in [
        (
            replace("/targets/moat/covered", one.clone()),
            "invalid_patch",
            "/patch/0/path",
            "\"moat\"",
        ),
        (replace("/targets/5", one.clone()), "invalid_patch", "/patch/0/path", "5 entries"),
        (replace("/targets/01", one.clone()), "invalid_patch", "/patch/0/path", "5 entries"),
        (
            replace("/targets/1/max_coverage", one.clone()),
            "invalid_patch",
            "/patch/0/path",
            "\"add\"",
        ),
        (replace("/resources/0", one.clone()), "invalid_patch", "/patch/0/path", "neither"),
        (replace("resources", one.clone()), "invalid_patch", "/patch/0/path", "starts with /"),
        (replace("/a~b", one), "invalid_patch", "/patch/0/path", "~0"),
        (json!({"op": "set", "path": ""}), "invalid_patch", "/patch/0/op", "\"replace\""),
        (json!({"op": "add", "path": "/title"}), "missing_field", "/patch/0/value", "missing"),
        (json!({"op": "remove", "path": ""}), "invalid_patch", "/patch/0/path", "whole game"),
        (
            json!({"op": "copy", "from": "/x", "path": "/title"}),
            "invalid_patch",
            "/patch/0/from",
            "\"x\"",
        ),
        (
            json!({"op": "move", "from": "/targets/0", "path": "/targets/waterhole/name"}),
            "invalid_patch",
            "/patch/0/path",
            "itself",
        ),
        (
            json!({"op": "test", "path": "/targets/1", "value": {"name": "salt lick"}}),
            "invalid_patch",
            "/patch/0/value",
            "test failed",
        ),
        (replace("/resources", json!(1.5)), "invalid_game", "/game/resources", "after the patch"),
        (replace("", json!({"from": "x"})), "unknown_field", "/game/from", "after the patch"),
    ] {
        let error = revise(WILDLIFE, json!([operation])).unwrap_err();
        assert_eq!((error.code, error.place.as_deref()), (code, Some(place)), "{error}");
        assert!(error.message.contains(words), "{error}");
    }
}

#[test]
fn without_the_service_a_revision_is_refused_and_a_webhook_brings_a_warning() {
    let read = |text: String| formats::read(text.as_bytes(), &Default::default());
    assert_eq!(read(json!({"from": "x"}).to_string()).unwrap_err().code, "unsupported");
    let hooked = format!(r#"{{"game": {TABLE}, "webhook": {{"url": "a", "secret": "b"}}}}"#);
    assert_eq!(read(hooked).unwrap().reading.warnings[0].code, "webhook_ignored");
}

#[test]
fn a_game_with_the_longest_decimal_can_be_patched() {
    let digits = formats::Limits::default().number_length - "0.e-90".len();
    let text =
        |last| format!(r#"{{"payoffs": [[[0.{}e-90, 1]], [[2, {last}]]]}}"#, "7".repeat(digits));
    let revised = revise(&text(3), json!([replace("/payoffs/1/0/1", json!(4))])).unwrap();
    assert_eq!(revised.game, game(&text(4)));
}
