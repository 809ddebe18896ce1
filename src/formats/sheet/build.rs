//! The targets and the attackers that a sheet's rows give.

use super::arrangement::Arrangement;
use super::cells::Cells;
use super::owner::{Pair, Source};
use super::rows::Line;
use super::sides::Party;
use super::{cell, fault, weights, words};
use crate::error::InputError;
use crate::formats::Reading;
use crate::formats::text::quoted;
use crate::game::{Attacker, Target};
use crate::number::Rational;

/// The number that a line has for a payoff, or for one end of it.
fn number(cells: &Cells, line: &Line, column: Option<usize>, source: Source) -> Rational {
    let index = column.and_then(|column| cells.columns.payoffs.binary_search(&column).ok());
    let number = index.map_or(Rational::ZERO, |index| line.numbers[index].clone());
    if source.is_negated { -number } else { number }
}

fn lows(cells: &Cells, lines: &[&Line], pair: Pair) -> [Vec<Rational>; 2] {
    pair.map(|source| lines.iter().map(|line| number(cells, line, source.low, source)).collect())
}

pub(super) fn targets(
    cells: &Cells,
    arrangement: &Arrangement,
    reading: &mut Reading,
) -> Result<Vec<Target>, InputError> {
    let [covered, uncovered] = lows(cells, &arrangement.types[0].1, cells.columns.sides.defender);
    let payoffs = arrangement.targets.iter().zip(covered.into_iter().zip(uncovered));
    let mut targets: Vec<Target> =
        payoffs.map(|(name, (covered, uncovered))| Target::new(name, covered, uncovered)).collect();
    let rows_of = |target: usize| arrangement.types.iter().map(move |(_, lines)| lines[target].row);
    for (end, column) in cells.columns.limits.into_iter().enumerate() {
        let Some(column) = column else { continue };
        let share = |target| {
            let found: Vec<_> = rows_of(target).map(|row| (row, column)).collect();
            weights::agreed(cells, &found, "this target's limit")
        };
        let shares = (0..targets.len()).map(share).collect::<Result<Vec<_>, _>>()?;
        let has_sign =
            |index| rows_of(index).any(|row| cells.table.cell(row, column).contains('%'));
        let bare = shares.iter().enumerate().filter(|(index, _)| !has_sign(*index));
        let scale =
            scale(cells, column, bare.filter_map(|(_, share)| share.as_ref()).max(), reading);
        let scale = Rational::from(scale);
        for (index, (target, share)) in targets.iter_mut().zip(shares).enumerate() {
            let scale = if has_sign(index) { &Rational::ONE } else { &scale };
            let limit = if end == 0 { &mut target.min_coverage } else { &mut target.max_coverage };
            share.into_iter().for_each(|share| *limit = share / scale);
        }
    }
    if let Some(columns) = cells.columns.position {
        let mut faulty = None;
        for (index, target) in targets.iter_mut().enumerate() {
            let texts = |row| columns.map(|column| cells.table.cell(row, column));
            let given = rows_of(index).find(|&row| !texts(row).into_iter().all(cell::is_missing));
            let Some(row) = given else { continue };
            let [x, y] = texts(row).map(coordinate);
            target.position = x.zip(y).map(Into::into);
            faulty = faulty.or(target.position.is_none().then_some(row));
        }
        if let Some(row) = faulty {
            let message = format!(
                "a position that is not two decimal numbers was left out, first at {}",
                cells.table.place(row)
            );
            reading.warn("ignored_position", message);
        }
    }
    Ok(targets)
}

/// 100 if a heading says that its column is in percent. A workbook holds 30% as 0.3, so the `most`
/// that stands without a % sign must bear that out.
fn scale(cells: &Cells, column: usize, most: Option<&Rational>, reading: &mut Reading) -> u8 {
    let heading = &cells.columns.headings[column];
    let shown = quoted(heading);
    match most.filter(|most| words::says_percent(heading) && !most.is_zero()) {
        Some(most) if *most > Rational::ONE => return 100,
        Some(_) if cells.table.grid.name.is_some() => {
            reading.say(format!("No number under {shown} is above 1, so 1 is full coverage."));
        }
        Some(_) => {
            let message = format!(
                "no number under {shown} is above 1, so 1 is taken for full coverage; write 1% for \
                 a hundredth"
            );
            reading.warn("ambiguous_cells", message);
        }
        None => {}
    }
    1
}

/// Degrees have no thousands, so a comma is their decimal mark. They may end in a compass point.
fn coordinate(text: &str) -> Option<f64> {
    let sign = if text.ends_with(['S', 'W']) { -1.0 } else { 1.0 };
    let digits = text.trim_end_matches(['N', 'E', 'S', 'W', '°', ' ']);
    let number: f64 = digits.replace(',', ".").replace('\u{2212}', "-").parse().ok()?;
    number.is_finite().then_some(sign * number)
}

pub(super) fn attackers(
    cells: &Cells,
    arrangement: &Arrangement,
) -> Result<Vec<Attacker>, InputError> {
    let sides = &cells.columns.sides;
    if let (Some(column), [_, second, ..]) = (arrangement.type_column, &sides.attackers[..]) {
        let message = format!(
            "the attackers are named both in the column {} and in headings such as those of {}: \
             keep one of the two",
            quoted(&cells.columns.headings[column]),
            quoted(&second.name)
        );
        return Err(fault(message).at(cells.table.place(arrangement.types[0].1[0].row)));
    }
    let usual = lows(cells, &arrangement.types[0].1, sides.defender);
    let mut attackers = Vec::new();
    for (kind, lines) in &arrangement.types {
        for Party { name, own, defender } in &sides.attackers {
            cells.limits.effort.proceed()?;
            let [covered, uncovered] = lows(cells, lines, *own);
            let name = if arrangement.type_column.is_some() { *kind } else { name };
            let mut attacker = Attacker::new(name, covered, uncovered);
            attacker.covered_high = highs(cells, lines, own[0])?;
            attacker.uncovered_high = highs(cells, lines, own[1])?;
            if defender.is_some() || arrangement.type_column.is_some() {
                let [covered, uncovered] = lows(cells, lines, defender.unwrap_or(sides.defender));
                attacker.defender_covered = Some(covered).filter(|own| *own != usual[0]);
                attacker.defender_uncovered = Some(uncovered).filter(|own| *own != usual[1]);
            }
            attackers.push(attacker);
        }
    }
    Ok(attackers)
}

/// The high ends of a payoff, if it has a column for them.
fn highs(
    cells: &Cells,
    lines: &[&Line],
    source: Source,
) -> Result<Option<Vec<Rational>>, InputError> {
    let Some(columns @ (low, high)) = source.low.zip(source.high) else { return Ok(None) };
    let end = |line: &&Line| {
        let [least, most] = [low, high].map(|column| number(cells, line, Some(column), source));
        if least <= most {
            return Ok(most);
        }
        let [least, most] =
            <[_; 2]>::from(columns).map(|at| quoted(cells.table.cell(line.row, at)));
        let message = format!("the low end {least} is above the high end {most}");
        Err(cells.locate(fault(message), line.row, low))
    };
    lines.iter().map(end).collect::<Result<_, _>>().map(Some)
}
