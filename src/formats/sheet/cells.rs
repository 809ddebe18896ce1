//! The cells of a table, read in the light of its columns.

use super::cell::{self, Notation};
use super::columns::Columns;
use super::fault;
use super::header::Header;
use super::heading::Meaning;
use super::table::Table;
use crate::error::InputError;
use crate::formats::Limits;
use crate::number::Rational;

/// Reads the cells of one table.
pub(super) struct Cells<'a> {
    pub(super) table: Table<'a>,
    pub(super) columns: &'a Columns,
    pub(super) limits: &'a Limits,
    pub(super) notation: Notation,
}

impl<'a> Cells<'a> {
    pub(super) fn new(header: &Header<'a>, columns: &'a Columns, limits: &'a Limits) -> Self {
        let (table, mut notation) = (header.table, header.table.grid.notation());
        for row in header.last() + 1..table.height {
            let numeric = columns.payoffs.iter().chain(columns.limits.iter().flatten());
            let cells =
                numeric.take_while(|&&at| at < table.width(row)).map(|&at| table.cell(row, at));
            cells.filter(|cell| cell::is_number(cell)).for_each(|cell| notation.observe(cell));
        }
        Self { table, columns, limits, notation }
    }

    /// None for a cell that is empty, or says that there is no value.
    pub(super) fn number(&self, row: usize, column: usize) -> Result<Option<Rational>, InputError> {
        let text = self.table.cell(row, column);
        let number = (!cell::is_missing(text)).then(|| self.notation.number(text, self.limits));
        number.transpose().map_err(|error| self.locate(error, row, column))
    }

    pub(super) fn locate(&self, error: InputError, row: usize, column: usize) -> InputError {
        match self.columns.headings.get(column) {
            Some(_) => error.at(self.columns.place(self.table, row, column)),
            None => error.at(self.table.place(row)),
        }
    }

    /// What a row is called: its name, or else its first text.
    pub(super) fn label(&self, row: usize) -> &'a str {
        let name = self.columns.names.first().map_or("", |&(_, at)| self.table.cell(row, at));
        let is_text = |text: &&str| !text.is_empty() && !cell::is_number(text);
        let text = || self.table.row(row).take(self.columns.payoffs[0]).find(is_text);
        cell::name(if name.is_empty() { text().unwrap_or("") } else { name })
    }

    /// Whether each attacker has one number in all its columns, as in a row of probabilities.
    pub(super) fn is_level(&self, row: usize) -> bool {
        self.columns.sides.attackers.iter().all(|party| {
            let [one, other] = party.own.map(|own| own.low.map(|at| self.table.cell(row, at)));
            one == other
        })
    }

    pub(super) fn payoffs(&self, row: usize) -> Result<Vec<Rational>, InputError> {
        let payoff = |&column: &usize| {
            let text = Some(self.table.cell(row, column)).filter(|text| !text.is_empty());
            let number = text.map(|text| self.notation.number(text, self.limits)).transpose();
            number.map_err(|error| self.locate(error, row, column))?.ok_or_else(|| {
                let meaning = self.columns.meanings[column].payoff();
                // An empty cell could as well mean no bound as no doubt.
                let message = match meaning.and_then(|payoff| payoff.end) {
                    Some(_) => "an end of the interval is missing: put a payoff that is known in both columns",
                    None => "a payoff is missing",
                };
                self.locate(fault(message), row, column)
            })
        };
        self.columns.payoffs.iter().map(payoff).collect()
    }

    /// A cell too few or too many shifts the rest, and could pass a floor off as a payoff. So
    /// each row reaches the last heading, and only a separator that ends every row may go beyond.
    pub(super) fn check_width(&self, row: usize, first: usize) -> Result<(), InputError> {
        let Columns { headings, meanings, payoffs, .. } = self.columns;
        let (found, expected) = (self.table.width(row), headings.len());
        let unnamed = |at: usize| {
            headings
                .get(at)
                .is_none_or(|h| h.is_empty() && matches!(meanings[at], Meaning::Unknown))
        };
        if !(found..expected).all(unnamed) {
            return Err(fault(format!(
                "this row has too few cells: {found} under a header of {expected}; an empty cell \
                 still needs its separator"
            )));
        }
        let beyond = (expected..found).any(|at| !self.table.cell(row, at).is_empty());
        if beyond || found.max(expected) != first.max(expected) {
            return Err(fault(format!(
                "too many cells here or in the first row: {found} and {first}, under a header of \
                 {expected}; put a cell that holds the separator in quotes"
            )));
        }
        let is_stray = |&at: &usize| unnamed(at) && cell::is_number(self.table.cell(row, at));
        match (payoffs[0]..found).find(is_stray).map(|column| column + 1) {
            None => Ok(()),
            Some(column) => Err(fault(format!(
                "this row has a number in a column with no heading: give it one, or leave it out \
                 with --columns or ?columns= \"#{column}=ignore\""
            ))),
        }
    }
}
