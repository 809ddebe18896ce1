//! The command line. Not part of the library's stable interface.

mod deployments;
mod evaluate;
mod export;
mod failure;
mod figures;
mod followers;
mod generate;
mod input;
mod live;
mod options;
mod output;
mod report;
mod samples;
mod solve;
mod strategy;
mod units;
mod verify;

#[cfg(feature = "server")]
mod backup;
#[cfg(feature = "server")]
mod maintenance;
#[cfg(feature = "server")]
mod migrate;
#[cfg(feature = "server")]
mod process;
#[cfg(feature = "server")]
mod restore;
#[cfg(feature = "server")]
mod serve;
#[cfg(feature = "server")]
mod worker;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::Failure;

/// Plans patrols and solves Stackelberg games, exactly: which mixed strategy to commit to when
/// followers answer with a pure Nash equilibrium.
#[derive(Parser)]
#[command(name = "firstmover", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run the HTTP API and a pool of workers
    #[cfg(feature = "server")]
    Serve(Box<serve::Arguments>),
    /// Run a pool of workers for a service
    #[cfg(feature = "server")]
    Worker(worker::Arguments),
    /// Find the leader's best commitment
    Solve(solve::Arguments),
    /// Say what a strategy of your own is worth, at worst and at best
    Evaluate(evaluate::Arguments),
    /// Draw actions or patrols from a strategy
    Samples(samples::Arguments),
    /// Check a certificate against a game, without trusting the solver
    Verify(verify::Arguments),
    /// Write a seeded game of a benchmark family
    Generate(generate::Arguments),
    /// Write a game in another format, or as a model for another solver
    Export(export::Arguments),
    /// Write every job of a service to a file
    #[cfg(feature = "server")]
    Backup(backup::Arguments),
    /// Read a backup into a database that has no jobs
    #[cfg(feature = "server")]
    Restore(restore::Arguments),
    /// Create or upgrade the service's tables
    #[cfg(feature = "server")]
    Migrate(migrate::Arguments),
}

/// Runs the command named on the command line.
pub fn run() -> ExitCode {
    let outcome = match Arguments::parse().command {
        #[cfg(feature = "server")]
        Command::Serve(arguments) => serve::run(*arguments),
        #[cfg(feature = "server")]
        Command::Worker(arguments) => worker::run(arguments),
        Command::Solve(arguments) => solve::run(arguments),
        Command::Evaluate(arguments) => evaluate::run(arguments),
        Command::Samples(arguments) => samples::run(arguments),
        Command::Verify(arguments) => verify::run(arguments),
        Command::Generate(arguments) => generate::run(arguments),
        Command::Export(arguments) => export::run(arguments),
        #[cfg(feature = "server")]
        Command::Backup(arguments) => backup::run(arguments),
        #[cfg(feature = "server")]
        Command::Restore(arguments) => restore::run(arguments),
        #[cfg(feature = "server")]
        Command::Migrate(arguments) => migrate::run(arguments),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
