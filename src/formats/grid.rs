//! The cells of a CSV file or of a workbook's sheet, as plain text.

use std::ops::Range;

use super::Limits;
use super::limits::at_most;
use super::sheet::cell::{self, Notation};
use super::text::{self, quoted};
use super::workbook::Muted;
use crate::error::InputError;

/// What may stand between the cells of a CSV file.
pub(super) const SEPARATORS: [u8; 4] = *b",;\t|";

/// Rows of cells. Blank rows are left out, and the others may differ in length.
#[derive(Clone, Default)]
pub(super) struct Grid {
    /// The sheet's name, if this is from a workbook.
    pub(super) name: Option<String>,
    /// Whether the workbook hides this sheet.
    pub(super) hidden: bool,
    pub(super) muted: Muted,
    separator: u8,
    /// All cells end to end, and where each of them ends.
    text: String,
    ends: Vec<usize>,
    rows: Vec<Span>,
    merged: Vec<Block>,
}

/// Some rows and some columns.
pub(super) type Block = [Range<usize>; 2];

/// Where a row is in the file, and where it ends among the cells.
#[derive(Clone)]
struct Span {
    line: u32,
    after_blank: bool,
    end: usize,
}

/// Refuses more cells than the memory allowed for a file's numbers could hold.
pub(super) fn admit_cells(cells: usize, limits: &Limits) -> Result<(), InputError> {
    at_most(cells, limits.fraction_bytes / 16, "cells")
}

impl Grid {
    /// An empty sheet of a workbook.
    pub(super) fn named(name: String, hidden: bool) -> Self {
        Self { name: Some(name), hidden, ..Self::default() }
    }

    /// Another layout of this grid. Each row comes with the one here whose place it takes.
    pub(super) fn rearranged<'a>(&self, rows: impl Iterator<Item = (usize, Vec<&'a str>)>) -> Self {
        let mut grid =
            Self { name: self.name.clone(), separator: self.separator, ..Self::default() };
        for (row, cells) in rows {
            grid.push(self.line(row), self.after_blank(row), cells);
        }
        grid
    }

    /// Splits CSV. The lines before the offset `start` are not split, and are one cell each.
    pub(super) fn from_csv(
        text: &str,
        start: usize,
        separator: u8,
        limits: &Limits,
    ) -> Result<Self, InputError> {
        // A row is split whole before it is looked at, so the count comes first.
        let cells = memchr::memchr2_iter(separator, b'\n', text.as_bytes()).count();
        admit_cells(cells, limits).map_err(|error| error.at("line 1"))?;
        let mut grid = Self { separator, ..Self::default() };
        for (index, line) in text[..start].lines().enumerate() {
            grid.push(index + 1, false, [line]);
        }
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(separator).has_headers(false).flexible(true);
        let mut reader = builder.from_reader(&text.as_bytes()[start..]);
        let mut record = csv::StringRecord::new();
        let (mut line, mut counted, mut next_line) = (1, 0, 1);
        while reader.read_record(&mut record).expect("valid text in memory, of any width") {
            limits.effort.proceed()?;
            admit_cells(grid.ends.len() + record.len(), limits)?;
            // A record's position is that of the line ends before it.
            let offset = start + record.position().map_or(0, |position| position.byte() as usize);
            let rest = text[offset..].trim_start_matches(['\r', '\n']);
            let offset = text.len() - rest.len();
            line += text::line(&text[counted..], offset - counted) - 1;
            counted = offset;
            if grid.push(line, line > next_line, &record) {
                next_line = line + text::line(record.as_slice(), record.as_slice().len());
            }
        }
        Ok(grid)
    }

    /// Adds a row unless it is blank, and tells whether it did.
    pub(super) fn push<'a>(
        &mut self,
        line: usize,
        after_blank: bool,
        cells: impl IntoIterator<Item = &'a str>,
    ) -> bool {
        let (bytes, count) = (self.text.len(), self.ends.len());
        for cell in cells {
            self.text.push_str(cell::bare(cell));
            self.ends.push(self.text.len());
        }
        if self.text.len() == bytes {
            self.ends.truncate(count);
            return false;
        }
        let line = line.try_into().unwrap_or(u32::MAX);
        self.rows.push(Span { line, after_blank, end: self.ends.len() });
        true
    }

    /// Notes that the cells on some lines, in some columns, are merged. Call it after the last row.
    pub(super) fn merge(&mut self, [lines, columns]: Block) {
        let row = |line: usize| self.rows.partition_point(|span| (span.line as usize) < line);
        let rows = row(lines.start)..row(lines.end);
        if self.rows.get(rows.start).is_some_and(|span| span.line as usize == lines.start) {
            self.merged.push([rows, columns]);
        }
    }

    /// The rows and columns of each merged cell. Its text is in the first of them.
    pub(super) fn merged(&self) -> &[Block] {
        &self.merged
    }

    /// The number of rows.
    pub(super) fn height(&self) -> usize {
        self.rows.len()
    }

    /// The number of cells in a row. A workbook's rows end at their last value.
    pub(super) fn width(&self, row: usize) -> usize {
        self.rows[row].end - self.start(row)
    }

    /// A cell without the spaces around it. Beyond the end of its row, it is empty.
    pub(super) fn cell(&self, row: usize, column: usize) -> &str {
        if column >= self.width(row) {
            return "";
        }
        let index = self.start(row) + column;
        &self.text[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    /// The cells of a row.
    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    /// Whether a blank row stood before this one.
    pub(super) fn after_blank(&self, row: usize) -> bool {
        self.rows[row].after_blank
    }

    /// A row's line in the file, from 1.
    pub(super) fn line(&self, row: usize) -> usize {
        self.rows[row].line as usize
    }

    /// A row's place for a message: `line 3`, or `sheet "Plan", row 3`.
    pub(super) fn place(&self, row: usize) -> String {
        let line = self.line(row);
        match &self.name {
            Some(name) => format!("sheet {}, row {line}", quoted(name)),
            None => format!("line {line}"),
        }
    }

    /// The reader of this grid's numbers, which has yet to observe them.
    pub(super) fn notation(&self) -> Notation {
        Notation::new(self.separator)
    }

    fn start(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |before| self.rows[before].end)
    }
}
