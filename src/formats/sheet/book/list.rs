//! A further sheet of a workbook: a header of known fields, and a row for each item.

use std::collections::HashMap;

use crate::error::InputError;
use crate::formats::grid::Grid;
use crate::formats::limits::{Budget, at_most};
use crate::formats::sheet::cell::{self, Notation};
use crate::formats::sheet::labels::Hint;
use crate::formats::sheet::table::Table;
use crate::formats::sheet::{account, words};
use crate::formats::text::{self, listed, quoted};
use crate::formats::{Limits, Reading};
use crate::game::Target;
use crate::number::Rational;

/// The header is among this many rows.
const SEARCHED_ROWS: usize = 20;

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

fn is_one_of(headings: &str, heading: &str) -> bool {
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
    fn header(&self, sheet: &Grid) -> (usize, usize) {
        let known =
            |row| sheet.row(row).take(100).filter(|cell| self.field(cell).is_some()).count();
        let rows = (0..sheet.height().min(SEARCHED_ROWS)).rev().map(|row| (row, known(row)));
        rows.max_by_key(|&(_, known)| known).unwrap_or_default()
    }

    fn field(&self, heading: &str) -> Option<&'static str> {
        self.fields.iter().find(|headings| is_one_of(headings, heading))?.split('|').next()
    }
}

/// The rows of a further sheet.
pub(super) struct List<'a> {
    pub(super) grid: &'a Grid,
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
        if !ignored.is_empty() {
            let (place, ignored) = (grid.place(header), listed(ignored));
            reading.warn(
                "ignored_columns",
                format!("these columns at {place} were ignored: {ignored}"),
            );
        }
        let first = columns.values().copied().min().unwrap_or(0);
        let is_read = |&row: &usize| {
            row > header
                && Hint::of(grid.cell(row, first)) != Hint::Plain
                && columns.values().any(|&column| !grid.cell(row, column).is_empty())
        };
        let (rows, mut skipped): (Vec<_>, Vec<_>) = (0..grid.height()).partition(is_read);
        skipped.retain(|&row| row != header && grid.row(row).any(cell::is_number));
        let warning = ["skipped_lines", "these rows were skipped"];
        account::warn_of_rows(Table::new(grid, false), skipped, warning, reading);
        at_most(rows.len(), limits.actions, "rows in one sheet")?;
        let list = Self { grid, rows, limits, header, columns, notation: grid.notation() };
        list.admit()?;
        Ok(list)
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

    /// A field's text, which is empty if the sheet lacks the field.
    pub(super) fn text(&self, row: usize, field: &str) -> &'a str {
        let text = self.columns.get(field).map_or("", |&column| self.grid.cell(row, column));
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

    /// The indices of the targets that a cell lists.
    pub(super) fn targets(&self, row: usize, targets: &Targets) -> Result<Vec<usize>, InputError> {
        let index = |name: &str| {
            targets.find(name).ok_or_else(|| {
                let error = fault(format!("there is no target {}", quoted(name)));
                self.locate(error, row, "targets")
            })
        };
        items(self.text(row, "targets"), |name| targets.find(name).is_some()).map(index).collect()
    }

    pub(super) fn locate(&self, error: InputError, row: usize, field: &str) -> InputError {
        let Some(&column) = self.columns.get(field) else { return error.at(self.grid.place(row)) };
        let heading = self.grid.cell(self.header, column);
        error.at(Table::new(self.grid, false).place_of(row, column, heading))
    }
}

/// The names in a cell. Commas part them unless the cell is one name, or has another separator.
pub(super) fn items(text: &str, is_name: impl Fn(&str) -> bool) -> impl Iterator<Item = &str> {
    let marks: &[char] = match text.contains([';', '\n', '|']) {
        _ if is_name(text) => &[],
        true => &[';', '\n', '|'],
        false => &[','],
    };
    text.split(marks).map(cell::bare).filter(|name| !name.is_empty())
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

/// The targets by name. Case counts only between names that differ in nothing else.
pub(super) struct Targets {
    pub(super) names: Vec<String>,
    index: HashMap<String, usize>,
}

impl Targets {
    pub(super) fn new(targets: &[Target]) -> Self {
        let names: Vec<String> = targets.iter().map(|target| target.name.clone()).collect();
        let lower = names.iter().map(|name| name.to_lowercase()).zip(0..);
        Self { index: lower.chain(names.iter().cloned().zip(0..)).collect(), names }
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.index.get(name).or_else(|| self.index.get(&name.to_lowercase())).copied()
    }

    /// A place's name, spelt as the target's if it is one.
    pub(super) fn place(&self, name: &str) -> String {
        self.find(name).map_or(name, |index| &self.names[index]).to_owned()
    }
}
