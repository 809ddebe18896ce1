//! `bnb-milp`, `enumeration` and `multi-lp` give the exact answer.

use firstmover::generate::Family;
use firstmover::{
    Game, Method, Monitor, NormalForm, Numbers, Options, Proof, Rational, Solution, Termination,
};

use crate::support::{
    Answer, answer, cases, earned, generated, named, options, parse, problem, reference,
    solve_checked, table,
};

const METHODS: [Method; 3] = [Method::BnbMilp, Method::Enumeration, Method::MultiLp];

/// Set `PAPER_SEEDS` for a longer run.
fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("PAPER_SEEDS").map_or(default, |count| count.parse().unwrap())
}

fn assert_exact(game: &Game, options: &Options, expected: &Answer, name: &str) -> Solution {
    let name = &format!("{name} by {:?}", options.method);
    let solution = solve_checked(game, options, expected, name);
    assert_eq!(answer(&solution), *expected, "{name}");
    assert_eq!(solution.proof, Proof::Numerical);
    let Some((value, attained)) = expected else {
        assert_eq!(solution.termination, Termination::NoEquilibrium, "{name}");
        return solution;
    };
    let alpha = firstmover::check(game, options, &Monitor::default()).unwrap().alpha.unwrap().0;
    let loss = value - earned(&solution).unwrap();
    assert!(
        if *attained { loss.is_zero() } else { Rational::ZERO < loss && loss <= alpha },
        "{name}"
    );
    assert_eq!(solution.limit_strategy.is_none(), *attained, "{name}");
    solution
}

fn assert_cases(method: Method, at_least: usize) {
    let mut taken = 0;
    for case in ["named", "seeded", "planning"].into_iter().flat_map(cases) {
        let Some((game, options, expected)) = problem(&case, method) else { continue };
        match firstmover::check(&game, &options, &Monitor::default()) {
            Ok(_) => drop(assert_exact(&game, &options, &expected, case["name"].as_str().unwrap())),
            Err(error) => {
                assert_eq!((method, error.code), (Method::Enumeration, "game_too_large"));
                continue;
            }
        }
        taken += 1;
    }
    assert!(taken >= at_least, "{taken} cases");
}

#[test]
fn bnb_milp_answers_every_normal_form_case() {
    assert_cases(Method::BnbMilp, 250);
}

#[test]
fn enumeration_answers_every_case_that_is_small_enough() {
    assert_cases(Method::Enumeration, 248);
}

#[test]
fn multi_lp_answers_every_normal_form_case() {
    assert_cases(Method::MultiLp, 250);
}

fn tied_game(seed: u64) -> Game {
    const SHAPES: [&[usize]; 6] =
        [&[2, 2, 2], &[2, 2, 3], &[3, 3, 3], &[2, 2, 2, 3], &[5, 3], &[3, 2, 4]];
    let shape = SHAPES[seed as usize % SHAPES.len()];
    let game = table(&generated(Family::Ties, shape, seed)).clone();
    let leader = if seed.is_multiple_of(5) { 0 } else { shape.len() - 1 };
    game.with_leader(leader).unwrap().into()
}

#[test]
fn the_complete_methods_agree_with_bnb_on_games_full_of_ties() {
    let mut unattained = 0;
    for seed in seeds(72) {
        let game = tied_game(seed);
        for method in METHODS {
            let mut options = options(method);
            options.follower_tolerance.0 = parse(if seed.is_multiple_of(7) { "1/2" } else { "0" });
            let solution =
                assert_exact(&game, &options, &reference(&game, &options), &format!("seed {seed}"));
            unattained += usize::from(solution.attained == Some(false));
        }
    }
    assert!(unattained >= 10, "only {unattained} runs reached the approximation");
}

/// Every tie is broken by an amount that HiGHS cannot see, or can only just see.
#[test]
fn near_ties_do_not_fool_the_complete_methods() {
    for seed in seeds(42) {
        let tied = tied_game(seed);
        let (tied, shape) = (table(&tied), table(&tied).shape());
        let noise = generated(Family::Ties, &shape, seed + (1 << 40));
        let size =
            parse(["1e-5", "1e-6", "1e-7", "1e-9", "1e-12", "1e-30", "1e9"][seed as usize % 7]);
        let mut payoffs = Numbers::default();
        for at in 0..tied.payoffs().len() {
            payoffs
                .push(&(tied.payoffs().get(at) + table(&noise).payoffs().get(at) * &size))
                .unwrap();
        }
        let game = NormalForm::from_shape(&shape, payoffs).unwrap().into();
        for options in METHODS.map(options) {
            assert_exact(&game, &options, &reference(&game, &options), &format!("seed {seed}"));
        }
    }
}

#[test]
fn bnb_milp_agrees_with_bnb_on_games_with_many_equilibria() {
    for seed in seeds(4) {
        for family in [Family::Team, Family::Opposed, Family::Uniform] {
            let (game, mut options) =
                (generated(family, &[4, 4, 4], seed), options(Method::BnbMilp));
            // A wide alpha leaves room for worse equilibria, which the second search must exclude.
            options.alpha = Some(["0.1", "10", "60"][seed as usize % 3].parse().unwrap());
            assert_exact(&game, &options, &reference(&game, &options), &format!("{family} {seed}"));
        }
    }
}

#[test]
fn payoffs_too_fine_for_highs_get_a_warning_and_a_mere_scale_does_not() {
    for (name, warned) in [("margin_of_1e-15", true), ("followers_scaled_by_1e-12", false)] {
        let (game, options, expected) = problem(&named(name), Method::BnbMilp).unwrap();
        let warnings = assert_exact(&game, &options, &expected, name).warnings;
        assert_eq!(warnings.iter().any(|warning| warning.code == "ill_conditioned"), warned);
    }
}

#[test]
fn payoffs_at_the_ends_of_the_range_of_doubles_are_solved() {
    let (game, _, _) = problem(&named("supremum_without_maximum"), Method::BnbMilp).unwrap();
    for scales in
        [["1e299", "1e-400", "1e299"], ["1e-320", "1", "1e-400"], ["1", "-1e299", "1e-310"]]
    {
        let mut payoffs = Numbers::default();
        for at in 0..24 {
            payoffs.push(&(table(&game).payoffs().get(at) * parse(scales[at / 8]))).unwrap();
        }
        let game = NormalForm::from_shape(&[2, 2, 2], payoffs).unwrap().into();
        let name = &format!("{scales:?}");
        for options in METHODS.map(options) {
            assert_exact(&game, &options, &reference(&game, &options), name);
        }
        for options in [Method::RestrictedMilp, Method::Qcqp].map(options) {
            assert!(
                solve_checked(&game, &options, &reference(&game, &options), name)
                    .strategy
                    .is_some()
            );
        }
    }
}
