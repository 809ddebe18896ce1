//! A workbook's typed cells, gathered into grids of text.

use calamine::{Data, Sheet, SheetVisible};

use crate::error::InputError;
use crate::formats::Limits;
use crate::formats::grid::{Grid, admit_cells};
use crate::formats::limits::at_most;
use crate::formats::sheet::cell;

/// What a cell takes until its sheet is complete, beside its text.
const BYTES_A_CELL: usize = 48;

/// The cells of the sheet that is being read, and the size of all sheets so far.
pub(super) struct Cells<'a> {
    pending: Vec<((u32, u32), String)>,
    bytes: usize,
    count: usize,
    limits: &'a Limits,
}

impl<'a> Cells<'a> {
    pub(super) fn new(limits: &'a Limits) -> Self {
        Self { pending: Vec::new(), bytes: 0, count: 0, limits }
    }

    /// Takes the cell at a row and a column, both from 0.
    pub(super) fn add(&mut self, at: (u32, u32), text: String) -> Result<(), InputError> {
        self.limits.effort.proceed()?;
        if text.is_empty() {
            return Ok(());
        }
        // One long text may be shared by any number of cells.
        self.bytes += text.len() + BYTES_A_CELL;
        self.pending.push((at, text));
        at_most(self.bytes, super::most_unpacked(self.limits), "bytes in the workbook's cells")
    }

    /// Makes a grid of the cells taken since the last one.
    pub(super) fn finish(&mut self, sheet: &Sheet) -> Result<Grid, InputError> {
        let mut grid = Grid::named(sheet.name.clone(), sheet.visible != SheetVisible::Visible);
        let mut cells = std::mem::take(&mut self.pending);
        cells.sort_by_key(|(at, _)| *at);
        let mut next_line = 1;
        for row in cells.chunk_by(|(one, _), (other, _)| one.0 == other.0) {
            let ((index, last), _) = row[row.len() - 1];
            let (line, width) = (index as usize + 1, last as usize + 1);
            self.count += width;
            admit_cells(self.count, self.limits)?;
            let mut texts = vec![""; width];
            row.iter().for_each(|((_, column), text)| texts[*column as usize] = text);
            if grid.push(line, line > next_line, texts) {
                next_line = line + 1;
            }
        }
        Ok(grid)
    }
}

/// A value as text. A date must not pass for a number, since `1/3` is easily turned into one.
pub(super) fn text(value: Data) -> String {
    match value {
        Data::Float(number) => cell::spell(number),
        Data::DateTime(date) if date.is_datetime() && (0.0..3e6).contains(&date.as_f64()) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("date {year}-{month:02}-{day:02}")
        }
        Data::DateTime(time) => format!("time {time}"),
        Data::DateTimeIso(date) => format!("date {}", date.split('T').next().unwrap_or("")),
        other => other.to_string(),
    }
}
