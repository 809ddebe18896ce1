//! Exports keep to what Gambit 16.7 accepts in an `.nfg` file.

use firstmover::{Exact, Game, Rational, formats};
use proptest::prelude::*;
use serde_json::json;

use crate::games;
use crate::support::*;

fn export(game: &Game) -> String {
    let mut bytes = Vec::new();
    formats::write_nfg(game, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// Gambit takes a plus sign nowhere, and a fraction of whole numbers only.
fn gambit_number(word: &str) -> Rational {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let whole = |text: &str| digits(text.strip_prefix('-').unwrap_or(text));
    let (mantissa, exponent) = word.split_once('e').unwrap_or((word, "0"));
    let valid = match (word.split_once('/'), mantissa.split_once('.')) {
        (Some((above, below)), _) => whole(above) && digits(below),
        (_, Some((before, after))) => whole(before) && digits(after) && whole(exponent),
        _ => whole(mantissa) && whole(exponent),
    };
    assert!(valid, "Gambit refuses the number {word}");
    word.parse::<Exact>().unwrap().0
}

/// Checks a file's text and numbers, and gives its names and its payoffs.
fn as_gambit_reads(file: &str) -> (Vec<String>, Vec<Rational>) {
    assert!(file.is_ascii(), "{file}");
    // Gambit has no escape for a backslash, so one before a quote always escapes that quote.
    let file = file.replace("\\\"", "\0");
    assert!(!file.contains('\\'), "{file}");
    let parts: Vec<&str> = file.split('"').collect();
    assert!(parts[0] == "NFG 1 R " && parts.len() % 2 == 1, "{file}");
    let after_title = parts.iter().skip(3).step_by(2);
    let names: Vec<String> = after_title.map(|name| name.replace('\0', "\"")).collect();
    for name in &names {
        let is_word = |word: &str| !word.is_empty() && word.chars().all(|c| c.is_ascii_graphic());
        assert!(name.split(' ').all(is_word), "Gambit refuses the name {name:?}");
    }
    let body = parts[parts.len() - 1].split_whitespace().skip_while(|&word| word == "}");
    (names, body.map(gambit_number).collect())
}

fn named(title: &str, actions: [&str; 2]) -> Game {
    let players = json!([{"name": "a", "actions": actions}, {"name": "b", "actions": ["c"]}]);
    read(
        json!({"title": title, "players": players, "payoffs": [[[1], [2]], [[3], [4]]]})
            .to_string(),
    )
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn any_table_is_exported_within_gambits_rules(game in games::table(games::number())) {
        let game = Game::from(game);
        let (mut written, mut own) = (as_gambit_reads(&export(&game)).1, payoffs(&game));
        written.sort();
        own.sort();
        prop_assert_eq!(written, own);
    }
}

#[test]
fn a_name_that_gambit_would_refuse_is_encoded_and_comes_back() {
    let longest = "é".repeat(50_000);
    for (name, written) in [
        ("two  spaces", "two%20 spaces"),
        (" edges ", "%20edges%20"),
        ("C:\\", "C:%5C"),
        ("Łódź", "%C5%81%C3%B3d%C5%BA"),
        ("tab\tand\r\nline", "tab%09and%0D%0Aline"),
        (&longest, &"%C3%A9".repeat(50_000)),
    ] {
        let game = named("Ports", [name, "5%20"]);
        let file = export(&game);
        assert!(file.starts_with("NFG 1 R \"Ports [percent-encoded]\""));
        assert_eq!(as_gambit_reads(&file).0, ["a", "b", written, "5%2520", "c"]);
        assert_eq!(read(file), game);
    }
}

#[test]
fn other_names_are_written_as_they_are() {
    let game = named("two  lines\nof title ", ["say \"no\"", "5%20"]);
    let file = export(&game);
    assert!(!file.contains("percent"));
    assert_eq!(as_gambit_reads(&file).0, ["a", "b", "say \"no\"", "5%20", "c"]);
    assert_eq!(read(file), game);
}

#[test]
fn a_title_survives_whatever_it_holds() {
    for title in ["Łódź", "back\\", "5%20 [percent-encoded]", "[percent-encoded]"] {
        let game = named(title, ["x", "5%20"]);
        let file = export(&game);
        as_gambit_reads(&file);
        assert_eq!(read(file), game);
    }
}

#[test]
fn an_encoded_name_is_checked_once_it_is_decoded() {
    let file = r#"NFG 1 R "[percent-encoded]" { "a%00" "b" } { 1 1 } 1 2"#;
    assert_refused(file, ["invalid_text", "line 1, column 31", "U+0000"]);
    assert_eq!(read(file.replace("%00", "%ff")).follower_names(), ["a%ff"]);
}

#[test]
fn exponents_have_no_plus_sign() {
    let game = read(r#"{"payoffs": [[[1e16, -1.5e299]], [[2e-9, "1/3"]]]}"#);
    assert_eq!(as_gambit_reads(&export(&game)).1, numbers("1e16 2e-9 -1.5e299 1/3"));
}
