//! Telling the user how a sheet was read: the column of each payoff, and all that was left out.

use std::collections::HashSet;

use super::arrangement::Arrangement;
use super::cells::Cells;
use super::heading::{Meaning, Naming};
use super::owner::{Pair, Source};
use super::rows;
use super::table::Table;
use crate::formats::Reading;
use crate::formats::text::{listed, quoted};

/// The columns of this many attackers are spelt out.
const DESCRIBED: usize = 8;

/// Says where the names and the payoffs stood.
pub(super) fn describe(cells: &Cells, arrangement: &Arrangement, reading: &mut Reading) {
    let (columns, word) = (cells.columns, cells.table.column_word());
    let heading = |column: usize| match columns.headings[column].as_str() {
        "" => format!("{word} {}", column + 1),
        heading => format!("the {word} {}", quoted(heading)),
    };
    if cells.table.is_transposed {
        reading.say("The sheet has a column for each target.");
    }
    reading.say(match arrangement.name_column {
        Some(column) => format!("The targets' names are in {}.", heading(column)),
        None => "The targets have no names, and are numbered from 0.".to_owned(),
    });
    if let Some(column) = arrangement.type_column {
        reading.say(format!("The attackers' names are in {}.", heading(column)));
    }
    let source = |Source { low, high, is_negated }: Source| {
        let [low, high] = [low, high].map(|end| end.map(|at| quoted(&columns.headings[at])));
        match (low, high) {
            (None, _) => "0".to_owned(),
            (Some(low), Some(high)) => format!("{low} to {high}"),
            (Some(low), None) => format!("{}{low}", if is_negated { "minus " } else { "" }),
        }
    };
    let mut gets = |who: String, [covered, uncovered]: Pair| {
        let (covered, uncovered) = (source(covered), source(uncovered));
        reading.say(format!("{who} gets {covered} if covered, and {uncovered} if not."));
    };
    let parties = &columns.sides.attackers;
    if parties.iter().any(|party| party.defender.is_none()) {
        gets("The defender".into(), columns.sides.defender);
    }
    for party in parties.iter().take(DESCRIBED) {
        let who = match (arrangement.type_column, parties.len()) {
            (Some(_), _) => "Each attacker".to_owned(),
            (None, 1) => "The attacker".to_owned(),
            (None, _) => format!("The attacker {}", quoted(&party.name)),
        };
        gets(who, party.own);
        party.defender.into_iter().for_each(|pair| gets("Against it, the defender".into(), pair));
    }
    for (what, column) in ["Floors", "Caps"].into_iter().zip(columns.limits) {
        column.into_iter().for_each(|at| reading.say(format!("{what} are in {}.", heading(at))));
    }
    if let Some([x, y]) = columns.position {
        reading.say(format!("Positions are in {} and {}.", heading(x), heading(y)));
    }
}

/// Reports the columns that hold something, and are not among those `used`.
pub(super) fn ignored_columns(
    cells: &Cells,
    rows: &[usize],
    used: &HashSet<usize>,
    reading: &mut Reading,
) {
    let (table, columns) = (cells.table, cells.columns);
    let mut filled = HashSet::new();
    for &row in rows {
        filled.extend(
            (0..table.width(row))
                .filter(|&at| !used.contains(&at) && !table.cell(row, at).is_empty()),
        );
    }
    let mut filled: Vec<usize> = filled.into_iter().collect();
    filled.sort_unstable();
    let heading =
        |column: usize| columns.headings.get(column).filter(|heading| !heading.is_empty());
    let is_expected = |&column: &usize| {
        matches!(columns.meanings.get(column), Some(Meaning::Notes))
            || (heading(column).is_none() && columns.names.contains(&(Naming::Other, column)))
    };
    let shown = |column: usize| match heading(column) {
        Some(heading) => quoted(heading),
        None if table.is_transposed => table.grid.place(column),
        None => format!("#{}", column + 1),
    };
    let (expected, others): (Vec<_>, Vec<_>) = filled.into_iter().partition(is_expected);
    let word = table.column_word();
    if !expected.is_empty() {
        reading.say(format!(
            "These {word}s are left out: {}.",
            listed(expected.into_iter().map(shown))
        ));
    }
    if !others.is_empty() {
        let message =
            format!("these {word}s were ignored: {}", listed(others.into_iter().map(shown)));
        reading.warn("ignored_columns", message);
    }
}

/// Warns of some rows, if there are any.
pub(super) fn warn_of_rows(
    table: Table,
    mut found: Vec<usize>,
    [code, text]: [&str; 2],
    reading: &mut Reading,
) {
    found.sort_unstable();
    found.dedup();
    if !found.is_empty() {
        let shown = listed(found.into_iter().map(|row| rows::shown(table, row)));
        reading.warn(code, format!("{text}: {shown}"));
    }
}
