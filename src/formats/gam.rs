//! GameTracer's `.gam`: the number of players, their numbers of actions, then each one's payoffs.

use super::limits::{Limits, at_most};
use super::literal::Collector;
use super::table::Transposed;
use super::text::{self, content};
use crate::error::InputError;
use crate::game::NormalForm;

/// Whether the first line is one whole number, and that many more follow on one line or on one each.
pub(super) fn recognises(text: &str) -> bool {
    let mut lines = content(text);
    let Some(Ok(players @ 2..)) = lines.next().map(str::parse::<usize>) else { return false };
    let counts = lines.next().unwrap_or("").split_whitespace();
    counts.clone().take(players).all(|word| word.parse::<usize>().is_ok()) && counts.count() > 0
}

pub(super) fn read(text: &str, limits: &Limits) -> Result<NormalForm, InputError> {
    let mut words = content(text).flat_map(str::split_whitespace);
    let place = |word: &str| text::place(text, text::offset(text, word));
    let end = &text[text.trim_end().len()..];
    let mut whole = |what: &str| {
        let word = words.next().unwrap_or(end);
        let message = format!("expected the number of {what}, found {}", text::quoted(word));
        word.parse::<usize>().map_err(|_| fault(message).at(place(word)))
    };
    let in_header = |error: InputError| error.at(place(text.trim_start()));
    let players = whole("players")?;
    at_most(players, limits.players, "players").map_err(in_header)?;
    let shape = (0..players).map(|player| whole(&format!("actions of player {player}")));
    let shape = shape.collect::<Result<Vec<_>, _>>()?;
    let count = limits.table(&shape).map_err(in_header)?;
    let found = words.clone().count();
    if found != count {
        let message = format!(
            "as a GameTracer file, this has {players} players with {shape:?} actions, who need \
             {count} payoffs; found {found}"
        );
        return Err(fault(message).at(place(words.nth(count).unwrap_or(end))));
    }
    let mut collector = Collector::with_capacity(limits, count);
    words.try_for_each(|word| collector.push(word).map_err(|error| error.at(place(word))))?;
    // Within each player's payoffs, the first player's action varies fastest.
    let profiles = count / players;
    let table =
        |player| Transposed::new(shape.iter().copied()).map(move |at| player * profiles + at);
    NormalForm::from_shape(&shape, collector.numbers.select((0..players).flat_map(table)))
}

fn fault(message: String) -> InputError {
    InputError::new("invalid_gam", message)
}
