//! Which target, and which attacker, each row is about.

use std::collections::{HashMap, HashSet};

use super::cells::Cells;
use super::columns::Columns;
use super::heading::{Meaning, Naming};
use super::payoff::{self, Side};
use super::rows::Line;
use super::{cell, fault};
use crate::error::InputError;
use crate::formats::limits::at_most;
use crate::formats::text::{self, quoted};

/// So many columns are tried for the names, and fewer where two must go together.
const TRIED: usize = 20;
const CROSSED: usize = 5;

/// The targets and the types of a sheet, and the line for each pair of them.
pub(super) struct Arrangement<'a> {
    pub(super) name_column: Option<usize>,
    /// The column of types, if there is a row for each type and target.
    pub(super) type_column: Option<usize>,
    pub(super) targets: Vec<String>,
    /// Each type's name, and its lines in the order of the targets. A sheet without types has one.
    pub(super) types: Vec<(&'a str, Vec<&'a Line<'a>>)>,
}

impl<'a> Arrangement<'a> {
    pub(super) fn new(cells: &Cells<'a>, lines: &'a [Line<'a>]) -> Result<Self, InputError> {
        let (name_column, type_column) = choose(cells, lines);
        let column = |at: Option<usize>| filled_down(cells, lines, at, type_column.is_some());
        let (names, kinds) = (column(name_column), column(type_column));
        let (mut targets, mut target_index) = (Vec::new(), HashMap::new());
        let (mut types, mut type_index) =
            (Vec::<(&str, HashMap<usize, &Line>)>::new(), HashMap::new());
        for ((line, name), kind) in lines.iter().zip(names).zip(kinds) {
            let at_line = |error: InputError| error.at(cells.table.place(line.row));
            if name_column.is_some() && name.is_empty() {
                return Err(at_line(fault("the target has no name")));
            }
            if type_column.is_some() && kind.is_empty() {
                return Err(at_line(fault("the row names no type of attacker")));
            }
            [name, kind]
                .iter()
                .try_for_each(|text| text::check_name(text, cells.limits))
                .map_err(at_line)?;
            let index = *type_index.entry(kind.to_lowercase()).or_insert(types.len());
            if index == types.len() {
                check_type(kind).map_err(at_line)?;
                types.push((kind, HashMap::new()));
            }
            let own = &mut types[index].1;
            let name =
                name_column.map_or_else(|| format!("target {}", own.len()), |_| name.to_owned());
            let target = *target_index.entry(name.clone()).or_insert(targets.len());
            if own.insert(target, line).is_some() {
                let message = match type_column {
                    Some(_) => format!("{} has two rows for {}", quoted(kind), quoted(&name)),
                    None => format!(
                        "two targets are named {}; if the rows are about different attackers, \
                         name those in a column \"type\"",
                        quoted(&name)
                    ),
                };
                return Err(at_line(InputError::new("invalid_game", message)));
            }
            if target == targets.len() {
                targets.push(name);
            }
            at_most(targets.len(), cells.limits.actions, "targets").map_err(at_line)?;
            at_most(types.len(), cells.limits.actions, "attackers").map_err(at_line)?;
        }
        let in_order = |(kind, own): (&'a str, HashMap<usize, &'a Line<'a>>)| {
            let line = |(target, name): (usize, &String)| {
                own.get(&target).copied().ok_or_else(|| {
                    let message =
                        format!("the type {} has no row for {}", quoted(kind), quoted(name));
                    let first = own.values().map(|line| line.row).min().unwrap_or(0);
                    fault(message).at(cells.table.place(first))
                })
            };
            Ok((kind, targets.iter().enumerate().map(line).collect::<Result<_, _>>()?))
        };
        let types = types.into_iter().map(in_order).collect::<Result<_, InputError>>()?;
        Ok(Self { name_column, type_column, targets, types })
    }
}

fn check_type(name: &str) -> Result<(), InputError> {
    if payoff::side_of(&name.to_lowercase()) != Some(Side::Defender) {
        return Ok(());
    }
    Err(fault(format!(
        "{} is listed as a type of attacker: give the defender's payoffs columns of their own, \
         \"defender covered\" and \"defender uncovered\"",
        quoted(name)
    )))
}

/// The cells of a column. With `down`, an empty one repeats the one above, as a merged cell does.
fn filled_down<'a>(
    cells: &Cells<'a>,
    lines: &[Line],
    column: Option<usize>,
    down: bool,
) -> Vec<&'a str> {
    let mut above = "";
    let text = |line: &Line| {
        let own = column.map_or("", |column| cell::name(cells.table.cell(line.row, column)));
        if !own.is_empty() || !down {
            above = own;
        }
        above
    };
    lines.iter().map(text).collect()
}

