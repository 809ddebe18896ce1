//! Games in JSON, bare or in an envelope.
//!
//! The scanner is our own because serde_json rounds a whole number past 64 bits before a visitor
//! sees it, unless every number goes through a string.

mod draft;
mod payoffs;
mod scanner;
mod security;
mod values;
mod write;

use std::fmt::Display;

use serde_json::{Map, Value};

use self::draft::Draft;
use self::scanner::Scanner;
pub(super) use self::write::describe;
pub use self::write::write_json;
use super::{Limits, ReadOptions, Request};
use crate::game::{Game, InputError, Numbers};

const ENVELOPE: [&str; 3] = ["game", "options", "labels"];

/// Reads a game or an envelope. Which of the two it is shows only from its fields.
pub(super) fn read(text: &str, settings: &ReadOptions) -> Result<Request, InputError> {
    let mut scanner = Scanner::new(text, &settings.limits);
    let (mut bare, mut wrapped) = (Draft::default(), None);
    let (mut options, mut labels) = (Map::new(), None);
    let seen = scanner.fields(&[&ENVELOPE[..], &draft::FIELDS].concat(), |scanner, field| {
        match field {
            "game" => wrapped = Some(Draft::read(scanner)?),
            "options" => match scanner.small_value()? {
                Value::Object(fields) => options = fields,
                _ => return Err(InputError::new("invalid_option", "options must be an object")),
            },
            "labels" => labels = Some(scanner.small_value()?),
            _ => bare.read_field(scanner, field)?,
        }
        Ok(())
    })?;
    scanner.finish()?;
    let outer = seen.iter().find(|field| ENVELOPE.contains(field));
    let inner = seen.iter().find(|field| !ENVELOPE.contains(field));
    let misplaced = |field: &str, advice: &str| {
        Err(InputError::new("unknown_field", format!("unknown field {field:?}{advice}")))
            .within(field)
    };
    let game = match (wrapped, outer, inner) {
        (Some(_), _, Some(field)) => return misplaced(field, " here: it belongs inside \"game\""),
        (None, Some(field), Some(_)) => {
            return misplaced(field, &format!(" in a game: write {{\"game\": …, {field:?}: …}}"));
        }
        (None, Some(_), None) => return Err(missing("game")),
        (Some(draft), ..) => draft.build(settings).map_err(|error| match error.place {
            Some(_) => error_within(error, "game"),
            None => error,
        })?,
        (None, None, _) => bare.build(settings)?,
    };
    Ok(Request { game, options, labels })
}

/// Joins what [`describe`] wrote with the payoffs that it left out.
pub(super) fn restore(description: &str, payoffs: Numbers) -> Result<Game, InputError> {
    let settings = ReadOptions { limits: Limits::NONE, ..ReadOptions::default() };
    let draft = Draft::read(&mut Scanner::new(description, &settings.limits))?;
    draft.with_payoffs(payoffs).build(&settings)
}

fn missing(field: &str) -> InputError {
    InputError::new("missing_field", format!("the field {field:?} is missing"))
        .at(format!("/{field}"))
}

/// Builds an error's JSON pointer on the way out, so that reading pays nothing for it.
pub(super) trait Within {
    /// Says that the fault lies under this key or index. A line and column stay as they are.
    fn within(self, segment: impl Display) -> Self;
}

impl<T> Within for Result<T, InputError> {
    #[inline]
    fn within(self, segment: impl Display) -> Self {
        self.map_err(|error| error_within(error, segment))
    }
}

#[cold]
fn error_within(error: InputError, segment: impl Display) -> InputError {
    let rest = error.place.as_deref().unwrap_or("");
    if !rest.is_empty() && !rest.starts_with('/') {
        return error;
    }
    let segment: String = segment.to_string().chars().take(200).collect();
    let place = format!("/{}{rest}", segment.replace('~', "~0").replace('/', "~1"));
    error.at(place)
}
