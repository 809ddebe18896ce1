//! One LP on the rows of a case, which keeps its basis from one case to the next.

use std::rc::Rc;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::rows::Row;
use super::sum::Sum;
use crate::halt::{Halt, Halted};
use crate::lp::Basis;
use crate::lp::sparse::exact::{self, Settled, Solution};
use crate::lp::sparse::{self, Column, Fit, Program, Simplex, Status};
use crate::number::{self, Rational};
use crate::view::Germ;

pub(super) type Named = (Row, Rc<sparse::Row>);

/// Its first columns raise and lower the yields, the last group's first.
pub(super) struct Master {
    pub program: Program,
    pub simplex: Simplex,
    /// The names of the rows. The first ones hold in every case.
    names: Vec<Row>,
    lasting: usize,
    /// Rows that are still to take the place of the others.
    waiting: Option<Vec<Named>>,
    /// Where the yields start among the quantities.
    yields: usize,
    targets: usize,
    /// How much payoff floats count as 1.
    unit: f64,
}

impl Master {
    pub fn new([targets, yields]: [usize; 2], groups: usize, rows: Vec<Named>, unit: f64) -> Self {
        let column = |group, sign: i8| Column {
            quantities: vec![(yields + group) as u32],
            sign,
            gain: sign.into(),
            float_gain: sign.into(),
        };
        let columns = (0..groups).rev().flat_map(|group| [column(group, 1), column(group, -1)]);
        let (names, rows): (Vec<_>, _) = rows.into_iter().unzip();
        let (quantities, columns) = (yields + groups, columns.collect());
        let program = Program { quantities, rows, columns, first: 2 * groups, fit: Fit::Inside };
        let (simplex, lasting, waiting) = (Simplex::default(), names.len(), Some(Vec::new()));
        Self { program, simplex, names, lasting, waiting, yields, targets, unit }
    }

    /// How many columns are for the yields.
    pub fn yield_columns(&self) -> usize {
        2 * (self.program.quantities - self.yields)
    }

    /// Takes the rows of a case, which bound the yields of its first so many groups.
    pub fn load(&mut self, rows: Vec<Named>, groups: usize) {
        (self.waiting, self.program.first) = (Some(rows), self.yield_columns() - 2 * groups);
    }

    pub fn solve(&mut self, fit: Fit, halt: Halt) -> Result<Status, Halted> {
        self.program.fit = fit;
        if let Some(rows) = self.waiting.take() {
            let Basis { corners, rows: tight } = self.simplex.basis().clone();
            let tight: Vec<Row> = tight.into_iter().map(|row| self.names[row]).collect();
            self.names.truncate(self.lasting);
            self.program.rows.truncate(self.lasting);
            self.names.extend(rows.iter().map(|row| row.0));
            self.program.rows.extend(rows.into_iter().map(|row| row.1));
            let basis = Basis { corners, rows: self.alike(&tight) };
            self.simplex.start(&self.program, basis, halt)?;
        }
        self.simplex.solve(&self.program, halt)
    }

    /// The rows that are these, or have the same roles.
    fn alike(&self, rows: &[Row]) -> Vec<usize> {
        let index = |key: fn(Row) -> Row| self.names.iter().copied().map(key).zip(0..).collect();
        let [same, alike]: [FxHashMap<Row, usize>; 2] = [index(|row| row), index(Row::role)];
        let find = |row: &Row| same.get(row).or_else(|| alike.get(&row.role())).copied();
        let mut found: Vec<_> = rows.iter().filter_map(find).collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    /// Goes on from the last solve in fractions, until the gain is the best or is `enough`.
    pub fn settle(&self, enough: &dyn Fn(&Germ) -> bool, halt: Halt) -> Result<Settled, Halted> {
        exact::solve(&self.program, self.simplex.basis(), enough, halt)
    }

    /// What floats expect from the groups that have rows, less the cost. −∞ if they found no solution.
    pub fn estimate(&self) -> f64 {
        match self.simplex.status {
            Status::Optimal => self.simplex.estimate(&self.program) * self.unit,
            _ => f64::NEG_INFINITY,
        }
    }

    /// The coverage and the yields at the last solve.
    pub fn point(&self) -> [Vec<f64>; 2] {
        let quantities = self.simplex.quantities(&self.program);
        let yields = quantities[self.yields..].iter().map(|own| own * self.unit);
        [quantities[..self.targets].to_vec(), yields.collect()]
    }

    /// The same for an exact solution.
    pub fn exact_point(&self, solution: &Solution) -> [Vec<Germ>; 2] {
        let total = |part: fn(&Germ) -> &Rational| {
            let shares: Vec<_> = solution.shares.iter().map(|own| part(&own.1).clone()).collect();
            let (shares, over) = number::over_one_denominator(&shares);
            let mut totals = vec![IBig::ZERO; self.program.quantities];
            for ((column, _), share) in solution.shares.iter().zip(shares) {
                let Column { quantities, sign, .. } = &self.program.columns[*column];
                let amount = share * *sign;
                quantities.iter().for_each(|&at| totals[at as usize] += &amount);
            }
            totals.into_iter().map(move |total| Rational::from_parts(total, over.clone()))
        };
        let totals = total(|own| &own.value).zip(total(|own| &own.slope));
        let totals: Vec<_> = totals.map(|(value, slope)| Germ { value, slope }).collect();
        [totals[..self.targets].to_vec(), totals[self.yields..].to_vec()]
    }

    /// The rows that have weight at the last solve.
    pub fn priced(&self) -> Vec<Row> {
        self.simplex.weighted().map(|row| self.names[row]).collect()
    }

    /// The sum that the weights of the last solve make, given the ceilings of the groups.
    pub fn float_sum(&self, ceilings: &[Rational]) -> Sum {
        let weights = self.simplex.weights(&self.program, self.unit);
        self.sum(weights, Some(ceilings).filter(|_| !self.simplex.is_mending()))
    }

    pub fn sum(&self, weights: Vec<(usize, Rational)>, ceilings: Option<&[Rational]>) -> Sum {
        let term = |(row, weight): (usize, _)| {
            let own = &self.program.rows[row];
            (self.names[row], &own.form, own.boundary, weight)
        };
        let terms = weights.into_iter().map(term).filter(|term| !matches!(term.0, Row::Units(_)));
        Sum::new(self.targets, terms.collect(), ceilings)
    }
}
