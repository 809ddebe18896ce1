//! A dual simplex in floats that stays warm as rows are pushed.
//!
//! Only the level and the corners in the support have a row in the tableau. The slack of any other
//! row is computed when it is needed, so a pivot or a copy costs `support × corners` however many
//! rows there are. Nothing here is trusted: see [`Rows::bound`].

use super::rows::USABLE;
use super::{Basis, Multipliers, Rows, Variable};
use crate::vector::{self, Simd, vectorised};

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

impl Status {
    /// The variable that the exact simplex should look at first, if the rows seem to leave nothing.
    pub fn suspect(self) -> Option<Variable> {
        if let Self::Empty(variable) = self { Some(variable) } else { None }
    }
}

/// Buffers shared by the tableaux of one thread.
#[derive(Default)]
pub(crate) struct Workspace {
    /// The variable that leaves the basis, as a row of the tableau.
    leaving: Vec<f64>,
    rates: Vec<f64>,
    slacks: Vec<f64>,
}

/// A dual feasible basis.
///
/// Column `j` stands for corner `j` while that is out of the support, and otherwise for the slack
/// of one of the tight rows. The column after the corners holds the current values.
#[derive(Clone, Default)]
pub(crate) struct Tableau {
    corners: usize,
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
        (self.corners, self.width) = (corners, rows.width());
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
        (self.corners, self.width) = (other.corners, other.width);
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
    pub fn mixture(&self, rows: &Rows) -> impl Iterator<Item = (usize, f64)> + Clone {
        let values = self.width + rows.corners();
        (self.support.iter().enumerate())
            .map(move |(at, entry)| (entry.0, self.table[values + at * self.width]))
    }

    /// Sets `mixture` to about the middle of the part of the region that is above `floor`: the mean of
    /// where the edges from the optimum reach the floor or leave the simplex, a little further out.
    pub fn centre(
        &self,
        rows: &Rows,
        floor: f64,
        work: &mut Workspace,
        mixture: &mut Vec<(usize, f64)>,
    ) {
        const REACH: f64 = 1.5;
        let corners = self.corners;
        let height = (self.table[corners] - rows.scaled_level(floor)).clamp(0.0, 1.0);
        let steps = &mut work.rates[..corners];
        for (step, &cost) in steps.iter_mut().zip(self.row(0)) {
            *step = vector::smaller(height / (1e-9 - vector::smaller(cost, 0.0)), 1.0);
        }
        let shares = self.table[self.width..].chunks_exact(self.width);
        for row in shares.clone() {
            let share = row[corners].max(0.0);
            for (step, &entry) in steps.iter_mut().zip(row) {
                *step = vector::smaller(*step, share / vector::larger(-entry, 1e-12));
            }
        }
        steps.iter_mut().for_each(|step| *step *= REACH / corners as f64);
        mixture.clear();
        mixture.extend(steps.iter().copied().enumerate());
        for (&(corner, _), row) in self.support.iter().zip(shares) {
            mixture[corner].1 =
                row[corners] + row.iter().zip(&*steps).map(|(a, b)| a * b).sum::<f64>();
        }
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
        work.leaving.resize(self.width, 0.0);
        work.rates.resize(self.width, 0.0);
        work.slacks.resize(rows.len().next_multiple_of(vector::LANES), 0.0);
        vectorised!(|simd| self.iterate(simd, rows, cutoff, pivots, work))
    }

    #[inline(always)]
    fn iterate<S: Simd>(
        &mut self,
        simd: S,
        rows: &Rows,
        cutoff: f64,
        pivots: usize,
        work: &mut Workspace,
    ) -> Status {
        for _ in 0..pivots {
            if self.table[rows.corners()] < cutoff {
                return Status::Cutoff;
            }
            let Some(leaving) = self.most_violated(simd, rows, &mut work.slacks) else {
                return Status::Optimal;
            };
            self.express(simd, rows, leaving, &mut work.leaving);
            let Some(column) = self.ratio_test(simd, &work.leaving, &mut work.rates) else {
                return Status::Empty(leaving);
            };
            self.pivot(simd, leaving, column, &mut work.leaving);
        }
        Status::Unfinished
    }

