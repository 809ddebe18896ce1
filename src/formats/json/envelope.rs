//! A game or a revision, with what may stand beside it, and batches of those.

use serde_json::{Map, Value};

use super::draft::{self, Draft};
use super::patch::Patch;
use super::scanner::Scanner;
use super::{missing, require};
use crate::error::InputError;
use crate::formats::overrides::{self, Lead};
use crate::formats::pointer::{Within, error_within};
use crate::formats::{ReadOptions, Reading};
use crate::game::Game;

const FIELDS: [&str; 6] = ["game", "options", "labels", "from", "patch", "webhook"];

/// What is to be solved.
#[cfg_attr(not(feature = "server"), expect(dead_code, reason = "only the service has jobs"))]
pub(crate) enum Subject {
    Game(Box<Game>, Reading),
    /// The game of an earlier job, whose id is not yet checked, with changes.
    Revision {
        from: String,
        patch: Patch,
    },
}

/// What a job and a batch may both have. None of it is checked yet.
#[derive(Default)]
pub(crate) struct Extras {
    pub options: Map<String, Value>,
    pub labels: Option<Value>,
    pub webhook: Option<Webhook>,
}

/// Whom to tell of an ending. It has no `Debug`, so that it cannot be logged.
#[derive(Default)]
pub(crate) struct Webhook {
    pub url: String,
    pub secret: String,
}

pub(crate) struct Envelope {
    pub subject: Subject,
    pub extras: Extras,
}

impl Extras {
    fn read_field(&mut self, scanner: &mut Scanner<'_>, field: &str) -> Result<(), InputError> {
        match field {
            "options" => match scanner.small_value()? {
                Value::Object(fields) => self.options = fields,
                _ => return Err(InputError::new("invalid_option", "options must be an object")),
            },
            "labels" => self.labels = Some(scanner.small_value()?),
            _ => self.webhook = Some(read_webhook(scanner).map_err(about("invalid_webhook"))?),
        }
        Ok(())
    }
}

/// The scanner takes a value of the wrong kind for a fault in a game.
pub(super) fn about(code: &'static str) -> impl Fn(InputError) -> InputError {
    move |error| if error.code == "invalid_game" { InputError { code, ..error } } else { error }
}

fn read_webhook(scanner: &mut Scanner<'_>) -> Result<Webhook, InputError> {
    let mut webhook = Webhook::default();
    let given = scanner.fields(&["url", "secret"], |scanner, field| {
        *(if field == "url" { &mut webhook.url } else { &mut webhook.secret }) = scanner.name()?;
        Ok(())
    });
    // A syntax error quotes what it found, which may be the secret.
    let given = given.map_err(|error| match error.code {
        "invalid_json" => InputError { message: "the webhook is not valid JSON".into(), ..error },
        _ => error,
    })?;
    require(&given, &["url", "secret"]).map(|()| webhook)
}

/// Reads a game or an envelope. Which of the two it is shows only from its fields.
pub(in crate::formats) fn read(text: &str, settings: &ReadOptions) -> Result<Envelope, InputError> {
    let mut scanner = Scanner::new(text, &settings.limits);
    let (mut bare, mut wrapped) = (Draft::default(), None);
    let (mut from, mut patch, mut extras) = (None, None, Extras::default());
    let seen = scanner.fields(&[&FIELDS[..], &draft::FIELDS].concat(), |scanner, field| {
        match field {
            "game" => wrapped = Some(Draft::read(scanner)?),
            "from" => from = Some(scanner.name().map_err(about("invalid_revision"))?),
            "patch" => patch = Some(Patch::read(scanner)?),
            "options" | "labels" | "webhook" => extras.read_field(scanner, field)?,
            _ => bare.read_field(scanner, field)?,
        }
        Ok(())
    })?;
    scanner.finish()?;
    let outer = seen.iter().find(|field| FIELDS.contains(field));
    let inner = seen.iter().find(|field| !FIELDS.contains(field));
    let misplaced = |field: &str, advice: &str| {
        Err(InputError::new("unknown_field", format!("unknown field {field:?}{advice}")))
            .within(field)
    };
    let unfit = |field, message| Err(InputError::new("invalid_revision", message)).within(field);
    match (from, &wrapped, inner) {
        (Some(_), Some(_), _) => return unfit("from", "give \"game\" or \"from\", not both"),
        (Some(_), _, Some(field)) => return misplaced(field, " here: change it with \"patch\""),
        (Some(from), ..) => {
            let subject = Subject::Revision { from, patch: patch.unwrap_or_default() };
            return Ok(Envelope { subject, extras });
        }
        _ if patch.is_some() => return unfit("patch", "a patch needs \"from\", the id of a job"),
        _ => {}
    }
    let lead =
        if wrapped.as_ref().unwrap_or(&bare).has_leader() { Lead::Named } else { Lead::Last };
    let game = match (wrapped, outer, inner) {
        (Some(_), _, Some(field)) => return misplaced(field, " here: it belongs inside \"game\""),
        (None, Some(field), Some(_)) => {
            return misplaced(field, &format!(" in a game: write {{\"game\": …, {field:?}: …}}"));
        }
        (None, Some(_), None) => return Err(missing("game")),
        (Some(draft), ..) => draft.build(settings).map_err(in_game)?,
        (None, None, _) => bare.build(settings)?,
    };
    let mut reading = Reading::default();
    if let Game::NormalForm(table) = &game {
        overrides::warn_of_default(table, lead, settings, &mut reading);
    }
    Ok(Envelope { subject: Subject::Game(Box::new(game), reading), extras })
}

/// An error with no place is about the caller's settings, and not about the document.
pub(super) fn in_game(error: InputError) -> InputError {
    if error.place.is_some() { error_within(error, "game") } else { error }
}

/// Splits a batch into the text of each job, whose syntax is then sound, and what they share.
#[cfg(feature = "server")]
pub(crate) fn read_batch<'a>(
    text: &'a str,
    limits: &'a crate::formats::Limits,
    most: usize,
) -> Result<(Vec<&'a str>, Extras), InputError> {
    let mut scanner = Scanner::new(text, limits);
    let (mut jobs, mut extras) = (Vec::new(), Extras::default());
    let given = scanner.fields(&["jobs", "options", "labels", "webhook"], |scanner, field| {
        if field != "jobs" {
            return extras.read_field(scanner, field);
        }
        jobs = scanner.entries(most, "jobs in one batch", |scanner, _| match scanner.peek() {
            b'{' => scanner.raw(),
            _ => Err(scanner.mismatch("a job, as an object")),
        })?;
        Ok(())
    });
    let given = given.map_err(about("invalid_batch"))?;
    scanner.finish()?;
    require(&given, &["jobs"])?;
    if jobs.is_empty() {
        return Err(InputError::new("invalid_batch", "a batch needs at least one job").at("/jobs"));
    }
    Ok((jobs, extras))
}
