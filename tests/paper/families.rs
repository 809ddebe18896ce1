//! What each family promises, and what it refuses.

use std::collections::BTreeSet;

use firstmover::generate::{Family, Parameters, generate};
use firstmover::{Duties, Game, Interaction, Rational};
use serde_json::Value;

use crate::support::{fraction, generated, named, table};

fn flatten(payoffs: &Value) -> Vec<Rational> {
    match payoffs {
        Value::Array(items) => items.iter().flat_map(flatten).collect(),
        number => vec![fraction(number)],
    }
}

fn exact_payoffs(game: &Game) -> Vec<Rational> {
    let payoffs = table(game).payoffs();
    (0..payoffs.len()).map(|index| payoffs.get(index)).collect()
}

/// FNV-1a over the game's numbers as fractions.
fn fingerprint(game: &Game) -> u64 {
    let numbers = match game {
        Game::Security(game) => {
            let defender = game.targets().iter().flat_map(|t| [&t.covered, &t.uncovered]);
            let attackers = game.attackers().iter().flat_map(|a| [&a.covered, &a.uncovered]);
            // Only the family of types gives attackers these, and weights.
            let own = game.attackers().iter().filter_map(|a| {
                let lists = [a.defender_covered.as_ref()?, a.defender_uncovered.as_ref()?];
                Some(lists.into_iter().flatten().chain([&a.weight]))
            });
            let kinds = game.kinds().into_iter().flatten();
            let listed = kinds.flat_map(|kind| match &kind.duties {
                Duties::Schedules(schedules) => &schedules[..],
                _ => &[],
            });
            let stops = listed.flat_map(|own| &own.targets).map(|&target| Rational::from(target));
            defender.chain(attackers.flatten()).chain(own.flatten()).cloned().chain(stops).collect()
        }
        Game::Bayesian(game) => {
            let tables = game.types().iter().flat_map(|kind| [&kind.payoffs, &kind.leader_payoffs]);
            let payoffs = tables.flat_map(|table| (0..table.len()).map(|index| table.get(index)));
            payoffs.chain(game.types().iter().map(|kind| kind.weight.clone())).collect()
        }
        _ => exact_payoffs(game),
    };
    let text: String = numbers.iter().map(|number| format!("{number} ")).collect();
    let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    text.bytes().fold(0xcbf2_9ce4_8422_2325, mix)
}

#[test]
fn a_seed_gives_the_same_game_in_every_release() {
    let prints: Vec<_> =
        Family::ALL.iter().map(|&family| fingerprint(&generated(family, &[6, 6, 6], 1))).collect();
    let released = [
        1623664577514960582,
        13973986975997032829,
        17707612448949593401,
        15885858881671435965,
        14007013484134524357,
        10084162535421908395,
        10130172575935845160,
        18341526918025941717,
        14632595757335325895,
        820443896343779041,
        13619929245581999174,
    ];
    assert_eq!(prints, released);
}

#[test]
fn every_family_takes_a_cubic_shape_and_varies_with_the_seed() {
    for &family in Family::ALL {
        let [first, second] = [1, 2].map(|seed| generated(family, &[9, 9, 9], seed));
        assert_ne!(fingerprint(&first), fingerprint(&second), "{family}");
        assert!(first.follower_actions().iter().all(|count| (9..=10).contains(count)), "{family}");
        assert_eq!(family.name().parse(), Ok(family));
    }
}

#[test]
fn uniform_payoffs_fill_their_range_with_distinct_doubles() {
    let game = generated(Family::Uniform, &[10, 11, 12], 3);
    let mut payoffs = table(&game).payoffs().doubles().to_vec();
    let mean = payoffs.iter().sum::<f64>() / payoffs.len() as f64;
    payoffs.sort_by(f64::total_cmp);
    payoffs.dedup();
    assert_eq!(payoffs.len(), 3 * 10 * 11 * 12);
    assert!((1.0..1.5).contains(&payoffs[0]) && (99.5..=100.0).contains(payoffs.last().unwrap()));
    assert!((mean - 50.5).abs() < 2.0);
}

