//! Checks that the rows of a leaf add up to something that no strategy keeps from being negative.

use std::collections::BTreeMap;

use super::rows::Row;
use crate::certificate::format::Upper;
use crate::certificate::model::{Affine, Model};
use crate::certificate::table::{self, SLACK, Table};
use crate::certificate::{invalid, refuted};
use crate::error::InputError;
use crate::number::{self, Rational};

/// Whole weights are at most this. With [`MAX_ROWS`] rows, each of at most three numbers in steps, a
/// sum then fits in 127 bits.
const HEAVIEST: f64 = (1u64 << 60) as f64;
const MAX_ROWS: usize = 1 << 12;

pub(super) struct Sums<'a> {
    model: &'a Model<'a>,
    upper: Option<&'a Upper>,
    /// The bound and the tolerance, in the table's steps.
    bound: Option<i64>,
    tolerance: Option<i64>,
    /// Each end of a constraint at each corner, with the size of its steps among the table's.
    constraints: Vec<(Vec<i64>, f64)>,
    /// Whether the followers have one payoff, and a strategy's anchor is where that is highest.
    pub summits: bool,
}

impl<'a> Sums<'a> {
    pub fn new(model: &'a Model<'a>, upper: Option<&'a Upper>) -> Self {
        let table = model.table.as_ref();
        let constraint = |table: &Table, end| {
            let Affine { constant, terms } = model.constraint(end).unwrap_or_default();
            let row = terms.iter().map(|(_, term)| number::nearest(&(term + &constant)));
            let row: Vec<f64> = row.collect();
            let scale = table::scale_for(row.iter().fold(0.0, |size, own| own.abs().max(size)));
            (row.iter().map(|own| (own * scale) as i64).collect(), table.scale / scale)
        };
        let ends = 0..2 * model.game.constraints().len();
        Self {
            model,
            upper,
            bound: table.zip(upper).and_then(|(table, upper)| table.in_steps(&upper.value.0)),
            tolerance: table.and_then(|table| table.in_steps(&model.tolerance)),
            constraints: ends.filter_map(|end| Some(constraint(table?, end))).collect(),
            summits: false,
        }
    }

    /// The bound, which a row about a payoff needs.
    pub fn upper(&self) -> Result<&'a Upper, InputError> {
        self.upper.ok_or_else(|| invalid("a payoff cannot show that there is no equilibrium"))
    }

    pub fn check_doubles(&self, rows: &[(Row, f64)]) -> Result<(), InputError> {
        if self.most_in_steps(rows).is_some_and(|most| most < 0) {
            return Ok(());
        }
        self.check(rows.iter().map(|&(row, weight)| (row, number::binary(weight))))
    }

    /// At least the largest value of a sum of the rows, if the game is a table. The weights are made
    /// whole, which is sound because rows may be added up with any that are not negative.
    fn most_in_steps(&self, rows: &[(Row, f64)]) -> Option<i128> {
        let table = self.model.table.as_ref().filter(|_| rows.len() <= MAX_ROWS)?;
        let per_step = |&(row, weight): &(Row, f64)| match row {
            Row::Constraint(end) => weight * self.constraints[end].1,
            _ => weight,
        };
        let heaviest = rows.iter().map(per_step).fold(f64::MIN_POSITIVE, f64::max);
        let (mut sum, mut constant) = (vec![0i128; self.model.entries], 0);
        for weighted @ &(row, _) in rows {
            let weight = (per_step(weighted) / heaviest * HEAVIEST) as i64;
            let times = |steps: i64| i128::from(weight) * i128::from(steps);
            let shift = match row {
                Row::Pays(profile) => {
                    let steps = table.steps(self.model.actions.len(), profile);
                    sum.iter_mut().zip(steps).for_each(|(sum, own)| *sum += times(own));
                    -self.bound?
                }
                Row::Compares(payoffs, tolerances) => {
                    let [higher, lower] = payoffs.map(|(player, at)| table.steps(player, at));
                    let steps = higher.zip(lower).map(|(higher, lower)| higher - lower);
                    sum.iter_mut().zip(steps).for_each(|(sum, own)| *sum += times(own));
                    i64::from(tolerances) * self.tolerance?
                }
                Row::Constraint(end) => {
                    let steps = &self.constraints[end].0;
                    sum.iter_mut().zip(steps).for_each(|(sum, &own)| *sum += times(own));
                    0
                }
            };
            constant += times(shift + 3 * SLACK);
        }
        Some(sum.into_iter().max()? + constant)
    }

    pub fn check(&self, rows: impl Iterator<Item = (Row, Rational)>) -> Result<(), InputError> {
        let (model, mut sum, mut is_strict) = (self.model, Affine::default(), false);
        // Many payoffs are in several rows, and those of a cycle cancel.
        let mut factors = BTreeMap::<_, Rational>::new();
        for (row, weight) in rows {
            let counts = !weight.is_zero();
            match row {
                Row::Pays(profile) => {
                    let upper = self.upper()?;
                    sum.constant -= &weight * &upper.value.0;
                    *factors.entry((model.actions.len(), profile)).or_default() += weight;
                    is_strict |= counts && !upper.strict;
                }
                Row::Compares(payoffs, tolerances) => {
                    let [higher, lower] =
                        payoffs.map(|(player, at)| (if self.summits { 0 } else { player }, at));
                    sum.constant += &weight * &model.tolerance * Rational::from(tolerances);
                    *factors.entry(higher).or_default() += &weight;
                    *factors.entry(lower).or_default() -= weight;
                    is_strict |= counts && tolerances < 0;
                }
                Row::Constraint(end) => {
                    sum.add(&weight, &model.constraint(end).expect("the row is in force"));
                }
            }
        }
        for ((player, profile), factor) in factors.iter().filter(|own| !own.1.is_zero()) {
            sum.add(factor, &model.payoff(*player, *profile));
            if sum.terms.len() > 8 * model.entries {
                sum.gather();
            }
        }
        refuted(&model.maximum(sum), is_strict)
    }
}
