//! A weighted sum of rows, which bounds a case.
//!
//! No row is negative. So the defender's payoff is at most itself plus the sum, in which the yields
//! cancel. What is left is affine in the coverage and the cost, and so is largest at one deployment.
//! The weights may come from floats, and the sum is exact all the same.

use super::pricing::{Prices, Proof, Tours};
use super::rows::Row;
use crate::certificate::format::{row, tag};
use crate::lp::sparse::{Boundary, Form};
use crate::number::{self, Rational};
use crate::solve::run::Worth;
use crate::solve::search::Pen;

/// A row with its form, and its weight.
pub(super) type Term<'a> = (Row, &'a Form, Boundary, Rational);

#[derive(Clone, Default)]
pub(super) struct Sum {
    pub rows: Vec<(Row, Rational)>,
    /// Whether the defender's payoff is part of it. If not, it can only show that a case is empty.
    pub has_value: bool,
    constant: Rational,
    slopes: Vec<Rational>,
    /// Whether a strict row is part of it.
    is_strict: bool,
}

impl Sum {
    /// With a value, `ceilings` has the most that each group can yield.
    pub fn new(targets: usize, mut terms: Vec<Term>, ceilings: Option<&[Rational]>) -> Self {
        let mut sum = Self { has_value: ceilings.is_some(), ..Self::default() };
        terms.retain(|term| sum.has_value || term.0.bounded_group().is_none());
        // The weights on a group's yield must not pass 1. Its ceiling takes what they leave.
        let mut totals = vec![Rational::ZERO; ceilings.map_or(0, <[_]>::len)];
        for (row, .., weight) in &terms {
            row.bounded_group().inspect(|&group| totals[group] += weight);
        }
        for (total, ceiling) in totals.iter().zip(ceilings.unwrap_or_default()) {
            sum.constant += (Rational::ONE - total).max(Rational::ZERO) * ceiling;
        }
        let mut constants = Vec::new();
        sum.slopes.resize(targets, Rational::ZERO);
        for (row, form, boundary, mut weight) in terms {
            let total = row.bounded_group().map(|group| &totals[group]);
            total.filter(|total| **total > Rational::ONE).inspect(|total| weight /= *total);
            constants.push(&weight * &form.constant);
            for (target, term) in form.terms.iter().filter(|term| term.0 < targets) {
                sum.slopes[*target] += term * &weight;
            }
            sum.is_strict |= boundary == Boundary::Strict;
            sum.rows.push((row, weight));
        }
        sum.constant += number::sum(&constants);
        sum
    }

    /// The sum less a threshold, in whole numbers.
    fn prices(&self, tours: &Tours, threshold: &Rational) -> Prices {
        let rate = if self.has_value { tours.cost_step.clone() } else { Rational::ZERO };
        let numbers = [&self.slopes[..], &[&self.constant - threshold, rate]].concat();
        let (mut targets, unit) = number::over_one_denominator(&numbers);
        let [rate, constant] = [(); 2].map(|()| targets.pop().expect("it was just added"));
        Prices { targets, constant, rate, unit, allows_zero: self.is_strict }
    }

    /// The bound that holds if schedules are taken never to overlap. None if the case is empty, and
    /// an error if the sum has no value and does not show that.
    pub fn relaxed(&self, tours: &Tours) -> Result<Option<Worth>, Unproved> {
        let prices = self.prices(tours, &Rational::ZERO);
        let most = prices.relaxed(tours);
        if self.has_value {
            return Ok(Some(Worth {
                value: Rational::from_parts(most, prices.unit),
                attained: !self.is_strict,
            }));
        }
        if prices.refutes(&most) { Ok(None) } else { Err(Unproved) }
    }

    /// The prices that no deployment may profit from, if nothing in the case is to beat `worth`. With
    /// no worth to beat, the case must be empty.
    pub fn against(&self, tours: &Tours, worth: Option<&Worth>) -> Option<Prices> {
        if !self.has_value {
            return Some(self.prices(tours, &Rational::ZERO));
        }
        let mut prices = self.prices(tours, &worth?.value);
        prices.allows_zero |= worth?.attained;
        Some(prices)
    }

    /// Writes a leaf. Without a `proof`, overlaps are ignored.
    pub fn write(&self, pen: &mut Pen, proof: Option<&Proof>) {
        pen.tag(if self.has_value { tag::BOUND } else { tag::EMPTY });
        self.write_rows(pen, proof);
    }

    pub fn write_rows(&self, pen: &mut Pen, proof: Option<&Proof>) {
        for (row, weight) in &self.rows {
            row.write(pen);
            pen.fraction(weight.numerator(), weight.denominator());
        }
        pen.tag(row::NO_MORE);
        match proof {
            Some(proof) => pen.bytes(proof),
            None => pen.tag(tag::APART),
        }
    }
}

/// A sum shows nothing.
pub(super) struct Unproved;
