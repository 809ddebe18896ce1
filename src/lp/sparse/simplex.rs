//! The primal simplex in floats. It starts from any basis, and first mends what is negative there.

use super::inverse::{Inverse, dot, place};
use super::{Column, Program, SCATTER};
use crate::halt::{Halt, Halted};
use crate::lp::{Basis, Variable};
use crate::number::{self, Rational};
use crate::vector;

/// A variable that is below 0 by less than this counts as 0.
const FEASIBLE: f64 = 1e-10;

/// A variable that gains less than this for each unit is not brought in.
const OPTIMAL: f64 = 1e-10;

/// Smaller entries are not pivoted on.
const PIVOT: f64 = 1e-8;

/// After so many pivots the values are worked out afresh, and after so many the inverse.
const REFRESH: usize = 32;
const REBUILD: usize = 2000;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Status {
    Optimal,
    /// No shares of these columns keep the rows. The weights then ignore the gains.
    Infeasible,
    /// The pivots allowed were used up, or rounding has ruined the basis.
    #[default]
    Unfinished,
}

#[derive(Default)]
pub(crate) struct Simplex {
    inverse: Inverse,
    pub status: Status,
    /// Of the columns in use, in the order of the basis.
    shares: Vec<f64>,
    /// How far each row is above its margin.
    slacks: Vec<f64>,
    /// The multiplier of each row, and the price of each quantity that they come to.
    weights: Vec<f64>,
    pub prices: Vec<f64>,
    /// What each column in use is worth to the present goal.
    worths: Vec<f64>,
    is_mending: bool,
    /// Room for choosing a pivot: which columns are in use, and each variable that may leave with its
    /// step and its change.
    is_used: Vec<bool>,
    falling: Vec<(Variable, f64, f64)>,
    pivots: usize,
}

impl Simplex {
    pub fn basis(&self) -> &Basis {
        &self.inverse.basis
    }

    /// Starts from as much of a basis as is independent. The rows may be new.
    pub fn start(&mut self, program: &Program, mut basis: Basis, halt: Halt) -> Result<(), Halted> {
        (self.inverse, self.pivots) = Default::default();
        for column in basis.corners.into_iter().filter(|&column| column >= program.first) {
            if basis.rows.len() > 200 {
                halt()?;
            }
            self.inverse.follow(program, Variable::Corner(column));
            let size = |at: &usize| self.inverse.row_changes[basis.rows[*at]].abs();
            let best = (0..basis.rows.len()).max_by(|a, b| size(a).total_cmp(&size(b)));
            if let Some(at) = best.filter(|at| size(at) > 100.0 * PIVOT) {
                let row = basis.rows.swap_remove(at);
                self.inverse.exchange(program, Variable::Corner(column), Variable::Row(row));
            }
        }
        self.shares = vec![0.0; self.basis().corners.len()];
        self.refresh(program);
        Ok(())
    }

    /// Follows the columns in use to their new numbers.
    pub fn renumber(&mut self, number: impl Fn(usize) -> usize) {
        self.inverse.basis.corners.iter_mut().for_each(|column| *column = number(*column));
    }

    /// The columns in use, with their shares.
    pub fn shares(&self) -> impl Iterator<Item = (usize, f64)> {
        self.basis().corners.iter().copied().zip(self.shares.iter().copied())
    }

    pub fn quantities(&self, program: &Program) -> Vec<f64> {
        let mut quantities = vec![0.0; program.quantities];
        self.shares().for_each(|(at, share)| program.columns[at].add_to(share, &mut quantities));
        quantities
    }

    /// What the last optimum would gain if it kept no margins.
    pub fn estimate(&self, program: &Program) -> f64 {
        program
            .rows
            .iter()
            .zip(&self.weights)
            .map(|(row, weight)| weight * row.floats.constant)
            .sum()
    }

    /// The weight on a row, as floats have the row: over its largest number.
    pub fn weight(&self, row: usize) -> f64 {
        self.weights[row]
    }

    /// The rows that clearly have weight.
    pub fn weighted(&self) -> impl Iterator<Item = usize> {
        (0..self.weights.len()).filter(|&row| self.weights[row] > 10.0 * OPTIMAL)
    }

