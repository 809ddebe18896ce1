//! How each kind of further sheet is known: by its name, or by its headings.

use crate::formats::grid::Grid;
use crate::formats::words;

/// The header is among this many rows.
const SEARCHED_ROWS: usize = 20;

/// The units of a route's length, each in its spellings.
const MEASURES: [&str; 7] = [
    "m metres meters",
    "km kilometres kilometers",
    "mi miles",
    "nm nmi",
    "s sec seconds",
    "min mins minutes",
    "h hr hrs hours",
];

/// What a kind of sheet is called, and what it has.
pub(super) struct Form {
    pub(super) holds: &'static str,
    /// Words for it in a sheet's name.
    pub(super) names: &'static str,
    /// For each field its headings, with `|` between them. The first is the field's name.
    pub(super) fields: &'static [&'static str],
    /// The headings that tell it where its name does not: one from each entry.
    pub(super) telling: &'static [&'static str],
    /// Whether a sheet of this name may also be just for people to read.
    pub(super) may_be_prose: bool,
}

/// Which of the [`MEASURES`] a heading ends in.
pub(super) fn measure(heading: &str) -> Option<usize> {
    let last = words::split(heading).pop()?.lower;
    MEASURES.iter().position(|spellings| words::among(spellings, &last))
}

fn is_one_of(headings: &str, heading: &str) -> bool {
    let measured = heading.rsplit_once(['(', '[']).filter(|(_, unit)| measure(unit).is_some());
    let heading = measured.map_or(heading, |(stem, _)| stem);
    let plain = words::plain(&words::without_unit(heading).0);
    headings.split('|').any(|known| known == plain)
}

impl Form {
    pub(super) fn is_named(&self, sheet: &Grid) -> bool {
        let name = words::plain(sheet.name.as_deref().unwrap_or(""));
        let mut telling = name.split(' ').filter(|word| !words::among("of patrol coverage", word));
        telling.clone().next().is_some() && telling.all(|word| words::among(self.names, word))
    }

    pub(super) fn fits(&self, sheet: &Grid) -> bool {
        let has = |row, headings| sheet.row(row).take(100).any(|cell| is_one_of(headings, cell));
        let mut rows = 0..sheet.height().min(SEARCHED_ROWS);
        rows.any(|row| self.telling.iter().all(|headings| has(row, headings)))
    }

    /// Whether a sheet with this name or these headings is to be read, or else refused.
    pub(super) fn is_meant(&self, sheet: &Grid) -> bool {
        !self.may_be_prose || self.header(sheet).1 > 1
    }

    /// The row with the most known headings, and their number.
    pub(super) fn header(&self, sheet: &Grid) -> (usize, usize) {
        let known =
            |row| sheet.row(row).take(100).filter(|cell| self.field(cell).is_some()).count();
        let rows = (0..sheet.height().min(SEARCHED_ROWS)).rev().map(|row| (row, known(row)));
        rows.max_by_key(|&(_, known)| known).unwrap_or_default()
    }

    pub(super) fn field(&self, heading: &str) -> Option<&'static str> {
        self.fields.iter().find(|headings| is_one_of(headings, heading))?.split('|').next()
    }
}
