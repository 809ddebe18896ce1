//! Games of two players as matrices, in text, CSV or a sheet of a workbook.
//!
//! A file holds cells of pairs, a block of numbers for each player, or one block that is zero-sum.

mod arrays;
mod blocks;
mod body;
mod cell;
mod header;
mod list;
mod names;
mod owners;
mod payoffs;
mod profiles;
mod read;
mod sheets;
mod skipped;
mod split;

use self::arrays::BRACKETS;
use self::body::Row;
use self::cell::Kind;
pub(super) use self::cell::Pair;
use self::profiles::Profiles;
pub(super) use self::sheets::read_workbook;
use self::split::SPACES;
use super::grid::Grid;
use super::sides::Side;
use super::{Limits, ReadOptions, Reading};
use crate::error::InputError;
use crate::game::NormalForm;

/// So many titles and notes are read for what they say of the payoffs.
const NOTES: usize = 100;

/// Warnings that leave no doubt of a file's being a matrix.
const OF_MEANING: [&str; 4] = ["hidden_cells", "player_order", "positive_losses", "zero_sum"];

/// The game in a matrix.
pub(super) struct Matrix {
    pub(super) game: NormalForm,
    /// Whose the numbers are, if there is one matrix of them.
    single: Option<Side>,
    /// Whether it is laid out as no sheet of targets is.
    is_no_sheet: bool,
}

/// A grid, and what separated its cells: 0 in a workbook.
struct Cells<'a> {
    grid: &'a Grid,
    separator: u8,
}

/// Reads a text, unless no line of it has two payoffs side by side.
pub(super) fn read_text(
    text: &str,
    limits: &Limits,
    reading: &mut Reading,
) -> Option<Result<Matrix, InputError>> {
    let text = split::without_boxes(text);
    let separator = split::separator(&text, limits)?;
    let read = |grid| Cells { grid: &grid, separator }.read(limits, reading);
    Some(split::cells(&text, separator, limits).and_then(read))
}

/// Reads a text, if it has nothing but arrays in brackets and their captions.
pub(super) fn read_arrays(
    text: &str,
    limits: &Limits,
    reading: &mut Reading,
) -> Option<Result<Matrix, InputError>> {
    let read = |grid| Cells { grid: &grid, separator: BRACKETS }.read(limits, reading);
    Some(arrays::cells(text, limits).transpose()?.and_then(read))
}

/// Reads a matrix whose labels or captions looked like the headings of a sheet of targets.
///
/// `read` is [`read_text`] or [`read_workbook`]. What it finds counts only if there is no doubt.
pub(super) fn instead_of_targets(
    options: &ReadOptions,
    reading: &mut Reading,
    read: impl FnOnce(&mut Reading) -> Option<Matrix>,
) -> Option<NormalForm> {
    if options.resources.is_some() || options.columns.is_some() {
        return None;
    }
    let mut said = Reading::default();
    let matrix = read(&mut said).filter(|matrix| matrix.is_no_sheet)?;
    said.warnings.iter().all(|warning| OF_MEANING.contains(&&*warning.code)).then_some(())?;
    *reading = said;
    Some(matrix.game)
}

/// The cells of a line, in the formats that have rows of pairs.
pub(super) fn split_line(line: &str, limits: &Limits) -> Result<Grid, InputError> {
    split::cells(line, SPACES, limits)
}

impl<'a> Cells<'a> {
    fn read(&self, limits: &Limits, reading: &mut Reading) -> Result<Matrix, InputError> {
        if self.separator == BRACKETS {
            return read::read(self, Kind::Singles, limits, reading);
        }
        if let Some(profiles) = Profiles::find(self, limits)? {
            return list::read(self, &profiles, limits, reading);
        }
        let mut attempt = |kind| {
            let mut said = reading.clone();
            let matrix = read::read(self, kind, limits, &mut said)?;
            *reading = said;
            Ok(matrix)
        };
        let kind = Kind::of(self.grid);
        attempt(kind).or_else(|error| {
            // What seemed to be pairs may be decimal commas, among numbers that need none.
            let may_be_decimals = kind == Kind::Pairs
                && [b';', b'\t'].contains(&self.separator)
                && cell::sample(self.grid).filter_map(Pair::of).all(|pair| pair.may_be_one());
            if may_be_decimals { attempt(Kind::Singles).or(Err(error)) } else { Err(error) }
        })
    }

    /// Whether each cell has a column of its own, even an empty one.
    fn are_aligned(&self) -> bool {
        self.separator != SPACES
    }

    /// The cells of a row that hold anything, each with its column.
    fn filled(&self, index: usize) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        self.grid.row(index).enumerate().filter(|(_, cell)| !cell.is_empty())
    }

    /// A row as one line.
    fn text(&self, index: usize) -> String {
        self.filled(index).map(|(_, cell)| cell).collect::<Vec<_>>().join(" ")
    }

    /// The first of some rows, each as one line.
    fn notes(&self, rows: impl IntoIterator<Item = usize>) -> Vec<String> {
        rows.into_iter().take(NOTES).map(|index| self.text(index)).collect()
    }

    /// Whether only the layout shows where a matrix starts and ends, and no brackets do.
    fn are_loose(&self) -> bool {
        self.separator != BRACKETS
    }

    fn is_labelled(&self, row: Row) -> bool {
        self.filled(row.index).next().is_some_and(|(column, _)| column < row.start)
    }

    /// The cell before the payoffs. Between spaces, that is all the words before them.
    fn label(&self, row: Row) -> String {
        let before = self.filled(row.index).take_while(|&(column, _)| column < row.start);
        let words: Vec<&str> = before.map(|(_, cell)| cell).collect();
        let first = if self.are_aligned() { words.len().saturating_sub(1) } else { 0 };
        cell::name(&words[first..].join(" ")).to_owned()
    }

    fn place(&self, index: usize, column: usize) -> String {
        format!("{}, cell {}", self.grid.place(index), column + 1)
    }
}

fn fault(message: impl Into<String>) -> InputError {
    InputError::new("invalid_matrix", message)
}