#[test]
fn ties_takes_every_whole_number_up_to_its_top() {
    let mut parameters = Parameters::new([5, 5, 5], 1);
    parameters.top = Some(4);
    let mut payoffs = exact_payoffs(&generate(Family::Ties, &parameters).unwrap());
    payoffs.sort();
    payoffs.dedup();
    assert_eq!(payoffs, [0, 1, 2, 3, 4].map(Rational::from));
}

#[test]
fn an_opposed_leader_gets_101_minus_the_mean_and_a_team_shares_its_payoff() {
    let [opposed, team] = [Family::Opposed, Family::Team].map(|f| generated(f, &[2, 3, 4], 1));
    let rows: Vec<_> = table(&opposed).payoffs().doubles().chunks(24).collect();
    assert!((0..24).all(|at| rows[2][at] == 101.0 - (rows[0][at] + rows[1][at]) / 2.0));
    let rows: Vec<_> = table(&team).payoffs().doubles().chunks(24).collect();
    assert!(rows[0] == rows[1] && rows[0] != rows[2]);
}

#[test]
fn security_payoffs_are_whole_and_of_the_usual_signs() {
    let mut parameters = Parameters::new([300, 300, 300], 1);
    (parameters.resources, parameters.interaction) = (Some(7), Some(Interaction::Shared));
    let Ok(Game::Security(game)) = generate(Family::Security, &parameters) else { panic!() };
    assert_eq!((game.targets().len(), game.attackers().len(), game.resources()), (300, 2, 7));
    assert_eq!(game.interaction(), Interaction::Shared);
    let gain = |payoff: &Rational| (1..=100).any(|whole| *payoff == Rational::from(whole));
    let loss = |payoff: &Rational| gain(&-payoff);
    assert!(game.targets().iter().all(|target| gain(&target.covered) && loss(&target.uncovered)));
    for attacker in game.attackers() {
        assert!(attacker.uncovered.iter().all(gain) && attacker.covered.iter().all(loss));
    }
}

#[test]
fn scores_take_every_whole_number_up_to_five() {
    let Game::Security(game) = generated(Family::Scores, &[60, 3], 1) else { panic!() };
    assert_eq!((game.targets().len(), game.attackers().len(), game.resources()), (60, 3, 12));
    let gains: BTreeSet<_> = game.attackers().iter().flat_map(|a| a.uncovered.clone()).collect();
    assert_eq!(gains, (1..=5).map(Rational::from).collect());
}

fn is_distribution<'a>(weights: impl Iterator<Item = &'a Rational> + Clone) -> bool {
    weights.clone().all(|weight| *weight > Rational::ZERO)
        && weights.fold(Rational::ZERO, |sum, weight| sum + weight) == Rational::ONE
}

#[test]
fn types_have_weights_that_sum_to_one_and_payoffs_in_their_ranges() {
    let within = |list: &[Rational], low: i32| {
        list.iter().all(|payoff| (Rational::from(low)..=Rational::from(low + 5)).contains(payoff))
    };
    for count in [1, 100, 1000] {
        let Game::Security(game) = generated(Family::Types, &[4, count], 1) else { panic!() };
        assert_eq!((game.targets().len(), game.attackers().len()), (4, count));
        assert!(is_distribution(game.attackers().iter().map(|attacker| &attacker.weight)));
        for attacker in game.attackers() {
            assert!(within(&attacker.covered, 0) && within(&attacker.uncovered, 5));
            assert!(within(attacker.defender_covered.as_ref().unwrap(), 5));
            assert!(within(attacker.defender_uncovered.as_ref().unwrap(), 0));
        }
        let game = generated(Family::Bayesian, &[2, 3, count], 1);
        assert_eq!((game.strategy_names().len(), game.follower_actions()), (2, vec![3; count]));
        let Game::Bayesian(game) = game else { panic!() };
        assert!(is_distribution(game.types().iter().map(|kind| &kind.weight)));
        let tables = game.types().iter().flat_map(|kind| [&kind.payoffs, &kind.leader_payoffs]);
        assert!(tables.flat_map(|table| table.doubles()).all(|payoff| payoff.abs() <= 100.0));
    }
}

