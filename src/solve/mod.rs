//! One entry for every method.

mod admission;
mod bnb;
mod climb;
mod incumbent;
mod monitor;
mod options;
#[cfg(feature = "paper")]
mod paper;
mod polish;
mod region;
mod report;
mod run;
mod solution;

pub use admission::check;
pub use monitor::{Monitor, Progress};
pub use options::{Concept, Method, Options};
#[cfg(feature = "paper")]
pub use paper::export_model;
pub use solution::{ExactResult, Names, Proof, Solution, Stats, Termination, Warning};

use std::time::Instant;

use crate::game::{Game, InputError, View};
use run::Run;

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
    let options = check(game, options, monitor)?;
    let view = View::new(game, &options.follower_tolerance.0);
    let run = Run::new(game, &view, &options, monitor, started);
    match options.method {
        Method::Bnb => Ok(bnb::solve(&run)),
        #[cfg(feature = "paper")]
        _ => paper::solve(&run),
        #[cfg(not(feature = "paper"))]
        _ => {
            let message = "this build lacks the paper's methods: enable the feature `paper`";
            Err(InputError::new("unsupported", message).at("/options/method").into())
        }
    }
}
