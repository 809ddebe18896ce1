//! A grid seen with a row for each target, whichever way it was laid out.

use std::ops::Range;

use super::cell;
use crate::formats::grid::Grid;
use crate::formats::text::quoted;

/// A grid as it stands, or with its rows as columns.
#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    pub(super) grid: &'a Grid,
    pub(super) is_transposed: bool,
    pub(super) height: usize,
}

impl<'a> Table<'a> {
    pub(super) fn new(grid: &'a Grid, is_transposed: bool) -> Self {
        let widest = || (0..grid.height()).map(|row| grid.width(row)).max().unwrap_or(0);
        Self { grid, is_transposed, height: if is_transposed { widest() } else { grid.height() } }
    }

    pub(super) fn width(&self, row: usize) -> usize {
        if self.is_transposed { self.grid.height() } else { self.grid.width(row) }
    }

    pub(super) fn cell(&self, row: usize, column: usize) -> &'a str {
        if self.is_transposed { self.grid.cell(column, row) } else { self.grid.cell(row, column) }
    }

    pub(super) fn row(self, row: usize) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    /// The cells of a row that hold anything.
    pub(super) fn filled(self, row: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.row(row).filter(|cell| !cell.is_empty())
    }

    /// Whether a column has a number in any of these rows.
    pub(super) fn has_numbers(&self, column: usize, rows: Range<usize>) -> bool {
        (rows.start..rows.end.min(self.height)).any(|row| cell::is_number(self.cell(row, column)))
    }

    /// Whether a separator too many or too few would shift the cells of a row.
    pub(super) fn can_shift(&self) -> bool {
        !self.is_transposed && self.grid.name.is_none()
    }

    pub(super) fn after_blank(&self, row: usize) -> bool {
        !self.is_transposed && self.grid.after_blank(row)
    }

    /// What the file calls the cells below one heading.
    pub(super) fn column_word(&self) -> &'static str {
        if self.is_transposed { "row" } else { "column" }
    }

    pub(super) fn place(&self, row: usize) -> String {
        match (&self.grid.name, self.is_transposed) {
            (_, false) => self.grid.place(row),
            (Some(name), true) => format!("sheet {}, column {}", quoted(name), row + 1),
            (None, true) => format!("column {}", row + 1),
        }
    }

    /// The place of a cell, whose column has this heading.
    pub(super) fn place_of(&self, row: usize, column: usize, heading: &str) -> String {
        if self.is_transposed {
            format!("{}, cell {}", self.grid.place(column), row + 1)
        } else {
            format!("{}, column {}", self.grid.place(row), quoted(heading))
        }
    }
}
