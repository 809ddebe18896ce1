//! The error for input that cannot be used, and the warning for what deserves a second look.

use std::fmt;

use serde::{Deserialize, Serialize};

/// What is wrong with a game, an option or a strategy, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputError {
    /// A stable name for the kind of fault, such as `invalid_game`.
    pub code: &'static str,
    /// The cause, for a person.
    pub message: String,
    /// A JSON pointer, or a line and column.
    pub place: Option<String>,
}

impl InputError {
    pub(crate) fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), place: None }
    }

    /// A game that makes no sense, with the JSON pointer of the fault.
    pub(crate) fn game(place: impl Into<String>, message: impl Into<String>) -> Self {
        Self::new("invalid_game", message).at(place)
    }

    pub(crate) fn at(mut self, place: impl Into<String>) -> Self {
        self.place = Some(place.into());
        self
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some(place) => write!(formatter, "{} (at {place})", self.message),
            None => formatter.write_str(&self.message),
        }
    }
}

impl std::error::Error for InputError {}

/// Something that the user of a result should know.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Warning {
    /// A stable name, such as `knife_edge`.
    pub code: String,
    /// The same for a person.
    pub message: String,
}

impl Warning {
    pub(crate) fn new(code: &str, message: impl Into<String>) -> Self {
        Self { code: code.to_owned(), message: message.into() }
    }
}
