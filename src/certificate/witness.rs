//! The lower bound: a strategy, or a limit point and a direction.

use std::collections::HashMap;

use super::format::Lower;
use super::invalid;
use super::model::{Affine, Model};
use crate::game::{Game, InputError, Rational};

/// A value and a slope in `t`. Comparing pairs in order compares them for all small enough `t`.
type Pair = (Rational, Rational);

/// Checks that the leader may play the witness, and that it earns or tends to `lower.value`.
pub(super) fn check(model: &Model, lower: &Lower) -> Result<(), InputError> {
    let still = vec![Default::default(); lower.strategy.len()];
    let direction = lower.direction.as_ref().unwrap_or(&still);
    if lower.strategy.len() != model.entries || direction.len() != model.entries {
        return Err(invalid(format!("the witness must have {} entries", model.entries)));
    }
    let shares: Vec<Pair> =
        lower.strategy.iter().zip(direction).map(|(s, d)| (s.0.clone(), d.0.clone())).collect();
    if !is_allowed(model, &shares) {
        return Err(invalid("the witness is not a strategy that the leader may play"));
    }
    let used: Vec<usize> = (0..model.entries).filter(|&at| shares[at] != Pair::default()).collect();
    let payoff =
        |player, profile| at(&model.payoff_on(player, profile, &used.iter().copied()), &shares);
    let mut peaks = HashMap::new();
    let mut is_content = |follower: usize, profile: usize| {
        let line =
            (0..model.actions[follower]).map(|action| model.deviate(profile, follower, action));
        let peak = peaks.entry((follower, model.deviate(profile, follower, 0)));
        let peak = peak.or_insert_with(|| line.map(|reached| payoff(follower, reached)).max());
        let (value, slope) = payoff(follower, profile);
        *peak <= Some((value + &model.tolerance, slope))
    };
    let leader = model.actions.len();
    let equilibria =
        (0..model.profiles()).filter(|&profile| (0..leader).all(|f| is_content(f, profile)));
    let values = equilibria.map(|profile| payoff(leader, profile).0);
    match if model.pessimistic { values.min() } else { values.max() } {
        Some(value) if value == lower.value.0 => Ok(()),
        Some(value) => Err(invalid(format!("the witness earns {value}, not {}", lower.value))),
        None => Err(invalid("the witness leaves the followers no equilibrium")),
    }
}

fn at(function: &Affine, shares: &[Pair]) -> Pair {
    let start = (function.constant.clone(), Rational::ZERO);
    function.terms.iter().fold(start, |(value, slope), (index, term)| {
        (value + term * &shares[*index].0, slope + term * &shares[*index].1)
    })
}

fn is_allowed(model: &Model, shares: &[Pair]) -> bool {
    let fixed = |value: &Rational| (value.clone(), Rational::ZERO);
    let ones = (0..shares.len()).map(|index| (index, Rational::ONE));
    let total = at(&Affine { constant: Rational::ZERO, terms: ones.collect() }, shares);
    let within = match model.game {
        Game::NormalForm(_) => {
            total == fixed(&Rational::ONE) && shares.iter().all(|s| *s >= Pair::default())
        }
        Game::Security(game) => {
            let mut targets = game.targets().iter().zip(shares);
            total <= fixed(&game.resources().into())
                && targets.all(|(t, share)| {
                    fixed(&t.min_coverage) <= *share && *share <= fixed(&t.max_coverage)
                })
        }
    };
    let mut constraints =
        (0..2 * model.game.constraints().len()).filter_map(|end| model.constraint(end));
    within && constraints.all(|constraint| at(&constraint, shares) >= Pair::default())
}
