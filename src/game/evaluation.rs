//! What a strategy of the caller's own is worth.

use serde::{Deserialize, Serialize};

use super::{Game, InputError, Rational};

/// A pure equilibrium of the followers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Equilibrium {
    /// The action of each follower, in player order.
    pub response: Vec<usize>,
    /// The names of those actions.
    pub names: Vec<String>,
    /// The leader's payoff.
    pub value: f64,
    /// The leader's payoff as a fraction.
    pub exact_value: String,
}

/// How the followers may answer a strategy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Evaluation {
    /// The strategy that was evaluated, after any correction for rounding.
    pub strategy: Vec<f64>,
    /// The equilibrium that is worst for the leader; null if there is no equilibrium.
    pub worst: Option<Equilibrium>,
    /// The equilibrium that is best for the leader.
    pub best: Option<Equilibrium>,
    /// How many equilibria there are.
    pub count: usize,
    /// The worst equilibria, at most 100, from the worst up.
    pub equilibria: Vec<Equilibrium>,
    /// Whether `equilibria` leaves some out.
    pub truncated: bool,
    /// The indices of the game's side constraints that the strategy breaks.
    pub violated_constraints: Vec<usize>,
}

/// Finds the followers' equilibria under `strategy`, exactly.
///
/// A strategy that misses its total by no more than rounding is scaled to meet it.
pub fn evaluate(
    game: &Game,
    strategy: &[Rational],
    follower_tolerance: &Rational,
) -> Result<Evaluation, InputError> {
    let _ = (game, strategy, follower_tolerance);
    Err(InputError::new("unsupported", "evaluation is not built yet"))
}
