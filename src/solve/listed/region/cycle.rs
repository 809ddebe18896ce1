//! Emptiness that needs no arithmetic: payoffs that would have to rise all round a cycle.
//!
//! Such rows add up to exactly 0, which is too close for a float bound, and the search meets them
//! too often to solve each exactly.

use super::{Condition, Region};
use crate::lp::Multipliers;

impl Region<'_> {
    /// The rows with real weight in `multipliers`, if they form a cycle with a strict step. Each
    /// payoff is then added as often as it is subtracted, so the rows' sum is 0 and also above 0.
    pub fn cycle(&self, multipliers: &Multipliers) -> Option<Vec<usize>> {
        let view = self.view;
        let heaviest = multipliers.iter().fold(0.0, |most: f64, (_, weight)| most.max(*weight));
        let heavy = multipliers.iter().filter(|(_, weight)| *weight > 1e-7 * heaviest);
        let rows: Vec<usize> = heavy.map(|&(row, _)| row).collect();
        let steps: Vec<_> = rows
            .iter()
            .map(|&row| self.conditions[row].0.comparison(view))
            .collect::<Option<_>>()?;
        let mut subtracted: Vec<_> = steps.iter().map(|step| step.lower).collect();
        for added in steps.iter().map(|step| step.higher) {
            let same = |&other: &(usize, usize)| other == added || view.identical(other, added);
            subtracted.swap_remove(subtracted.iter().position(same)?);
        }
        let tolerances: i64 = steps.iter().map(|step| i64::from(step.tolerances)).sum();
        let strict = rows.iter().any(|&row| matches!(self.conditions[row].0, Condition::Gains(..)));
        (strict && (tolerances <= 0 || view.tolerance.is_zero())).then_some(rows)
    }
}
