//! Whose payoffs a table holds, going by its name.

use super::Reading;
use super::text::quoted;

const ROW_WORDS: [&str; 14] = [
    "row", "rows", "leader", "defender", "def", "first", "a", "r", "i", "1", "p1", "u1", "player1",
    "l",
];
const COLUMN_WORDS: [&str; 16] = [
    "column", "columns", "col", "cols", "follower", "attacker", "att", "second", "b", "c", "ii",
    "2", "p2", "u2", "player2", "f",
];

/// One of two players.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Row,
    Column,
}

impl Side {
    /// The side that a name such as `B`, `row_payoffs` or `Player 2` is about.
    pub(super) fn of(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        let has = |words: &[&str]| {
            name.split(|c: char| !c.is_alphanumeric()).any(|word| words.contains(&word))
        };
        match (has(&ROW_WORDS), has(&COLUMN_WORDS)) {
            (true, false) => Some(Self::Row),
            (false, true) => Some(Self::Column),
            _ => None,
        }
    }
}

/// Whether the names of two tables put the row player's second, which earns a warning.
pub(super) fn are_swapped([first, second]: &[String; 2], reading: &mut Reading) -> bool {
    let swapped = (Side::of(first), Side::of(second)) == (Some(Side::Column), Some(Side::Row));
    if swapped {
        let message = format!(
            "the payoffs of {} are taken as the row player's, though those of {} come first",
            quoted(second),
            quoted(first)
        );
        reading.warn("player_order", message);
    }
    swapped
}
