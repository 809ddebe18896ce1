//! A dual simplex in floats that stays warm as rows are pushed.
//!
//! Only the level and the corners in the support have a row in the tableau. The slack of any other
//! row is computed when it is needed, so a pivot or a copy costs `support × corners` however many
//! rows there are. Nothing here is trusted: see [`Rows::bound`].

use super::rows::USABLE;
use super::{Basis, Multipliers, Rows, Variable};
use crate::vector;

/// A slack above minus this counts as kept.
const FEASIBLE: f64 = 1e-12;

/// Entries below this share of the largest in their row are not pivoted on.
const PIVOT: f64 = 1e-11;

/// Added to each reduced cost in the ratio test, so that ties go to the largest pivot.
const TIE: f64 = 1e-14;

/// Where a call to [`Tableau::solve`] stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    /// Every row is kept.
    Optimal,
    /// The level fell below the cutoff.
    Cutoff,
    /// No pivot can mend this variable, so the rows seem to leave no mixture.
    Empty(Variable),
    /// The pivots allowed were used up.
    Unfinished,
}

/// Buffers shared by the tableaux of one thread.
#[derive(Default)]
pub(crate) struct Workspace {
    /// The variable that leaves the basis, as a row of the tableau.
    leaving: Vec<f64>,
    numbers: Vec<f64>,
}

/// A dual feasible basis.
///
/// Column `j` stands for corner `j` while that is out of the support, and otherwise for the slack
/// of one of the tight rows. The column after the corners holds the current values.
#[derive(Clone, Default)]
pub(crate) struct Tableau {
    width: usize,
    /// The level's row, then one for each entry of `support`.
    table: Vec<f64>,
    /// Each corner in the support, with the tight row that has its column.
    support: Vec<(usize, usize)>,
}

impl Tableau {
    /// Starts again from the best corner under the first row.
    pub fn reset(&mut self, rows: &Rows) {
        let (corners, roof) = (rows.corners(), rows.row(0));
        let top = vector::extremes(&roof[..corners]).1;
        let best = roof.iter().position(|&entry| entry == top).unwrap_or(0);
        self.width = rows.width();
        self.table.clear();
        self.table.resize(2 * self.width, 0.0);
        let (level, share) = self.table.split_at_mut(self.width);
        level.iter_mut().zip(&roof[..corners]).for_each(|(cost, entry)| *cost = entry - top);
        share[..corners].fill(-1.0);
        (level[best], level[corners]) = (-1.0, top);
        (share[best], share[corners]) = (0.0, 1.0);
        self.support.clear();
        self.support.push((best, 0));
    }

    /// Like `clone`, into memory that is already there.
    pub fn copy_from(&mut self, other: &Self) {
        self.width = other.width;
        self.table.clone_from(&other.table);
        self.support.clone_from(&other.support);
    }

    #[inline]
    fn row(&self, index: usize) -> &[f64] {
        &self.table[index * self.width..][..self.width]
    }

    /// The level at the current vertex.
    pub fn level(&self, rows: &Rows) -> f64 {
        rows.plain_level(self.table[rows.corners()])
    }

    /// The share of each corner in the support.
    #[inline]
    pub fn mixture(&self, rows: &Rows) -> impl Iterator<Item = (usize, f64)> {
        let values = self.width + rows.corners();
        (self.support.iter().enumerate())
            .map(move |(at, entry)| (entry.0, self.table[values + at * self.width]))
    }

    pub fn basis(&self) -> Basis {
        let (corners, rows) = self.support.iter().copied().unzip();
        Basis { corners, rows }
    }

    /// Makes at most `pivots` pivots.
    pub fn solve(
        &mut self,
        rows: &Rows,
        cutoff: f64,
        pivots: usize,
        work: &mut Workspace,
    ) -> Status {
        let cutoff = rows.scaled_level(cutoff);
        for _ in 0..pivots {
            if self.table[rows.corners()] < cutoff {
                return Status::Cutoff;
            }
            let Some(leaving) = self.most_violated(rows, &mut work.numbers) else {
                return Status::Optimal;
            };
            self.express(rows, leaving, &mut work.leaving);
            let Some(column) = self.ratio_test(rows.corners(), work) else {
                return Status::Empty(leaving);
            };
            self.pivot(leaving, column, &mut work.leaving);
        }
        Status::Unfinished
    }

