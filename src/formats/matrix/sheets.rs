//! The sheets of a workbook that hold a game's matrices.

use super::cell::Kind;
use super::{Cells, Matrix};
use crate::error::InputError;
use crate::formats::grid::Grid;
use crate::formats::literal::Collector;
use crate::formats::sides::Side;
use crate::formats::{ReadOptions, Reading, workbook};
use crate::game::NormalForm;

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
    if let [one, other] = found[..] {
        match [one, other].map(|sheet| Side::of(sheet.name.as_deref().unwrap_or(""))) {
            [Some(Side::Row), Some(Side::Column)] => return both([one, other], options, reading),
            [Some(Side::Column), Some(Side::Row)] => return both([other, one], options, reading),
            _ => {}
        }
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

/// Joins the row player's sheet and the column player's. By itself, each is a zero-sum game.
fn both(
    sheets: [&Grid; 2],
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<Matrix, InputError> {
    let [rows, columns] = sheets.map(|sheet| workbook::names([sheet]));
    reading.say(format!(
        "The row player's payoffs are on the sheet {rows}, and the column player's on {columns}."
    ));
    let (mut players, mut collector) = (None, Collector::new(&options.limits));
    for grid in sheets {
        let mut said = Reading::default();
        let game = Cells { grid, separator: 0 }.read(&options.limits, &mut said)?.game;
        let (single, others): (Vec<_>, Vec<_>) =
            said.warnings.into_iter().partition(|warning| warning.code == "zero_sum");
        others.into_iter().for_each(|warning| reading.warn(&warning.code, warning.message));
        let first = players.get_or_insert_with(|| game.players().to_vec());
        let is_alike = first.iter().zip(game.players()).all(|(a, b)| a.actions == b.actions);
        if single.is_empty() || !is_alike {
            let message = format!(
                "the sheets {rows} and {columns} each need one matrix of single numbers, with the \
                 same rows and columns in the same order; or choose one with --sheet or ?sheet="
            );
            return Err(InputError::new("invalid_workbook", message));
        }
        for index in 0..game.payoffs().len() / 2 {
            options.limits.effort.proceed()?;
            collector.push_exact(&game.payoffs().get(index))?;
        }
    }
    let game = NormalForm::new(players.unwrap_or_default(), collector.numbers)?;
    Ok(Matrix { game, has_pairs: false })
}
