//! Bytes to games and back.
//!
//! [`read`] takes any supported file, and tells its format by its content.

mod gamut;
mod json;
mod limits;
mod lists;
mod literal;
pub(crate) mod nfg;
pub(crate) mod npy;
mod overrides;
pub(crate) mod sheet;
mod stored;
mod strategy;
pub(crate) mod table;
pub(crate) mod text;

use serde_json::{Map, Value};

pub use json::write_json;
pub use limits::Limits;
pub use nfg::write_nfg;
pub use npy::write_npy;
pub use sheet::{write_csv, write_samples_csv};
pub use stored::{decode, encode};
pub use strategy::read_strategy;

use crate::game::{Game, InputError};

pub(crate) const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];
pub(crate) const ZSTD_MAGIC: &[u8] = &[0x28, 0xb5, 0x2f, 0xfd];

/// What a caller adds to a file, or changes in it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The leader of a normal-form game, by index or by name.
    pub leader: Option<String>,
    /// The resources of a security game. A CSV of targets needs it.
    pub resources: Option<usize>,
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
}

impl Request {
    fn bare(game: impl Into<Game>) -> Self {
        Self { game: game.into(), options: Map::new(), labels: None }
    }
}

/// Reads JSON, Gambit's `.nfg`, GAMUT's default output, NumPy's `.npy` or a CSV of targets.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Request, InputError> {
    if bytes.starts_with(npy::MAGIC) {
        return Ok(Request::bare(overrides::apply(npy::read(bytes, &options.limits)?, options)?));
    }
    refuse_containers(bytes)?;
    let text = text::decode(bytes)?;
    let start = text.trim_start();
    if start.starts_with('{') {
        return json::read(&text, options);
    }
    if start.is_empty() {
        return Err(unknown_format("the input is empty"));
    }
    read_lines(&text, options).map(Request::bare).map_err(|mut error| {
        if error.code != "unknown_format" && error.place.is_some() && !text.contains(['\n', '\r']) {
            error.message +=
                "; the input has no line ends: curl's -d drops them, --data-binary does not";
        }
        error
    })
}

/// Reads the text formats other than JSON.
fn read_lines(text: &str, options: &ReadOptions) -> Result<Game, InputError> {
    let start = text.trim_start();
    let table = if nfg::recognises(start) {
        nfg::read(text, &options.limits)?
    } else if gamut::recognises(start) {
        gamut::read(text, &options.limits)?
    } else if let Some(layout) = sheet::Layout::find(text) {
        return Ok(sheet::read(text, &layout, options)?.into());
    } else {
        return Err(unknown_format(diagnose(start)).at(text::place(text, text.len() - start.len())));
    };
    Ok(overrides::apply(table, options)?.into())
}

fn unknown_format(message: &str) -> InputError {
    InputError::new("unknown_format", message)
}

fn write_failed(error: std::io::Error) -> InputError {
    InputError::new("write_failed", error.to_string())
}

/// Names the binary files that people send by mistake.
fn refuse_containers(bytes: &[u8]) -> Result<(), InputError> {
    let advice = match bytes {
        _ if bytes.starts_with(GZIP_MAGIC) => {
            "this is gzip: unpack it, or send it with Content-Encoding: gzip"
        }
        _ if bytes.starts_with(ZSTD_MAGIC) => {
            "this is zstd: unpack it, or send it with Content-Encoding: zstd"
        }
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            "this is a workbook or an archive: save the sheet as CSV, or the array with numpy.save"
        }
        _ => return Ok(()),
    };
    Err(unknown_format(advice))
}

/// The most useful thing to say about text in no known format.
fn diagnose(start: &str) -> &'static str {
    if start.starts_with('[') {
        "a JSON game is an object: put a list of payoffs in {\"payoffs\": …}"
    } else if start.starts_with("EFG") {
        "this is a game in extensive form: export it from Gambit as .nfg"
    } else if start.starts_with("//") || start.starts_with("/*") {
        "JSON cannot hold comments"
    } else {
        "this is not a JSON object, a Gambit .nfg, GAMUT output, a NumPy .npy, or a CSV of targets \
         with a header such as name,covered,uncovered,attacker covered,attacker uncovered"
    }
}
