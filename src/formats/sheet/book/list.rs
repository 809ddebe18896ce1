//! A further sheet of a workbook: a header of known fields, and a row for each item.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

use super::form::Form;
use super::targets::Targets;
use crate::error::InputError;
use crate::formats::grid::Grid;
use crate::formats::limits::{Budget, at_most};
use crate::formats::sheet::cell::{self, Notation};
use crate::formats::sheet::labels::Hint;
use crate::formats::sheet::table::Table;
use crate::formats::sheet::{account, merged, words};
use crate::formats::text::{self, listed, quoted};
use crate::formats::{Limits, Reading};
use crate::number::Rational;

/// The rows of a further sheet.
pub(super) struct List<'a> {
    pub(super) grid: Cow<'a, Grid>,
    pub(super) rows: Vec<usize>,
    pub(super) limits: &'a Limits,
    header: usize,
    columns: HashMap<&'static str, usize>,
    notation: Notation,
}

pub(super) fn fault(message: impl Into<String>) -> InputError {
    InputError::new("invalid_workbook", message)
}

impl<'a> List<'a> {
    pub(super) fn new(
        grid: &'a Grid,
        form: &Form,
        limits: &'a Limits,
        reading: &mut Reading,
    ) -> Result<Self, InputError> {
        let (header, known) = form.header(grid);
        let fields = || form.fields.iter().filter_map(|headings| headings.split('|').next());
        let in_header =
            |code, message: String| InputError::new(code, message).at(grid.place(header));
        if known == 0 {
            let fields = fields().collect::<Vec<_>>().join(", ");
            let message = format!("a sheet of {} needs a header, from among {fields}", form.holds);
            return Err(in_header("invalid_workbook", message));
        }
        let (mut columns, mut ignored) = (HashMap::new(), Vec::new());
        for (column, heading) in grid.row(header).enumerate().filter(|(_, text)| !text.is_empty()) {
            let (plain, shown) = (words::plain(heading), quoted(heading));
            if let Some(field) = form.field(heading) {
                if columns.insert(field, column).is_some() {
                    let message =
                        format!("the column {shown} repeats an earlier one: both are {field:?}");
                    return Err(in_header("duplicate_field", message));
                }
            } else if let Some(field) = fields().find(|field| words::is_near(&plain, field)) {
                let message = format!("unknown column {shown}, which may be a slip for {field:?}");
                return Err(in_header("unknown_field", message));
            } else if !words::among("note notes comment comments remarks description", &plain) {
                ignored.push(shown);
            }
        }
        let repeated = merged::repeated(Table::new(grid, false), header, limits)?;
        let grid = repeated.map_or(Cow::Borrowed(grid), Cow::Owned);
        let first = columns.values().copied().min().unwrap_or(0);
        let is_read = |&row: &usize| {
            row > header
                && Hint::of(grid.cell(row, first)) != Hint::Plain
                && columns.values().any(|&column| !grid.cell(row, column).is_empty())
        };
        let (rows, mut skipped): (Vec<_>, Vec<_>) = (0..grid.height()).partition(is_read);
        skipped.retain(|&row| row != header && grid.row(row).any(cell::is_number));
        at_most(rows.len(), limits.actions, "rows in one sheet")?;
        let list = Self { notation: grid.notation(), grid, rows, limits, header, columns };
        ignored.extend(list.unheaded().into_iter().map(|column| format!("#{}", column + 1)));
        if !ignored.is_empty() {
            let (place, ignored) = (list.grid.place(header), listed(ignored));
            let message = format!("these columns at {place} were ignored: {ignored}");
            reading.warn("ignored_columns", message);
        }
        list.warn_of_skipped(skipped, reading);
        list.admit()?;
        Ok(list)
    }

    pub(super) fn warn_of_skipped(&self, rows: Vec<usize>, reading: &mut Reading) {
        self.warn_of_rows(rows, ["skipped_lines", "these rows were skipped"], reading);
    }

    pub(super) fn warn_of_rows(&self, rows: Vec<usize>, warning: [&str; 2], reading: &mut Reading) {
        account::warn_of_rows(Table::new(&self.grid, false), rows, warning, reading);
    }

    /// The columns in which a row's targets may run on: those after `targets` that have no heading.
    fn spill(&self, row: usize) -> impl Iterator<Item = usize> {
        let start = self.columns.get("targets").map_or(usize::MAX, |column| column + 1);
        (start..self.grid.width(row)).take_while(|&at| self.grid.cell(self.header, at).is_empty())
    }

