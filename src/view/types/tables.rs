//! The payoffs of a Bayesian game.

use super::{Payoffs, Side, Valuer};
use crate::game::Bayesian;
use crate::number::{self, Numbers, Rational};
use crate::view::{Point, Polytope};

pub(super) struct Tables<'a>(pub &'a Bayesian);

impl Tables<'_> {
    /// A table, with the length of its rows.
    fn table(&self, kind: usize, side: Side) -> (&Numbers, usize) {
        let kind = &self.0.types()[kind];
        (
            if side == Side::Leader { &kind.leader_payoffs } else { &kind.payoffs },
            kind.actions.len(),
        )
    }

    /// The payoffs at some shares of the rows, or along a change in them.
    fn at(&self, shares: impl Iterator<Item = (usize, Rational)>) -> Valuer<'_> {
        let (rows, shares): (Vec<usize>, Vec<Rational>) =
            shares.filter(|(_, share)| !share.is_zero()).unzip();
        let (shares, whole) = number::over_one_denominator(&shares);
        Box::new(move |kind, side, action| {
            let (table, actions) = self.table(kind, side);
            let (payoffs, unit) = table.whole(rows.iter().map(|row| row * actions + action));
            Rational::from_parts(
                payoffs.iter().zip(&shares).map(|(a, b)| a * b).sum(),
                unit * &whole,
            )
        })
    }
}

impl Payoffs for Tables<'_> {
    fn doubles(&self, kind: usize, side: Side) -> Box<dyn Iterator<Item = f64> + '_> {
        Box::new(self.table(kind, side).0.doubles().iter().copied())
    }

    fn payoffs(&self, kind: usize, side: Side, point: &Point, payoffs: &mut Vec<f64>) {
        let (table, actions) = self.table(kind, side);
        payoffs.resize(actions, 0.0);
        for &(corner, share) in &point.entries {
            let row = &table.doubles()[corner * actions..];
            payoffs.iter_mut().zip(row).for_each(|(sum, payoff)| *sum += share * payoff);
        }
    }

    fn valuer<'a>(&'a self, entries: &'a [Rational], _: bool) -> Valuer<'a> {
        self.at(entries.iter().cloned().enumerate())
    }

    fn valuer_at(&self, _: &Polytope, mixture: &[(usize, Rational)]) -> Valuer<'_> {
        self.at(mixture.iter().cloned())
    }

    fn same_payoff(&self, kind: usize, side: Side, [first, second]: [usize; 2]) -> bool {
        let (table, actions) = self.table(kind, side);
        (0..table.len())
            .step_by(actions)
            .all(|row| table.compare(row + first, row + second).is_eq())
    }

    fn same_type(&self, [first, second]: [usize; 2]) -> bool {
        [Side::Own, Side::Leader]
            .into_iter()
            .all(|side| self.table(first, side) == self.table(second, side))
    }

    fn steepness(&self, kind: usize, side: Side, action: usize) -> f64 {
        let (table, actions) = self.table(kind, side);
        let column = table.doubles()[action..].iter().step_by(actions).copied();
        column.clone().fold(f64::MIN, f64::max) - column.fold(f64::MAX, f64::min)
    }
}
