//! One entry for every method.

mod monitor;
mod options;
mod solution;

pub use monitor::{Monitor, Progress};
pub use options::{Concept, Method, Options};
pub use solution::{ExactResult, Names, Proof, Solution, Stats, Termination, Warning};

use crate::game::{Game, InputError};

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

/// Refuses what [`solve_with`] would refuse, without solving, and fills in the default `alpha`.
pub fn check(game: &Game, options: &Options, monitor: &Monitor) -> Result<Options, InputError> {
    let _ = (game, monitor);
    options.validate()?;
    Ok(options.clone())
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
    check(game, options, monitor)?;
    Err(InputError::new("unsupported", "the search is not built yet").into())
}
