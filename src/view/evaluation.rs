//! What a strategy of the caller's own is worth.

use dashu_int::UBig;
use serde::{Deserialize, Serialize};

use super::{Approach, Census, Deployment, Outcome, Polytope, deployment};
use crate::error::InputError;
use crate::game::{Constraint, Game};
use crate::halt::{Halt, Halted};
use crate::number::{self, Rational};

/// The largest count that programs with signed 64-bit numbers can read.
const MAX_COUNT: usize = isize::MAX as usize;

const MAX_LISTED: usize = 100;

/// How far arithmetic in floats may have moved one entry.
pub(super) const FLOAT_ROUNDING: f64 = 1e-9;

/// How far the total may be off: enough for thirds typed with four decimals.
pub(super) const TOTAL_ROUNDING: f64 = 1.5e-4;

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
    /// How many equilibria there are, or 2⁶³ − 1 if there are more.
    pub count: usize,
    /// The same number in digits, however large it is.
    #[serde(default)]
    pub exact_count: String,
    /// The worst equilibria, at most 100, from the worst up.
    pub equilibria: Vec<Equilibrium>,
    /// Whether `equilibria` leaves some out.
    pub truncated: bool,
    /// The indices of the game's side constraints that the strategy breaks.
    pub violated_constraints: Vec<usize>,
    /// The indices of the targets that are covered below their floor or above their cap.
    pub violated_coverage: Vec<usize>,
    /// With kinds of resource, the expected cost. It has been taken off every value.
    pub cost: Option<f64>,
    /// With kinds of resource, the lottery that gives `strategy`.
    pub deployments: Option<Vec<Deployment>>,
}

/// Finds the followers' equilibria under a strategy that has been [`normalised`], in a game that
/// has been [admitted](admit).
pub(crate) fn of(
    game: &Game,
    plan: &Approach,
    follower_tolerance: &Rational,
    halt: Halt,
) -> Result<Evaluation, Halted> {
    let (view, strategy) = (super::of(game, follower_tolerance), &plan.limit);
    let Census { count, lowest, best } = view.census(strategy, MAX_LISTED, halt)?;
    let describe = |Outcome { response, payoff }| {
        let value = plan.net(payoff).value;
        Equilibrium {
            names: game.response_names(&response),
            response,
            value: number::nearest(&value),
            exact_value: value.to_string(),
        }
    };
    let lottery = plan.lottery.as_ref();
    let equilibria: Vec<_> = lowest.into_iter().map(describe).collect();
    Ok(Evaluation {
        strategy: strategy.iter().map(number::nearest).collect(),
        worst: equilibria.first().cloned(),
        best: best.map(describe),
        count: usize::try_from(&count).unwrap_or(MAX_COUNT).min(MAX_COUNT),
        exact_count: count.to_string(),
        truncated: count > UBig::from(equilibria.len()),
        equilibria,
        violated_constraints: violated_constraints(game, strategy),
        violated_coverage: violated_coverage(view.polytope(), strategy),
        cost: lottery.map(|lottery| number::nearest(&lottery.cost.value)),
        deployments: lottery.map(|own| deployment::describe(game, own, halt)).transpose()?,
    })
}

pub(crate) fn admit(game: &Game, follower_tolerance: &Rational) -> Result<(), InputError> {
    if *follower_tolerance < Rational::ZERO || number::in_range(follower_tolerance).is_err() {
        let error = InputError::new("invalid_option", "follower_tolerance must be from 0 to 1e300");
        return Err(error.at("/follower_tolerance"));
    }
    game.check_size()
}

/// The strategy with its rounding errors corrected, or why it is not a strategy.
pub(crate) fn normalised(
    polytope: &Polytope,
    strategy: &[Rational],
) -> Result<Vec<Rational>, InputError> {
    let fault =
        |place: String, message: String| InputError::new("invalid_strategy", message).at(place);
    if strategy.len() != polytope.entries() {
        let message = format!("expected {} entries, found {}", polytope.entries(), strategy.len());
        return Err(fault("/strategy".into(), message));
    }
    let mut shares = Vec::with_capacity(strategy.len());
    for (index, share) in strategy.iter().enumerate() {
        let float = number::nearest(share);
        if !(-FLOAT_ROUNDING..=1.0 + FLOAT_ROUNDING).contains(&float) {
            return Err(fault(format!("/strategy/{index}"), format!("{float} is not from 0 to 1")));
        }
        shares.push(share.clone().clamp(Rational::ZERO, Rational::ONE));
    }
    let total = number::sum(&shares);
    let wanted = polytope.budget().map_or(Rational::ONE, |b| (&b.resources).min(&total).clone());
    if total == wanted {
        return Ok(shares);
    }
    if number::nearest(&(&total - &wanted)).abs() > TOTAL_ROUNDING {
        let bound = if polytope.budget().is_some() { "but the resources are" } else { "not to" };
        let message = format!("the entries sum to {}, {bound} {wanted}", number::nearest(&total));
        return Err(fault("/strategy".into(), message));
    }
    let factor = wanted / total;
    Ok(shares.into_iter().map(|share| share * &factor).collect())
}

/// The constraints that a strategy breaks by more than the rounding of floats.
pub(crate) fn violated_constraints(game: &Game, strategy: &[Rational]) -> Vec<usize> {
    let broken = |constraint: &Constraint| {
        let sizes = constraint.coefficients.iter().map(|entry| number::nearest(entry).abs());
        let room = FLOAT_ROUNDING * sizes.fold(0.0, f64::max);
        let total = constraint.total(strategy);
        constraint.min.iter().any(|min| number::nearest(&(min - &total)) > room)
            || constraint.max.iter().any(|max| number::nearest(&(&total - max)) > room)
    };
    (0..game.constraints().len()).filter(|&index| broken(&game.constraints()[index])).collect()
}

fn violated_coverage(polytope: &Polytope, strategy: &[Rational]) -> Vec<usize> {
    let Some(budget) = polytope.budget() else { return Vec::new() };
    let broken = |&target: &usize| {
        let allowed = budget.float_floors[target] - FLOAT_ROUNDING
            ..=budget.float_caps[target] + FLOAT_ROUNDING;
        !allowed.contains(&number::nearest(&strategy[target]))
    };
    (0..strategy.len()).filter(broken).collect()
}
