//! `firstmover solve`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;

use super::input::{self, GameFile};
use super::live::Live;
use super::options::OptionFlags;
use super::{Failure, output, report};
use crate::{Game, Options, Solution, formats};

#[derive(Args)]
pub(super) struct Arguments {
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Print the coverage, or the leader's strategy, as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Write a proof of the result to this file, for `verify`
    #[arg(long, value_name = "PATH")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    game: GameFile,
    #[command(flatten)]
    options: OptionFlags,
    #[command(flatten)]
    live: Live,
}

pub(super) fn run(arguments: Arguments) -> Result<(), Failure> {
    if let Some(path) = &arguments.certificate {
        check_destination(path, &arguments.game.path)?;
    }
    let started = Instant::now();
    let request = arguments.game.read_quietly()?;
    let read_seconds = started.elapsed().as_secs_f64();
    let mut options = arguments.options.over(&request.options)?;
    if options.certificate && arguments.certificate.is_none() {
        output::note("note: the file asks for a certificate; give --certificate PATH to keep one");
    }
    options.certificate = arguments.certificate.is_some();
    // Someone who is watching can stop a long solve of a misread file. A pipe gets all or nothing.
    let watched = !arguments.json && !arguments.csv && io::stdout().is_terminal();
    if watched {
        output::write(None, |out| report::preface(out, &request))?;
    } else {
        input::describe(&request.reading);
    }
    let mut solution = arguments.live.solve(&request.game, &options)?;
    solution.stats.read_seconds = read_seconds;

    // Each of the two is written even if the other fails.
    let kept = match (&arguments.certificate, &solution.certificate) {
        (None, _) => Ok(()),
        (Some(path), Some(proof)) => output::write(Some(path), |out| out.write_all(proof)),
        (Some(_), None) => Err(Failure::other("no certificate was kept: see the warnings")),
    };
    let printed = if arguments.json {
        solution.warnings.splice(..0, request.reading.warnings);
        output::json(&solution)
    } else if arguments.csv {
        solution.warnings.splice(..0, request.reading.warnings);
        print_csv(&request.game, &options, &solution)
    } else {
        output::write(None, |out| {
            if !watched {
                report::preface(out, &request)?;
            }
            report::solution(out, &request.game, &options, &solution)
        })
    };
    printed.and(kept)
}

/// A sheet has no room for the verdict and the warnings, so they go to standard error.
fn print_csv(game: &Game, options: &Options, solution: &Solution) -> Result<(), Failure> {
    let verdict = report::verdict(options, solution);
    let Some(strategy) = &solution.strategy else {
        return Err(Failure::other(format!("there is no strategy to write. {verdict}")));
    };
    output::note(format_args!("note: {verdict}"));
    output::warnings(&solution.warnings);
    output::write(None, |out| formats::write_coverage_csv(game, strategy, out))
}

/// Catches the likely slips before a long solve, not after it.
fn check_destination(path: &Path, game: &Path) -> Result<(), Failure> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let fault = if path == Path::new("-") || path.is_dir() {
        "it must be a file"
    } else if folder.is_some_and(|folder| !folder.is_dir()) {
        "its folder does not exist"
    } else if path.canonicalize().is_ok_and(|path| game.canonicalize().ok() == Some(path)) {
        "that is the game's own file"
    } else {
        return Ok(());
    };
    Err(Failure::input(format!("cannot write the certificate to {}: {fault}", path.display())))
}
