//! The textbooks' table: a row for each side, and for each target two columns, covered and uncovered.

use super::heading::Meaning;
use super::payoff::{Side, State, side_of};
use super::{cell, words};
use crate::formats::grid::Grid;

/// The most rows of titles, and of sides, in such a table.
const TITLES: usize = 5;
const SIDES: usize = 100;

fn is_state(text: &str) -> bool {
    Meaning::of(text).payoff().is_some_and(|payoff| {
        payoff.side.is_none()
            && payoff.who.is_empty()
            && matches!(payoff.state, State::Covered | State::Uncovered)
    })
}

/// The same payoffs with a row for each target, if this is such a table and holds no other number.
pub(super) fn turned(grid: &Grid) -> Option<Grid> {
    let has_states = |&row: &usize| [1, 2].into_iter().all(|at| is_state(grid.cell(row, at)));
    let states = (0..grid.height().min(TITLES + 2)).find(has_states)?;
    let (width, sides) = (grid.width(states), states + 1..grid.height());
    let side = |row| words::split(grid.cell(row, 0)).iter().find_map(|word| side_of(&word.lower));
    let is_full = |row| grid.width(row) == width && grid.row(row).skip(1).all(cell::is_number);
    let alternates = |at: usize| grid.cell(states, at) == grid.cell(states, at - 2);
    let is_plain = width % 2 == 1
        && (2..=SIDES).contains(&sides.len())
        && !matches!(Meaning::of(grid.cell(states, 0)), Meaning::Name(_))
        && sides.clone().all(|row| is_full(row) && side(row).is_some())
        && sides.clone().any(|row| side(row) == Some(Side::Defender))
        && (3..width).all(alternates);
    if !is_plain {
        return None;
    }
    let name = |at: usize| {
        let above = [at, at + 1].map(|column| Some(grid.cell(states.checked_sub(1)?, column)));
        above.into_iter().flatten().find(|text| !text.is_empty())
    };
    let titles = states - usize::from(name(1).is_some());
    if (0..titles).any(|row| grid.row(row).any(cell::is_number)) {
        return None;
    }
    let cells = |at: usize| sides.clone().flat_map(move |row| [(row, at), (row, at + 1)]);
    let heading = |(row, at)| format!("{} {}", grid.cell(row, 0), grid.cell(states, at));
    let headings: Vec<String> = cells(1).map(heading).collect();
    let mut rows =
        vec![["target"].into_iter().chain(headings.iter().map(String::as_str)).collect()];
    for at in (1..width).step_by(2) {
        let name = name(at).or((width == 3).then_some("target"))?;
        let payoffs = cells(at).map(|(row, at)| grid.cell(row, at));
        rows.push([name].into_iter().chain(payoffs).collect());
    }
    Some(grid.rearranged(rows.into_iter().map(|row| (states, row))))
}
