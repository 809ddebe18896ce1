//! Bytes to games and back.
//!
//! [`read`] takes any supported file, and tells its format by its content.

mod captions;
pub(crate) mod deployments;
mod doubts;
mod effort;
mod foreign;
mod gam;
mod gamut;
mod gbt;
mod grid;
mod json;
mod limits;
mod lists;
mod literal;
mod matrix;
pub(crate) mod nfg;
pub(crate) mod npy;
mod npz;
mod orientation;
mod overrides;
pub(crate) mod packing;
mod pointer;
mod reading;
mod revision;
mod roster;
pub(crate) mod sheet;
mod sides;
mod stored;
mod strategy;
#[cfg(feature = "server")]
mod submission;
pub(crate) mod sums;
pub(crate) mod table;
pub(crate) mod text;
mod types;
mod words;
pub(crate) mod workbook;

use serde_json::{Map, Value};

pub use deployments::read_deployments;
#[cfg(feature = "server")]
pub(crate) use effort::Effort;
pub use json::write_json;
#[cfg(feature = "server")]
pub(crate) use json::{Envelope, Extras, Patch, Subject, Webhook, read_batch};
pub use limits::Limits;
pub use nfg::write_nfg;
pub use npy::write_npy;
#[cfg(feature = "cli")]
pub(crate) use overrides::WHOLE_RESOURCES;
pub use packing::unpack;
pub use reading::Reading;
#[cfg(feature = "cli")]
pub(crate) use reading::counted;
#[cfg(feature = "server")]
pub(crate) use revision::patched;
pub use revision::revise;
pub use sheet::{write_coverage_csv, write_csv, write_samples_csv};
pub use stored::{decode, encode};
pub use strategy::read_strategy;
#[cfg(feature = "server")]
pub(crate) use strategy::read_strategy_within;
#[cfg(feature = "server")]
pub(crate) use submission::{read_envelope, read_submission};

use crate::error::InputError;
use crate::game::{Game, NormalForm};
use overrides::Lead;

/// What a caller adds to a file, or changes in it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The leader of a normal-form game, by index or by name.
    pub leader: Option<String>,
    /// The resources of a security game. A CSV of targets needs it.
    pub resources: Option<usize>,
    /// The sheet of a workbook to read, by name. Without it, the sheets' content decides.
    pub sheet: Option<String>,
    /// What the columns of a sheet of targets hold, where their headings do not tell:
    /// `Loss=defender uncovered, Site=name`, or the same as a JSON object.
    pub columns: Option<String>,
    /// The largest input to accept.
    pub limits: Limits,
}

/// A game, with whatever came beside it in a `{"game", "options", "labels"}` envelope.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// The game.
    pub game: Game,
    /// Options for [`Options::set`](crate::Options::set), not yet checked.
    pub options: Map<String, Value>,
    /// The caller's labels, not yet checked.
    pub labels: Option<Value>,
    /// What the file was taken to say, and what in it may be a mistake.
    pub reading: Reading,
}

impl Request {
    fn bare(game: impl Into<Game>) -> Self {
        Self { game: game.into(), options: Map::new(), labels: None, reading: Reading::default() }
    }
}

/// Reads JSON, a sheet of targets, a matrix, types in text, or a file of Gambit, GAMUT, GameTracer or
/// NumPy.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Request, InputError> {
    let mut reading = Reading::default();
    let request = read_any(bytes, options, &mut reading)?;
    overrides::refuse_unused(bytes, &request.game, options)?;
    Ok(Request { reading: reading.concluded(&request.game), ..request })
}

impl Reading {
    /// Adds what the game itself shows, whatever its file was like.
    pub(crate) fn concluded(mut self, game: &Game) -> Self {
        if let Game::Security(game) = game {
            doubts::warn_of_reversals(game, &mut self);
        }
        self.of(game)
    }
}