#[test]
fn the_reductions_give_the_named_cases() {
    let cycle = "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1";
    for (family, file, name) in [
        (Family::IndependentSet, "p edge 3 1\ne 2 3\n", "independent_set_path"),
        (Family::IndependentSet, cycle, "independent_set_five_cycle"),
        (Family::ThreeSat, "p cnf 3 1\n1 -2 3 0\n", "three_sat_satisfiable"),
    ] {
        let game = generate(family, &Parameters::from_dimacs(file)).unwrap();
        assert!(exact_payoffs(&game) == flatten(&named(name)["game"]["payoffs"]), "{name}");
    }
}

#[test]
fn dimacs_files_are_read_as_people_save_them() {
    let read = |family, file: &[u8]| generate(family, &Parameters::from_dimacs(file)).unwrap();
    let graph = read(Family::IndependentSet, b"p edge 3 1\ne 2 3\n");
    let wide: Vec<u8> =
        "\u{feff}p edge 3 1\r\ne 2 3\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for file in [
        b"\xef\xbb\xbfc caf\xe9\r\n\r\n p col\t3 1\r\ne 3 2 \r\n",
        &b"p edge 3 2\re 2 3\re 3 2"[..],
        &wide,
    ] {
        assert_eq!(read(Family::IndependentSet, file), graph);
    }
    let formula = read(Family::ThreeSat, b"p cnf 2 2\n1 -2 0\n2 0\n");
    for file in [&b"c x\np cnf 2  2\n1\n-2 0 2 0\n%\n0\n"[..], b"p cnf 2 2\n1 1 -2 1 0\n2"] {
        assert_eq!(read(Family::ThreeSat, file), formula);
    }
}

#[test]
fn a_faulty_dimacs_file_is_refused_with_its_line() {
    use Family::{IndependentSet, ThreeSat};
    for (family, file, line, cause) in [
        (IndependentSet, "", 1, "p edge"),
        (IndependentSet, "c\np cnf 3 1\n1 0", 2, "p edge"),
        (IndependentSet, "p edge 3 1\ne 1 4", 2, "from 1 to 3"),
        (IndependentSet, "p edge 3 1\ne 2 2", 2, "itself"),
        (IndependentSet, "p edge 3 3\ne 1 2", 1, "3 edges are declared"),
        (IndependentSet, "p edge 4000000000 0", 1, "limit"),
        (ThreeSat, "p cnf 4 1\n\n1 2 3 4 0", 3, "at most 3 literals"),
        (ThreeSat, "p cnf 3 1\n1 x 0", 2, "\"x\""),
        (ThreeSat, "p cnf 3 2\n1 0\n0", 3, "at least one literal"),
        (ThreeSat, "p cnf 3 2\n1 0", 1, "2 clauses are declared"),
        (ThreeSat, "p cnf 3 1\n1 0\n2 0", 3, "more clauses"),
        (ThreeSat, "p cnf 3 4000000000", 1, "limit"),
    ] {
        let error = generate(family, &Parameters::from_dimacs(file)).unwrap_err();
        assert!(error.message.contains(cause), "{file:?}: {error}");
        assert_eq!(error.place, Some(format!("line {line}")), "{file:?}");
    }
}

#[test]
fn sizes_are_refused_before_anything_is_allocated() {
    for &family in Family::ALL {
        for size in [3_000_000, usize::MAX] {
            let error = generate(family, &Parameters::new([size; 3], 1)).unwrap_err();
            assert_eq!(error.code, "limit_exceeded", "{family}");
        }
        for shape in [&[][..], &[3, 0, 3]] {
            let error = generate(family, &Parameters::new(shape, 1)).unwrap_err();
            assert!(error.message.contains("shape"), "{family}");
        }
    }
}

#[test]
fn a_setting_of_another_family_is_refused_by_name() {
    let mut parameters = Parameters::new([3, 3], 1);
    parameters.resources = Some(1);
    assert!(generate(Family::Team, &parameters).unwrap_err().message.contains("resources"));
}
