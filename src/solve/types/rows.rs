//! The rows that hold in a node, and weights on them as a certificate has them.
//!
//! A row is at least 0. Beside the leader's strategy, it may speak of a type's *level* and of its
//! *yield*, which is what the leader gets from it. `docs/certificates-by-type.md` says when each
//! holds.

pub(super) use crate::certificate::format::Rule;

use super::cast::Cast;
use crate::certificate::format::{self, tag};
use crate::number::Rational;
use crate::solve::search::Pen;
use crate::view::Side;

/// A rule with its subjects: a type and an action, two types, or one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Row {
    pub rule: Rule,
    first: u32,
    second: u32,
}

impl Row {
    /// The yields sum to more than the incumbent.
    pub const VALUE: Self = Self { rule: Rule::Value, first: 0, second: 0 };

    pub fn new(rule: Rule, first: usize, second: usize) -> Self {
        Self { rule, first: first as u32, second: second as u32 }
    }

    pub fn kind(self) -> usize {
        self.first as usize
    }

    pub fn action(self) -> usize {
        self.second as usize
    }

    /// For a row that is a sign times the level less a payoff of the action: those two. The high
    /// side stands for the action's reach.
    #[inline]
    pub fn form(self, cast: &Cast) -> Option<(i8, Side)> {
        match self.rule {
            Rule::Level => Some((1, Side::Own)),
            Rule::Out => Some((1, Side::High)),
            Rule::In => Some((-1, Side::High)),
            Rule::Anchor => Some((-1, cast.level_side())),
            _ => None,
        }
    }

    fn write(self, cast: &Cast, pen: &mut Pen) {
        let kind = |member: u32| cast.members[member as usize].kind;
        pen.tag(self.rule as u8);
        let subjects = match self.rule {
            Rule::Value => return,
            Rule::Constraint | Rule::Cap => return pen.number(self.action()),
            Rule::Most => return pen.number(kind(self.first)),
            Rule::Pair | Rule::Below => [kind(self.first), kind(self.second)],
            _ => [kind(self.first), self.action()],
        };
        subjects.into_iter().for_each(|subject| pen.number(subject));
    }
}

/// Rows with weights, which are all to be multiplied by one more. That one is long, and they are
/// short and many.
pub(super) type Weighted = (Vec<(Row, Rational)>, Rational);

/// Writes a leaf or a narrowing, as `tag` says.
pub(super) fn write_floats(pen: &mut Pen, cast: &Cast, tag: u8, rows: Vec<(Row, f64)>) {
    pen.tag(tag);
    for (row, weight) in rows.into_iter().filter(|(_, weight)| *weight > 0.0) {
        row.write(cast, pen);
        pen.double(weight);
    }
    pen.number(format::NO_MORE_ROWS as usize);
}

pub(super) fn write_fractions(pen: &mut Pen, cast: &Cast, sums: &[Weighted]) {
    pen.tag(tag::FRACTIONS);
    for (rows, factor) in sums {
        pen.tag(format::FACTOR);
        pen.fraction(factor.numerator(), factor.denominator());
        for (row, weight) in rows {
            row.write(cast, pen);
            pen.fraction(weight.numerator(), weight.denominator());
        }
    }
    pen.number(format::NO_MORE_ROWS as usize);
}
