//! Exact leader-follower equilibria.
//!
//! A leader commits to a mixed strategy, and the followers answer with a pure Nash equilibrium.
//! [`solve`] finds the supremum of what the leader gets when that equilibrium is the worst one for
//! it (or the best), says whether a strategy attains it, and gives one to play.

mod halt;
mod vector;

mod game;

pub mod formats;

pub mod generate;

mod certificate;
mod lp;

mod solve;

#[cfg(feature = "server")]
mod store;

#[cfg(feature = "server")]
mod worker;

#[cfg(feature = "server")]
mod api;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use certificate::{Verified, verify};
pub use game::{
    Attacker, Constraint, Equilibrium, Evaluation, Exact, Game, InputError, Interaction,
    NormalForm, Numbers, Player, Rational, Samples, Security, Target, evaluate, sample,
};
#[cfg(feature = "paper")]
pub use solve::export_model;
pub use solve::{
    Concept, ExactResult, Method, Monitor, Names, Options, Progress, Proof, Solution, SolveError,
    Stats, Termination, Warning, check, solve, solve_with,
};