    /// The positive weights on the rows' own forms, if floats count so much gain as 1.
    pub fn weights(&self, program: &Program, unit: f64) -> Vec<(usize, Rational)> {
        let weights =
            program.rows.iter().zip(&self.weights).map(|(row, own)| own * unit / row.size);
        let usable = weights.enumerate().filter(|(_, weight)| *weight > 0.0 && weight.is_finite());
        usable.map(|(row, weight)| (row, number::binary(weight))).collect()
    }

    /// Whether the weights seek a solution that keeps the rows, and not yet the best one.
    pub fn is_mending(&self) -> bool {
        self.is_mending
    }

    /// What a unit of a column would gain, at the last prices.
    #[inline]
    pub fn profit(&self, column: &Column) -> f64 {
        column.worth(&self.prices) + if self.is_mending { 0.0 } else { column.float_gain }
    }

    /// Whether the next solve would clearly bring this column in.
    pub fn wants(&self, column: &Column) -> bool {
        self.profit(column) > 10.0 * OPTIMAL
    }

    pub fn solve(&mut self, program: &Program, halt: Halt) -> Result<Status, Halted> {
        self.status = Status::Unfinished;
        let mut stalled = 0;
        for round in 0..1000 + 100 * program.rows.len() {
            if round % REFRESH == 0 {
                self.repair(program, halt)?;
            }
            if round % 8 == 0 || program.rows.len() + program.columns.len() > 4000 {
                halt()?;
            }
            self.price(program);
            // Steps of no length can go round in a circle, unless the choice varies.
            let Some((entering, profit)) = self.entering(program, (stalled > 50).then_some(round))
            else {
                self.status = if self.is_mending { Status::Infeasible } else { Status::Optimal };
                break;
            };
            self.inverse.follow(program, entering);
            let Some((leaving, step)) = self.leaving(profit) else { break };
            self.pivot(program, [entering, leaving], step);
            stalled = if step > FEASIBLE { 0 } else { stalled + 1 };
        }
        Ok(self.status)
    }

    /// Undoes the rounding that pivots have built up.
    fn repair(&mut self, program: &Program, halt: Halt) -> Result<(), Halted> {
        if self.refresh(program) < FEASIBLE && self.pivots < REBUILD {
            return Ok(());
        }
        self.start(program, self.basis().clone(), halt)
    }

    /// Moves the shares so that the tight rows are at their margins. Returns how far off they remain.
    fn refresh(&mut self, program: &Program) -> f64 {
        self.measure(program);
        for (&row, rates) in self.inverse.basis.rows.iter().zip(&self.inverse.rates) {
            let off = self.slacks[row];
            self.shares.iter_mut().zip(rates).for_each(|(share, rate)| *share -= off * rate);
        }
        self.measure(program);
        let tight = self.inverse.basis.rows.iter();
        tight.map(|&row| std::mem::take(&mut self.slacks[row]).abs()).sum()
    }

    fn measure(&mut self, program: &Program) {
        let quantities = self.quantities(program);
        self.slacks.clear();
        self.slacks.extend(program.rows.iter().enumerate().map(|(index, row)| {
            row.floats.constant + row.floats.change(&quantities) - program.fit.margin(row, index)
        }));
    }

    /// Sets the weights and the prices. While any variable is negative, the goal is their sum.
    fn price(&mut self, program: &Program) {
        let is_negative = |value: &f64| f64::from(u8::from(*value < -FEASIBLE));
        self.is_mending =
            [&self.shares, &self.slacks].iter().any(|own| vector::extremes(own).0 < -FEASIBLE);
        self.weights.clear();
        self.weights.extend(self.slacks.iter().map(is_negative));
        self.prices.clear();
        self.prices.resize(program.quantities, 0.0);
        self.worths.clear();
        let columns = self.inverse.basis.corners.iter().map(|&column| &program.columns[column]);
        if self.is_mending {
            let broken = program.rows.iter().zip(&self.weights).filter(|pair| *pair.1 > 0.0);
            broken.for_each(|(row, _)| row.floats.add_to(1.0, &mut self.prices));
            let worth =
                |(column, share): (&Column, _)| column.worth(&self.prices) + is_negative(share);
            self.worths.extend(columns.zip(&self.shares).map(worth));
        } else {
            self.worths.extend(columns.map(|column| column.float_gain));
        }
        let counted: Vec<_> = (0..self.worths.len()).filter(|&at| self.worths[at] != 0.0).collect();
        for (&row, rates) in self.inverse.basis.rows.iter().zip(&self.inverse.rates) {
            self.weights[row] = match counted.len() {
                ..8 => -counted.iter().map(|&at| self.worths[at] * rates[at]).sum::<f64>(),
                _ => -dot(&self.worths, rates),
            };
            program.rows[row].floats.add_to(self.weights[row], &mut self.prices);
        }
    }

