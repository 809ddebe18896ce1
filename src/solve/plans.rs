//! Evaluating a caller's plan and drawing from it. With kinds of resource, a bare coverage must first
//! be realised as a lottery, which takes a search.

use super::Monitor;
use super::patrols::{self, Unmet};
use crate::error::InputError;
use crate::game::Game;
use crate::halt::{Halt, Halted, uninterrupted};
use crate::number::Rational;
use crate::view::deployment::{self, Stated};
use crate::view::{Approach, Deployment, Evaluation, Polytope, Samples, evaluation, samples};

/// What the leader plays, as a caller states it.
pub(crate) enum Plan {
    Shares(Vec<Rational>),
    Deployments(Vec<Stated>),
}

/// Finds the followers' equilibria under `strategy`, exactly.
///
/// A strategy that misses its total by no more than rounding is scaled to meet it. With kinds of
/// resource, the coverage is realised at the least cost, and refused if no lottery gives it.
pub fn evaluate(
    game: &Game,
    strategy: &[Rational],
    follower_tolerance: &Rational,
) -> Result<Evaluation, InputError> {
    let plan = Plan::Shares(strategy.to_vec());
    uninterrupted(|halt| plan.evaluate(game, follower_tolerance, halt))
}

/// Like [`evaluate`], for a lottery over deployments.
pub fn evaluate_deployments(
    game: &Game,
    deployments: &[Deployment],
    follower_tolerance: &Rational,
) -> Result<Evaluation, InputError> {
    let plan = Plan::Deployments(Stated::all(deployments)?);
    uninterrupted(|halt| plan.evaluate(game, follower_tolerance, halt))
}

/// Draws `count` actions, or deployments of at most `resources` distinct targets.
///
/// In each draw, the chance of an action or a target is exactly its share of `strategy`. Without a
/// seed, the generator is ChaCha20 keyed by the operating system. With kinds of resource, the
/// coverage is first realised as in [`evaluate`].
pub fn sample(
    game: &Game,
    strategy: &[Rational],
    count: usize,
    seed: Option<u64>,
) -> Result<Samples, InputError> {
    uninterrupted(|halt| Plan::Shares(strategy.to_vec()).sample(game, count, seed, halt))
}

/// Like [`sample`], for a lottery over deployments. The draws are a roster.
pub fn sample_deployments(
    game: &Game,
    deployments: &[Deployment],
    count: usize,
    seed: Option<u64>,
) -> Result<Samples, InputError> {
    let plan = Plan::Deployments(Stated::all(deployments)?);
    uninterrupted(|halt| plan.sample(game, count, seed, halt))
}

/// Like [`evaluate`]. Cancelling the monitor makes it fail with the code `cancelled`.
pub fn evaluate_with(
    game: &Game,
    strategy: &[Rational],
    follower_tolerance: &Rational,
    monitor: &Monitor,
) -> Result<Evaluation, InputError> {
    let plan = Plan::Shares(strategy.to_vec());
    until_cancelled(monitor, |halt| plan.evaluate(game, follower_tolerance, halt))
}

/// Like [`evaluate_deployments`], and cancelled as [`evaluate_with`] is.
pub fn evaluate_deployments_with(
    game: &Game,
    deployments: &[Deployment],
    follower_tolerance: &Rational,
    monitor: &Monitor,
) -> Result<Evaluation, InputError> {
    let plan = Plan::Deployments(Stated::all(deployments)?);
    until_cancelled(monitor, |halt| plan.evaluate(game, follower_tolerance, halt))
}

/// Like [`sample`], and cancelled as [`evaluate_with`] is.
pub fn sample_with(
    game: &Game,
    strategy: &[Rational],
    count: usize,
    seed: Option<u64>,
    monitor: &Monitor,
) -> Result<Samples, InputError> {
    until_cancelled(monitor, |halt| Plan::Shares(strategy.to_vec()).sample(game, count, seed, halt))
}

fn until_cancelled<T>(
    monitor: &Monitor,
    work: impl FnOnce(Halt) -> Result<Result<T, InputError>, Halted>,
) -> Result<T, InputError> {
    work(&|| if monitor.is_cancelled() { Err(Halted) } else { Ok(()) })
        .unwrap_or_else(|Halted| Err(InputError::new("cancelled", "the caller stopped it")))
}

impl Plan {
    pub fn evaluate(
        &self,
        game: &Game,
        tolerance: &Rational,
        halt: Halt,
    ) -> Result<Result<Evaluation, InputError>, Halted> {
        match evaluation::admit(game, tolerance).map(|()| self.resolve(game, halt)) {
            Ok(Ok(Ok(plan))) => evaluation::of(game, &plan, tolerance, halt).map(Ok),
            Ok(Ok(Err(error))) | Err(error) => Ok(Err(error)),
            Ok(Err(Halted)) => Err(Halted),
        }
    }

    pub fn sample(
        &self,
        game: &Game,
        count: usize,
        seed: Option<u64>,
        halt: Halt,
    ) -> Result<Result<Samples, InputError>, Halted> {
        if let Err(error) = samples::admit(count) {
            return Ok(Err(error));
        }
        match self.resolve(game, halt)? {
            Ok(plan) => samples::draw(game, &plan, count, seed, halt),
            Err(error) => Ok(Err(error)),
        }
    }

    /// The strategy with its rounding errors corrected, and its lottery if the game needs one.
    fn resolve(&self, game: &Game, halt: Halt) -> Result<Result<Approach, InputError>, Halted> {
        let shares = match self {
            Self::Deployments(stated) => return Ok(deployment::resolve(game, stated)),
            Self::Shares(shares) => evaluation::normalised(&Polytope::new(game), shares),
        };
        let (Game::Security(game), Ok(coverage), Some(_)) = (game, &shares, game.fleet()) else {
            return Ok(shares.map(Approach::at));
        };
        Ok(patrols::realise(game, coverage, halt)?.map_err(|unmet| {
            let (target, side) = match unmet {
                Unmet::Floor(target) => (target, "much"),
                Unmet::Cap(target) => (target, "little"),
                Unmet::Constraint(_) => unreachable!("a coverage is realised without constraints"),
            };
            let message = format!(
                "no lottery over deployments gives this coverage: with the rest as it is, {:?} \
                 cannot be covered so {side}",
                game.targets()[target].name
            );
            InputError::new("invalid_strategy", message).at(format!("/strategy/{target}"))
        }))
    }
}
