//! Independent followers: against the search that lists profiles, and beyond its reach.

use firstmover::generate::Family;
use firstmover::{Concept, Monitor, Options, Rational, Termination};
use rand::RngExt;
use serde_json::{Value, json};

use crate::expanded::expanded;
use crate::games::{self, Rng, mapped, seeds};
use crate::support::{
    CONCEPTS, answer, answer_of, assert_encloses, earned, family, fraction, options, read,
};

/// Returns whether the pessimistic value is below the optimistic one, and whether it is attained.
fn agrees_with_the_listed_search(game: &Value, tolerance: &str) -> [bool; 2] {
    let table = expanded(&read(game));
    let [worst, best] = CONCEPTS.map(|concept| {
        let mut options = options(concept, tolerance);
        let found = answer_of(game, &options).unwrap();
        options.certificate = false;
        let listed = firstmover::solve(&table, &options).unwrap();
        let listed = (fraction(&listed.exact.value.unwrap()), listed.attained.unwrap());
        assert_eq!(found, listed, "{concept:?}, tolerance {tolerance}: {game}");
        found
    });
    [worst.0 < best.0, worst.1]
}

fn hold_to_the_listed_search(cases: u64, make: impl Fn(&mut Rng) -> Value) {
    let (mut lower, mut unattained) = (0, 0);
    for mut rng in seeds(cases) {
        let [is_lower, is_attained] =
            agrees_with_the_listed_search(&make(&mut rng), games::tolerance(&mut rng));
        (lower, unattained) = (lower + u64::from(is_lower), unattained + u64::from(!is_attained));
    }
    assert!(lower > cases / 10 && unattained > cases / 10, "too easy: {lower}, {unattained}");
}

#[test]
fn types_in_tables_agree_with_the_listed_search() {
    hold_to_the_listed_search(120, |rng| {
        let (corners, actions, types) = games::pick(
            rng,
            &[
                (2, 2, 6),
                (2, 3, 4),
                (3, 2, 5),
                (3, 3, 3),
                (4, 4, 2),
                (5, 3, 2),
                (1, 2, 2),
                (3, 1, 2),
            ],
        );
        games::bayesian(rng, corners, actions, types)
    });
}

#[test]
fn independent_attackers_agree_with_the_listed_search() {
    hold_to_the_listed_search(120, |rng| {
        let (targets, types) =
            games::pick(rng, &[(1, 3), (2, 3), (2, 5), (3, 2), (3, 3), (4, 2), (4, 2), (5, 1)]);
        games::attackers(rng, targets, types)
    });
}

/// The certificate, which [`answer_of`] checks, is the judge in this test and the next.
#[test]
fn games_too_large_to_list_are_proved() {
    for mut rng in seeds(40) {
        let game = match rng.random_range(0..4) {
            0 => games::bayesian(&mut rng, 3, 3, 14),
            1 => games::attackers(&mut rng, 3, 16),
            _ => games::attackers(&mut rng, 7, 4),
        };
        let tolerance = games::tolerance(&mut rng);
        let [worst, best] = CONCEPTS.map(|concept| answer_of(&game, &options(concept, tolerance)));
        assert!(worst <= best, "{game}");
    }
}

/// Applies a change to one side's payoffs in every type.
fn change_payoffs(game: &mut Value, is_own: bool, change: &mut impl FnMut(Rational) -> Rational) {
    let fields: &[&str] = if is_own {
        &["payoffs", "covered", "uncovered", "abstain"]
    } else {
        &["leader_payoffs", "defender_covered", "defender_uncovered"]
    };
    let list = if game["type"] == "bayesian" { "types" } else { "attackers" };
    for kind in game[list].as_array_mut().unwrap() {
        for &field in fields {
            if !kind[field].is_null() {
                kind[field] = mapped(&kind[field], change);
            }
        }
    }
}

fn small(rng: &mut Rng) -> Value {
    if rng.random_bool(0.4) { games::bayesian(rng, 3, 3, 4) } else { games::attackers(rng, 4, 3) }
}

#[test]
fn ties_broken_below_the_precision_of_floats_are_proved() {
    for mut rng in seeds(100) {
        let mut game = small(&mut rng);
        let nudge =
            fraction(games::pick(&mut rng, &["1e-6", "1e-8", "1e-11", "1e-14", "1e-16", "1e-30"]));
        for is_own in [true, false] {
            change_payoffs(&mut game, is_own, &mut |payoff| {
                payoff + &nudge * Rational::from(rng.random_range(-1..2))
            });
        }
        let tolerance = games::tolerance(&mut rng);
        let [worst, best] = CONCEPTS.map(|concept| answer_of(&game, &options(concept, tolerance)));
        assert!(worst <= best, "{game}");
    }
}