    /// The other columns that hold something under no heading. A first one may be pandas' index.
    fn unheaded(&self) -> BTreeSet<usize> {
        let strays = |&row: &usize| {
            let mut spill = self.spill(row).peekable();
            (1..self.grid.width(row)).filter(move |&at| {
                spill.next_if_eq(&at).is_none()
                    && self.grid.cell(self.header, at).is_empty()
                    && !self.grid.cell(row, at).is_empty()
            })
        };
        self.rows.iter().flat_map(strays).collect()
    }

    /// Checks the length of every text, and the memory that the numbers will take.
    fn admit(&self) -> Result<(), InputError> {
        let mut budget = Budget::new(self.limits);
        for &row in &self.rows {
            for &field in self.columns.keys() {
                self.limits.effort.proceed()?;
                let text = self.text(row, field);
                let number = self.notation.number(text, self.limits).unwrap_or_default();
                let checked = text::check_name(text, self.limits).and(budget.spend(&number, 1));
                checked.map_err(|error| self.locate(error, row, field))?;
            }
        }
        Ok(())
    }

    /// Refuses a sheet that has none of these fields.
    pub(super) fn require(&self, fields: &[&str]) -> Result<(), InputError> {
        if fields.iter().any(|field| self.columns.contains_key(field)) {
            return Ok(());
        }
        let fields = fields.iter().map(|field| quoted(field)).collect::<Vec<_>>().join(" or ");
        let error = InputError::new("missing_field", format!("the header has no column {fields}"));
        Err(error.at(self.grid.place(self.header)))
    }

    /// A field's heading, which is empty if the sheet lacks the field.
    pub(super) fn heading(&self, field: &str) -> &str {
        self.text(self.header, field)
    }

    /// A field's text, likewise.
    pub(super) fn text(&self, row: usize, field: &str) -> &str {
        self.columns.get(field).map_or("", |&column| self.cell(row, column))
    }

    fn cell(&self, row: usize, column: usize) -> &str {
        let text = self.grid.cell(row, column);
        if cell::is_missing(text) { "" } else { cell::name(text) }
    }

    pub(super) fn number(&self, row: usize, field: &str) -> Result<Option<Rational>, InputError> {
        let text = Some(self.text(row, field)).filter(|text| !text.is_empty());
        let number = text.map(|text| self.notation.number(text, self.limits)).transpose();
        number.map_err(|error| self.locate(error, row, field))
    }

    /// A length or a cost.
    pub(super) fn amount(&self, row: usize, field: &str) -> Result<Option<Rational>, InputError> {
        match self.number(row, field)? {
            Some(amount) if amount < Rational::ZERO => {
                Err(self.locate(fault(format!("a {field} cannot be negative")), row, field))
            }
            amount => Ok(amount),
        }
    }

    pub(super) fn missing(&self, row: usize, field: &str) -> InputError {
        let error = InputError::new("missing_field", format!("this row needs its {field:?}"));
        self.locate(error, row, field)
    }

    /// The indices of the targets that a row lists.
    pub(super) fn targets(&self, row: usize, targets: &Targets) -> Result<Vec<usize>, InputError> {
        let index = |name: &str| {
            targets.find(name).ok_or_else(|| {
                let error = fault(format!("there is no target {}", quoted(name)));
                self.locate(error, row, "targets")
            })
        };
        let more = self.spill(row).map(|column| self.cell(row, column));
        let texts = [self.text(row, "targets")].into_iter().chain(more);
        texts.flat_map(|text| targets.items(text)).map(index).collect()
    }

    pub(super) fn locate(&self, error: InputError, row: usize, field: &str) -> InputError {
        let Some(&column) = self.columns.get(field) else { return error.at(self.grid.place(row)) };
        let heading = self.grid.cell(self.header, column);
        error.at(Table::new(&self.grid, false).place_of(row, column, heading))
    }
}

/// Moves an error from a pointer such as `/edges/3/length` to the row of that item.
pub(super) fn relocate(list: Option<&List>, error: InputError) -> InputError {
    let index = error.place.as_deref().and_then(|place| place.split('/').nth(2)?.parse().ok());
    let place = |list: &List| {
        let row = index.and_then(|index: usize| list.rows.get(index));
        list.grid.place(*row.unwrap_or(&list.header))
    };
    InputError { place: list.map(place), ..error }
}
