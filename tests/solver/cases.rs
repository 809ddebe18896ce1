//! Games whose answers a separate rational solver computed, and one game of each family.

use firstmover::generate::Family;
use serde_json::Value;

use crate::support::{CONCEPTS, answer, answer_of, family, fraction, options};

fn check(lines: &str) {
    for line in lines.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let tolerance =
            case["options"].get("follower_tolerance").map_or("0".into(), Value::to_string);
        for (concept, name) in CONCEPTS.into_iter().zip(["pessimistic", "optimistic"]) {
            let expected = &case["expected"][name];
            let expected = expected["value"]
                .as_str()
                .map(|value| (fraction(value), expected["attained"] == true));
            let found = answer_of(&case["game"], &options(concept, tolerance.trim_matches('"')));
            assert_eq!(found, expected, "{}, {name}", case["name"]);
        }
    }
}

#[test]
fn named_games_are_solved_exactly_and_proved() {
    check(include_str!("../cases/named.jsonl"));
}

#[test]
fn seeded_games_are_solved_exactly_and_proved() {
    check(include_str!("../cases/seeded.jsonl"));
}

#[test]
fn planning_games_are_solved_exactly_and_proved() {
    check(include_str!("../cases/planning.jsonl"));
}

#[test]
fn games_of_types_are_solved_exactly_and_proved() {
    check(include_str!("../cases/types.jsonl"));
}

#[test]
fn games_with_intervals_are_solved_exactly_and_proved() {
    check(include_str!("../cases/intervals.jsonl"));
}

#[test]
fn games_with_schedules_are_solved_exactly_and_proved() {
    check(include_str!("../cases/schedules.jsonl"));
}

#[test]
fn a_game_of_each_family_is_proved() {
    for &kind in Family::ALL {
        let shape: &[usize] = match kind {
            Family::IndependentSet => &[9],
            Family::ThreeSat => &[3, 2],
            Family::Bayesian => &[5, 4, 3],
            Family::Schedules => &[12, 20],
            _ => &[7, 7, 7],
        };
        for concept in CONCEPTS {
            assert!(answer(&family(kind, shape, 1), &options(concept, "0")).is_some(), "{kind}");
        }
    }
}
