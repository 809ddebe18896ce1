//! Writing an `.nfg` file with labels and a list of payoffs.

use std::io::{self, BufWriter, Write};

use super::LEADER_COMMENT;
use super::names::Spelling;
use crate::error::InputError;
use crate::formats::table::{Transposed, plain_table};
use crate::formats::{literal, write_failed};
use crate::game::{Game, NormalForm};

/// Writes a normal-form game that has no constraints; the format can hold no other.
///
/// If Gambit would refuse a name, the names are percent-encoded, which [`read`](crate::formats::read)
/// undoes. A failure of `out` has the code `write_failed`.
pub fn write_nfg(game: &Game, out: impl Write) -> Result<(), InputError> {
    write(plain_table(game, "nfg")?, out).map_err(write_failed)
}

/// Writes a game's table, names and leader.
pub(crate) fn write(game: &NormalForm, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    let (players, payoffs) = (game.players(), game.payoffs());
    let spelling = Spelling::for_game(game);
    let names = labels(players.iter().map(|player| &player.name), spelling);
    writeln!(out, "NFG 1 R {} {names}\n{{", quoted(&spelling.title(game.title().unwrap_or(""))))?;
    for player in players {
        writeln!(out, "{}", labels(player.actions.iter(), spelling))?;
    }
    writeln!(out, "}}")?;
    if game.leader() + 1 != players.len() {
        writeln!(out, "\"{LEADER_COMMENT}{}\"", game.leader())?;
    }
    let (profiles, mut number) = (payoffs.len() / players.len(), Vec::new());
    for profile in Transposed::new(game.shape().into_iter().rev()) {
        for player in 0..players.len() {
            out.write_all(if player == 0 { b"\n" } else { b" " })?;
            number.clear();
            literal::write(&mut number, payoffs, player * profiles + profile, "")?;
            // Gambit refuses the sign in 1e+16.
            number.retain(|&byte| byte != b'+');
            out.write_all(&number)?;
        }
    }
    writeln!(out)?;
    out.flush()
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\\\""))
}

fn labels<'a>(names: impl Iterator<Item = &'a String>, spelling: Spelling) -> String {
    let labels: Vec<_> = names.map(|name| quoted(&spelling.name(name))).collect();
    format!("{{ {} }}", labels.join(" "))
}
