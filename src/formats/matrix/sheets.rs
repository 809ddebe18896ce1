//! The sheets of a workbook that hold a game's matrices.

use super::cell::Kind;
use super::{Cells, Matrix};
use crate::error::InputError;
use crate::formats::captions::warn_of_costs;
use crate::formats::grid::Grid;
use crate::formats::literal::Collector;
use crate::formats::orientation::{Frame, Orientation};
use crate::formats::sides::{Cast, Side};
use crate::formats::{Limits, ReadOptions, Reading, table, workbook};
use crate::game::{NormalForm, Player};

/// Reads the sheet that the caller names, the only one with a matrix, or one for each player.
pub(in crate::formats) fn read_workbook(
    sheets: &[Grid],
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<Matrix, InputError> {
    let found: Vec<&Grid> = match &options.sheet {
        Some(name) => vec![&sheets[workbook::find(sheets, name)?]],
        None => sheets.iter().filter(|sheet| !sheet.hidden && recognises(sheet)).collect(),
    };
    found.iter().for_each(|sheet| workbook::warn_of_muted(sheet, reading));
    if let [one, other] = found[..]
        && let Some(matrix) = both([one, other], &options.limits, reading)?
    {
        return Ok(matrix);
    }
    let [grid] = found[..] else {
        let message = if found.is_empty() {
            format!(
                "no sheet holds targets or a matrix; the sheets are {}",
                workbook::names(sheets)
            )
        } else {
            format!(
                "several sheets hold numbers: {}; choose one with --sheet or ?sheet=, or if each \
                 is one player's, call them \"leader\" and \"follower\"",
                workbook::names(found)
            )
        };
        return Err(InputError::new("invalid_workbook", message));
    };
    Cells { grid, separator: 0 }.read(&options.limits, reading)
}

/// Whether a sheet has two payoffs side by side.
fn recognises(grid: &Grid) -> bool {
    let kind = Kind::of(grid);
    (0..grid.height()).any(|row| kind.run(grid, row).len() * kind.size() > 1)
}

/// Joins two sheets, if their names show whose each is. By itself, each is a zero-sum game.
fn both(
    mut sheets: [&Grid; 2],
    limits: &Limits,
    reading: &mut Reading,
) -> Result<Option<Matrix>, InputError> {
    let by_convention = Cast::default().is_swapped(sheets.map(name));
    if by_convention == Some(true) {
        sheets.reverse();
    }
    let mut said = Reading::default();
    let halves = match sheets.map(|grid| Cells { grid, separator: 0 }.read(limits, &mut said)) {
        [Ok(first), Ok(second)] => [first, second],
        [Err(error), _] | [_, Err(error)] => return by_convention.map_or(Ok(None), |_| Err(error)),
    };
    let frames = [0, 1].map(|at| frame(&halves[at].game, name(sheets[at])));
    let orientation = Orientation::of(&frames, reading);
    let upright = orientation.unwrap_or_default().upright();
    let named = frames[upright].players.as_ref().map(|names| names.each_ref().map(String::as_str));
    let Some(is_swapped) = Cast::new(named.unwrap_or_default()).is_swapped(sheets.map(name)) else {
        return Ok(None);
    };
    let [rows, columns] =
        [is_swapped, !is_swapped].map(|at| workbook::names([sheets[usize::from(at)]]));
    let (Some(orientation), [Some(first), Some(second)]) =
        (orientation, halves.each_ref().map(|half| half.single))
    else {
        let message = format!(
            "the sheets {rows} and {columns} each need one matrix of single numbers, with the same \
             rows and columns in the same order; or choose one with --sheet or ?sheet="
        );
        return Err(InputError::new("invalid_workbook", message));
    };
    reading.say(format!(
        "The row player's payoffs are on the sheet {rows}, and the column player's on {columns}."
    ));
    let warnings = said.warnings.into_iter().filter(|warning| warning.code != "zero_sum");
    warnings.for_each(|warning| reading.warn(&warning.code, warning.message));
    let (mut collector, count) = (Collector::new(limits), halves[0].game.payoffs().len() / 2);
    for ((half, owner), frame) in halves.iter().zip([first, second]).zip(&frames) {
        let (start, done) = (if owner == Side::Row { 0 } else { count }, collector.numbers.len());
        for index in start..start + count {
            limits.effort.proceed()?;
            collector.push_exact(&half.game.payoffs().get(index))?;
        }
        warn_of_costs(&frame.caption, &collector.numbers.doubles()[done..], reading);
    }
    let numbers = orientation.apply(collector.numbers, frames[upright].shape);
    let numbers = table::rotated(numbers, if is_swapped { count } else { 0 });
    let game = NormalForm::new(halves[upright].game.players().to_vec(), numbers)?;
    Ok(Some(Matrix { game, single: None, is_no_sheet: false }))
}

fn name(sheet: &Grid) -> &str {
    sheet.name.as_deref().unwrap_or("")
}

/// The names that a sheet gave its game. Those that are numbered came from no cell.
fn frame(game: &NormalForm, caption: &str) -> Frame {
    let players = [0, 1].map(|at| &game.players()[at]);
    let shape = players.map(|player| player.actions.len());
    let numbered = [0, 1].map(|at| Player::numbered(at, shape[at]));
    let actions = |at: usize| {
        (players[at].actions != numbered[at].actions).then(|| players[at].actions.clone())
    };
    Frame {
        caption: caption.to_owned(),
        shape,
        players: (players[0].name != numbered[0].name).then(|| players.map(|p| p.name.clone())),
        actions: [0, 1].map(actions),
    }
}
