//! Branchings and leaves on profiles, as a certificate has them.

use dashu_int::{IBig, UBig};

use super::region::{Condition, Region};
use crate::certificate::format::{self, tag};
use crate::lp::Multipliers;
use crate::number::Rational;
use crate::solve::search::Pen;
use crate::view::{Deviation, Listed};

/// Weights on the rows of a region that close it.
#[derive(Clone, Copy)]
pub(super) enum Evidence<'a> {
    Floats(&'a Multipliers),
    /// Each of these rows with weight 1.
    Cycle(&'a [usize]),
    Exact(&'a [(usize, IBig)]),
}

fn number(view: &Listed, Deviation { follower, action }: Deviation) -> usize {
    action * view.leader() + follower
}

pub(super) fn branching(
    pen: &mut Pen,
    view: &Listed,
    profile: usize,
    deviations: &[Deviation],
    by_best: bool,
) {
    pen.tag(if by_best { tag::BRANCH_BY_BEST } else { tag::BRANCH });
    pen.number(profile);
    pen.number(deviations.len());
    deviations.iter().for_each(|&deviation| pen.number(number(view, deviation)));
}

pub(super) fn leaf(pen: &mut Pen, region: &Region, evidence: Evidence) {
    let view = region.view;
    match evidence {
        Evidence::Floats(multipliers) => {
            let rows =
                multipliers.iter().map(|&entry| (region.condition(entry.0), region.weight(entry)));
            weighted(pen, view, tag::FLOATS, rows, Pen::double);
        }
        Evidence::Cycle(rows) => {
            let rows = rows.iter().map(|&row| (region.condition(row), 1.0));
            weighted(pen, view, tag::FLOATS, rows, Pen::double);
        }
        Evidence::Exact(multipliers) => {
            let rows = multipliers.iter().map(|(row, weight)| (region.condition(*row), weight));
            weighted(pen, view, tag::FRACTIONS, rows, |pen, weight| {
                pen.fraction(weight, &UBig::ONE)
            });
        }
    }
}

/// A leaf of conditions, each with its depth and its weight.
pub(super) fn fractions(pen: &mut Pen, view: &Listed, rows: &[(Condition, usize, &Rational)]) {
    let rows = rows.iter().map(|&(condition, depth, weight)| ((condition, depth), weight));
    weighted(pen, view, tag::FRACTIONS, rows, |pen, weight| {
        pen.fraction(weight.numerator(), weight.denominator());
    });
}

/// The factors of a potential.
pub(super) fn factors(pen: &mut Pen, factors: &[Rational]) {
    factors.iter().for_each(|own| pen.fraction(own.numerator(), own.denominator()));
}

/// The body of a pool's record.
pub(super) fn pool(pen: &mut Pen, view: &Listed, price: f64, rows: &[(Condition, f64)]) {
    pen.double(price);
    for &(condition, weight) in rows {
        let Some(code) = code(view, condition) else { continue };
        pen.number(code);
        pen.double(weight);
    }
    pen.number(format::NO_MORE_ROWS as usize);
}

/// None for a cap, which the checker keeps to by itself.
fn code(view: &Listed, condition: Condition) -> Option<usize> {
    let stepped = |first: u64, index: usize| first as usize + format::STEP as usize * index;
    Some(match condition {
        Condition::Pays(_) => format::PAYS as usize,
        Condition::Gains(..) => format::GAINS as usize,
        Condition::Stays(_, deviation) => stepped(format::STAYS, number(view, deviation)),
        Condition::Tops(_, rival) => stepped(format::TOPS, rival),
        Condition::Side(side) => stepped(format::CONSTRAINT, view.polytope.constraint_end(side)?),
    })
}

fn weighted<'a, W>(
    pen: &mut Pen<'a>,
    view: &Listed,
    kind: u8,
    rows: impl Iterator<Item = ((Condition, usize), W)>,
    put_weight: impl Fn(&mut Pen<'a>, W),
) {
    pen.tag(kind);
    for ((condition, depth), weight) in rows {
        let Some(code) = code(view, condition) else { continue };
        pen.number(code);
        pen.number(depth);
        put_weight(pen, weight);
    }
    pen.number(format::NO_MORE_ROWS as usize);
}
