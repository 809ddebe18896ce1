//! What a strategy of the caller's own is worth.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::{
    Approach, Constraint, Game, InputError, Judge, Polytope, Rational, View, number, polytope,
};
use crate::halt::uninterrupted;

const MAX_LISTED: usize = 100;

/// How far arithmetic in floats may have moved one entry.
const FLOAT_ROUNDING: f64 = 1e-9;

/// How far the total may be off: enough for thirds typed with four decimals.
const TOTAL_ROUNDING: f64 = 1.5e-4;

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
    /// The indices of the targets that are covered below their floor or above their cap.
    pub violated_coverage: Vec<usize>,
}

/// Finds the followers' equilibria under `strategy`, exactly.
///
/// A strategy that misses its total by no more than rounding is scaled to meet it.
pub fn evaluate(
    game: &Game,
    strategy: &[Rational],
    follower_tolerance: &Rational,
) -> Result<Evaluation, InputError> {
    game.check_size()?;
    if *follower_tolerance < Rational::ZERO || number::in_range(follower_tolerance).is_err() {
        let error = InputError::new("invalid_option", "follower_tolerance must be from 0 to 1e300");
        return Err(error.at("/follower_tolerance"));
    }
    let view = View::new(game, follower_tolerance);
    let approach = Approach::at(normalised(&view.polytope, strategy)?);
    let mut judge = Judge::new(&view, &approach);
    let mut found = uninterrupted(|halt| judge.candidates(halt));
    found.retain(|candidate| uninterrupted(|halt| judge.is_equilibrium(candidate.profile, halt)));
    found.sort_by(|a, b| a.value.total_cmp(&b.value));
    let [worst, best] = [Ordering::Less, Ordering::Greater]
        .map(|end| uninterrupted(|halt| judge.extreme(end, halt)).map(|outcome| outcome.profile));
    let payoff = |profile| judge.payoff(view.leader(), profile).value;
    let others = found.iter().map(|candidate| candidate.profile).filter(|&at| Some(at) != worst);
    let mut listed: Vec<usize> = worst.into_iter().chain(others).take(MAX_LISTED).collect();
    listed.sort_by_cached_key(|&profile| payoff(profile));
    let describe = |profile| {
        let (response, value) = (view.profiles.response(profile), payoff(profile));
        let names = game.response_names(&response);
        Equilibrium {
            response,
            names,
            value: number::nearest(&value),
            exact_value: value.to_string(),
        }
    };
    Ok(Evaluation {
        strategy: approach.limit.iter().map(number::nearest).collect(),
        worst: worst.map(describe),
        best: best.map(describe),
        count: found.len(),
        truncated: found.len() > listed.len(),
        equilibria: listed.into_iter().map(describe).collect(),
        violated_constraints: violated_constraints(game, &approach.limit),
        violated_coverage: violated_coverage(&view.polytope, &approach.limit),
    })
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
    let total = polytope::sum(&shares);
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
