//! The profiles that may be equilibria at a strategy, found without valuing them all in fractions.

use std::collections::HashMap;

use super::model::{Model, Side};
use super::table::{BITS, SLACK, Table};
use crate::game::{Game, Security};
use crate::number::Rational;

/// Shares are cut to whole parts in 2 to this power.
const SHARE_BITS: usize = 60;

/// All the equilibria at a strategy, and perhaps other profiles. One that is an equilibrium just off a
/// strategy is one at the strategy too.
pub(super) fn find(model: &Model, strategy: &[&Rational]) -> Vec<usize> {
    match (&model.table, model.game) {
        (Some(table), _) => in_table(model, table, strategy),
        (_, Game::Security(game)) => in_coverage(model, game, strategy),
        _ => unreachable!("a Bayesian game is checked type by type"),
    }
}

/// Leaves out those from which a deviation gains more than the slack can explain.
fn in_table(model: &Model, table: &Table, strategy: &[&Rational]) -> Vec<usize> {
    let mut profiles: Vec<usize> = (0..model.profiles()).collect();
    let Some(tolerance) = table.in_steps(&model.tolerance) else { return profiles };
    let parts = |(corner, share): (usize, &&Rational)| {
        let parts = (share.numerator() << SHARE_BITS) / share.denominator();
        (!share.is_zero()).then(|| (corner, i64::try_from(parts).expect("a share is at most 1")))
    };
    let weights: Vec<_> = strategy.iter().enumerate().filter_map(parts).collect();
    // Each of two payoffs is off by its slack, and by less than one part for each share.
    let allowed = (i128::from(tolerance + 3 * SLACK) << SHARE_BITS)
        + ((2 * weights.len() as i128) << (BITS + 1));
    for follower in 0..model.actions.len() {
        let (mut peaks, payoff) = (HashMap::new(), |at| table.mixed(follower, at, &weights));
        profiles.retain(|&profile| {
            let reached = |action| model.deviate(profile, follower, action);
            let peak = || (0..model.actions[follower]).map(reached).map(payoff).max();
            *peaks.entry(reached(0)).or_insert_with(peak) <= Some(payoff(profile) + allowed)
        });
    }
    profiles
}

/// Of an attacker's `k` best actions when alone, `k − 1` others leave it one. So it takes no action that
/// falls short of the `k`th whether it is alone there or all are.
fn in_coverage(model: &Model, game: &Security, strategy: &[&Rational]) -> Vec<usize> {
    let (crowd, mut profiles) = (model.actions.len(), vec![0]);
    for (attacker, &actions) in model.actions.iter().enumerate() {
        let alone = |action: usize, side| {
            let line = model.reply(attacker, action, side);
            line.terms.iter().fold(line.constant, |sum, (at, slope)| sum + slope * strategy[*at])
        };
        let crowded = |action: usize| {
            let [covered, uncovered] = game.attackers()[attacker].payoffs(action, true);
            let share = *strategy.get(action)?;
            Some(share * covered + (Rational::ONE - share) * uncovered / Rational::from(crowd))
        };
        let mut lows: Vec<_> = (0..actions).map(|action| alone(action, Side::Low)).collect();
        lows.sort_by(|a, b| b.cmp(a));
        let enough = lows.get(crowd - 1).map(|assured| assured - &model.tolerance);
        let may_take =
            |&action: &usize| Some(alone(action, Side::High)).max(crowded(action)) >= enough;
        let own: Vec<usize> = (0..actions).filter(may_take).collect();
        let extended = |profile: usize| own.iter().map(move |action| profile * actions + action);
        profiles = profiles.into_iter().flat_map(extended).collect();
    }
    profiles
}
