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
    }
}
