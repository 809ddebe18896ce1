//! A start for a hard security game: the plan for a plainer game that is like it.

use std::time::Instant;

use super::run::Request;
use super::{Monitor, Options, Solution};
use crate::game::{Game, Interaction};
use crate::number::Exact;
use crate::view::Approach;

/// The share of the first second, or of a shorter time limit, that the plainer game may take.
const SHARE: f64 = 0.75;

/// With fewer profiles than this, attackers who share soon have a good plan of their own.
const MANY_PROFILES: usize = 20_000;

/// The plan for the game with no tolerance and each interval at its middle. If it has neither, and
/// is a large game of attackers who share, the plan for independent ones. `solve` finds it.
pub(super) fn plan(
    game: &Game,
    options: &Options,
    monitor: &Monitor,
    started: Instant,
    solve: fn(Request) -> Solution,
) -> Option<Approach> {
    let Game::Security(security) = game else { return None };
    let is_large = || game.follower_actions().into_iter().product::<usize>() >= MANY_PROFILES;
    let plainer = if !options.follower_tolerance.0.is_zero() || security.has_intervals() {
        security.without_intervals()
    } else if !game.has_independent_followers() && is_large() {
        security.clone().with_interaction(Interaction::Independent)
    } else {
        return None;
    };
    let options = Options {
        time_limit: Some(SHARE * options.time_limit.unwrap_or(1.0).min(1.0)),
        follower_tolerance: Exact::default(),
        gap: Exact::default(),
        certificate: false,
        ..options.clone()
    };
    let (game, options, monitor) = (&plainer.into(), &options, &monitor.inner());
    let plain_plan = &|| plan(game, options, monitor, started, solve);
    solve(Request { game, options, monitor, started, plain_plan });
    monitor.plan().1
}
