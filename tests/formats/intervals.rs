//! Attackers' payoffs that are known only to lie in intervals.

use firstmover::{Attacker, Game, InputError, formats};

use crate::support::*;

const JSON: &str = r#"{"type": "security", "resources": 1,
    "targets": [{"name": "gate", "covered": 1, "uncovered": -4},
                {"name": "depot", "covered": 2, "uncovered": -3}],
    "attackers": [{"name": "thief", "covered": [-1, -2], "uncovered": [[4, 6.5], 3]}]}"#;

fn attacker(game: &Game) -> &Attacker {
    let Game::Security(game) = game else { panic!("not a security game") };
    &game.attackers()[0]
}

#[test]
fn an_interval_stands_in_a_list_in_an_object_and_for_abstaining() {
    let text =
        JSON.replace("[-1, -2]", r#"{"depot": ["-7/3", -2], "gate": -1}, "abstain": [0, 1]"#);
    let game = read(text);
    let thief = attacker(&game);
    assert_eq!((&thief.covered, &thief.uncovered), (&numbers("-1 -7/3"), &numbers("4 3")));
    assert_eq!(thief.covered_high, Some(numbers("-1 -2")));
    assert_eq!(thief.uncovered_high, Some(numbers("6.5 3")));
    assert_eq!((&thief.abstain, &thief.abstain_high), (&Some(0.into()), &Some(1.into())));

    let mut written = Vec::new();
    formats::write_json(&game, &mut written).unwrap();
    let line = r#""abstain": [0,1], "covered": [-1,["-7/3",-2]], "uncovered": [[4,6.5],3]"#;
    assert!(str::from_utf8(&written).unwrap().contains(line), "{}", written.escape_ascii());
    assert_eq!(read(written), game);
    assert_eq!(formats::decode(&formats::encode(&game)).unwrap(), game);
}

#[test]
fn an_interval_without_width_is_a_plain_number() {
    let game = read(JSON.replace("6.5", "4"));
    assert!(!attacker(&game).has_intervals());
    assert_eq!(game, read(JSON.replace("[4, 6.5]", "4")));
}

#[test]
fn a_faulty_interval_is_refused_at_its_place() {
    let cases = [
        ("[[7, 6], 3]", "invalid_game", "uncovered/0", "7 is above 6"),
        (r#"{"depot": [7, 6], "gate": 1}"#, "invalid_game", "uncovered/depot", "7 is above 6"),
        ("[1, []]", "invalid_game", "uncovered/1", "is empty"),
        ("[1, [2]]", "invalid_game", "uncovered/1", "one number"),
        ("[1, [2, 3, 4]]", "invalid_game", "uncovered/1/2", "no third number"),
        ("[1, [2, null]]", "invalid_game", "uncovered/1/1", "expected a number"),
        ("[1, [[2, 3], 4]]", "invalid_game", "uncovered/1/0", "expected a number"),
        (r#"[1, {"low": 2, "high": 3}]"#, "invalid_game", "uncovered/1", "[low, high]"),
        (r#"[1, [2, "x"]]"#, "invalid_number", "uncovered/1/1", "\"x\""),
        ("[1, [2, 1e101]]", "invalid_number", "uncovered/1", "1e100"),
        ("[[1, 2]]", "invalid_game", "uncovered", "expected 2"),
        (r#"[1, 2], "abstain": [1, 0]"#, "invalid_game", "abstain", "1 is above 0"),
        (r#"[1, 2], "weight": [1, 2]"#, "invalid_game", "weight", "expected a number"),
        (
            r#"[1, 2], "defender_covered": [[1, 2], 3]"#,
            "invalid_game",
            "defender_covered/0",
            "a number",
        ),
    ];
    for (uncovered, code, place, words) in cases {
        let place = format!("/attackers/0/{place}");
        assert_refused(JSON.replace("[[4, 6.5], 3]", uncovered), [code, &place, words]);
    }
    let defender = JSON.replace("-4", "[-5, -4]");
    assert_refused(defender, ["invalid_game", "/targets/0/uncovered", "expected a number"]);
}

const SHEET: &str = "name,covered,uncovered,thief covered,thief uncovered low,thief uncovered high
gate,1,-4,-1,4,6.5
depot,2,-3,-2,3,3
";

fn sheet(text: &str) -> Result<Game, InputError> {
    read_with(text, &with_resources(1))
}

#[test]
fn a_pair_of_columns_is_an_interval_however_it_is_headed() {
    let pairs = [
        "thief uncovered low,thief uncovered high",
        "thief_uncovered_min,thief_uncovered_max",
        "Thief Uncovered (Low),THIEF UNCOVERED (HIGH)",
        "ThiefUncoveredMinimum,ThiefUncoveredMaximum",
        "uncovered (thief) low,uncovered (thief) high",
        "\"uncovered (thief, min)\",\"uncovered (thief, max)\"",
    ];
    for pair in pairs {
        assert_eq!(sheet(&SHEET.replace(pairs[0], pair)), Ok(read(JSON)), "{pair}");
    }
    let shuffled =
        "thief uncovered max;max;name;covered;uncovered;thief covered;thief uncovered min
        6,5;;gate;1;-4;-1;4\n3;;depot;2;-3;-2;3";
    assert_eq!(sheet(shuffled), Ok(read(JSON)));
}

#[test]
fn a_sheet_is_written_with_a_pair_only_for_a_payoff_that_has_intervals() {
    let mut written = Vec::new();
    formats::write_csv(&read(JSON), &mut written).unwrap();
    let written = String::from_utf8(written).unwrap().replace('"', "");
    let expected = SHEET.lines().zip(["min_coverage,max_coverage", "0,1", "0,1"]);
    assert_eq!(written, expected.map(|(line, end)| format!("{line},{end}\n")).collect::<String>());
    let abstaining = read(JSON.replace("\"name\": \"thief\"", "\"abstain\": [0, 1]"));
    assert_fault(formats::write_csv(&abstaining, Vec::new()), ["unsupported", "", "abstaining"]);
}

#[test]
fn an_attacker_whose_name_ends_like_an_interval_keeps_it() {
    for (header, names) in [
        ("covered (Max),uncovered (Max),covered (Ann),uncovered (Ann)", ["Max", "Ann"]),
        ("low covered,low uncovered,high covered,high uncovered", ["low", "high"]),
    ] {
        let game = sheet(&format!("name,covered,uncovered,{header}\ngate,1,-4,0,1,2,3")).unwrap();
        assert_eq!(game.follower_names(), names);
        assert!(!attacker(&game).has_intervals());
    }
}

#[test]
fn a_faulty_pair_of_columns_is_refused_by_line_and_column() {
    let [low, high] =
        ["low", "high"].map(|end| format!("line 2, column \"thief uncovered {end}\""));
    let cases = [
        ("4,6.5", "7,6.5", "invalid_csv", &*low, "\"7\" is above the high end \"6.5\""),
        ("4,6.5", ",6.5", "invalid_csv", &low, "in both columns"),
        ("4,6.5", "4,", "invalid_csv", &high, "in both columns"),
        ("4,6.5", "4,5-6", "invalid_number", &high, "not a number"),
        ("4,6.5", "4,1e101", "invalid_number", "line 2", "1e100"),
        (
            "thief uncovered high",
            "notes",
            "invalid_csv",
            "line 1",
            "no column \"thief uncovered high\"",
        ),
        (
            "uncovered low",
            "uncovered",
            "invalid_csv",
            "line 1",
            "no column \"thief uncovered low\"",
        ),
        ("thief covered", "thief uncovered", "duplicate_field", "line 1", "one for each end"),
        ("thief covered", "thief uncovered max", "duplicate_field", "line 1", "repeats"),
        ("thief uncovered", "uncovered", "invalid_csv", "line 1", "defender's payoffs cannot"),
        ("thief uncovered", "defender covered", "invalid_csv", "line 1", "names no attacker"),
    ];
    for (from, to, code, place, words) in cases {
        assert_fault(sheet(&SHEET.replace(from, to)), [code, place, words]);
    }
}
