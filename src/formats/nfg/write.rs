//! Writing an `.nfg` file with labels and a list of payoffs.

use std::io::{self, BufWriter, Write};

use super::LEADER_COMMENT;
use crate::formats::table::{Transposed, plain_table};
use crate::formats::{literal, write_failed};
use crate::game::{Game, InputError, NormalForm};

/// Writes a normal-form game that has no constraints; the format can hold no other.
///
/// A failure of `out` has the code `write_failed`.
pub fn write_nfg(game: &Game, out: impl Write) -> Result<(), InputError> {
    write(plain_table(game, "nfg")?, out).map_err(write_failed)
}

/// Writes a game's table, names and leader.
pub(crate) fn write(game: &NormalForm, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    let (players, payoffs) = (game.players(), game.payoffs());
    let names = labels(players.iter().map(|player| &player.name));
    writeln!(out, "NFG 1 R {} {names}\n{{", label(game.title().unwrap_or("")))?;
    for player in players {
        writeln!(out, "{}", labels(player.actions.iter()))?;
    }
    writeln!(out, "}}")?;
    if game.leader() + 1 != players.len() {
        writeln!(out, "\"{LEADER_COMMENT}{}\"", game.leader())?;
    }
    let profiles = payoffs.len() / players.len();
    for profile in Transposed::new(game.shape().into_iter().rev()) {
        for player in 0..players.len() {
            out.write_all(if player == 0 { b"\n" } else { b" " })?;
            literal::write(&mut out, payoffs, player * profiles + profile, "")?;
        }
    }
    writeln!(out)?;
    out.flush()
}

fn label(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn labels<'a>(texts: impl Iterator<Item = &'a String>) -> String {
    format!("{{ {} }}", texts.map(|text| label(text)).collect::<Vec<_>>().join(" "))
}
