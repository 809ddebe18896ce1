//! The lower bound: a strategy, or a limit point and a direction.

use std::collections::HashMap;

use super::format::Lower;
use super::invalid;
use super::model::{Affine, Model, Side};
use super::suspects;
use crate::error::InputError;
use crate::game::{Fleet, Game};
use crate::number::{self, Exact, Rational, Tied};

/// How many numbers a witness may hold. A lottery may have two more deployments than targets.
pub(super) fn most_numbers(game: &Game) -> usize {
    let entries = game.strategy_names().len();
    game.fleet().map_or(3 * entries, |fleet| (entries + 2) * (fleet.units() + 3))
}

/// Checks that the leader may play the witness, and that it earns or tends to `lower.value`.
pub(super) fn check(model: &Model, lower: &Lower) -> Result<(), InputError> {
    let entries = lower.deployments.as_ref().map_or(model.entries, Vec::len);
    let lists = [Some(&lower.strategy), lower.per_value.as_ref(), lower.direction.as_ref()];
    if lists.iter().flatten().any(|list| list.len() != entries) {
        return Err(invalid(format!("the witness must have {entries} entries")));
    }
    let parts = |at: usize| lists.map(|list| list.map_or_else(Exact::default, |l| l[at].clone()).0);
    let stated: Vec<Tied> = (0..entries).map(|at| Tied::new(parts(at), &lower.value.0)).collect();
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
fn coverage<'a>(
    model: &Model,
    fleet: &Fleet,
    deployments: &[Vec<usize>],
    chances: &[Tied<'a>],
) -> Result<(Vec<Tied<'a>>, Rational), InputError> {
    if let Some(index) = deployments.iter().position(|tours| !fleet.can_deploy(tours)) {
        return Err(invalid(format!(
            "the units cannot carry out deployment {index} of the witness"
        )));
    }
    let total = |entries: &[usize]| Tied::sum(entries.iter().map(|&entry| &chances[entry]));
    if Tied::sum(chances) != Rational::ONE.into()
        || chances.iter().any(|own| *own < Tied::default())
    {
        return Err(invalid("the chances of the witness's deployments are not a lottery"));
    }
    let (mut covering, mut cost) = (vec![Vec::new(); model.entries], Rational::ZERO);
    for (entry, tours) in deployments.iter().enumerate() {
        fleet.covered(tours).into_iter().for_each(|target| covering[target].push(entry));
        cost += fleet.cost(tours) * chances[entry].limit();
    }
    Ok((covering.iter().map(|entries| total(entries)).collect(), cost))
}

/// What the equilibrium that the concept picks pays the leader, if there is any.
fn by_profile(model: &Model, shares: &[Tied]) -> Option<Rational> {
    let used: Vec<usize> = (0..model.entries).filter(|&at| shares[at] != Tied::default()).collect();
    // Every payoff is taken times the shares' common denominator, which spares reducing it.
    let parts: Vec<_> = shares.iter().flat_map(|own| [own.limit(), own.slope.clone()]).collect();
    let (whole, over) = number::over_one_denominator(&parts);
    let whole: Vec<Tied> = whole
        .chunks(2)
        .map(|two| Tied::untied(two[0].clone().into(), two[1].clone().into()))
        .collect();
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
        *peak <= Some(payoff(model.staying(follower), profile) + &tolerance)
    };
    let leader = model.actions.len();
    let suspects = suspects::find(model, &parts.iter().step_by(2).collect::<Vec<_>>());
    let equilibria =
        suspects.into_iter().filter(|&profile| (0..leader).all(|f| is_content(f, profile)));
    let values = equilibria.map(|profile| payoff(leader, profile).limit());
    Some(if model.pessimistic { values.min() } else { values.max() }? / &over)
}

/// The same for independent followers, each of whom picks a reply by itself.
fn by_type(model: &Model, shares: &[Tied]) -> Rational {
    model.weights().into_iter().enumerate().fold(Rational::ZERO, |sum, (kind, weight)| {
        let payoff = |action, side| at(&model.reply(kind, action, side), shares);
        let level = (0..model.actions[kind]).map(|action| payoff(action, Side::Low)).max();
        let enough = level.unwrap_or_default() - &model.tolerance;
        let replies =
            (0..model.actions[kind]).filter(|&action| payoff(action, Side::High) >= enough);
        let values = replies.map(|action| payoff(action, Side::Leader));
        let picked = if model.pessimistic { values.min() } else { values.max() };
        sum + picked.unwrap_or_default().limit() * weight
    })
}

fn terms<'a>(function: &Affine, shares: &[Tied<'a>]) -> impl Iterator<Item = Tied<'a>> {
    function.terms.iter().map(|(index, term)| shares[*index].clone() * term)
}

fn at<'a>(function: &Affine, shares: &[Tied<'a>]) -> Tied<'a> {
    terms(function, shares).fold(function.constant.clone().into(), |sum, term| sum + term)
}

fn is_allowed(model: &Model, shares: &[Tied]) -> bool {
    let (fixed, total) = (|value: &Rational| Tied::from(value.clone()), Tied::sum(shares));
    let within = match model.game {
        Game::NormalForm(_) | Game::Bayesian(_) => {
            total == fixed(&Rational::ONE) && shares.iter().all(|s| *s >= Tied::default())
        }
        Game::Security(game) => {
            let mut targets = game.targets().iter().zip(shares);
            total <= fixed(&game.resources().into())
                && targets.all(|(t, share)| {
                    fixed(&t.min_coverage) <= *share && *share <= fixed(&t.max_coverage)
                })
        }
    };
    let holds = |constraint: Affine| {
        Tied::sum(&terms(&constraint, shares).collect::<Vec<_>>()) >= (-constraint.constant).into()
    };
    let ends = 0..2 * model.game.constraints().len();
    within && ends.filter_map(|end| model.constraint(end)).all(holds)
}
