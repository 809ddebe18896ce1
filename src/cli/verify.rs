//! `firstmover verify`.

use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use super::input::{self, GameFile};
use super::{Failure, output};

#[derive(Args)]
pub(super) struct Arguments {
    /// Print what is proved as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    game: GameFile,
    /// The proof, from `solve --certificate` or from the API; - is standard input
    certificate: PathBuf,
}

pub(super) fn run(arguments: Arguments) -> Result<(), Failure> {
    let path = &arguments.certificate;
    if path == Path::new("-") && *path == arguments.game.path {
        return Err(Failure::input("the game and the certificate cannot both be standard input"));
    }
    let certificate = input::open(path)?;
    let game = arguments.game.read()?.game;
    // The bar follows the bytes as they are checked, and shows only on a terminal.
    let size = std::fs::metadata(path).ok().map(|file| file.len()).filter(|&bytes| bytes > 0);
    let bar = size.map_or_else(ProgressBar::new_spinner, |bytes| {
        let style = ProgressStyle::with_template("checking {wide_bar} {percent}%, {eta} left");
        ProgressBar::new(bytes).with_style(style.expect("the template is valid"))
    });
    let checked = crate::verify(&game, bar.wrap_read(certificate));
    bar.finish_and_clear();
    let verified = checked.map_err(|error| {
        let message = format!("{} is refused: {error}", input::name(path));
        match error.code {
            "wrong_game" | "invalid_certificate" => Failure::Other(message),
            _ => Failure::Input(message),
        }
    })?;
    if arguments.json {
        output::json(&verified)
    } else {
        output::write(None, |out| writeln!(out, "The certificate is valid. {verified}"))
    }
}
