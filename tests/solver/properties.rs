//! What must hold of every game, tried on seeded ones that are full of ties.

use firstmover::generate::Family;
use firstmover::{Concept, Rational};
use rand::RngExt;
use rand::seq::SliceRandom;
use serde_json::{Value, json};

use crate::games::{self, Rng, mapped, seeds};
use crate::support::{CONCEPTS, answer, answer_of, family, fraction, options, problem, read};

#[test]
fn the_search_agrees_with_brute_force() {
    let mut kinds = [0; 3];
    for mut rng in seeds(150) {
        let corners = games::pick(&mut rng, &[2, 2, 3]);
        let (game, tolerance) = (games::normal_form(&mut rng, corners), games::tolerance(&mut rng));
        for options in CONCEPTS.map(|concept| options(concept, tolerance)) {
            let found = answer_of(&game, &options);
            assert_eq!(found, problem(&read(&game), &options).supremum(), "{tolerance}: {game}");
            kinds[found.map_or(2, |(_, attained)| usize::from(attained))] += 1;
        }
    }
    assert!(kinds[0] >= 10 && kinds[1] >= 10, "the games are too easy: {kinds:?}");
}

#[test]
fn pessimism_never_beats_optimism() {
    for mut rng in seeds(200) {
        let corners = rng.random_range(1..7);
        let (game, tolerance) = (games::normal_form(&mut rng, corners), games::tolerance(&mut rng));
        let [worst, best] = CONCEPTS.map(|concept| answer_of(&game, &options(concept, tolerance)));
        assert!(worst <= best && worst.is_some() == best.is_some(), "{game}");
        assert!(best.is_none_or(|(_, attained)| attained), "{game}");
    }
}

fn reordered(table: &Value, orders: &[Vec<usize>]) -> Value {
    let Some((order, rest)) = orders.split_first() else { return table.clone() };
    order.iter().map(|&action| reordered(&table[action], rest)).collect()
}

fn unconstrained(rng: &mut Rng) -> Value {
    let corners = rng.random_range(2..6);
    let mut game = games::normal_form(rng, corners);
    game["constraints"] = json!([]);
    game
}

#[test]
fn the_order_of_actions_does_not_matter() {
    for mut rng in seeds(150) {
        let game = unconstrained(&mut rng);
        let sizes =
            std::iter::successors(game["payoffs"][0].as_array(), |table| table[0].as_array());
        let mut orders: Vec<Vec<usize>> = sizes.map(|table| (0..table.len()).collect()).collect();
        orders.iter_mut().for_each(|order| order.shuffle(&mut rng));
        orders.insert(0, (0..orders.len()).collect());
        let other =
            json!({"leader": game["leader"], "payoffs": reordered(&game["payoffs"], &orders)});
        let options = options(Concept::Pessimistic, games::tolerance(&mut rng));
        assert_eq!(answer_of(&game, &options), answer_of(&other, &options), "{game}");
    }
}

#[test]
fn scaling_and_shifting_payoffs_moves_the_value_alike() {
    for mut rng in seeds(200) {
        let game = unconstrained(&mut rng);
        let concept = games::pick(
            &mut rng,
            &[Concept::Pessimistic, Concept::Pessimistic, Concept::Optimistic],
        );
        let (mut other, mut expected) = (game.clone(), answer_of(&game, &options(concept, "0")));
        for (player, table) in other["payoffs"].as_array_mut().unwrap().iter_mut().enumerate() {
            let scale =
                fraction(games::pick(&mut rng, &["1", "7/3", "1e-12", "1e15", "1e290", "1e-320"]));
            let shift = fraction(games::pick(&mut rng, &["0", "0", "-5", "1e9", "1e13", "-1e22"]));
            *table = mapped(table, &mut |payoff| {
                (payoff + &shift / &scale.clone().max(Rational::ONE)) * &scale
            });
            if game["leader"] == player {
                let moved = |value| (value + &shift / &scale.clone().max(Rational::ONE)) * &scale;
                expected = expected.map(|(value, attained)| (moved(value), attained));
            }
        }
        assert_eq!(answer_of(&other, &options(concept, "0")), expected, "{other}");
    }
}

/// The certificate, which [`answer_of`] checks, is the judge here.
#[test]
fn ties_broken_below_the_precision_of_floats_are_proved() {
    for mut rng in seeds(200) {
        let mut game = unconstrained(&mut rng);
        let nudge = fraction(games::pick(&mut rng, &["1e-8", "1e-11", "1e-14", "1e-16", "1e-30"]));
        let mut change = |payoff| payoff + &nudge * Rational::from(rng.random_range(-1..2));
        game["payoffs"] = mapped(&game["payoffs"], &mut change);
        let [worst, best] = CONCEPTS.map(|concept| answer_of(&game, &options(concept, "0")));
        assert!(worst <= best, "{game}");
    }
}

#[test]
fn a_team_is_worth_the_same_when_it_is_not_recognised() {
    for mut rng in seeds(30) {
        let mut table = || games::table(&mut rng, &[4, 4, 4], 9, 1);
        let (shared, leader) = (table(), table());
        let shifted = mapped(&shared, &mut |payoff| payoff + Rational::ONE);
        // Without a tolerance, the shifted payoffs would be recognised by their potential.
        let options = options(Concept::Pessimistic, games::pick(&mut rng, &["1e-9", "1/2", "1"]));
        let team = json!({"payoffs": [shared, shared, leader]});
        assert_eq!(
            answer_of(&team, &options),
            answer_of(&json!({"payoffs": [shared, shifted, leader]}), &options)
        );
    }
}

#[test]
fn a_huge_payoff_or_shift_does_not_blow_up_the_tree() {
    let mut rng = seeds(1).next().unwrap();
    let plain: Vec<Value> = (0..3).map(|_| games::table(&mut rng, &[6, 6, 6], 100, 1)).collect();
    let (mut outlier, mut shifted) = (plain.clone(), plain.clone());
    for follower in 0..2 {
        outlier[follower][0][0][0] = json!("-1e15");
        shifted[follower] = mapped(&plain[follower], &mut |payoff| payoff + fraction("1e15"));
    }
    let mut options = options(Concept::Pessimistic, "0");
    options.node_limit = Some(100);
    for payoffs in [outlier, shifted] {
        assert!(answer_of(&json!({"payoffs": payoffs}), &options).is_some());
    }
}

#[test]
fn threads_find_the_same_value_and_prove_it() {
    for mut rng in seeds(6) {
        let kind =
            games::pick(&mut rng, &[Family::Team, Family::Team, Family::Ties, Family::Opposed]);
        let game = family(kind, &[7, 7, 7], rng.random());
        let mut options = options(Concept::Pessimistic, "0");
        let alone = answer(&game, &options);
        options.threads = 3;
        assert_eq!(answer(&game, &options), alone);
    }
}
