//! The rows that hold payoffs, and the size line before them.

use std::collections::BTreeMap;
use std::ops::Range;

use super::cell::{Kind, is_number, is_payoff};
use super::{Cells, fault};
use crate::error::InputError;
use crate::formats::limits::at_most;
use crate::formats::reading::counted;
use crate::formats::text::quoted;
use crate::formats::{Limits, Reading};

/// A row of payoffs.
#[derive(Clone, Copy)]
pub(super) struct Row {
    /// Its index in the grid.
    pub(super) index: usize,
    /// The column of its first payoff.
    pub(super) start: usize,
}

/// A line such as `2 3`.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) index: usize,
    pub(super) rows: usize,
    columns: usize,
}

pub(super) struct Body {
    pub(super) kind: Kind,
    pub(super) rows: Vec<Row>,
    /// The cells of payoffs in each row.
    pub(super) width: usize,
    pub(super) size: Option<Size>,
}

impl Body {
    pub(super) fn find(
        cells: &Cells,
        kind: Kind,
        limits: &Limits,
        reading: &mut Reading,
    ) -> Result<Self, InputError> {
        let grid = cells.grid;
        at_most(grid.height() / 3, limits.actions, "actions for one player")?;
        let run = |row| limits.effort.proceed().map(|()| kind.run(grid, row));
        let runs = (0..grid.height()).map(run).collect::<Result<Vec<_>, _>>()?;
        let first = (0..runs.len())
            .find(|&row| runs[row].len() * kind.size() > 1 || size(cells, row).is_some());
        if let Some(size) = first.filter(|_| cells.are_loose()).and_then(|row| size(cells, row)) {
            let body = Self::among(cells, kind, &runs, size.index + 1);
            if body.has_size(cells, size, reading)? {
                return Ok(Self { size: Some(size), ..body });
            }
        }
        Ok(Self::among(cells, kind, &runs, 0))
    }

    /// The rows from `first` on that have the length that most payoffs are in.
    fn among(cells: &Cells, kind: Kind, runs: &[Range<usize>], first: usize) -> Self {
        let mut payoffs = BTreeMap::<usize, usize>::new();
        runs[first..].iter().for_each(|run| *payoffs.entry(run.len()).or_default() += run.len());
        let width = payoffs.into_iter().max_by_key(|&(_, count)| count).map_or(0, |most| most.0);
        let row = |index: usize| {
            let run = runs.get(index).filter(|run| width > 0 && run.len() == width)?;
            Some(Row { index, start: run.start })
        };
        // Columns may be named by numbers. Such a header has no label, and the row below it has.
        let is_header = |&this: &Row| {
            let follows_a_row = this.index > first
                && row(this.index - 1).is_some()
                && !cells.grid.after_blank(this.index);
            kind == Kind::Singles
                && !follows_a_row
                && !cells.is_labelled(this)
                && row(this.index + 1).is_some_and(|next| cells.is_labelled(next))
        };
        let rows = (first..runs.len()).filter_map(row).filter(|row| !is_header(row)).collect();
        let mut body = Self { kind, rows, width, size: None };
        // Between spaces, the number in `Row 1` looks like a payoff.
        let label = |row: &Row| cells.label(*row);
        if let (false, Kind::Singles, [head, rest @ ..]) = (cells.are_aligned(), kind, &*body.rows)
            && cells.is_labelled(*head)
            && rest.first().is_some_and(|second| second.index == head.index + 1)
            && width > 2
            && rest.iter().all(|row| label(row) == label(head))
        {
            body.take_labels();
        }
        body
    }

    /// Makes labels of what seemed to be the first column of payoffs.
    pub(super) fn take_labels(&mut self) {
        self.rows.iter_mut().for_each(|row| row.start += 1);
        self.width -= 1;
    }

