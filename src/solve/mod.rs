//! One entry for every method: check, choose a search by the structure of the game, conclude.

mod admission;
mod feasibility;
mod listed;
mod monitor;
mod options;
#[cfg(feature = "paper")]
mod paper;
mod patrols;
mod plain;
mod plans;
mod run;
mod search;
mod solution;
mod types;

pub use monitor::{Monitor, Progress};
pub use options::{Concept, Method, Options};
#[cfg(feature = "paper")]
pub use paper::export_model;
#[cfg(all(feature = "paper", feature = "server"))]
pub(crate) use paper::export_model_until;
#[cfg(feature = "cli")]
pub(crate) use plans::Plan;
pub use plans::{
    evaluate, evaluate_deployments, evaluate_deployments_with, evaluate_with, sample,
    sample_deployments, sample_with,
};
#[cfg(feature = "server")]
pub(crate) use run::gap_between;
pub use solution::{ExactResult, Names, Proof, Solution, Stats, Termination};

use std::time::Instant;

use crate::error::InputError;
use crate::game::Game;
use crate::halt::{Halt, Halted, uninterrupted};
use crate::view::{Listed, Types};
use listed::Sweep;
use run::{Request, Run};

/// Why a solve gave no result. Reaching a limit is not one of these: see [`Termination`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The game or the options cannot be used.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A method on HiGHS met numbers that its tolerances cannot resolve.
    #[error("{0}")]
    Numerical(String),
}

/// Solves a game.
pub fn solve(game: &Game, options: &Options) -> Result<Solution, SolveError> {
    solve_with(game, options, &Monitor::default())
}

/// Solves a game, reporting to a monitor that can also stop it.
pub fn solve_with(
    game: &Game,
    options: &Options,
    monitor: &Monitor,
) -> Result<Solution, SolveError> {
    let started = Instant::now();
    by_method(game, &check(game, options, monitor)?, monitor, started)
}

/// Like [`solve_with`], for a game whose constraints an earlier [`check`] has found can hold.
#[cfg(feature = "server")]
pub(crate) fn solve_admitted(
    game: &Game,
    options: &Options,
    monitor: &Monitor,
) -> Result<Solution, SolveError> {
    let started = Instant::now();
    check_limits(game, options, monitor)?;
    by_method(game, &admission::with_alpha(game, options), monitor, started)
}

fn by_method(
    game: &Game,
    options: &Options,
    monitor: &Monitor,
    started: Instant,
) -> Result<Solution, SolveError> {
    let plain_plan = &|| plain::plan(game, options, monitor, started, by_structure);
    let request = Request { game, options, monitor, started, plain_plan };
    match options.method {
        Method::Bnb => Ok(by_structure(request)),
        _ => paper::solve(&Run::new(request, &Listed::new(game, &options.follower_tolerance.0))),
    }
}

/// Solves by the quickest of the exact methods that can take the game.
fn by_structure(request: Request) -> Solution {
    let (game, tolerance) = (request.game, &request.options.follower_tolerance.0);
    if game.fleet().is_some() && game.has_independent_followers() {
        patrols::solve(&Run::new(request, &Types::new(game, tolerance)))
    } else if game.fleet().is_some() {
        patrols::solve(&Run::new(request, &Listed::new(game, tolerance)))
    } else if Sweep::may_take(game, request.options)
        && let Some(solution) = listed::sweep(&Run::new(request, &Listed::new(game, tolerance)))
    {
        solution
    } else if game.has_independent_followers() {
        types::solve(&Run::new(request, &Types::new(game, tolerance)))
    } else {
        listed::solve(request)
    }
}

/// Refuses what [`solve_with`] would refuse, without solving, and fills in the default `alpha`.
pub fn check(game: &Game, options: &Options, monitor: &Monitor) -> Result<Options, InputError> {
    uninterrupted(|halt| check_until(game, options, monitor, halt))
}

/// Like [`check`], unless it is halted first.
pub(crate) fn check_until(
    game: &Game,
    options: &Options,
    monitor: &Monitor,
    halt: Halt,
) -> Result<Result<Options, InputError>, Halted> {
    match check_limits(game, options, monitor) {
        Ok(()) => admission::admit(game, options, halt),
        Err(error) => Ok(Err(error)),
    }
}

/// The checks that are quick, and whose outcome may differ from one build or monitor to another.
fn check_limits(game: &Game, options: &Options, monitor: &Monitor) -> Result<(), InputError> {
    options.validate().and_then(|()| game.check_size()).and_then(|()| match options.method {
        Method::Bnb => Ok(()),
        _ => paper::check(game, options, monitor),
    })
}

/// Stands in for the paper's methods in a build without them.
#[cfg(not(feature = "paper"))]
mod paper {
    use super::{Game, InputError, Monitor, Options, Run, Solution, SolveError};

    pub fn check(_: &Game, _: &Options, _: &Monitor) -> Result<(), InputError> {
        Ok(())
    }

    pub fn solve(_: &Run) -> Result<Solution, SolveError> {
        let message = "this build lacks the paper's methods: enable the feature `paper`";
        Err(InputError::new("unsupported", message).at("/options/method").into())
    }
}