#[test]
fn scaling_and_shifting_payoffs_moves_the_value_alike() {
    for mut rng in seeds(100) {
        let (mut game, concept) = (small(&mut rng), games::pick(&mut rng, &CONCEPTS));
        let (value, attained) = answer_of(&game, &options(concept, "0")).unwrap();
        let [own, lead] = [(); 2].map(|()| {
            fraction(games::pick(&mut rng, &["1", "7/3", "1e-12", "1e15", "1e70", "1e-320"]))
        });
        let shift = fraction(games::pick(&mut rng, &["0", "0", "-5", "1e9", "1e13", "-1e22"]));
        change_payoffs(&mut game, true, &mut |payoff| (payoff + &shift) * &own);
        change_payoffs(&mut game, false, &mut |payoff| payoff * &lead);
        assert_eq!(
            answer_of(&game, &options(concept, "0")),
            Some((value * lead, attained)),
            "{game}"
        );
    }
}

/// So many targets of each sort, against attackers who differ.
fn sorts_of_target(counts: &[usize], attackers: i64, resources: usize) -> Value {
    let sorts = || counts.iter().zip(1..).flat_map(|(&count, sort)| vec![sort; count]);
    let target = |(index, sort): (usize, i64)| json!({"name": format!("t{index}"), "covered": 1, "uncovered": -3 * sort});
    let attacker = |index: i64| json!({"covered": sorts().map(|_| -1 - index).collect::<Value>(), "uncovered": sorts().map(|sort| 2 * sort + index).collect::<Value>()});
    json!({"resources": resources, "targets": sorts().enumerate().map(target).collect::<Value>(), "attackers": (0..attackers).map(attacker).collect::<Value>()})
}

#[test]
fn identical_targets_are_not_visited_one_by_one() {
    for concept in CONCEPTS {
        let mut options = options(concept, "0");
        options.node_limit = Some(100);
        let even = answer_of(&sorts_of_target(&[44], 4, 4), &options);
        assert_eq!(even, Some((fraction("-116/11"), true)));
        assert!(answer_of(&sorts_of_target(&[15, 15, 15], 4, 12), &options).is_some());
    }
}

#[test]
fn threads_find_the_same_value_and_prove_it() {
    for (kind, shape) in [(Family::Types, &[12, 7][..]), (Family::Bayesian, &[4, 4, 12])] {
        let (game, mut options) = (family(kind, shape, 1), options(Concept::Pessimistic, "0"));
        let alone = answer(&game, &options);
        options.threads = 3;
        assert_eq!(answer(&game, &options), alone);
    }
}

#[test]
fn a_stopped_search_has_a_strategy_and_proves_its_bounds() {
    for (kind, shape) in [(Family::Types, &[12, 8][..]), (Family::Bayesian, &[4, 4, 15])] {
        let (game, mut options) = (family(kind, shape, 2), options(Concept::Pessimistic, "0"));
        let (value, _) = answer(&game, &options).unwrap();
        for nodes in [0, 1, 4] {
            let monitor = Monitor::default();
            if nodes == 0 {
                monitor.cancel()
            } else {
                options.node_limit = Some(nodes)
            }
            let stopped = firstmover::solve_with(&game, &options, &monitor).unwrap();
            assert_ne!(stopped.termination, Termination::Optimal);
            assert_encloses(stopped.lower_bound, stopped.upper_bound, &value);
            let proved =
                firstmover::verify(&game, &stopped.certificate.as_ref().unwrap()[..]).unwrap();
            assert_eq!(fraction(&proved.lower_bound.unwrap()), earned(&game, &options, &stopped));
            let (shown, proved) =
                (stopped.upper_bound.unwrap(), fraction(&proved.upper_bound.unwrap()));
            assert!(
                fraction(&shown.to_string()) >= proved
                    && Rational::try_from(shown).unwrap() >= proved
            );
        }
    }
}

#[test]
fn a_large_game_that_is_stopped_as_it_is_laid_out_has_a_strategy_and_a_proof() {
    let (game, monitor) = (family(Family::Types, &[300, 300], 1), Monitor::default());
    let options = options(Concept::Pessimistic, "0");
    monitor.cancel();
    let stopped = firstmover::solve_with(&game, &options, &monitor).unwrap();
    assert_eq!(stopped.termination, Termination::Cancelled);
    let proved = firstmover::verify(&game, &stopped.certificate.as_ref().unwrap()[..]).unwrap();
    assert_eq!(fraction(&proved.lower_bound.unwrap()), earned(&game, &options, &stopped));
    let shown = Rational::try_from(stopped.upper_bound.unwrap()).unwrap();
    assert!(shown >= fraction(&proved.upper_bound.unwrap()));
}

