//! Sorting the rows of a sheet into those with payoffs and the rest.

use super::cells::Cells;
use super::header::Header;
use super::heading::{Meaning, Naming};
use super::labels::Hint;
use super::mapping::Applied;
use super::payoff::side_of;
use super::table::Table;
use super::{ONE_TABLE, cell, fault, weights, words};
use crate::error::InputError;
use crate::formats::limits::Budget;
use crate::formats::text::quoted;
use crate::number::Rational;

/// A row with a number for every payoff.
pub(super) struct Line<'a> {
    pub(super) row: usize,
    pub(super) label: &'a str,
    pub(super) hint: Hint,
    /// Whether a blank row, or one without payoffs, comes before it.
    pub(super) starts_group: bool,
    /// The numbers in the columns of the payoffs, in order.
    pub(super) numbers: Vec<Rational>,
}

/// The rows of a sheet other than its header.
#[derive(Default)]
pub(super) struct Rows<'a> {
    pub(super) lines: Vec<Line<'a>>,
    /// Rows of the attackers' probabilities.
    pub(super) weights: Vec<usize>,
    /// A row such as `resources, 3`, and its number.
    pub(super) resources: Option<(usize, usize)>,
    /// Rows that were passed over, and that the user should hear of.
    pub(super) skipped: Vec<usize>,
    /// Rows that are labelled as totals, and lack some of the payoffs.
    pub(super) totals: Vec<usize>,
    /// Where the header stands again among the targets.
    pub(super) headers: Vec<usize>,
}

impl<'a> Rows<'a> {
    pub(super) fn sort(
        header: &Header,
        cells: &Cells<'a>,
        mapping: &Applied,
    ) -> Result<Self, InputError> {
        let (table, columns) = (cells.table, cells.columns);
        let (mut rows, mut budget) = (Self::default(), Budget::new(cells.limits));
        let mut first_width = None;
        for row in (0..table.height).filter(|row| !header.rows.contains(row)) {
            cells.limits.effort.proceed()?;
            let payoffs = columns.payoffs.iter().take_while(|&&at| at < table.width(row));
            let payoffs = payoffs.map(|&column| table.cell(row, column));
            let numbers = payoffs.clone().filter(|text| cell::is_number(text)).count();
            let is_full = row > header.last() && numbers == columns.payoffs.len();
            let label = cells.label(row);
            let keeps = mapping.keeps(label);
            if keeps == Some(false) || table.filled(row).all(is_rule) {
                continue;
            }
            if (!is_full || keeps.is_none() && cells.is_level(row)) && weights::is_row(table, row) {
                rows.weights.push(row);
                continue;
            }
            let may_be_target = is_full && (numbers > 1 || keeps.is_some());
            if let Some(count) = resources(table, row).filter(|_| !may_be_target) {
                rows.skipped.extend(rows.resources.replace((row, count)).map(|(row, _)| row));
                continue;
            }
            if row < header.last() {
                rows.skipped.extend(table.filled(row).any(holds_number).then_some(row));
                continue;
            }
            let hint = if keeps.is_some() { Hint::Kept } else { rows.hint(cells, row, label) };
            if !is_full && hint.names_total() {
                rows.totals.push(row);
                continue;
            }
            let filled = payoffs.clone().filter(|text| !text.is_empty()).count();
            if numbers == 0 && repeats_header(header, row) {
                rows.refuse_second_table(table, row)?;
                rows.headers.extend((!rows.lines.is_empty()).then_some(row));
                continue;
            }
            let is_aside = numbers == 0
                && (filled < columns.payoffs.len()
                    || matches!(Meaning::of(label), Meaning::Notes)
                    || payoffs
                        .clone()
                        .all(|text| words::is_unit(text) && !cell::is_money(text) || text == "-"));
            // A figure set apart below the table, such as a budget.
            let is_apart = table.after_blank(row) || rows.skipped.last() == Some(&(row - 1));
            let is_figure = is_apart && columns.payoffs.len() > 2 && table.filled(row).count() == 2;
            if is_aside || is_figure {
                rows.skipped.push(row);
                continue;
            }
            if table.can_shift() {
                let first = *first_width.get_or_insert(table.width(row));
                let checked = if hint.names_total() && table.width(row) < first {
                    Ok(())
                } else {
                    cells.check_width(row, first)
                };
                checked.map_err(|error| error.at(table.place(row)))?;
            }
            let numbers = cells.payoffs(row)?;
            let spent = numbers.iter().try_for_each(|number| budget.spend(number, 1));
            spent.map_err(|error| error.at(table.place(row)))?;
            let starts_group = rows.starts_group(cells, row);
            rows.lines.push(Line { row, label, hint, starts_group, numbers });
        }
        Ok(rows)
    }

