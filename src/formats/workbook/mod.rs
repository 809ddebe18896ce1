//! Workbooks of Excel (`.xlsx`) and OpenDocument (`.ods`), as a grid for each sheet.

mod cells;
mod muted;
mod ods;
mod xlsx;

use std::fmt::Display;
use std::io::{Cursor, Read};

use zip::ZipArchive;

pub(super) use self::muted::{Muted, warn_of_muted};
use super::Limits;
use super::grid::Grid;
use super::limits::at_most;
use super::text::quoted;
use crate::error::InputError;

const MAX_PARTS: usize = 10_000;
const MAX_SHEETS: usize = 1_000;

/// The parts that tell the two kinds of workbook from other archives.
const XLSX_PART: &str = "xl/workbook.xml";
const ODS_PART: &str = "content.xml";

/// The parts that calamine holds whole, and about how many bytes it takes for each of their tags.
const HELD_PARTS: [(&str, usize); 2] = [("xl/styles", 512), ("sharedstrings", 24)];

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// Whether this is a workbook. Names are not packed, so one that was cut short is still known.
pub(crate) fn recognises(bytes: &[u8]) -> bool {
    let mentions = |text: &str| memchr::memmem::find(bytes, text.as_bytes()).is_some();
    bytes.starts_with(b"PK\x03\x04")
        && match ZipArchive::new(Cursor::new(bytes)) {
            Ok(archive) => has(&archive, XLSX_PART) || has(&archive, ODS_PART),
            Err(_) => ["xl/worksheets/", XLSX_PART, "opendocument"].into_iter().any(mentions),
        }
}

/// The sheets that hold anything, in the workbook's order.
pub(super) fn read(bytes: &[u8], limits: &Limits) -> Result<Vec<Grid>, InputError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    admit(&mut archive, limits)?;
    let mut sheets = if has(&archive, XLSX_PART) {
        xlsx::read(bytes, &mut archive, limits)?
    } else {
        ods::read(bytes, &mut archive, limits)?
    };
    sheets.retain(|sheet| sheet.height() > 0);
    if sheets.is_empty() {
        return Err(InputError::new("invalid_workbook", "every sheet of the workbook is empty"));
    }
    Ok(sheets)
}

/// The index of the sheet with this name, in any case.
pub(super) fn find(sheets: &[Grid], name: &str) -> Result<usize, InputError> {
    let plain = |name: &str| name.trim().to_lowercase();
    let is_named = |sheet: &Grid| sheet.name.as_deref().map(plain) == Some(plain(name));
    sheets.iter().position(is_named).ok_or_else(|| {
        let message = format!(
            "the workbook has no sheet {} that holds anything; it has {}",
            quoted(name),
            names(sheets)
        );
        InputError::new("invalid_option", message).at("sheet")
    })
}

/// The names of sheets, for a message.
pub(super) fn names<'a>(sheets: impl IntoIterator<Item = &'a Grid>) -> String {
    super::text::listed(sheets.into_iter().filter_map(|sheet| sheet.name.as_deref()).map(quoted))
}

fn has(archive: &Archive, part: &str) -> bool {
    archive.index_for_name(part).is_some()
}

/// The most that a workbook may unpack to. Its text is held twice while it is read.
fn most_unpacked(limits: &Limits) -> usize {
    limits.fraction_bytes / 2
}

/// Unpacks each part into nothing, since the sizes that an archive declares may be false.
fn admit(archive: &mut Archive, limits: &Limits) -> Result<(), InputError> {
    at_most(archive.len(), MAX_PARTS, "parts in the workbook")?;
    let (mut unpacked, mut buffer) = (0, vec![0; 1 << 16]);
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        let held = HELD_PARTS.iter().find(|(word, _)| name.contains(word));
        loop {
            limits.effort.proceed()?;
            let bytes = part.read(&mut buffer).map_err(damaged)?;
            if bytes == 0 {
                break;
            }
            let tags = memchr::memchr_iter(b'<', &buffer[..bytes]);
            unpacked += bytes + held.map_or(0, |(_, each)| each * tags.count());
            at_most(unpacked, most_unpacked(limits), "bytes in the unpacked workbook")?;
        }
    }
    Ok(())
}

fn damaged(cause: impl Display) -> InputError {
    let message = format!(
        "the workbook cannot be read: {}; save it again as .xlsx, .ods or CSV, without a password",
        quoted(&cause.to_string())
    );
    InputError::new("invalid_workbook", message)
}
