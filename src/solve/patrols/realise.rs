//! Lotteries that keep limits on the coverage, with no attackers in view.

use super::planner::{Planner, Priced};
use super::pricing::Tours;
use super::rows::{self, Limit, Row};
use super::sum::Sum;
use crate::game::Security;
use crate::halt::{Halt, Halted};
use crate::lp::sparse::Fit;
use crate::number::{self, Rational};
use crate::solve::run::Worth;
use crate::view::{Approach, Germ, Lottery};

/// The limit that weighs most among those that no lottery keeps together.
pub(in crate::solve) enum Unmet {
    Floor(usize),
    Cap(usize),
    Constraint(usize),
}

/// Any lottery that keeps the game's floors, caps and constraints.
pub(in crate::solve) fn any_lottery(
    game: &Security,
    halt: Halt,
) -> Result<Result<Approach, Unmet>, Halted> {
    let limits = rows::limits(game);
    if limits.iter().all(|(_, form, _)| form.constant >= Rational::ZERO) {
        return Ok(Ok(Lottery::approach(game, [])));
    }
    find(game, limits, false, halt)
}

/// The cheapest lottery that gives a coverage. If none does, the cheapest that gives it but for the
/// rounding of floats, or else of four decimals.
pub(in crate::solve) fn realise(
    game: &Security,
    coverage: &[Rational],
    halt: Halt,
) -> Result<Result<Approach, Unmet>, Halted> {
    let within = |slack: f64| {
        let slack = number::decimal(slack);
        // What is never covered, or always, was meant so.
        let ends = |share: &Rational| match share.is_int() {
            true => [share.clone(), share.clone()],
            false => [(share - &slack).max(Rational::ZERO), (share + &slack).min(Rational::ONE)],
        };
        find(game, rows::ranges(coverage.iter().map(ends)), true, halt)
    };
    let mut found = within(0.0)?;
    for slack in [1e-8, 5e-5] {
        if found.is_err() {
            found = within(slack)?;
        }
    }
    Ok(found)
}

fn find(
    game: &Security,
    limits: Vec<Limit>,
    is_cheapest: bool,
    halt: Halt,
) -> Result<Result<Approach, Unmet>, Halted> {
    let dearest = game.fleet().and_then(|fleet| fleet.tours.iter().map(|tour| &tour.cost).max());
    let tours = Tours::new(game, dearest.map_or(0.0, number::nearest));
    let (mut planner, mut patience) = (Planner::new(&tours, limits, 0), 0);
    planner.relax(Fit::Inside, halt)?;
    let relaxed = planner.settle_marginals(halt)?;
    let Some(most) = relaxed.solution.map(|solution| solution.gain) else {
        return Ok(Err(blame(&planner.marginals.sum(relaxed.weights, None))));
    };
    let is_enough = |gain: &Germ| !is_cheapest || *gain == most;
    loop {
        planner.generate((Fit::Inside, patience), halt, |_| Ok(()))?;
        planner.generate((Fit::Sharp, 0), halt, |_| Ok(()))?;
        let settled = planner.lotteries.settle(&is_enough, halt)?;
        let found = settled.solution.as_ref().map(|own| (planner.approach(own), &own.gain));
        let worth = found.as_ref().map(|(_, gain)| Worth::of(gain));
        let sum = planner.lotteries.sum(settled.weights, found.as_ref().map(|_| &[][..]));
        let prices = sum.against(&tours, worth.as_ref()).expect("a value has a worth to beat");
        if found.as_ref().is_none_or(|(_, gain)| !is_enough(gain))
            && let Priced::Found { patience: needed, .. } = planner.price(&prices, false, halt)?
        {
            patience = needed / 100;
            continue;
        }
        return Ok(found.map(|(plan, _)| plan).ok_or_else(|| blame(&sum)));
    }
}

/// A constraint if one is at fault, else a floor, else a cap.
fn blame(sum: &Sum) -> Unmet {
    let rank = |row: &Row| match row {
        Row::Constraint(_) => 2,
        Row::Floor(_) => 1,
        _ => 0,
    };
    match sum.rows.iter().max_by_key(|(row, weight)| (rank(row), weight)).map(|own| own.0) {
        Some(Row::Constraint(end)) => Unmet::Constraint(end / 2),
        Some(Row::Floor(target)) => Unmet::Floor(target),
        Some(Row::Cap(target)) => Unmet::Cap(target),
        _ => unreachable!("only limits can leave no lottery"),
    }
}