/// The columns of names and of types. A column of types counts where it tells apart the rows of
/// one name, since `type` may as well be the target's.
fn choose(cells: &Cells, lines: &[Line]) -> (Option<usize>, Option<usize>) {
    let columns = cells.columns;
    if let Some([names, types]) = columns.types.is_none().then(|| crossed(cells, lines)).flatten() {
        return (Some(names), Some(types));
    }
    let types = columns.types.map(|(column, _)| column);
    let kinds = filled_down(cells, lines, types, true);
    let has_weights =
        columns.meanings.iter().any(|m| matches!(m, Meaning::Weight(who) if who.is_empty()));
    // Without names, the same losses under each type show that the rows are of one list.
    let block = kinds.iter().take_while(|kind| **kind == kinds[0]).count();
    let stake = columns.payoffs.iter().position(|&at| Some(at) == columns.sides.defender[1].low);
    let first = |line: &Line| line.numbers[stake.unwrap_or(0)].clone();
    let repeats = columns.names.is_empty()
        && (2..lines.len()).contains(&block)
        && lines.len().is_multiple_of(block)
        && lines.iter().zip(&lines[block..]).all(|(one, other)| first(one) == first(other));
    let is_sure = columns.types.is_some_and(|(_, is_sure)| is_sure || has_weights || repeats);
    let has_several = kinds.iter().any(|kind| *kind != kinds[0]);
    for &(how, column) in columns.names.iter().take(TRIED) {
        let names = filled_down(cells, lines, Some(column), false);
        let distinct: HashSet<&str> =
            names.iter().copied().filter(|name| !name.is_empty()).collect();
        let is_numbering = how >= Naming::Id && names.iter().all(|name| cell::is_number(name));
        if distinct.len() == lines.len() {
            // Numbers that run on through all the types count rows, and not targets.
            if is_numbering && is_sure && has_several {
                continue;
            }
            return (
                Some(column),
                types.filter(|_| is_sure && !has_several && !kinds[0].is_empty()),
            );
        }
        let names = filled_down(cells, lines, Some(column), true);
        let pairs: HashSet<_> = names.iter().zip(&kinds).collect();
        let is_long =
            has_several && pairs.len() == lines.len() && 2 * distinct.len() <= lines.len() + 1;
        if is_long || (how <= Naming::Name && has_several && is_sure) {
            return (Some(column), types);
        }
        if how <= Naming::Name {
            return (Some(column), None);
        }
    }
    // Names that repeat are an error, which numbering the rows would hide.
    let named = columns.names.first().filter(|(how, _)| *how == Naming::Place);
    (named.map(|&(_, column)| column), types.filter(|_| is_sure))
}

/// The columns of names and of types, where no heading says `type` but the probabilities show it:
/// each name occurs once with each type, and each type has one probability.
fn crossed(cells: &Cells, lines: &[Line]) -> Option<[usize; 2]> {
    let Columns { meanings, names, .. } = cells.columns;
    let weights =
        meanings.iter().position(|m| matches!(m, Meaning::Weight(who) if who.is_empty()))?;
    let count = |[one, other]: [usize; 2]| {
        let pair = |line: &Line| [one, other].map(|column| cells.table.cell(line.row, column));
        lines.iter().map(pair).collect::<HashSet<_>>().len()
    };
    let unknown = || (0..meanings.len()).filter(|&at| matches!(meanings[at], Meaning::Unknown));
    let types = unknown().take(CROSSED).find(|&at| {
        (2..lines.len()).contains(&count([at, at])) && count([at, weights]) == count([at, at])
    })?;
    let candidates = names.iter().take(CROSSED);
    let names_rows =
        |&(how, at): &(Naming, usize)| how <= Naming::Place && count([at, at]) == lines.len();
    let is_crossed = |&at: &usize| {
        count([at, at]) * count([types, types]) == lines.len() && count([at, types]) == lines.len()
    };
    let found = candidates.clone().map(|&(_, at)| at).find(is_crossed);
    found.filter(|_| !candidates.clone().any(names_rows)).map(|names| [names, types])
}
