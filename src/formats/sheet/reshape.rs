//! The layouts of R and pandas that are first turned into a header and a row for each target.

use std::collections::{HashMap, HashSet};

use super::heading::{LONGEST, Meaning, Naming};
use super::payoff::{Clarity, Side, side_of};
use super::{cell, fault, textbook};
use crate::error::InputError;
use crate::formats::grid::{Grid, admit_cells};
use crate::formats::text::{listed, quoted};
use crate::formats::{Limits, Reading};

/// A list with a row for each payoff has at most this many columns, and kinds of payoff.
const WIDEST: usize = 20;
const MOST_KINDS: usize = 400;

/// Adds the heading that R's `write.table` leaves out, above the names of the rows.
pub(super) fn with_corner(grid: &Grid) -> Option<Grid> {
    let width = (grid.height() > 2).then(|| grid.width(0))?;
    let has_payoff_first = Meaning::of(grid.cell(0, 0)).payoff().is_some();
    let is_named = |row: usize| {
        let is_counted = grid.cell(row, 0).parse() == Ok(row);
        let [first, second] = [0, 1].map(|column| cell::is_number(grid.cell(row, column)));
        if has_payoff_first { is_counted || !first } else { is_counted && !second }
    };
    let is_longer = |row| grid.width(row) == width + 1 && !grid.cell(row, width).is_empty();
    let row = |row| (row, (row == 0).then_some("").into_iter().chain(grid.row(row)).collect());
    (1..grid.height())
        .all(|row| is_longer(row) && is_named(row))
        .then(|| grid.rearranged((0..grid.height()).map(row)))
}

/// The columns of a list in which cells, and not headings, say whose payoff a number is or when.
struct List {
    name: usize,
    /// The columns that say so, as `player` and `state` do.
    keys: Vec<usize>,
    /// The columns that are about a target as a whole, and the others.
    shared: Vec<usize>,
    spread: Vec<usize>,
}

impl List {
    fn find(grid: &Grid) -> Option<Self> {
        let width = (grid.height() > 4).then(|| grid.width(0))?;
        if width > WIDEST || grid.row(0).any(|heading| heading.len() > LONGEST) {
            return None;
        }
        let meanings: Vec<Meaning> = grid.row(0).map(Meaning::of).collect();
        let naming = |at: usize| match meanings[at] {
            Meaning::Name(how) if how <= Naming::Id => Some((how, at)),
            _ => None,
        };
        let (_, name) = (0..width).filter_map(naming).min()?;
        // Numbers below `attacker` are its payoffs.
        let is_type = |at: usize| matches!(meanings[at], Meaning::Type { is_sure } if !(is_sure && cell::is_number(grid.cell(1, at))));
        let is_payoff =
            |text| Meaning::of(text).payoff().is_some_and(|p| p.clarity > Clarity::Vague);
        let is_defender = |text: &str| side_of(&text.to_lowercase()) == Some(Side::Defender);
        let cells = |at: usize| (1..grid.height()).map(move |row| grid.cell(row, at));
        let has_sides = meanings.iter().filter_map(Meaning::payoff).any(|p| p.side.is_some());
        let tells = |&at: &usize| {
            let are_payoffs = || cells(at).take(MOST_KINDS).all(is_payoff);
            at != name && (are_payoffs() || !has_sides && is_type(at) && cells(at).any(is_defender))
        };
        let telling: Vec<usize> = (0..width).filter(tells).collect();
        // Where each target has one row, such a column only describes it.
        let names_repeat = || 2 * cells(name).collect::<HashSet<_>>().len() < grid.height();
        let varies = |&at: &usize| cells(at).any(|text| text != grid.cell(1, at));
        if !telling.iter().any(varies) || !names_repeat() {
            return None;
        }
        let (keys, others): (Vec<_>, Vec<_>) =
            (0..width).partition(|&at| telling.contains(&at) || is_type(at));
        let (shared, spread) = others.into_iter().partition(|&at| {
            grid.cell(0, at).is_empty()
                || matches!(
                    meanings[at],
                    Meaning::Name(_) | Meaning::Limit(_) | Meaning::Position(_) | Meaning::Notes
                )
        });
        Some(Self { name, keys, shared, spread })
    }
}

/// Gathers each target's rows into one, if the sheet has a row for each side or payoff.
pub(super) fn widened(
    grid: &Grid,
    limits: &Limits,
    reading: &mut Reading,
) -> Result<Option<Grid>, InputError> {
    if let Some(turned) = textbook::turned(grid) {
        reading.say("The sheet has a row for each side.");
        return Ok(Some(turned));
    }
    let Some(list) = List::find(grid) else { return Ok(None) };
    let (mut kinds, mut firsts) = (Vec::<String>::new(), Vec::new());
    let (mut targets, mut rows) = (HashMap::new(), HashMap::new());
    for row in 1..grid.height() {
        limits.effort.proceed()?;
        let kind = list.keys.iter().map(|&at| grid.cell(row, at)).collect::<Vec<_>>().join(" ");
        let name = grid.cell(row, list.name);
        let first = *targets.entry(name).or_insert(row);
        firsts.extend((first == row).then_some(row));
        let index = kinds.iter().position(|known| *known == kind).unwrap_or(kinds.len());
        let is_limit = |&&at: &&usize| matches!(Meaning::of(grid.cell(0, at)), Meaning::Limit(_));
        let differs = |&&at: &&usize| !["", grid.cell(first, at)].contains(&grid.cell(row, at));
        let is_too_wide = grid.row(row).skip(grid.width(0)).any(|cell| !cell.is_empty());
        let wrong = if index == MOST_KINDS || kind.len() > LONGEST || is_too_wide {
            "does not fit the rows above".to_owned()
        } else if rows.insert((first, index), row).is_some() {
            format!("has two rows for {}", quoted(&kind))
        } else if let Some(&at) = list.shared.iter().filter(differs).find(is_limit) {
            format!("has another {} on its first row", quoted(grid.cell(0, at)))
        } else {
            kinds.extend((index == kinds.len()).then_some(kind));
            continue;
        };
        return Err(fault(format!("{} {wrong}", quoted(name))).at(grid.place(row)));
    }
    let width = list.shared.len() + kinds.len() * list.spread.len();
    admit_cells(firsts.len().saturating_mul(width), limits)?;
    let columns =
        || (0..kinds.len()).flat_map(|kind| list.spread.iter().map(move |&at| (kind, at)));
    let headings: Vec<String> =
        columns().map(|(kind, at)| format!("{} {}", kinds[kind], grid.cell(0, at))).collect();
    let shared = |row: usize| list.shared.iter().map(move |&at| grid.cell(row, at));
    let header = (0, shared(0).chain(headings.iter().map(String::as_str)).collect());
    let target = |&first: &usize| {
        let cell = |(kind, at)| rows.get(&(first, kind)).map_or("", |&row| grid.cell(row, at));
        (first, shared(first).chain(columns().map(cell)).collect())
    };
    let keys = listed(list.keys.iter().map(|&at| quoted(grid.cell(0, at))));
    reading.say(format!("Each target has several rows, told apart by {keys}."));
    Ok(Some(grid.rearranged([header].into_iter().chain(firsts.iter().map(target)))))
}
