//! The supremum against one attacker, where the resources are all that holds it down.
//!
//! Just below it, each target's least coverage is a line in the value, so the supremum is where the sum
//! of those lines meets the resources. Only that one number is long, however many targets there are.

use super::fractions::Fractions;
use super::model::Model;
use super::safe_or_out::{Needs, needs};
use crate::halt::Halted;
use crate::number::{self, Rational, Tied};
use crate::view::Approach;

/// How many ever shorter steps back from the supremum are tried for a strategy to play.
const STEPS: usize = 8;

/// Follows the lines that hold at `passing` until the resources run out, and offers what that tends
/// to. Returns false unless that is a value which it approaches from below.
pub(super) fn offer(
    model: &Model,
    fractions: &Fractions,
    passing: &Rational,
) -> Result<bool, Halted> {
    let (run, halt) = (model.cast.run, &|| model.cast.run.halt());
    if model.supplies.len() > 1 {
        return Ok(false);
    }
    let found = needs(model, fractions, &Tied::near(passing, 0), Tied::just_below)?;
    let Some(Needs { ranges, .. }) = found else { return Ok(false) };
    let lines: Vec<Tied> = ranges.into_iter().map(|[least, _]| least).collect();
    let total = fractions.total(&lines, halt)?;
    // The slope is what it takes to put targets strictly out. With none, the optimum is attained.
    if total.multiple <= Rational::ZERO || total.slope <= Rational::ZERO {
        return Ok(false);
    }
    let value = (fractions.resources() - &total.plain) / &total.multiple;
    halt()?;
    // Giving up `t` of the value frees enough coverage to put them out by this much times `t`.
    let margin = number::power_of_ten_below(&(&total.multiple / &total.slope));
    let approaching = |line: &Tied| {
        let slope = &line.slope * &margin - &line.multiple;
        Tied::new([line.plain.clone(), line.multiple.clone(), slope], &value)
    };
    let coverage: Vec<Tied> = lines.iter().map(approaching).collect();
    let earned = run.view.worst_along(&coverage, halt)?;
    if !earned.is_some_and(|earned| earned.slope < Rational::ZERO && earned.limit() == value) {
        return Ok(false);
    }
    let mut step = number::power_of_ten_below(&(run.alpha() / Rational::from(2)));
    for _ in 0..STEPS {
        if run.adopt_supremum(&value, &coverage) {
            return Ok(true);
        }
        let below = Rational::from((&value / &step).floor()) * &step;
        // With `below` for the value and the step for `t`, it loses under two steps.
        let at = |share: &Tied| &share.plain + &share.multiple * &below + &share.slope * &step;
        run.offer(&Approach::at(coverage.iter().map(at).collect()))?;
        step /= Rational::from(10);
    }
    Ok(false)
}