    /// A row without a name may be a total, unless it is one attacker's row below the target's name.
    fn hint(&self, cells: &Cells, row: usize, label: &str) -> Hint {
        let (table, columns) = (cells.table, cells.columns);
        let first = Some(table.cell(row, 0)).filter(|first| *first != label);
        let hint = Hint::of(label).max(first.map_or(Hint::None, Hint::of).min(Hint::Faint));
        let has = |column: usize| !table.cell(row, column).is_empty();
        let named = columns.names.first().filter(|(how, _)| *how <= Naming::Id || label.is_empty());
        let is_typed = columns.types.is_some_and(|(column, _)| has(column));
        let is_nameless = named.is_some_and(|&(_, column)| !has(column)) && !is_typed;
        if is_nameless { hint.max(Hint::Faint) } else { hint }
    }

    /// A header may be repeated on each page, but below a party's name it starts that one's table.
    fn refuse_second_table(&self, table: Table, header: usize) -> Result<(), InputError> {
        let caption =
            self.skipped.last().filter(|&&row| row + 1 == header && !self.lines.is_empty());
        let names_party = |text| words::split(text).iter().any(|w| side_of(&w.lower).is_some());
        match caption.filter(|&&row| table.filled(row).any(names_party)) {
            Some(&row) => {
                Err(fault(format!("a second table starts here: {ONE_TABLE}")).at(table.place(row)))
            }
            None => Ok(()),
        }
    }

    fn starts_group(&self, cells: &Cells, row: usize) -> bool {
        let Some(last) = self.lines.last() else { return true };
        last.row + 1 < row || cells.table.after_blank(row)
    }
}

/// Whether a cell is part of a line drawn across the table.
fn is_rule(text: &str) -> bool {
    text.len() > 2 && text.chars().all(|c| "-=_:".contains(c))
}

/// Whether a text has a number in it, other than a year or a date.
fn holds_number(text: &str) -> bool {
    let is_year = |word: &str| word.parse().is_ok_and(|year: u32| (1900..2100).contains(&year));
    let is_date = |word: &str| word.matches(['-', '/', '.']).count() > 1;
    let mut words =
        text.split([' ', ':', '=', '(', ')', ';']).map(|word| word.trim_end_matches([',', '.']));
    cell::is_number(text) && !is_date(text)
        || words.any(|word| cell::is_number(word) && !is_year(word) && !is_date(word))
}

/// The count in a row that has only a word for the resources, and a whole number.
fn resources(table: Table, row: usize) -> Option<usize> {
    let mut cells = table.filled(row);
    let (Some(label), Some(count), None) = (cells.next(), cells.next(), cells.next()) else {
        return None;
    };
    let count = count.parse().ok()?;
    ["resources", "number of resources"].contains(&words::plain(label).as_str()).then_some(count)
}

/// Whether a row repeats a row of the header, or only names the column of names, as pandas does.
fn repeats_header(header: &Header, row: usize) -> bool {
    let table = header.table;
    let names_column = |text| matches!(Meaning::of(text), Meaning::Name(_) | Meaning::Type { .. });
    header.rows.iter().any(|&upper| table.filled(upper).eq(table.filled(row)))
        || (row == header.last() + 1 && table.filled(row).all(names_column))
}

/// A row for a message: its place, and how it starts.
pub(super) fn shown(table: Table, row: usize) -> String {
    let start = table.filled(row).take(3).collect::<Vec<_>>().join(", ");
    format!("{} ({})", table.place(row), quoted(&start))
}
