//! A strategy of the caller's own, from JSON.

use serde_json::Value;

use super::effort::Effort;
use super::lists::{List, Names};
use super::pointer::Within;
use super::{Limits, literal};
use crate::error::InputError;
use crate::game::Game;
use crate::number::{self, Rational};

/// Reads a list with a share for each action or target, or an object keyed by their names.
///
/// A name that the object leaves out gets 0. The shares are checked by whoever uses them.
pub fn read_strategy(game: &Game, strategy: &Value) -> Result<Vec<Rational>, InputError> {
    read_strategy_within(game, strategy, &Effort::UNBOUNDED)
}

/// Like [`read_strategy`], with a bound on the work.
pub(crate) fn read_strategy_within(
    game: &Game,
    strategy: &Value,
    effort: &Effort,
) -> Result<Vec<Rational>, InputError> {
    let shares = list(strategy, &limits(effort)).and_then(|list| {
        let kind = if matches!(game, Game::Security(_)) { "target" } else { "action" };
        Names::new(kind, &game.strategy_names()).arrange(list, |_| Some(Rational::ZERO))
    });
    shares.map_err(|error| InputError { code: "invalid_strategy", ..error }).within("strategy")
}

/// The solver's own exact strategies can be far longer than any number in a game.
pub(super) fn limits(effort: &Effort) -> Limits {
    Limits { number_length: 100_000, effort: effort.clone(), ..Limits::default() }
}

fn list(strategy: &Value, limits: &Limits) -> Result<List, InputError> {
    match strategy {
        Value::Array(shares) => (shares.iter().enumerate())
            .map(|(index, value)| share(value, limits).within(index))
            .collect::<Result<_, _>>()
            .map(List::Ordered),
        Value::Object(shares) => (shares.iter())
            .map(|(name, value)| Ok((name.clone(), share(value, limits).within(name)?)))
            .collect::<Result<_, _>>()
            .map(List::Keyed),
        _ => Err(fault("a strategy is a list of numbers, or an object keyed by name")),
    }
}

pub(super) fn share(value: &Value, limits: &Limits) -> Result<Rational, InputError> {
    limits.effort.proceed()?;
    match (value.as_str(), value.as_f64()) {
        (Some(text), _) => literal::parse(text, limits),
        (_, Some(double)) => Ok(number::decimal(double)),
        _ => Err(fault("expected a number, or a string such as \"1/3\"")),
    }
}

pub(super) fn fault(message: &str) -> InputError {
    InputError::new("invalid_strategy", message)
}
