//! The safe-or-out test, which refutes a bound on one attacker whatever the case.
//!
//! A refuting strategy keeps each strict inequality by some margin. Taking a vanishing step for
//! every margin asks less, so each number here has a slope in that step.

use std::io::Read;

use super::case::Cast;
use super::line::Line;
use crate::certificate::format::Upper;
use crate::certificate::invalid;
use crate::certificate::model::Affine;
use crate::certificate::reader::Reader;
use crate::error::InputError;
use crate::game::{Game, Security};
use crate::number::{Rational, Tied};

/// The least and the most coverage.
type Range<'a> = [Tied<'a>; 2];

fn at<'a>(line: &Line, coverage: &Tied<'a>) -> Tied<'a> {
    coverage.clone() * &line.slope + &line.base
}

/// The coverage at which an action's payoff is at least `limit`, or at most.
fn part<'a>(
    game: &Security,
    action: usize,
    payoff: &Affine,
    is_above: bool,
    limit: &Tied<'a>,
) -> Option<Range<'a>> {
    let ends = game
        .targets()
        .get(action)
        .map(|target| [target.min_coverage.clone(), target.max_coverage.clone()]);
    let (mut range, line) = (ends.unwrap_or_default().map(Tied::from), Line::of(payoff));
    let holds = range
        .each_ref()
        .map(|end| if is_above { at(&line, end) >= *limit } else { at(&line, end) <= *limit });
    if holds[0] != holds[1] {
        range[usize::from(holds[0])] = (limit.clone() - &line.base) / &line.slope;
    }
    holds.contains(&true).then_some(range)
}

/// For each action, a range that holds every coverage at which it is safe or out. None if some
/// action has none.
fn ranges<'a>(
    cast: &Cast,
    game: &Security,
    kind: usize,
    upper: &'a Upper,
) -> Option<Vec<Range<'a>>> {
    let wanted = Tied::near(&upper.value.0, (!upper.strict).into());
    let safe = |action| part(game, action, &cast.reply(kind, action).payoff, true, &wanted);
    let safes: Vec<Option<Range>> = (0..cast.actions(kind)).map(safe).collect();
    // A best action is a reply, and so is safe.
    let levels = safes.iter().enumerate().flat_map(|(action, safe)| {
        safe.iter().flatten().map(move |end| at(&Line::of(&cast.reply(kind, action).own), end))
    });
    let edge = levels.max()?.just_below();
    let either = |(action, safe): (usize, Option<Range<'a>>)| {
        let out = part(game, action, &cast.reply(kind, action).reach, false, &edge);
        safe.into_iter()
            .chain(out)
            .reduce(|[low, high], [least, most]| [low.min(least), high.max(most)])
    };
    safes.into_iter().enumerate().map(either).collect()
}

pub(super) fn check<'a>(
    cast: &Cast,
    upper: &'a Upper,
    reader: &mut Reader<impl Read>,
) -> Result<(), InputError> {
    let (model, kind) = (cast.model, cast.read_kind(reader)?);
    let Game::Security(game) = model.game else { unreachable!("only a security game has levels") };
    if !model.pessimistic || !cast.is_alone(kind) {
        return Err(invalid("the safe-or-out test needs pessimism, and one attacker with weight"));
    }
    let (mut constant, mut slopes) = (Rational::ZERO, vec![Rational::ZERO; model.entries]);
    let rows = 2 * model.game.constraints().len() + 1;
    for _ in 0..reader.index(rows + 1, "a count")? {
        let row = match reader.index(rows, "a row")?.checked_sub(1) {
            Some(end) => {
                model.constraint(end).ok_or_else(|| invalid("the constraint has no such end"))?
            }
            None => {
                let terms = (0..model.entries).map(|target| (target, Rational::NEG_ONE)).collect();
                Affine { constant: game.resources().min(model.entries).into(), terms }
            }
        };
        let weight = reader.fraction()?;
        constant += &weight * row.constant;
        row.terms.into_iter().for_each(|(target, term)| slopes[target] += &weight * term);
    }
    let Some(ranges) = ranges(cast, game, kind, upper) else { return Ok(()) };
    let most = |(slope, [low, high]): (Rational, Range<'a>)| {
        (if slope > Rational::ZERO { high } else { low }) * &slope
    };
    let terms: Vec<Tied> = slopes.into_iter().zip(ranges).map(most).collect();
    if Tied::sum(&terms) < (-constant).into() {
        Ok(())
    } else {
        Err(invalid("some coverage makes every target safe or out"))
    }
}
