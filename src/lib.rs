//! Exact leader-follower equilibria.
//!
//! A leader commits to a mixed strategy, and the followers answer with a pure Nash equilibrium.
//! [`solve`] finds the supremum of what the leader gets when that equilibrium is the worst one for
//! it (or the best), says whether a strategy attains it, and gives one to play.

mod error;
mod halt;
mod vector;

mod number;

mod game;

mod view;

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
mod webhook;

#[cfg(feature = "server")]
mod page;

#[cfg(feature = "server")]
mod api;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use certificate::{Verified, verify};
pub use error::{InputError, Warning};
pub use game::{
    Attacker, Bayesian, Constraint, Duties, Edge, FollowerType, Game, Interaction, NormalForm,
    Player, Resource, Routes, Schedule, Security, Target,
};
pub use number::{Exact, Numbers, Rational};
#[cfg(feature = "paper")]
pub use solve::export_model;
pub use solve::{
    Concept, ExactResult, Method, Monitor, Names, Options, Progress, Proof, Solution, SolveError,
    Stats, Termination, check, evaluate, evaluate_deployments, evaluate_deployments_with,
    evaluate_with, sample, sample_deployments, sample_with, solve, solve_with,
};
pub use view::{Assignment, Deployment, Equilibrium, Evaluation, Prospect, Samples};
