//! A row for each target, into a security game.

use csv::StringRecord;

use super::cell::{self, Notation};
use super::header::{Columns, Layout};
use super::{fault, reader};
use crate::formats::limits::{Budget, at_most};
use crate::formats::text::{self, quoted};
use crate::formats::{Limits, ReadOptions, overrides};
use crate::game::{Attacker, InputError, Rational, Security, Target};

pub(in crate::formats) fn read(
    text: &str,
    layout: &Layout,
    options: &ReadOptions,
) -> Result<Security, InputError> {
    let place = |offset: usize| format!("line {}", text::line(text, offset));
    let in_header = |error: InputError| error.at(place(layout.offset));
    // A row is split whole before it is looked at, at up to 16 bytes a cell.
    let cells = memchr::memchr_iter(layout.separator, text.as_bytes()).count();
    at_most(cells, options.limits.fraction_bytes / 16, "cells").map_err(in_header)?;
    let mut first_pass = rows(text, layout);
    let header = first_pass.next().map(|(_, row)| row).unwrap_or_default();
    let mut sheet = Sheet::new(header, layout, &options.limits).map_err(in_header)?;
    for (_, row) in first_pass {
        let cells = sheet.columns.numeric.iter().filter_map(|&column| row.get(column));
        cells.for_each(|cell| sheet.notation.observe(cell));
    }
    let mut offsets = Vec::new();
    for (offset, row) in rows(text, layout).skip(1) {
        sheet.add(&row).map_err(|error| match error.place.clone() {
            Some(column) => error.at(format!("{}, {column}", place(offset))),
            None => error.at(place(offset)),
        })?;
        offsets.push(offset);
    }
    let Sheet { targets, attackers, .. } = sheet;
    let (Some(last), Some(&offset)) = (targets.last(), offsets.last()) else {
        return Err(in_header(fault("there are no targets below the header")));
    };
    if ["total", "totals", "sum", "grand total"].contains(&last.name.to_lowercase().as_str()) {
        let message = "the last row looks like a total: remove it, or give the target another name";
        return Err(fault(message).at(place(offset)));
    }
    let resources = overrides::resources(None, options)?;
    Security::new(resources, targets, attackers).map_err(|error| {
        // The last index in a pointer such as /targets/3/name or /attackers/0/covered/3 is a row.
        let segments = error.place.as_deref().unwrap_or("").rsplit('/');
        let row = segments.filter_map(|index| offsets.get(index.parse::<usize>().ok()?)).next();
        InputError { place: row.map(|&offset| place(offset)), ..error }
    })
}

/// The header and the rows below it that are not blank, each with its offset in the text.
fn rows<'a>(text: &'a str, layout: &Layout) -> impl Iterator<Item = (usize, StringRecord)> + 'a {
    let start = layout.offset;
    let records = reader(&text[start..], layout.separator).into_records();
    let records = records.map(|row| row.expect("valid text in memory, with rows of any width"));
    records.filter(|row| row.iter().any(|cell| !cell::bare(cell).is_empty())).map(move |row| {
        // A record's position is that of the line ends before it.
        let offset = start + row.position().map_or(0, |position| position.byte() as usize);
        let ends = text.as_bytes()[offset..].iter().take_while(|byte| b"\r\n".contains(byte));
        (offset + ends.count(), row)
    })
}

struct Sheet<'a> {
    header: StringRecord,
    columns: Columns,
    notation: Notation,
    /// The number of cells in the first row.
    width: Option<usize>,
    limits: &'a Limits,
    budget: Budget,
    targets: Vec<Target>,
    attackers: Vec<Attacker>,
}

impl<'a> Sheet<'a> {
    fn new(header: StringRecord, layout: &Layout, limits: &'a Limits) -> Result<Self, InputError> {
        at_most(header.len() / 2, limits.actions, "attackers")?;
        header.iter().try_for_each(|heading| text::check_name(heading, limits))?;
        let columns = Columns::new(&header)?;
        let attacker = |(name, _): &(String, _)| Attacker::new(name, Vec::new(), Vec::new());
        Ok(Self {
            attackers: columns.attackers.iter().map(attacker).collect(),
            targets: Vec::new(),
            notation: Notation::new(layout.separator),
            budget: Budget::new(limits),
            width: None,
            header,
            columns,
            limits,
        })
    }

    fn add(&mut self, row: &StringRecord) -> Result<(), InputError> {
        at_most(self.targets.len() + 1, self.limits.actions, "targets")?;
        self.check_width(row)?;
        let name = cell::name(&row[self.columns.name]);
        if name.is_empty() {
            return Err(fault("the target has no name"));
        }
        text::check_name(name, self.limits)?;
        let [covered, uncovered] = self.payoffs(row, self.columns.defender)?;
        let mut target = Target::new(name, covered, uncovered);
        target.min_coverage = self.number(row, self.columns.floor)?.unwrap_or(Rational::ZERO);
        target.max_coverage = self.number(row, self.columns.cap)?.unwrap_or(Rational::ONE);
        self.targets.push(target);
        for index in 0..self.attackers.len() {
            let [covered, uncovered] = self.payoffs(row, self.columns.attackers[index].1)?;
            self.attackers[index].covered.push(covered);
            self.attackers[index].uncovered.push(uncovered);
        }
        Ok(())
    }

    /// A cell too few or too many shifts the rest, and could pass a floor off as a payoff. So
    /// each row reaches the last heading, and only a separator that ends every row may go beyond.
    fn check_width(&mut self, row: &StringRecord) -> Result<(), InputError> {
        let (found, expected) = (row.len(), self.header.len());
        let unnamed =
            |column| self.header.get(column).is_none_or(|heading| heading.trim().is_empty());
        let first = *self.width.get_or_insert(found);
        if !(found..expected).all(unnamed) {
            return Err(fault(format!(
                "this row has too few cells: {found} under a header of {expected}; an empty cell \
                 still needs its separator"
            )));
        }
        let stray =
            row.iter().enumerate().any(|(at, cell)| unnamed(at) && !cell::bare(cell).is_empty());
        if stray && found <= expected {
            return Err(fault("this row has a value in a column with no heading"));
        }
        if stray || found.max(expected) != first.max(expected) {
            return Err(fault(format!(
                "too many cells here or in the first row: {found} and {first}, under a header of \
                 {expected}; put a cell that holds the separator in quotes"
            )));
        }
        Ok(())
    }

    fn payoffs(
        &mut self,
        row: &StringRecord,
        columns: [usize; 2],
    ) -> Result<[Rational; 2], InputError> {
        let [covered, uncovered] = columns.map(|column| {
            let payoff = self.number(row, Some(column))?;
            payoff.ok_or_else(|| fault("a payoff is missing").at(self.place(column)))
        });
        Ok([covered?, uncovered?])
    }

    /// None for an empty cell, or a column that the sheet does not have.
    fn number(
        &mut self,
        row: &StringRecord,
        column: Option<usize>,
    ) -> Result<Option<Rational>, InputError> {
        let Some(column) = column.filter(|&column| !cell::bare(&row[column]).is_empty()) else {
            return Ok(None);
        };
        let value = self.notation.number(&row[column], self.limits);
        let value = value.map_err(|error| error.at(self.place(column)))?;
        self.budget.spend(&value, 1)?;
        Ok(Some(value))
    }

    fn place(&self, column: usize) -> String {
        format!("column {}", quoted(self.header[column].trim()))
    }
}