    fn most_violated(&self, rows: &Rows, slacks: &mut Vec<f64>) -> Option<Variable> {
        rows.slacks(self.mixture(rows), self.table[rows.corners()], slacks);
        // A tight row may look violated through drift, but cannot leave the basis again.
        self.support.iter().for_each(|&(_, tight)| slacks[tight] = 0.0);
        let slack = vector::extremes(slacks).0;
        let lower =
            |least: (usize, f64), next: (usize, f64)| if next.1 < least.1 { next } else { least };
        let (corner, share) = self.mixture(rows).fold((0, 0.0), lower);
        if share < slack && share < -FEASIBLE {
            Some(Variable::Corner(corner))
        } else if slack < -FEASIBLE {
            slacks.iter().position(|&other| other == slack).map(Variable::Row)
        } else {
            None
        }
    }

    fn position(&self, corner: usize) -> Option<usize> {
        self.support.iter().position(|entry| entry.0 == corner)
    }

    /// Writes a basic variable in terms of the columns.
    fn express(&self, rows: &Rows, variable: Variable, expression: &mut Vec<f64>) {
        expression.clear();
        match variable {
            Variable::Corner(corner) => {
                let at = self.position(corner).expect("a negative share is in the support");
                expression.extend_from_slice(self.row(at + 1));
            }
            Variable::Row(index) => {
                let row = rows.row(index);
                expression.extend_from_slice(row);
                self.support.iter().for_each(|&(corner, _)| expression[corner] = 0.0);
                let shares = self
                    .support
                    .iter()
                    .enumerate()
                    .map(|(at, entry)| (row[entry.0], self.row(at + 1)));
                vector::accumulate(
                    expression,
                    shares.chain(rows.is_roof(index).then(|| (-1.0, self.row(0)))),
                );
            }
        }
    }

    /// The column that raises the leaving variable at the least cost to the level.
    fn ratio_test(&self, corners: usize, work: &mut Workspace) -> Option<usize> {
        let Workspace { leaving, numbers: rates } = work;
        let (low, high) = vector::extremes(leaving);
        let smallest = PIVOT * high.max(-low).max(1e-2);
        rates.clear();
        rates.resize(self.width, 0.0);
        vector::vectorised(
            #[inline(always)]
            || {
                for ((rate, &entry), &cost) in rates.iter_mut().zip(&*leaving).zip(self.row(0)) {
                    let loss = TIE - if cost < 0.0 { cost } else { 0.0 };
                    *rate = if entry > smallest { entry } else { 0.0 } / loss;
                }
            },
        );
        let best = vector::extremes(rates).1;
        rates[..corners].iter().position(|&rate| rate == best).filter(|_| best > 0.0)
    }

    fn pivot(&mut self, leaving: Variable, column: usize, expression: &mut [f64]) {
        // Solve for the column's variable. The leaving one takes over the column.
        let inverse = expression[column].recip();
        expression.iter_mut().for_each(|entry| *entry *= -inverse);
        expression[column] = inverse;
        vector::substitute(&mut self.table, column, expression);
        let entering = self.position(column).unwrap_or_else(|| {
            self.table.extend_from_slice(expression);
            self.support.push((column, usize::MAX));
            self.support.len() - 1
        });
        match leaving {
            Variable::Row(index) => self.support[entering].1 = index,
            Variable::Corner(corner) => {
                // The corner gets its own column back, from the tight row that was using it.
                let at = self.position(corner).expect("a negative share is in the support");
                self.support[entering].1 = self.support[at].1;
                self.table.chunks_exact_mut(self.width).for_each(|row| row.swap(column, corner));
                let last = self.table.len() - self.width;
                self.table.copy_within(last.., (at + 1) * self.width);
                self.table.truncate(last);
                self.support.swap_remove(at);
            }
        }
    }

    /// Sets `multipliers` to those behind `status`, which the last [`Self::solve`] returned.
    pub fn multipliers(
        &self,
        rows: &Rows,
        status: Status,
        work: &Workspace,
        multipliers: &mut Multipliers,
    ) {
        let weights = |row: &[f64], multipliers: &mut Multipliers| {
            let tight = self.support.iter().map(|&(column, index)| (index, -row[column]));
            multipliers.extend(tight.filter(|(_, weight)| USABLE.contains(weight)));
        };
        multipliers.clear();
        let Status::Empty(variable) = status else { return weights(self.row(0), multipliers) };
        weights(&work.leaving, multipliers);
        if let Variable::Row(index) = variable {
            multipliers.push((index, 1.0));
        }
        // A lower level mends any roof, so weight on one is rounding noise.
        multipliers.retain(|&(index, _)| !rows.is_roof(index));
    }
}
