//! The command line. Not part of the library's stable interface.

use std::process::ExitCode;

use clap::Parser;

/// Which mixed strategy to commit to when followers answer with a pure Nash equilibrium.
#[derive(Parser)]
#[command(name = "firstmover", version)]
struct Arguments {}

/// Runs the command named on the command line.
pub fn run() -> ExitCode {
    Arguments::parse();
    ExitCode::SUCCESS
}
