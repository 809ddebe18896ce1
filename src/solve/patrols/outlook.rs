//! Each attacker's payoffs in floats, as if it were alone.

use super::attackers::Attackers;
use crate::halt::{Halt, Halted};
use crate::number::{self, Rational};
use crate::view::Line;

/// Payoffs that differ by less than this share of their range are tied, for floats that keep a margin.
const TIED: f64 = 1e-5;

/// One action's payoffs by the coverage of its target.
#[derive(Clone, Copy)]
pub(super) struct Stake {
    /// The attacker's at the low ends, and at the high ends with the tolerance added.
    pub low: Line,
    pub reach: Line,
    /// The defender's, with the attacker's weight.
    pub harm: Line,
}

pub(super) struct Outlook {
    /// By attacker and action.
    pub stakes: Vec<Vec<Stake>>,
    /// The width of the range of each attacker's own payoffs.
    widths: Vec<f64>,
}

/// A line's value at the coverage of an action. Abstaining has none.
pub(super) fn at(line: Line, action: usize, coverage: &[f64]) -> f64 {
    line.at(coverage.get(action).copied().unwrap_or(0.0))
}

impl Outlook {
    pub fn new(attackers: &Attackers, halt: Halt) -> Result<Self, Halted> {
        let (game, tolerance) = (attackers.game, number::nearest(attackers.tolerance));
        let line = |payoffs: [&Rational; 2], weight: f64, lift: f64| {
            let [covered, uncovered] = payoffs.map(|own| weight * number::nearest(own));
            Line { base: uncovered + lift, slope: covered - uncovered }
        };
        let (mut stakes, mut widths) = (Vec::new(), Vec::new());
        for (index, attacker) in game.attackers().iter().enumerate() {
            halt()?;
            let weight = number::nearest(&attacker.weight);
            let stake = |action| Stake {
                low: line(attacker.payoffs(action, false), 1.0, 0.0),
                reach: line(attacker.payoffs(action, true), 1.0, tolerance),
                harm: match action < game.targets().len() {
                    true => line(game.defender_payoffs(index, action), weight, 0.0),
                    false => Line { base: 0.0, slope: 0.0 },
                },
            };
            let own: Vec<Stake> = (0..attackers.actions[index]).map(stake).collect();
            let ends = own.iter().flat_map(|stake| [stake.low.at(0.0), stake.low.at(1.0)]);
            let width = ends.clone().fold(f64::MIN, f64::max) - ends.fold(f64::MAX, f64::min);
            widths.push(width.max(f64::MIN_POSITIVE));
            stakes.push(own);
        }
        Ok(Self { stakes, widths })
    }

    /// How far each action falls short of the attacker's best, as a share of its range.
    fn regrets(&self, attacker: usize, coverage: &[f64]) -> impl Iterator<Item = f64> {
        let stakes = self.stakes[attacker].iter().enumerate();
        let payoffs = stakes.map(|(action, stake)| at(stake.low, action, coverage));
        let level = payoffs.clone().fold(f64::MIN, f64::max);
        payoffs.map(move |payoff| (level - payoff) / self.widths[attacker])
    }

    /// Of an attacker's best actions, the one that suits the defender.
    pub fn reply(&self, attacker: usize, coverage: &[f64]) -> Option<usize> {
        let harm = |&action: &usize| at(self.stakes[attacker][action].harm, action, coverage);
        let tied = self.regrets(attacker, coverage).zip(0..).filter(|own| own.0 <= TIED);
        tied.map(|own| own.1).max_by(|a, b| harm(a).total_cmp(&harm(b)))
    }

    /// For each attacker that has one, the target to which the defender would best lure it, with the
    /// coverage that puts it ahead by a `lead` of its range and tempts no other attacker.
    pub fn lures(&self, coverage: &[f64], lead: f64) -> Vec<(usize, f64)> {
        let level = |stakes: &Vec<Stake>| {
            let payoffs = stakes.iter().enumerate().map(|(to, own)| at(own.reach, to, coverage));
            payoffs.fold(f64::MIN, f64::max)
        };
        let levels: Vec<f64> = self.stakes.iter().map(level).collect();
        let lure = |(attacker, stakes): (usize, &Vec<Stake>)| {
            let wanted = levels[attacker] + lead * self.widths[attacker];
            let share =
                |target: usize| (wanted - stakes[target].low.base) / stakes[target].low.slope;
            let is_quiet = |&(target, share): &(usize, f64)| {
                let mut others = (0..levels.len()).filter(|&other| other != attacker);
                (0.0..=1.0).contains(&share)
                    && others.all(|own| self.stakes[own][target].reach.at(share) <= levels[own])
            };
            let harm = |&(target, share): &(usize, f64)| stakes[target].harm.at(share);
            let lures = (0..coverage.len()).map(|target| (target, share(target))).filter(is_quiet);
            lures.max_by(|a, b| harm(a).total_cmp(&harm(b)))
        };
        self.stakes.iter().enumerate().filter_map(lure).collect()
    }

    /// What covering each target is worth, if attackers lean to their best actions this sharply.
    pub fn prices(&self, coverage: &[f64], sharpness: f64) -> Vec<f64> {
        let mut prices = vec![0.0; coverage.len()];
        for (attacker, stakes) in self.stakes.iter().enumerate() {
            let regrets = self.regrets(attacker, coverage);
            let odds: Vec<f64> = regrets.map(|regret| (-sharpness * regret).exp()).collect();
            let total: f64 = odds.iter().sum();
            for ((price, odds), stake) in prices.iter_mut().zip(odds).zip(stakes) {
                *price += odds / total * stake.harm.slope;
            }
        }
        prices
    }
}
