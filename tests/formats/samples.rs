//! Draws from a strategy.

use std::collections::HashSet;

use firstmover::{Game, sample};

use crate::support::*;

const DRAWS: usize = 10_000;

fn harbour() -> Game {
    read_with(TARGETS, &with_resources(3)).unwrap()
}

/// Draws from a strategy, and checks each frequency to within four standard deviations.
fn checked_draws(game: &Game, strategy: &str) -> Vec<Vec<usize>> {
    let strategy = numbers(strategy);
    let draws = sample(game, &strategy, DRAWS, Some(1)).unwrap().indices;
    for (index, share) in strategy.iter().map(|share| share.to_f64().value()).enumerate() {
        let found = draws.iter().filter(|draw| draw.contains(&index)).count() as f64 / DRAWS as f64;
        let deviation = (share * (1.0 - share) / DRAWS as f64).sqrt();
        assert!((found - share).abs() <= 4.0 * deviation, "{index}: {found} for {share}");
    }
    draws
}

#[test]
fn actions_come_with_the_strategys_frequencies() {
    assert!(checked_draws(&read(MARKET), "1/3 0 2/3").iter().all(|draw| draw.len() == 1));
}

#[test]
fn deployments_use_every_resource_on_distinct_targets() {
    for draw in checked_draws(&harbour(), "1 0 2/3 0.9 0.1 1/3") {
        assert!(draw.len() == 3 && draw.is_sorted_by(|first, second| first < second), "{draw:?}");
    }
}

#[test]
fn idle_resources_and_long_fractions_keep_their_frequencies() {
    let draws = checked_draws(&harbour(), "1e-60 1/7 0.5 0.300000000000000000000000000001 0.2 0.4");
    assert_eq!(draws.iter().map(Vec::len).collect::<HashSet<_>>(), HashSet::from([1, 2]));
}

#[test]
fn one_patrol_does_not_give_away_the_others() {
    let draws = checked_draws(&harbour(), &"1/2 ".repeat(6));
    assert_eq!(draws.into_iter().collect::<HashSet<_>>().len(), 20, "every 3 of the 6 targets");
}

#[test]
fn only_a_seed_makes_draws_repeat() {
    let draw = |seed| sample(&harbour(), &numbers(&"1/2 ".repeat(6)), 100, seed).unwrap().samples;
    assert_eq!(draw(Some(1)), draw(Some(1)));
    assert_ne!(draw(Some(1)), draw(Some(2)));
    assert_ne!(draw(None), draw(None));
}

#[test]
fn rounding_is_forgiven_and_a_wrong_strategy_is_not() {
    checked_draws(&read(MARKET), &"0.3333333333333333 ".repeat(3));
    let over = checked_draws(&harbour(), &"0.5000000000000001 ".repeat(6));
    assert!(over.iter().all(|draw| draw.len() == 3));
    for (game, strategy) in
        [(read(MARKET), "0.5 0.4 0"), (read(MARKET), "2 -1 0"), (harbour(), "1 1 1 1 0 0")]
    {
        let error = sample(&game, &numbers(strategy), 1, None).unwrap_err();
        assert_eq!(error.code, "invalid_strategy", "{error}");
    }
    for count in [0, usize::MAX] {
        let drawn = sample(&read(MARKET), &numbers("1 0 0"), count, None);
        assert_fault(drawn, ["invalid_option", "/count", "from 1 to"]);
    }
}
