//! The worst that attackers do to a coverage whose entries all depend on one long fraction.

use super::{Side, Types};
use crate::halt::{Halt, Halted, poll};
use crate::number::{self, Tied};
use crate::view::Line;

impl Types<'_> {
    /// What a pessimist gets from a coverage. None if it may not be played, and also in any game but
    /// a security game without constraints.
    pub fn worst_along<'a>(
        &self,
        coverage: &[Tied<'a>],
        halt: Halt,
    ) -> Result<Option<Tied<'a>>, Halted> {
        let Some(stakes) = self.stakes() else { return Ok(None) };
        if !self.allows(coverage, halt)? {
            return Ok(None);
        }
        let mut total = Tied::default();
        for (kind, weight) in self.weights.iter().enumerate() {
            let payoff = |side, action| {
                poll(action, 256, halt)?;
                let Line { base, slope } = stakes.exact_line(kind, side, action);
                Ok(coverage.get(action).cloned().unwrap_or_default() * &slope + &base)
            };
            let mut level = payoff(Side::Own, 0)?;
            for action in 1..self.actions[kind] {
                level = level.max(payoff(Side::Own, action)?);
            }
            let (enough, mut worst) = (level - &self.tolerance, None::<Tied>);
            for action in 0..self.actions[kind] {
                if payoff(Side::High, action)? >= enough {
                    worst = worst.into_iter().chain([payoff(Side::Leader, action)?]).min();
                }
            }
            total = total + worst.expect("a best action is a reply") * weight;
        }
        Ok(Some(total))
    }

    fn allows(&self, coverage: &[Tied], halt: Halt) -> Result<bool, Halted> {
        let budget = self.polytope.budget().filter(|_| self.polytope.constraints().is_empty());
        let Some(budget) = budget.filter(|budget| budget.caps.len() == coverage.len()) else {
            return Ok(false);
        };
        for (target, share) in coverage.iter().enumerate() {
            poll(target, 256, halt)?;
            let [floor, cap] = [&budget.floors, &budget.caps].map(|ends| ends[target].clone());
            if *share < floor.into() || *share > cap.into() {
                return Ok(false);
            }
        }
        let total = Tied::total(coverage, |parts| number::sum_within(parts, |_| halt()))?;
        Ok(total <= budget.resources.clone().into())
    }
}
