//! Random security games.

use super::Parameters;
use super::draws::Draws;
use super::parameters::invalid;
use crate::game::{Attacker, InputError, Rational, Security, Target};

/// The most targets times attackers.
const MAX_PAIRS: usize = 2_000_000;

pub(super) fn game(parameters: &Parameters) -> Result<Security, InputError> {
    let Parameters { shape, seed, .. } = parameters;
    let (targets, attackers) = (shape[0], (shape.len() - 1).max(1));
    if shape.iter().any(|&count| count != targets) {
        return Err(invalid(
            "the shape of a security game is its number of targets, once for each attacker and \
             once for the defender: 20,20,20 is 20 targets and 2 attackers",
        ));
    }
    if targets.saturating_mul(attackers) > MAX_PAIRS {
        let message = format!("targets times attackers must be at most {MAX_PAIRS}");
        return Err(InputError::new("limit_exceeded", message));
    }
    let mut draws = Draws::new(*seed);
    let mut payoff = |sign: i64| Rational::from(sign * (1 + draws.below(100) as i64));
    let places = (0..targets)
        .map(|target| Target::new(format!("target {target}"), payoff(1), payoff(-1)))
        .collect();
    let followers = (0..attackers)
        .map(|attacker| {
            let (covered, uncovered) = (0..targets).map(|_| (payoff(-1), payoff(1))).unzip();
            Attacker::new(format!("attacker {attacker}"), covered, uncovered)
        })
        .collect();
    let resources = parameters.resources.unwrap_or((targets / 5).max(1));
    Ok(Security::new(resources, places, followers)?
        .with_interaction(parameters.interaction.unwrap_or_default())
        .with_title(format!("security, {targets} targets, seed {seed}")))
}