fn read_any(
    bytes: &[u8],
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<Request, InputError> {
    let limits = &options.limits;
    if bytes.starts_with(npy::MAGIC) {
        let (table, lead) = npy::read(bytes, limits, reading)?;
        return overrides::settle(table, lead, options, reading).map(Request::bare);
    }
    if npz::recognises(bytes) {
        let table = npz::read(bytes, limits, reading)?;
        return overrides::settle(table, Lead::First, options, reading).map(Request::bare);
    }
    if workbook::recognises(bytes) {
        let sheets = workbook::read(bytes, limits)?;
        let read = |reading: &mut Reading| matrix::read_workbook(&sheets, options, reading);
        let table = match sheet::read_workbook(&sheets, options, reading) {
            Ok(Some(game)) => return Ok(Request::bare(game)),
            Ok(None) => read(reading)?.game,
            Err(error) => {
                matrix::instead_of_targets(options, reading, |said| read(said).ok()).ok_or(error)?
            }
        };
        return overrides::settle(table, Lead::First, options, reading).map(Request::bare);
    }
    foreign::refuse_binary(bytes)?;
    let text = text::decode(bytes)?;
    let start = text.trim_start();
    if start.starts_with('{') {
        return json::read(&text, options, reading)
            .map_err(|error| foreign::explain_json(&text, error));
    }
    if json::list::recognises(start) {
        let table = read_list(&text, limits, reading)?;
        return overrides::settle(table, Lead::First, options, reading).map(Request::bare);
    }
    if start.is_empty() {
        return Err(foreign::unknown("the input is empty"));
    }
    read_lines(&text, options, reading).map(Request::bare).map_err(|mut error| {
        if error.code != "unknown_format" && error.place.is_some() && !text.contains(['\n', '\r']) {
            error.message +=
                "; the input has no line ends: curl's -d drops them, --data-binary does not";
        }
        error
    })
}

/// Reads a JSON list, or else arrays as NumPy prints them.
fn read_list(text: &str, limits: &Limits, reading: &mut Reading) -> Result<NormalForm, InputError> {
    let error = match json::list::read(text, limits, reading) {
        Err(error) if error.code == "invalid_json" => error,
        result => return result,
    };
    match matrix::read_arrays(text, limits, reading) {
        Some(Ok(matrix)) => Ok(matrix.game),
        Some(Err(fault)) if fault.code != "unknown_format" => Err(fault),
        _ => Err(foreign::explain_list(text, error)),
    }
}

/// Reads the text formats other than JSON.
fn read_lines(
    text: &str,
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<Game, InputError> {
    let (start, limits) = (text.trim_start(), &options.limits);
    let (table, lead) = if nfg::recognises(start) {
        let (table, is_named) = nfg::read(text, limits)?;
        (table, if is_named { Lead::Named } else { Lead::Last })
    } else if gamut::recognises(start) {
        (gamut::read(text, limits)?, Lead::Last)
    } else if gbt::recognises(start) {
        let (table, is_named) = gbt::read(text, limits)?;
        (table, if is_named { Lead::Named } else { Lead::First })
    } else if let Some(layout) = sheet::Layout::find(text, options) {
        let error = match sheet::read(text, &layout, options, reading) {
            Ok(game) => return Ok(game.into()),
            Err(error) => error,
        };
        let read = |said: &mut Reading| {
            let printed = matrix::read_arrays(text, limits, said);
            printed.or_else(|| matrix::read_text(text, limits, said))?.ok()
        };
        (matrix::instead_of_targets(options, reading, read).ok_or(error)?, Lead::First)
    } else if types::recognises(text) {
        overrides::refuse_for_bayesian(options)?;
        return Ok(types::read(text, limits, reading)?.into());
    } else {
        foreign::refuse_text(text)?;
        (read_numbers(text, limits, reading)?, Lead::First)
    };
    Ok(overrides::settle(table, lead, options, reading)?.into())
}

/// Reads the formats that have no mark of their own.
fn read_numbers(
    text: &str,
    limits: &Limits,
    reading: &mut Reading,
) -> Result<NormalForm, InputError> {
    if gam::recognises(text) {
        reading.say("The file is in GameTracer's format.");
        return gam::read(text, limits);
    }
    if let Some(printed) = matrix::read_arrays(text, limits, reading) {
        return printed.map(|matrix| matrix.game);
    }
    foreign::refuse_code(text)?;
    let matrix =
        matrix::read_text(text, limits, reading).ok_or_else(|| foreign::unrecognised(text))?;
    matrix.map(|matrix| matrix.game).or_else(|error| {
        // GameTracer itself takes no notice of line ends.
        let table = gam::read(text, limits).or(Err(error))?;
        let message = "this is no matrix, and is read as a GameTracer file, which its numbers fit; \
                       put the number of players on a line of its own to say so";
        reading.warn("ambiguous_layout", message);
        Ok(table)
    })
}

fn write_failed(error: std::io::Error) -> InputError {
    InputError::new("write_failed", error.to_string())
}
