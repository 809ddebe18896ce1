//! A game that is nothing but nested lists of payoffs.

use std::borrow::Cow;

use super::payoffs::{self, Payoffs};
use super::scanner::Scanner;
use crate::error::InputError;
use crate::formats::{Limits, Reading, foreign, table};
use crate::game::NormalForm;

/// Whether this starts with a list of lists or of objects, and not with a cell such as `[3, 2]`.
pub(in crate::formats) fn recognises(start: &str) -> bool {
    start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['[', '{', ']']))
}

pub(in crate::formats) fn read(
    text: &str,
    limits: &Limits,
    reading: &mut Reading,
) -> Result<NormalForm, InputError> {
    if text.trim_start()[1..].trim_start().starts_with('{') {
        let message = "this is a list of objects, and a JSON game is one object: a security game is \
                       {\"resources\": 1, \"targets\": [{\"name\", \"covered\", \"uncovered\"}, …], \
                       \"attackers\": [{\"covered\": […], \"uncovered\": […]}]}, or a sheet with a \
                       row for each target";
        return Err(foreign::unknown(message).at("/0"));
    }
    // Python prints cells as tuples, which leave no doubt about what the innermost lists are.
    let has_tuples =
        text.trim_start_matches(|c: char| c == '[' || c.is_whitespace()).starts_with('(');
    let text =
        if has_tuples { text.replace('(', "[").replace(')', "]").into() } else { Cow::from(text) };
    let mut scanner = Scanner::new(&text, limits);
    let Payoffs { shape: sizes, numbers } = payoffs::read_lists(&mut scanner)?;
    scanner.finish()?;
    let players = sizes.len() - 1;
    let (shape, numbers) = if players == 1 && !has_tuples {
        limits.table(&sizes)?;
        (&sizes[..], table::zero_sum(&numbers, limits, reading)?)
    } else if sizes[0] == players && !has_tuples {
        if sizes[players] == players {
            let message = "the outer list is taken to hold a table for each player, though its \
                           shape also fits rows of cells with a payoff for each; write such cells \
                           in parentheses, as in [[(3, 2), (6, 0)], …]";
            reading.warn("ambiguous_layout", message);
        }
        reading.say("The outer list holds a table for each player.");
        (&sizes[1..], numbers)
    } else if sizes[players] == players {
        reading.say("Each innermost list holds a payoff for each player.");
        (&sizes[..players], table::by_player(&numbers, players))
    } else {
        let message = format!(
            "lists of the shape {sizes:?} are no game: they need a table for each of {players} \
             players, or {players} payoffs in each innermost list"
        );
        return Err(InputError::new("invalid_game", message).at("/0"));
    };
    limits.table(shape)?;
    NormalForm::from_shape(shape, numbers)
}
