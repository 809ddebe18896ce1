//! Random games of many types: attackers with payoffs of their own, and tables.

use super::Parameters;
use super::draws::Draws;
use super::parameters::invalid;
use super::security::{resources, size_by_types};
use super::table::payoff_count;
use crate::error::InputError;
use crate::game::{Attacker, Bayesian, FollowerType, Security, Target};
use crate::number::{self, Numbers, Rational};

/// The most types of a game in tables.
const MAX_TYPES: usize = 100_000;

/// A number with three decimals, from `low` to `high`.
fn thousandths(draws: &mut Draws, low: i64, high: i64) -> Rational {
    let drawn = 1000 * low + draws.below(1000 * high.abs_diff(low) + 1) as i64;
    Rational::from_parts(drawn.into(), 1000u32.into())
}

/// Random weights that sum to 1, with three decimals, or six if there are more than 100.
fn weights(draws: &mut Draws, count: usize) -> Vec<Rational> {
    let unit = if count <= 100 { 1000 } else { 1_000_000 };
    let drawn: Vec<u64> = (0..count).map(|_| 1 + draws.below(1000)).collect();
    // Each gets one part, and the running total of the rest is rounded down.
    let (total, rest) = (drawn.iter().sum::<u64>(), unit - count as u64);
    let (mut passed, mut given) = (0, 0);
    let weight = |share: u64| {
        passed += share;
        let before = std::mem::replace(&mut given, passed * rest / total);
        Rational::from_parts((1 + given - before).into(), unit.into())
    };
    drawn.into_iter().map(weight).collect()
}

pub(super) fn security(parameters: &Parameters) -> Result<Security, InputError> {
    let ((targets, types), seed) = (size_by_types(&parameters.shape)?, parameters.seed);
    if types > MAX_TYPES {
        return Err(too_many_types());
    }
    let mut draws = Draws::new(seed);
    let mut attackers = Vec::new();
    for (index, weight) in weights(&mut draws, types).into_iter().enumerate() {
        let mut list =
            |low| (0..targets).map(|_| thousandths(&mut draws, low, low + 5)).collect::<Vec<_>>();
        let own = Attacker::new(format!("type {index}"), list(0), list(5));
        let (defender_covered, defender_uncovered) = (Some(list(5)), Some(list(0)));
        attackers.push(Attacker { weight, defender_covered, defender_uncovered, ..own });
    }
    // Every type replaces the targets' own payoffs.
    let target = |index| Target::new(format!("target {index}"), Rational::ZERO, Rational::ZERO);
    Ok(Security::new(
        resources(parameters, targets),
        (0..targets).map(target).collect(),
        attackers,
    )?
    .with_title(format!("types, {targets} targets, {types} types, seed {seed}")))
}

pub(super) fn bayesian(parameters: &Parameters) -> Result<Bayesian, InputError> {
    let (&[rows, columns, types], seed) = (&parameters.shape[..], parameters.seed) else {
        return Err(invalid(
            "the shape of a Bayesian game is the leader's actions, each type's actions, and the \
             number of types, as in 5,5,50",
        ));
    };
    if types > MAX_TYPES {
        return Err(too_many_types());
    }
    payoff_count(&[rows, columns.saturating_mul(types)])?;
    let mut draws = Draws::new(seed);
    let names = |count| (0..count).map(|action| format!("action {action}")).collect();
    let mut listed = Vec::new();
    for (index, weight) in weights(&mut draws, types).into_iter().enumerate() {
        let mut table = || {
            let payoffs =
                (0..rows * columns).map(|_| number::nearest(&thousandths(&mut draws, -100, 100)));
            Numbers::from_doubles(payoffs.collect())
        };
        let kind = FollowerType::new(format!("type {index}"), names(columns), table()?, table()?);
        listed.push(FollowerType { weight, ..kind });
    }
    Ok(Bayesian::new(names(rows), listed)?
        .with_title(format!("bayesian, {rows}x{columns}, {types} types, seed {seed}")))
}

fn too_many_types() -> InputError {
    InputError::new("limit_exceeded", format!("a generated game has at most {MAX_TYPES} types"))
}