    /// Whether two whole numbers above these rows are their size, and not payoffs or names.
    fn has_size(
        &self,
        cells: &Cells,
        size: Size,
        reading: &mut Reading,
    ) -> Result<bool, InputError> {
        let (Some(&first), height) = (self.rows.first(), self.rows.len()) else { return Ok(false) };
        let singles = self.kind == Kind::Singles;
        let is_row = self.kind.run(cells.grid, size.index).len() == self.width;
        let stands_apart = cells.grid.after_blank(size.index + 1) || !is_row;
        let fits = self.width == size.columns
            && (height == size.rows || singles && Some(height) == size.rows.checked_mul(2));
        let Size { rows, columns, .. } = size;
        let place = cells.grid.place(size.index);
        if fits && !stands_apart && rows > 1 {
            let message = format!(
                "{place} is taken as the size, {rows} × {columns}, and not as payoffs; a blank \
                 line below it says so, and labels on the rows say otherwise"
            );
            reading.warn("ambiguous_layout", message);
            return Ok(true);
        }
        let are_names =
            cells.is_labelled(first) && self.width == 2 || rows < 2 && columns == rows + 1;
        if !stands_apart || !fits && are_names {
            return Ok(false);
        }
        if fits {
            return Ok(true);
        }
        let message = format!(
            "this line gives the size as {rows} × {columns}{}, and below it are {} of {}",
            if singles { ", for one block or for each of two" } else { "" },
            counted(height, "full row"),
            counted(self.width, self.kind.noun())
        );
        Err(fault(message).at(place))
    }

    /// Refuses a row whose payoffs may have slipped, and warns of what stands beside them.
    pub(super) fn check(
        &self,
        cells: &Cells,
        rows: &[Row],
        reading: &mut Reading,
    ) -> Result<(), InputError> {
        let (grid, first) = (cells.grid, rows[0]);
        let mut beside = None;
        for &row in rows {
            let end = row.start + self.width;
            let is_stray = |&(column, cell): &(usize, &str)| {
                let is_index = cells.are_aligned()
                    && !grid.cell(row.index, row.start.saturating_sub(1)).is_empty();
                let is_label = is_number(cell) && (is_index || !cells.are_aligned());
                column >= end && is_payoff(cell)
                    || column < row.start && is_payoff(cell) && !is_label
            };
            // A row may have a number and a name, but two numbers before it are no label.
            let before = grid.row(row.index).take(row.start).enumerate();
            let second = before.filter(|(_, cell)| cells.are_aligned() && is_number(cell)).nth(1);
            if let Some((column, cell)) = grid.row(row.index).enumerate().find(is_stray).or(second)
            {
                let message = format!(
                    "{} stands apart from the other payoffs of its row: fill each cell between \
                     them, and put a second block below the first, not beside it",
                    quoted(cell)
                );
                return Err(fault(message).at(cells.place(row.index, column)));
            }
            if cells.is_labelled(row) != cells.is_labelled(first)
                || cells.are_aligned() && row.start != first.start
            {
                let message = format!(
                    "this row does not line up with that at {}: all rows need a label, or none, \
                     and then {}",
                    grid.place(first.index),
                    counted(self.width, self.kind.noun())
                );
                return Err(fault(message).at(grid.place(row.index)));
            }
            let extra = cells.filled(row.index).find(|&(column, _)| column >= end);
            beside = beside.or(extra.map(|(column, cell)| (cells.place(row.index, column), cell)));
        }
        if let Some((place, cell)) = beside {
            let message = format!(
                "text to the right of the payoffs is ignored, such as {} at {place}",
                quoted(cell)
            );
            reading.warn("ignored_columns", message);
        }
        Ok(())
    }
}

/// The size that a row would give: `2 3`, `2,3` or `2 x 3`.
fn size(cells: &Cells, index: usize) -> Option<Size> {
    let filled: Vec<&str> = cells.filled(index).map(|(_, cell)| cell).take(4).collect();
    filled.first().filter(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))?;
    let words = filled.iter().flat_map(|cell| cell.split([' ', ',', ';', 'x', 'X', '×']));
    let numbers = words.filter(|word| !word.is_empty()).take(3).map(|word| word.parse().ok());
    match numbers.collect::<Option<Vec<usize>>>()?[..] {
        // Below an empty corner, they name two columns.
        [rows, columns] if filled.len() < 4 && !is_indented(cells, index) => {
            Some(Size { index, rows, columns })
        }
        _ => None,
    }
}

fn is_indented(cells: &Cells, index: usize) -> bool {
    let first = |row: usize| cells.filled(row).next().map(|(column, _)| column);
    index + 1 < cells.grid.height() && first(index) > first(index + 1)
}
