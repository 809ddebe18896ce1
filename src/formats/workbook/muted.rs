//! Rows and columns that a workbook hides or strikes through.
//!
//! That may mean "leave this out", or only "this is in the way". So they are read, with a warning.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::formats::Reading;
use crate::formats::grid::Grid;
use crate::formats::text::{listed, quoted};

/// Numbers, as ranges that come in rising order.
#[derive(Clone, Default)]
pub(super) struct Runs(Vec<Range<usize>>);

impl Runs {
    pub(super) fn add(&mut self, run: Range<usize>) {
        match self.0.last_mut() {
            Some(last) if run.start <= last.end => last.end = last.end.max(run.end),
            _ => self.0.push(run),
        }
    }

    pub(super) fn contains(&self, number: usize) -> bool {
        let at = self.0.partition_point(|run| run.end <= number);
        self.0.get(at).is_some_and(|run| run.start <= number)
    }
}

/// What one sheet hides or strikes through. Both count from 0, blank ones included.
#[derive(Clone, Default)]
pub(in crate::formats) struct Muted {
    /// One cell that is struck through is enough for its row.
    pub(super) rows: Runs,
    pub(super) columns: Runs,
}

/// Warns of those that hold anything, on a sheet that was read.
pub(in crate::formats) fn warn_of_muted(sheet: &Grid, reading: &mut Reading) {
    let filled = |row| sheet.row(row).enumerate().filter(|(_, text)| !text.is_empty());
    let mut columns = BTreeMap::new();
    for (column, text) in (0..sheet.height()).flat_map(filled) {
        if sheet.muted.columns.contains(column) {
            columns.entry(column).or_insert(text);
        }
    }
    let rows = (0..sheet.height()).filter(|&row| sheet.muted.rows.contains(sheet.line(row) - 1));
    let rows = rows.filter_map(|row| Some(("row", sheet.line(row), filled(row).next()?.1)));
    let columns = columns.into_iter().map(|(column, text)| ("column", column + 1, text));
    let shown = |(kind, number, start)| format!("{kind} {number} ({})", quoted(start));
    let found = listed(rows.chain(columns).map(shown));
    if !found.is_empty() {
        let message = format!(
            "on the sheet {}, these are hidden or struck through, which does not leave them out: \
             {found}; delete those that should not count",
            super::names([sheet])
        );
        reading.warn("hidden_cells", message);
    }
}