    #[inline(always)]
    fn most_violated<S: Simd>(&self, simd: S, rows: &Rows, slacks: &mut [f64]) -> Option<Variable> {
        rows.slacks(simd, self.mixture(rows), self.table[rows.corners()], slacks);
        let mut slack = vector::extremes_with(simd, slacks).0;
        let share = self.mixture(rows).fold(0.0, |least, (_, share)| vector::smaller(least, share));
        while slack < share.min(-FEASIBLE) {
            let row = vector::position(slacks, slack)?;
            // A tight row may look violated through drift, but cannot leave the basis again.
            if self.support.iter().all(|entry| entry.1 != row) {
                return Some(Variable::Row(row));
            }
            slacks[row] = 0.0;
            slack = vector::extremes_with(simd, slacks).0;
        }
        let lowest = self.mixture(rows).find(|entry| entry.1 == share && share < -FEASIBLE);
        lowest.map(|(corner, _)| Variable::Corner(corner))
    }

    fn position(&self, corner: usize) -> Option<usize> {
        self.support.iter().position(|entry| entry.0 == corner)
    }

    /// Writes a basic variable in terms of the columns.
    #[inline(always)]
    fn express<S: Simd>(&self, simd: S, rows: &Rows, variable: Variable, expression: &mut [f64]) {
        match variable {
            Variable::Corner(corner) => {
                let at = self.position(corner).expect("a negative share is in the support");
                expression.copy_from_slice(self.row(at + 1));
            }
            Variable::Row(index) => {
                let row = rows.row(index);
                expression.copy_from_slice(row);
                self.support.iter().for_each(|&(corner, _)| expression[corner] = 0.0);
                let shares = self.support.iter().map(|&(corner, _)| row[corner]);
                vector::accumulate(
                    simd,
                    expression,
                    shares.zip(self.table[self.width..].chunks_exact(self.width)),
                );
                if rows.is_roof(index) {
                    expression
                        .iter_mut()
                        .zip(self.row(0))
                        .for_each(|(entry, level)| *entry -= level);
                }
            }
        }
    }

    /// The column that raises the leaving variable at the least cost to the level. The variable's
    /// own value is negative, so its column is never the one.
    #[inline(always)]
    fn ratio_test<S: Simd>(&self, simd: S, leaving: &[f64], rates: &mut [f64]) -> Option<usize> {
        let (low, high) = vector::extremes_with(simd, leaving);
        let smallest = simd.splat_f64s(PIVOT * vector::larger(vector::larger(high, -low), 1e-2));
        let (zero, tie) = (simd.splat_f64s(0.0), simd.splat_f64s(TIE));
        let mut best = zero;
        let columns = S::as_simd_f64s(leaving).0.iter().zip(S::as_simd_f64s(self.row(0)).0);
        for (rate, (&entry, &cost)) in S::as_mut_simd_f64s(rates).0.iter_mut().zip(columns) {
            let rise = simd.select_f64s(simd.greater_than_f64s(entry, smallest), entry, zero);
            *rate = simd.div_f64s(rise, simd.sub_f64s(tie, simd.min_f64s(cost, zero)));
            best = simd.max_f64s(best, *rate);
        }
        let best = simd.reduce_max_f64s(best);
        vector::position(rates, best).filter(|&column| best > 0.0 && column < self.corners)
    }

    #[inline(always)]
    fn pivot<S: Simd>(
        &mut self,
        simd: S,
        leaving: Variable,
        column: usize,
        expression: &mut [f64],
    ) {
        // Solve for the column's variable. The leaving one takes over the column.
        let inverse = expression[column].recip();
        for block in S::as_mut_simd_f64s(expression).0 {
            *block = simd.mul_f64s(*block, simd.splat_f64s(-inverse));
        }
        expression[column] = inverse;
        vector::substitute(simd, &mut self.table, column, expression);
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
