//! Games in JSON, bare or in an envelope.
//!
//! The scanner is our own because serde_json rounds a whole number past 64 bits before a visitor
//! sees it, unless every number goes through a string.

mod bayesian;
mod draft;
mod envelope;
mod interval;
pub(super) mod list;
mod patch;
mod payoffs;
mod resources;
mod scanner;
mod security;
mod values;
mod write;

use self::draft::Draft;
pub(crate) use self::envelope::Subject;
pub(super) use self::envelope::read as read_envelope;
#[cfg(feature = "server")]
pub(crate) use self::envelope::{Envelope, Extras, Webhook, read_batch};
pub(crate) use self::patch::{Patch, Room};
use self::scanner::Scanner;
pub(super) use self::write::describe;
pub use self::write::write_json;
use super::pointer::Within;
use super::{Limits, ReadOptions, Reading, Request};
use crate::error::InputError;
use crate::game::Game;
use crate::number::Numbers;

/// Reads a game or an envelope, for a caller that has no jobs.
pub(super) fn read(
    text: &str,
    settings: &ReadOptions,
    reading: &mut Reading,
) -> Result<Request, InputError> {
    let envelope::Envelope { subject, extras } = read_envelope(text, settings)?;
    let Subject::Game(game, said) = subject else {
        let message =
            "only the service has jobs to revise; here, give the game and its patch as files";
        return Err(InputError::new("unsupported", message).at("/from"));
    };
    *reading = said;
    if extras.webhook.is_some() {
        reading.warn("webhook_ignored", "only the service calls webhooks");
    }
    Ok(Request { options: extras.options, labels: extras.labels, ..Request::bare(*game) })
}

/// Reads a game that cannot be in an envelope, and places its faults as if it were.
pub(super) fn read_game(text: &str, settings: &ReadOptions) -> Result<Game, InputError> {
    let draft = Draft::read(&mut Scanner::new(text, &settings.limits)).within("game")?;
    draft.build(settings).map_err(envelope::in_game)
}

pub(super) fn read_patch(text: &str, limits: &Limits) -> Result<Patch, InputError> {
    let mut scanner = Scanner::new(text, limits);
    let patch = Patch::read(&mut scanner).within("patch")?;
    scanner.finish().map(|()| patch)
}

/// Joins what [`describe`] wrote with the payoffs that it left out.
pub(super) fn restore(description: &str, payoffs: Numbers) -> Result<Game, InputError> {
    let settings = ReadOptions { limits: Limits::NONE, ..ReadOptions::default() };
    let draft = Draft::read(&mut Scanner::new(description, &settings.limits))?;
    draft.with_payoffs(payoffs).build(&settings)
}

/// Checks that each of the `needed` fields is among those `given`.
fn require(given: &[&str], needed: &[&str]) -> Result<(), InputError> {
    needed.iter().find(|field| !given.contains(field)).map_or(Ok(()), |field| Err(missing(field)))
}

fn missing(field: &str) -> InputError {
    InputError::new("missing_field", format!("the field {field:?} is missing"))
        .at(format!("/{field}"))
}
