//! Random security games.

use super::Parameters;
use super::draws::Draws;
use super::parameters::invalid;
use crate::error::InputError;
use crate::game::{Attacker, Security, Target};
use crate::number::Rational;

/// The most targets times attackers.
const MAX_PAIRS: usize = 2_000_000;

pub(super) fn game(parameters: &Parameters) -> Result<Security, InputError> {
    drawn(parameters, size(&parameters.shape)?, 100, "security")
}

/// Payoffs as planners score them, which tie often.
pub(super) fn scores(parameters: &Parameters) -> Result<Security, InputError> {
    drawn(parameters, size_by_types(&parameters.shape)?, 5, "scores")
}

/// The targets and the attackers of a shape that has an entry for each player.
fn size(shape: &[usize]) -> Result<(usize, usize), InputError> {
    if shape.iter().any(|&count| count != shape[0]) {
        return Err(invalid(
            "the shape of a security game is its number of targets, once for each attacker and \
             once for the defender: 20,20,20 is 20 targets and 2 attackers",
        ));
    }
    within_limit(shape[0], (shape.len() - 1).max(1))
}

/// Like [`size`], but a pair is the targets and the attackers themselves.
pub(super) fn size_by_types(shape: &[usize]) -> Result<(usize, usize), InputError> {
    match *shape {
        [targets, types] => within_limit(targets, types),
        [targets, ..] if shape.iter().all(|&count| count == targets) => size(shape),
        _ => Err(invalid("the shape is the targets and the types of attacker, as in 40,8")),
    }
}

fn within_limit(targets: usize, attackers: usize) -> Result<(usize, usize), InputError> {
    if targets.saturating_mul(attackers) > MAX_PAIRS {
        let message = format!("targets times attackers must be at most {MAX_PAIRS}");
        return Err(InputError::new("limit_exceeded", message));
    }
    Ok((targets, attackers))
}

pub(super) fn resources(parameters: &Parameters, targets: usize) -> usize {
    parameters.resources.unwrap_or((targets / 5).max(1))
}

/// Whole payoffs of the usual signs, from 1 to `top` in size.
pub(super) fn drawn(
    parameters: &Parameters,
    (targets, attackers): (usize, usize),
    top: u64,
    family: &str,
) -> Result<Security, InputError> {
    let seed = parameters.seed;
    let mut draws = Draws::new(seed);
    let mut payoff = |sign: i64| Rational::from(sign * (1 + draws.below(top) as i64));
    let places = (0..targets)
        .map(|target| Target::new(format!("target {target}"), payoff(1), payoff(-1)))
        .collect();
    let followers = (0..attackers)
        .map(|attacker| {
            let (covered, uncovered) = (0..targets).map(|_| (payoff(-1), payoff(1))).unzip();
            Attacker::new(format!("attacker {attacker}"), covered, uncovered)
        })
        .collect();
    Ok(Security::new(resources(parameters, targets), places, followers)?
        .with_interaction(parameters.interaction.unwrap_or_default())
        .with_title(format!("{family}, {targets} targets, seed {seed}")))
}
