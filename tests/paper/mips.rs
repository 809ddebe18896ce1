//! The search over types, against the two MIPs that the benchmark races it with.

#[path = "../../benches/solver/mip.rs"]
mod mip;

use firstmover::generate::{Family, Parameters, generate};
use firstmover::{Concept, Game, Options};

use crate::support::generated;

fn assert_agreement(game: &Game) {
    let mut options = Options::default();
    options.concept = Concept::Optimistic;
    let value = firstmover::solve(game, &options).unwrap().value.unwrap();
    let optimum = mip::optimum(&mip::model(game, f64::INFINITY).try_solve().unwrap()).unwrap();
    assert!(mip::agrees(optimum, value), "{:?}: {optimum} against {value}", game.title());
}

#[test]
fn the_optimistic_value_of_a_security_game_is_that_of_mip_p_s() {
    for family in [Family::Types, Family::Scores] {
        for (shape, resources) in [([7, 1], 2), ([6, 2], 1), ([5, 3], 2), ([4, 4], 3)] {
            for seed in 1..=4 {
                let mut parameters = Parameters::new(shape, seed);
                parameters.resources = Some(resources);
                assert_agreement(&generate(family, &parameters).unwrap());
            }
        }
    }
}

#[test]
fn the_optimistic_value_of_a_bayesian_game_is_that_of_mip_p_g() {
    for shape in [[5, 4, 1], [2, 5, 4], [5, 3, 3], [3, 3, 6]] {
        for seed in 1..=5 {
            assert_agreement(&generated(Family::Bayesian, &shape, seed));
        }
    }
}