    /// The variable that gains most for each unit, with that gain. With a `seed`, any that gains.
    fn entering(&mut self, program: &Program, seed: Option<usize>) -> Option<(Variable, f64)> {
        self.is_used.clear();
        self.is_used.resize(program.columns.len(), false);
        self.inverse.basis.corners.iter().for_each(|&column| self.is_used[column] = true);
        let (mut best, mut most) = (None, 0.0);
        let mut weigh = |variable, number: usize, profit: f64| {
            let drawn = |seed: usize| {
                1.0 + ((seed + 1).wrapping_mul(number + 1).wrapping_mul(SCATTER) >> 16 & 0xffff)
                    as f64
            };
            if profit > OPTIMAL && seed.map_or(profit, drawn) > most {
                (best, most) = (Some((variable, profit)), seed.map_or(profit, drawn));
            }
        };
        for (at, column) in program.columns.iter().enumerate().skip(program.first) {
            if !self.is_used[at] {
                weigh(Variable::Corner(at), at, self.profit(column));
            }
        }
        for &row in &self.inverse.basis.rows {
            weigh(Variable::Row(row), program.columns.len() + row, -self.weights[row]);
        }
        best
    }

    /// The variable that stops the step, and the step's length.
    fn leaving(&mut self, mut profit: f64) -> Option<(Variable, f64)> {
        let Inverse { basis, share_changes, row_changes, .. } = &self.inverse;
        let (mut reach, mut rising) = (f64::MAX, Vec::new());
        self.falling.clear();
        let mut weigh = |variable, value: f64, change: f64| {
            if value < -FEASIBLE && change > PIVOT {
                rising.push((variable, -value / change, change));
            } else if value >= -FEASIBLE && change < -PIVOT && value < -change * reach {
                reach = reach.min((value.max(0.0) + FEASIBLE / 8.0) / -change);
                self.falling.push((variable, value.max(0.0) / -change, change));
            }
        };
        for ((&column, &share), &change) in
            basis.corners.iter().zip(&self.shares).zip(share_changes)
        {
            weigh(Variable::Corner(column), share, change);
        }
        for (row, (&slack, &change)) in self.slacks.iter().zip(row_changes).enumerate() {
            weigh(Variable::Row(row), slack, change);
        }
        // Harris's rule: of those that reach 0 at about the same time, the one that falls fastest.
        let first =
            self.falling.iter().filter(|own| own.1 <= reach).min_by(|a, b| a.2.total_cmp(&b.2));
        // Each negative variable that reaches 0 makes the rest of the step less worth taking.
        rising.retain(|own| first.is_none_or(|first| own.1 < first.1));
        rising.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
        let last = rising.iter().find(|own| {
            profit -= own.2;
            profit <= OPTIMAL
        });
        last.or(first).or(rising.last()).map(|own| (own.0, own.1))
    }

    fn pivot(&mut self, program: &Program, [entering, leaving]: [Variable; 2], step: f64) {
        let Inverse { basis, share_changes, row_changes, .. } = &self.inverse;
        let values = self.shares.iter_mut().zip(share_changes);
        values
            .chain(self.slacks.iter_mut().zip(row_changes))
            .for_each(|(own, by)| *own += step * by);
        if let Variable::Corner(_) = entering {
            self.shares.push(step);
        }
        if let Variable::Corner(column) = leaving {
            self.shares.swap_remove(place(&basis.corners, column));
        }
        self.inverse.exchange(program, entering, leaving);
        if let Variable::Row(row) = leaving {
            self.slacks[row] = 0.0;
        }
        self.pivots += 1;
    }
}