#[test]
fn a_thousand_types_are_solved() {
    for (kind, shape) in [(Family::Types, &[2, 1000][..]), (Family::Bayesian, &[2, 3, 1000])] {
        let (game, mut options) = (family(kind, shape, 1), Options::default());
        options.certificate = true;
        let solution = firstmover::solve(&game, &options).unwrap();
        let proved = firstmover::verify(&game, &solution.certificate.unwrap()[..]).unwrap();
        assert!(proved.value.is_some() && proved.value == solution.exact.value);
    }
}

#[test]
fn equilibria_are_counted_and_ranked_as_if_they_were_listed() {
    for mut rng in seeds(60) {
        let (game, tolerance) =
            (read(&games::bayesian(&mut rng, 2, 3, 5)), fraction(games::tolerance(&mut rng)));
        let strategy =
            games::pick(&mut rng, &[["1/2", "1/2"], ["1", "0"], ["1/3", "2/3"]]).map(fraction);
        let [by_type, listed] = [&game, &expanded(&game)]
            .map(|game| firstmover::evaluate(game, &strategy, &tolerance).unwrap());
        let summary = |found: &firstmover::Evaluation| {
            let values: Vec<_> = found
                .equilibria
                .iter()
                .chain(&found.best)
                .map(|one| one.exact_value.clone())
                .collect();
            (found.count, found.truncated, values)
        };
        assert_eq!(summary(&by_type), summary(&listed));
        let problem =
            crate::brute_force::Problem { game: &game, concept: Concept::Pessimistic, tolerance };
        for one in &by_type.equilibria {
            assert!(problem.is_equilibrium(&one.response, &strategy));
            assert_eq!(problem.payoff(None, &one.response, &strategy), fraction(&one.exact_value));
        }
    }
}

#[test]
fn a_count_of_any_size_is_given_in_digits() {
    let game = read(&sorts_of_target(&[10], 1000, 1));
    let found = firstmover::evaluate(&game, &vec![fraction("1/10"); 10], &Rational::ZERO).unwrap();
    assert_eq!(found.exact_count, format!("1{}", "0".repeat(1000)));
    assert_eq!(
        (found.count as u64, found.equilibria.len(), found.truncated),
        (i64::MAX as u64, 100, true)
    );
}

#[test]
fn ties_that_no_strategy_breaks_are_not_split_on() {
    let mut rng = seeds(1).next().unwrap();
    let mut twin_actions = |_| {
        let rows: Vec<i64> = (0..3).map(|_| rng.random_range(0..9)).collect();
        let own: Value = rows.iter().map(|payoff| json!([payoff, payoff])).collect();
        json!({"payoffs": own, "leader_payoffs": games::table(&mut rng, &[3, 2], 9, 1)})
    };
    let tables = json!({"types": (0..60).map(&mut twin_actions).collect::<Value>()});
    let mut idle = sorts_of_target(&[8], 50, 0);
    for (index, attacker) in idle["attackers"].as_array_mut().unwrap().iter_mut().enumerate() {
        attacker["defender_uncovered"] = games::table(&mut rng, &[8], 5 + index as i64, 1);
    }
    let mut options = options(Concept::Pessimistic, "0");
    options.node_limit = Some(1);
    assert!(answer_of(&tables, &options).is_some() && answer_of(&idle, &options).is_some());
}

#[test]
fn opposed_types_need_no_tree() {
    let mut rng = seeds(1).next().unwrap();
    let mut opposed = |fields: &[(&str, &str, i64)], shape: &[usize]| {
        let mut kind = json!({"weight": rng.random_range(1..5)});
        for &(own, lead, shift) in fields {
            kind[own] = mapped(&games::table(&mut rng, shape, 50, 1), &mut |payoff| {
                payoff + Rational::from(shift)
            });
            kind[lead] = mapped(&kind[own], &mut |payoff| Rational::ONE - payoff * fraction("2/3"));
        }
        kind
    };
    let tables = json!({"types": (0..8).map(|_| opposed(&[("payoffs", "leader_payoffs", 0)], &[6, 6])).collect::<Value>()});
    let mut security = sorts_of_target(&[12], 1, 3);
    let fields = [("covered", "defender_covered", -60), ("uncovered", "defender_uncovered", 0)];
    security["attackers"] = (0..8).map(|_| opposed(&fields, &[12])).collect();
    for concept in CONCEPTS {
        let mut options = options(concept, "0");
        options.node_limit = Some(1);
        assert!(answer_of(&tables, &options).is_some() && answer_of(&security, &options).is_some());
    }
}
