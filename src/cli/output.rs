//! Writing to the terminal, a pipe or a file.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use serde::Serialize;

use super::Failure;
use crate::Warning;

const WIDEST_COLUMN: usize = 48;

/// Writes to a file, or to standard output for none or `-`. A reader that leaves early is no fault.
pub(super) fn write(
    path: Option<&Path>,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let path = path.filter(|path| *path != Path::new("-"));
    let name = path.map_or("standard output".into(), Path::to_string_lossy);
    let message = |error: io::Error| format!("cannot write {name}: {error}");
    let sink: Box<dyn Write> = match path {
        Some(path) => Box::new(File::create(path).map_err(|error| Failure::Input(message(error)))?),
        None => Box::new(io::stdout().lock()),
    };
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    match content(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::Other(message(error))),
        _ => Ok(()),
    }
}

/// Prints a value as JSON.
pub(super) fn json(value: &impl Serialize) -> Result<(), Failure> {
    write(None, |out| {
        serde_json::to_writer_pretty(&mut *out, value)?;
        writeln!(out)
    })
}

/// Prints a line on standard error. If that is closed there is nobody left to tell.
pub(super) fn note(message: impl Display) {
    let lines: Vec<String> = message.to_string().lines().map(printable).collect();
    let _ = writeln!(io::stderr(), "{}", lines.join("\n"));
}

pub(super) fn warnings(warnings: &[Warning]) {
    warnings.iter().for_each(|own| note(format_args!("warning: {}", printable(&own.message))));
}

/// A user's text with everything escaped that could move the cursor or reorder the line.
pub(super) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || reorders {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Writes indented rows of a name and a value, with the values in one column.
pub(super) fn table(
    out: &mut dyn Write,
    rows: impl Iterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
) -> io::Result<()> {
    columns(out, rows.map(|(name, value)| [name.as_ref().to_owned(), value.as_ref().to_owned()]))
}

/// Writes indented rows of cells. A very long cell does not widen its column.
pub(super) fn columns<const N: usize>(
    out: &mut dyn Write,
    rows: impl Iterator<Item = [String; N]>,
) -> io::Result<()> {
    let rows: Vec<_> = rows.map(|row| row.map(|cell| printable(&cell))).collect();
    let widths: [usize; N] = std::array::from_fn(|column| {
        let widest = rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        if column + 1 == N { 0 } else { widest.min(WIDEST_COLUMN) }
    });
    for row in &rows {
        row.iter().zip(widths).try_for_each(|(cell, width)| write!(out, "  {cell:width$}"))?;
        writeln!(out)?;
    }
    Ok(())
}
