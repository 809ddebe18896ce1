//! What a reader tells its user beside the game.

use serde::{Deserialize, Serialize};

use super::text::{listed, quoted};
use crate::error::Warning;
use crate::game::Game;

/// A description, or a list of warnings, stops at this many entries, whatever the size of the file.
const MAX_ENTRIES: usize = 50;

/// An entry is cut at this many bytes.
const MAX_LENGTH: usize = 2_000;

/// How a file was understood.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Reading {
    /// Sentences for a person: first the game's size and its leader, then where its payoffs stood.
    pub description: Vec<String>,
    /// What is valid as it stands, and may not be what was meant.
    pub warnings: Vec<Warning>,
}

impl Reading {
    /// Adds a sentence to the description, with its capital and its full stop.
    pub(super) fn say(&mut self, sentence: impl Into<String>) {
        if self.description.len() < MAX_ENTRIES {
            self.description.push(fit(sentence.into()));
        }
    }

    /// Adds a warning, which is worded like the message of an error.
    pub(super) fn warn(&mut self, code: &str, message: impl Into<String>) {
        // The first of its kind is always kept, so that one kind cannot crowd out another.
        if self.warnings.len() < MAX_ENTRIES || self.warnings.iter().all(|old| old.code != code) {
            self.warnings.push(Warning::new(code, fit(message.into())));
        }
    }

    /// Starts the description with what the game itself shows.
    pub(crate) fn of(mut self, game: &Game) -> Self {
        self.description.insert(0, fit(outline(game)));
        self
    }
}

/// Cuts a text to length, and drops the one character that a database cannot hold.
fn fit(mut text: String) -> String {
    if text.len() > MAX_LENGTH {
        text.truncate(text.floor_char_boundary(MAX_LENGTH));
        text.push('…');
    }
    text.replace('\0', "")
}

fn outline(game: &Game) -> String {
    match game {
        Game::NormalForm(table) => {
            let shape: Vec<String> = table.shape().iter().map(usize::to_string).collect();
            let side = match (shape.len(), table.leader()) {
                (2, 0) => ", who picks the row",
                (2, _) => ", who picks the column",
                _ => "",
            };
            let (players, leader) = (shape.len(), quoted(game.leader_name()));
            format!(
                "Read {players} players with {} actions. The leader is {leader}{side}.",
                shape.join(" × ")
            )
        }
        Game::Security(security) => format!(
            "Read {} and {}: {}.",
            counted(security.targets().len(), "target"),
            counted(security.attackers().len(), "attacker"),
            listed(security.attackers().iter().map(|attacker| quoted(&attacker.name)))
        ),
        Game::Bayesian(bayesian) => format!(
            "Read a leader with {} and {} of follower: {}.",
            counted(bayesian.actions().len(), "action"),
            counted(bayesian.types().len(), "type"),
            listed(bayesian.types().iter().map(|kind| {
                format!("{} with {}", quoted(&kind.name), counted(kind.actions.len(), "action"))
            }))
        ),
    }
}

/// A count with its noun, such as `1 row` or `3 rows`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
