//! CSV as spreadsheets save it: targets in and out, and samples out.

mod cell;
mod header;
mod read;
mod write;

pub(super) use header::Layout;
pub(super) use read::read;
#[cfg(feature = "cli")]
pub(crate) use write::{check, write};
pub use write::{write_csv, write_samples_csv};

use crate::game::InputError;

fn fault(message: impl Into<String>) -> InputError {
    InputError::new("invalid_csv", message)
}

/// Reads rows of any width, with no special first row.
fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes())
}
