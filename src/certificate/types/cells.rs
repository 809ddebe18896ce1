//! The space of cells: the strategy lies in a simplex, and a convex function is largest at a vertex.

use std::rc::Rc;

use dashu_int::IBig;

use super::case::{Case, Cast};
use super::sum::Sum;
use super::vertex::{Vertex, Whole};
use crate::certificate::invalid;
use crate::error::InputError;
use crate::number::{self, Rational};

fn vertices(case: &Case) -> &[Rc<Vertex>] {
    case.cell.as_deref().unwrap_or_default()
}

/// The halves of a cell that keep its first vertex and its second.
pub(super) fn halve(case: Case, first: usize, second: usize) -> [Case; 2] {
    let middle = Rc::new(Vertex::between([first, second].map(|at| &*vertices(&case)[at])));
    let mut halves = [case.clone(), case];
    for (half, moved) in halves.iter_mut().zip([second, first]) {
        half.cell.iter_mut().for_each(|cell| cell[moved] = middle.clone());
    }
    halves
}

/// An action whose level is below a rival's payoff at every vertex is no anchor.
pub(super) fn beat(
    cast: &Cast,
    case: &mut Case,
    kind: usize,
    action: usize,
    rival: usize,
) -> Result<(), InputError> {
    let replies = &cast.in_wholes(kind).0;
    let (own, level) = (&replies[rival].own, &replies[action].level);
    if !vertices(case).iter().all(|vertex| vertex.at(own) > vertex.at(level)) {
        return Err(invalid(format!(
            "action {rival} does not beat action {action} throughout a cell"
        )));
    }
    case.drop_piece(kind, action);
    Ok(())
}

/// Under pessimism, an action that reaches the level of every piece at every vertex is a reply.
pub(super) fn keep(
    cast: &Cast,
    case: &mut Case,
    kind: usize,
    action: usize,
) -> Result<(), InputError> {
    let replies = &cast.in_wholes(kind).0;
    let reaches = |vertex: &Rc<Vertex>| {
        let reach = vertex.at(&replies[action].reach);
        let mut others = case.domains[kind].pieces.iter().filter(|piece| piece.action != action);
        others.all(|piece| vertex.at(&replies[piece.action].level) <= reach)
    };
    if !cast.model.pessimistic || !vertices(case).iter().all(reaches) {
        return Err(invalid(format!(
            "action {action} is not shown to be a reply throughout a cell"
        )));
    }
    case.domain(kind).marks[action].is_kept = true;
    Ok(())
}

/// A sum in whole numbers. At each vertex it is taken times some positive number, which keeps its sign.
struct Scaled<'a> {
    cast: &'a Cast<'a>,
    direct: Whole,
    /// The factors on each type's level and on its yield, and last that on the direct part.
    factors: Vec<IBig>,
}

impl<'a> Scaled<'a> {
    fn new(cast: &'a Cast<'a>, sum: &Sum) -> Self {
        let (mut direct, unit) = Whole::all(cast.model, [&sum.direct].into_iter());
        let mut factors = Vec::new();
        for (kind, part) in sum.parts.iter().enumerate() {
            factors.extend([&part.level, &part.payoff].map(|own| own / &cast.in_wholes(kind).1));
        }
        factors.push(Rational::ONE / unit);
        Self { cast, direct: direct.remove(0), factors: number::over_one_denominator(&factors).0 }
    }

    /// A type's part at a vertex, if its anchor is `action`.
    fn part(&self, vertex: &Vertex, kind: usize, action: usize) -> IBig {
        let reply = &self.cast.in_wholes(kind).0[action];
        let terms = self.factors[2 * kind..].iter().zip([&reply.level, &reply.payoff]);
        terms.filter(|term| !term.0.is_zero()).map(|(factor, own)| factor * vertex.at(own)).sum()
    }

    /// The most of the sum at a vertex, and each type's part of that.
    fn most(&self, case: &Case, vertex: &Vertex) -> (IBig, Vec<IBig>) {
        let best = |kind: usize| {
            let pieces = case.domains[kind].pieces.iter();
            pieces.map(|piece| self.part(vertex, kind, piece.action)).max().unwrap_or_default()
        };
        let bests: Vec<IBig> = (0..self.cast.len()).map(best).collect();
        let direct = vertex.at(&self.direct) * &self.factors[2 * bests.len()];
        (bests.iter().fold(direct, |total, best| total + best), bests)
    }
}

/// A number with the sign of the most that a sum can be in a case that is not void.
pub(super) fn maximum(cast: &Cast, case: &Case, sum: Sum) -> Rational {
    let sum = Scaled::new(cast, &sum);
    vertices(case).iter().map(|vertex| sum.most(case, vertex).0).max().unwrap_or_default().into()
}

/// Takes out each piece with which the sum is negative at every vertex.
pub(super) fn narrow(cast: &Cast, case: &mut Case, sum: Sum) {
    let (sum, cell) = (Scaled::new(cast, &sum), vertices(case).to_vec());
    let totals = cell.iter().map(|vertex| (vertex, sum.most(case, vertex)));
    let totals: Vec<_> = totals.filter(|(_, (total, _))| *total >= IBig::ZERO).collect();
    for kind in 0..cast.len() {
        // The only piece is its type's best at every vertex.
        if case.domains[kind].pieces.len() == 1 && !totals.is_empty() {
            continue;
        }
        let can_reach = |action: usize| {
            let mut totals = totals.iter();
            totals.any(|(at, (total, bests))| sum.part(at, kind, action) + total >= bests[kind])
        };
        case.narrow(kind, |piece| can_reach(piece.action).then(|| piece.clone()));
    }
}
