//! The lower bound: a strategy, or a limit point and a direction.

use std::collections::HashMap;

use super::format::Lower;
use super::invalid;
use super::model::{Affine, Model, Side};
use super::suspects;
use crate::error::InputError;
use crate::game::{Fleet, Game};
use crate::number::{self, Rational, sum};

/// A value and a slope in `t`. Comparing pairs in order compares them for all small enough `t`.
type Pair = (Rational, Rational);

/// How many numbers a witness may hold. A lottery may have two more deployments than targets.
pub(super) fn most_numbers(game: &Game) -> usize {
    let entries = game.strategy_names().len();
    game.fleet().map_or(2 * entries, |fleet| (entries + 2) * (fleet.units() + 3))
}

/// Checks that the leader may play the witness, and that it earns or tends to `lower.value`.
pub(super) fn check(model: &Model, lower: &Lower) -> Result<(), InputError> {
    let still = vec![Default::default(); lower.strategy.len()];
    let direction = lower.direction.as_ref().unwrap_or(&still);
    let entries = lower.deployments.as_ref().map_or(model.entries, Vec::len);
    if lower.strategy.len() != entries || direction.len() != entries {
        return Err(invalid(format!("the witness must have {entries} entries")));
    }
    let stated: Vec<Pair> =
        lower.strategy.iter().zip(direction).map(|(s, d)| (s.0.clone(), d.0.clone())).collect();
    let (shares, cost) = match (model.game.fleet(), &lower.deployments) {
        (Some(fleet), Some(deployments)) => coverage(model, fleet, deployments, &stated)?,
        (None, None) => (stated, Rational::ZERO),
        _ => {
            return Err(invalid(
                "a witness has deployments just if its game has kinds of resource",
            ));
        }
    };
    if !is_allowed(model, &shares) {
        return Err(invalid("the witness is not a strategy that the leader may play"));
    }
    let earned = if model.game.has_independent_followers() {
        Some(by_type(model, &shares))
    } else {
        by_profile(model, &shares)
    };
    match earned.map(|earned| earned - cost) {
        Some(value) if value == lower.value.0 => Ok(()),
        Some(value) => Err(invalid(format!("the witness earns {value}, not {}", lower.value))),
        None => Err(invalid("the witness leaves the followers no equilibrium")),
    }
}

/// The coverage that a lottery gives, and the limit of its cost.
fn coverage(
    model: &Model,
    fleet: &Fleet,
    deployments: &[Vec<usize>],
    chances: &[Pair],
) -> Result<(Vec<Pair>, Rational), InputError> {
    if let Some(index) = deployments.iter().position(|tours| !fleet.can_deploy(tours)) {
        return Err(invalid(format!(
            "the units cannot carry out deployment {index} of the witness"
        )));
    }
    let total = |entries: &[usize]| -> Pair {
        let parts = || entries.iter().map(|&entry| &chances[entry]);
        (sum(parts().map(|part| &part.0)), sum(parts().map(|part| &part.1)))
    };
    let all: Vec<usize> = (0..chances.len()).collect();
    if total(&all) != (Rational::ONE, Rational::ZERO)
        || chances.iter().any(|own| *own < Pair::default())
    {
        return Err(invalid("the chances of the witness's deployments are not a lottery"));
    }
    let (mut covering, mut cost) = (vec![Vec::new(); model.entries], Rational::ZERO);
    for (entry, tours) in deployments.iter().enumerate() {
        fleet.covered(tours).into_iter().for_each(|target| covering[target].push(entry));
        cost += fleet.cost(tours) * &chances[entry].0;
    }
    Ok((covering.iter().map(|entries| total(entries)).collect(), cost))
}

/// What the equilibrium that the concept picks pays the leader, if there is any.
fn by_profile(model: &Model, shares: &[Pair]) -> Option<Rational> {
    let used: Vec<usize> = (0..model.entries).filter(|&at| shares[at] != Pair::default()).collect();
    // Every payoff is taken times the shares' common denominator, which spares reducing it.
    let parts: Vec<_> = shares.iter().flat_map(|(value, slope)| [value, slope]).cloned().collect();
    let (parts, over) = number::over_one_denominator(&parts);
    let whole: Vec<Pair> =
        parts.chunks(2).map(|two| (two[0].clone().into(), two[1].clone().into())).collect();
    let (tolerance, over) = (&model.tolerance * &over, Rational::from(over));
    let payoff = |player, profile| {
        let mut function = model.payoff_on(player, profile, &used.iter().copied());
        function.constant *= &over;
        at(&function, &whole)
    };
    let mut peaks = HashMap::new();
    let mut is_content = |follower: usize, profile: usize| {
        let line =
            (0..model.actions[follower]).map(|action| model.deviate(profile, follower, action));
        let peak = peaks.entry((follower, model.deviate(profile, follower, 0)));
        let peak = peak.or_insert_with(|| line.map(|reached| payoff(follower, reached)).max());
        let (value, slope) = payoff(model.staying(follower), profile);
        *peak <= Some((value + &tolerance, slope))
    };
    let leader = model.actions.len();
    let suspects = suspects::find(model, &shares.iter().map(|own| &own.0).collect::<Vec<_>>());
    let equilibria =
        suspects.into_iter().filter(|&profile| (0..leader).all(|f| is_content(f, profile)));
    let values = equilibria.map(|profile| payoff(leader, profile).0);
    Some(if model.pessimistic { values.min() } else { values.max() }? / &over)
}

/// The same for independent followers, each of whom picks a reply by itself.
fn by_type(model: &Model, shares: &[Pair]) -> Rational {
    model.weights().into_iter().enumerate().fold(Rational::ZERO, |sum, (kind, weight)| {
        let payoff = |action, side| at(&model.reply(kind, action, side), shares);
        let (level, slope) = (0..model.actions[kind])
            .map(|action| payoff(action, Side::Low))
            .max()
            .unwrap_or_default();
        let enough = (level - &model.tolerance, slope);
        let replies =
            (0..model.actions[kind]).filter(|&action| payoff(action, Side::High) >= enough);
        let values = replies.map(|action| payoff(action, Side::Leader).0);
        sum + if model.pessimistic { values.min() } else { values.max() }.unwrap_or_default()
            * weight
    })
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
        Game::NormalForm(_) | Game::Bayesian(_) => {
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
