//! `firstmover export`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::input::GameFile;
use super::{Failure, output};
use crate::formats::table::plain_table;
use crate::formats::{self, nfg, npy, sheet};

#[derive(Args)]
pub(super) struct Arguments {
    /// What to write
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    /// Write to this file, not to standard output
    #[arg(long, short, value_name = "PATH")]
    output: Option<PathBuf>,
    /// For restricted-milp: the bound on the dual variables [default: 100]
    #[cfg(feature = "paper")]
    #[arg(long, value_name = "NUMBER", allow_negative_numbers = true)]
    big_m: Option<String>,
    /// For a model: followers ignore gains up to this [default: 0]
    #[cfg(feature = "paper")]
    #[arg(long, value_name = "NUMBER", allow_negative_numbers = true)]
    follower_tolerance: Option<String>,
    #[command(flatten)]
    game: GameFile,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Any game
    Json,
    /// Gambit's format, for a normal-form game without constraints
    Nfg,
    /// The payoffs alone, as a NumPy array of doubles
    Npy,
    /// A sheet of targets, for a security game with plain, independent attackers
    Csv,
    /// The paper's single-level QCQP, in LP format
    #[cfg(feature = "paper")]
    Qcqp,
    /// The paper's restricted MILP, in LP format
    #[cfg(feature = "paper")]
    RestrictedMilp,
}

/// Each format is checked before the output is opened, so a refusal overwrites nothing.
pub(super) fn run(arguments: Arguments) -> Result<(), Failure> {
    let request = arguments.game.read()?;
    let (game, path) = (&request.game, arguments.output.as_deref());
    match arguments.to {
        Format::Json => output::write(path, |out| formats::write_json(game, out)),
        Format::Nfg => {
            let game = plain_table(game, "nfg")?;
            output::write(path, |out| nfg::write(game, out))
        }
        Format::Npy => {
            let game = npy::check(game)?;
            if path.is_none() && io::stdout().is_terminal() {
                return Err(Failure::input("npy is binary: give --output, or redirect it"));
            }
            if game.leader() + 1 != game.players().len() {
                output::note(format_args!("note: read it back with --leader {}", game.leader()));
            }
            output::write(path, |out| npy::write(game, out))
        }
        Format::Csv => {
            let game = sheet::check(game)?;
            output::note(format_args!("note: read it back with --resources {}", game.resources()));
            output::write(path, |out| sheet::write(game, out))
        }
        #[cfg(feature = "paper")]
        Format::Qcqp => write_model(&arguments, &request, crate::Method::Qcqp),
        #[cfg(feature = "paper")]
        Format::RestrictedMilp => write_model(&arguments, &request, crate::Method::RestrictedMilp),
    }
}

#[cfg(feature = "paper")]
fn write_model(
    arguments: &Arguments,
    request: &formats::Request,
    method: crate::Method,
) -> Result<(), Failure> {
    let flags =
        [("big_m", &arguments.big_m), ("follower_tolerance", &arguments.follower_tolerance)];
    let options = crate::Options { method, ..super::options::merge(&request.options, &flags)? };
    let model = crate::export_model(&request.game, &options, &crate::Monitor::default())?;
    output::write(arguments.output.as_deref(), |out| out.write_all(&model))
}
