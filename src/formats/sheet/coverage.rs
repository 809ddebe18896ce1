//! A result's strategy as a sheet.

use std::io::{self, Write};

use super::cell::guarded;
use super::write::{POSITION, position, write_rows};
use crate::game::Game;

/// Writes a row for each target with its coverage, or for each action with its probability.
///
/// Targets with a position also get `longitude` and `latitude`, for drawing a map. A name that a
/// spreadsheet would run as a formula gets an apostrophe before it.
pub fn write_coverage_csv(game: &Game, strategy: &[f64], out: impl Write) -> io::Result<()> {
    let (mut header, positions) = match game {
        Game::Security(game) => {
            (vec!["target", "coverage"], game.targets().iter().map(|t| t.position).collect())
        }
        _ => (vec!["action", "probability"], Vec::new()),
    };
    let has_positions = positions.iter().any(Option::is_some);
    if has_positions {
        header.extend(POSITION);
    }
    let names = game.strategy_names();
    let rows = names.iter().zip(strategy).enumerate().map(|(index, (name, share))| {
        let mut row = vec![guarded(name).into_owned(), share.to_string()];
        if has_positions {
            row.extend(position(positions[index]));
        }
        row
    });
    write_rows(out, [header.into_iter().map(String::from).collect()].into_iter().chain(rows))
}
