//! Rows on the levels and yields alone, made by eliminating the coverage.
//!
//! Given the levels and the yields, each row on an action bounds the coverage of one target. A cut
//! says that some of those bounds leave room for a coverage. The same recipe gives it in floats and
//! in fractions.

use crate::lp::fit::Supply;
use crate::number::Field;
use crate::solve::types::cast::Cast;
use crate::solve::types::rows::{Row, Rule};
use crate::view::{Line, Side};

/// A game's numbers, in floats or in fractions.
pub(super) trait Source<T: Field> {
    fn cast(&self) -> &Cast<'_>;
    /// An action's own payoff, its reach, or the leader's payoff with the weight.
    fn line(&self, kind: usize, side: Side, action: usize) -> Line<T>;
    /// The floor and the cap. Abstaining has none.
    fn range(&self, target: usize) -> Option<[T; 2]>;
    fn supplies(&self) -> &[Supply<T>];

    /// A row on an action.
    #[inline(always)]
    fn form(&self, row: Row) -> Form<T> {
        let (level, side) = row.form(self.cast()).unwrap_or((0, Side::Leader));
        let Line { base, slope } = self.line(row.kind(), side, row.action());
        Form {
            level,
            line: if level > 0 {
                Line { base: -base, slope: -slope }
            } else {
                Line { base, slope }
            },
        }
    }
}

/// A line in the coverage, plus the type's level times `level`; or if that is 0, less its yield.
pub(super) struct Form<T> {
    pub level: i8,
    pub line: Line<T>,
}

/// The rows that bound a target's coverage from below and from above. None stands for its floor or
/// its cap.
pub(super) type Bounds = [Option<Row>; 2];

#[derive(Clone)]
pub(super) enum Recipe<T> {
    /// A type yields no more than the node allows.
    Most(usize, T),
    /// A row holds at the floor or at the cap.
    Alone(Row),
    /// A target's lower bound is at most its upper bound.
    Room(usize, Bounds),
    /// A weighted sum of the supplies holds when each target is at its more favourable bound.
    Supplied(Vec<(usize, T)>, Vec<Bounds>),
}

/// A part of a cut, which is the sum of them.
pub(super) enum Term<T> {
    /// A weight on a row, whose slope the other terms cancel.
    Row(T, Row, Form<T>),
    Constant(T),
}

/// A term that is at least `−factor` times a target's coverage, unless that is 0.
#[inline(always)]
fn bound<T: Field>(
    source: &impl Source<T>,
    target: usize,
    factor: T,
    bounds: &Bounds,
) -> Option<Term<T>> {
    let end = usize::from(factor < T::ZERO);
    // A row that only floats took to slope this way is of no use in fractions.
    if let Some(row) = bounds[end]
        && let form = source.form(row)
        && factor
            .partial_cmp(&T::ZERO)
            .is_some_and(|sign| sign.is_ne() && Some(sign) == form.line.slope.partial_cmp(&T::ZERO))
    {
        return Some(Term::Row(factor / &form.line.slope, row, form));
    }
    let range = source.range(target).filter(|range| range[end] != T::ZERO)?;
    Some(Term::Constant(-factor * &range[end]))
}

impl<T: Field> Recipe<T> {
    #[inline(always)]
    pub fn expand(&self, source: &impl Source<T>, mut add: impl FnMut(Term<T>)) {
        match self {
            Self::Most(kind, most) => {
                let form = Form { level: 0, line: Line { base: most.clone(), slope: T::ZERO } };
                add(Term::Row(T::from(1), Row::new(Rule::Most, *kind, 0), form));
            }
            Self::Alone(row) => {
                let form = source.form(*row);
                let end = usize::from(form.line.slope > T::ZERO);
                let range = source.range(row.action());
                range
                    .into_iter()
                    .for_each(|range| add(Term::Constant(form.line.slope.clone() * &range[end])));
                add(Term::Row(T::from(1), *row, form));
            }
            Self::Room(target, bounds) => [1, -1].into_iter().for_each(|sign| {
                bound(source, *target, T::from(sign), bounds).into_iter().for_each(&mut add)
            }),
            Self::Supplied(weights, targets) => {
                let weighted =
                    || weights.iter().map(|(index, weight)| (&source.supplies()[*index], weight));
                for (target, bounds) in targets.iter().enumerate() {
                    let parts = weighted()
                        .map(|(supply, weight)| weight.clone() * &supply.coefficients[target]);
                    let factor = parts.fold(T::ZERO, |sum, part| sum + &part);
                    bound(source, target, factor, bounds).into_iter().for_each(&mut add);
                }
                weighted().for_each(|(supply, weight)| {
                    add(Term::Constant(weight.clone() * &supply.most))
                });
            }
        }
    }

    /// The weights on the supplies.
    pub fn supplied(&self) -> &[(usize, T)] {
        if let Self::Supplied(weights, _) = self { weights } else { &[] }
    }
}
