//! The LP that finds the best sure parts for a [part](super::part) of the deployments.
//!
//! It gives each allowed tour a share, and takes back a target's price wherever the shares cover it
//! more than once. The weight on a target's row is then the sure part of its price.

use std::rc::Rc;

use dashu_int::IBig;

use super::part::{Floats, Part};
use super::{Prices, Tours};
use crate::halt::{Halt, Halted};
use crate::lp::Basis;
use crate::lp::sparse::{Boundary, Column, Fit, Form, Program, Row, Simplex, exact};
use crate::number::Rational;

pub(super) struct Packing<'a> {
    tours: &'a Tours<'a>,
    /// The rows of the targets and then of the kinds. The columns of the targets' overlaps, and then
    /// of the allowed tours.
    program: Program,
    simplex: Simplex,
    allowed: Vec<usize>,
    /// The units that the row of each kind allows.
    left: Vec<usize>,
}

fn at_most(quantity: usize, most: usize) -> Rc<Row> {
    let form = Form { constant: most.into(), terms: vec![(quantity, Rational::NEG_ONE)] };
    Rc::new(Row::new(form, Boundary::Tight, |_| 1.0))
}

impl<'a> Packing<'a> {
    pub fn new(tours: &'a Tours<'a>) -> Self {
        let (targets, left) = (tours.through.len(), tours.counts());
        let limits = std::iter::repeat_n(1, targets).chain(left.iter().copied());
        let rows: Vec<_> =
            limits.enumerate().map(|(quantity, most)| at_most(quantity, most)).collect();
        let program = Program {
            quantities: rows.len(),
            rows,
            columns: Vec::new(),
            first: 0,
            fit: Fit::Inside,
        };
        Self { tours, program, simplex: Simplex::default(), allowed: Vec::new(), left }
    }

    fn targets(&self) -> usize {
        self.tours.through.len()
    }

    /// The last basis, with each tour's column numbered as if all were allowed.
    pub fn basis(&self) -> Basis {
        let (mut basis, targets) = (self.simplex.basis().clone(), self.targets());
        basis
            .corners
            .iter_mut()
            .filter(|at| **at >= targets)
            .for_each(|at| *at = targets + self.allowed[*at - targets]);
        basis
    }

    /// Solves in floats from an earlier [basis](Self::basis). Returns the sure share of each price.
    pub fn solve(
        &mut self,
        part: &Part,
        floats: &Floats,
        mut basis: Basis,
        halt: Halt,
    ) -> Result<Vec<f64>, Halted> {
        let (tours, targets, open) = (self.tours, self.targets(), part.open(floats));
        for (kind, &left) in part.left.iter().enumerate() {
            if std::mem::replace(&mut self.left[kind], left) != left {
                self.program.rows[targets + kind] = at_most(targets + kind, left);
            }
        }
        let column = |quantities, sign, float_gain| Column {
            quantities,
            sign,
            gain: Rational::ZERO,
            float_gain,
        };
        let overlap = |target: usize| column(vec![target as u32], -1, -open[target]);
        let share = |&tour: &usize| {
            let stops = tours.targets(tour).iter().copied().filter(|&target| open[target] > 0.0);
            let gain = stops.clone().map(|target| open[target]).sum::<f64>() - floats.costs[tour];
            let mut quantities: Vec<u32> =
                stops.chain([targets + tours.kind(tour)]).map(|at| at as u32).collect();
            quantities.sort_unstable();
            column(quantities, 1, gain)
        };
        self.program.columns =
            (0..targets).map(overlap).chain(part.allowed.iter().map(share)).collect();
        self.allowed.clone_from(&part.allowed);
        let number = |at: usize| match at.checked_sub(targets) {
            Some(tour) => part.allowed.binary_search(&tour).ok().map(|at| targets + at),
            None => (open[at] > 0.0).then_some(at),
        };
        basis.corners = basis.corners.into_iter().filter_map(number).collect();
        self.simplex.start(&self.program, basis, halt)?;
        self.simplex.solve(&self.program, halt)?;
        let share = |target: usize| (self.simplex.weight(target) / open[target]).clamp(0.0, 1.0);
        Ok((0..targets).map(share).map(|share| if share.is_nan() { 0.0 } else { share }).collect())
    }

    /// The tours that have a share at the last solve, with that share.
    pub fn used(&self) -> Vec<(usize, f64)> {
        let tour = |(at, share): (usize, f64)| {
            Some((self.allowed[at.checked_sub(self.targets())?], share))
        };
        self.simplex.shares().filter(|own| own.1 > 1e-6).filter_map(tour).collect()
    }

    /// Goes on in fractions, and returns the sure part of each price.
    pub fn settle(&mut self, prices: &Prices, halt: Halt) -> Result<Vec<Rational>, Halted> {
        let (targets, costs) =
            (self.targets(), self.allowed.iter().map(|&at| &self.tours.steps[at] * &prices.rate));
        let costs = std::iter::repeat_n(IBig::ZERO, targets).chain(costs);
        for (column, cost) in self.program.columns.iter_mut().zip(costs) {
            let earned = column.quantities.iter().filter_map(|&at| prices.targets.get(at as usize));
            let earned: IBig = earned.filter(|price| **price > IBig::ZERO).sum();
            column.gain = (earned * column.sign - cost).into();
        }
        let mut sure = vec![Rational::ZERO; self.program.rows.len()];
        for (row, weight) in
            exact::solve(&self.program, self.simplex.basis(), &|_| false, halt)?.weights
        {
            sure[row] = weight;
        }
        sure.truncate(targets);
        Ok(sure)
    }
}
