//! Bayesian games in tables.

use firstmover::formats::{self, ReadOptions};
use firstmover::{Game, Rational};

use crate::support::*;

const LEAST: &str =
    r#"{"types": [{"payoffs": [[1, 2], [3, 4]], "leader_payoffs": [[5, 6], [7, "1/3"]]}]}"#;

#[test]
fn only_the_tables_are_required() {
    let Game::Bayesian(game) = read(LEAST) else { panic!("not Bayesian") };
    let kind = &game.types()[0];
    assert_eq!(game.actions(), ["action 0", "action 1"]);
    assert_eq!(
        (&*kind.name, &kind.weight, &kind.actions[..]),
        ("type 0", &Rational::ONE, game.actions())
    );
    assert_eq!(kind.payoffs.doubles(), [1.0, 2.0, 3.0, 4.0]);
    assert_eq!([kind.leader_payoffs.get(3)], *numbers("1/3"));
}

#[test]
fn weights_are_kept_as_given_and_constraints_name_the_leaders_actions() {
    let constraint =
        r#""constraints": [{"coefficients": {"check papers": 1}, "max": 0.5}], "types""#;
    let text = INSPECTION.replace("0.6", "6").replace("\"types\"", constraint);
    let Game::Bayesian(game) = read(text) else { panic!("not Bayesian") };
    let weights: Vec<_> = game.types().iter().map(|kind| kind.weight.clone()).collect();
    assert_eq!(weights, numbers("6 0.3 0.1"));
    assert_eq!(game.constraints()[0].coefficients, numbers("0 1 0"));
}

#[test]
fn a_faulty_game_is_refused_at_its_place() {
    let third = r#"}, {"payoffs": [[1]], "leader_payoffs": [[1]]}]}"#;
    let cases = [
        ("[3, 4]", "[3]", "invalid_game", "/types/0/payoffs/1", "ragged"),
        ("[3, 4]", "[3, [4, 5]]", "invalid_game", "/types/0/payoffs/1/1", "expected a number"),
        ("[3, 4]", r#"[3, "x"]"#, "invalid_number", "/types/0/payoffs/1/1", "\"x\""),
        ("[3, 4]", "[3, 1e101]", "invalid_number", "/types/0/payoffs/1/1", "1e100"),
        ("[[1, 2], [3, 4]]", "[]", "invalid_game", "/types/0/payoffs", "empty"),
        ("[[1, 2], [3, 4]]", "[[1, 2]]", "invalid_game", "/types/0/leader_payoffs", "one shape"),
        ("[[1, 2], [3, 4]]", "null", "missing_field", "/types/0/payoffs", "missing"),
        ("}]}", third, "invalid_game", "/types/1/payoffs", "a row for each action"),
        ("}]}", r#", "weight": -1}]}"#, "invalid_game", "/types/0/weight", "negative"),
        ("}]}", r#", "actions": ["a"]}]}"#, "invalid_game", "/types/0/actions", "2 columns"),
        ("}]}", r#", "prior": 1}]}"#, "unknown_field", "/types/0/prior", "weight"),
        ("}]}", r#"}], "actions": ["a"]}"#, "invalid_game", "/actions", "2 rows"),
        ("}]}", r#"}], "resources": 1}"#, "unknown_field", "/resources", "\"bayesian\""),
    ];
    for (from, to, code, place, words) in cases {
        assert_refused(LEAST.replace(from, to), [code, place, words]);
    }
    assert_refused(r#"{"type": "bayesian"}"#, ["missing_field", "/types", "missing"]);
    assert_refused(r#"{"types": []}"#, ["invalid_game", "/types", "needs a type"]);
}

#[test]
fn neither_a_leader_nor_resources_can_be_given_beside_it() {
    assert_fault(read_with(LEAST, &with_resources(1)), ["invalid_option", "", "Bayesian"]);
    let mut options = ReadOptions::default();
    options.leader = Some("0".into());
    assert_fault(read_with(LEAST, &options), ["invalid_leader", "", "no leader"]);
}

#[test]
fn every_format_but_json_refuses_it_and_writes_nothing() {
    let (game, mut written) = (read(INSPECTION), Vec::new());
    let fault = ["unsupported", "", "cannot hold a Bayesian game; json can"];
    assert_fault(formats::write_nfg(&game, &mut written), fault);
    assert_fault(formats::write_npy(&game, &mut written), fault);
    assert_fault(formats::write_csv(&game, &mut written), fault);
    assert!(written.is_empty());
}
