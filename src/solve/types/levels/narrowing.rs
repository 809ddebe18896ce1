//! Rigorous bounds on a node, and the parts of its pieces that they rule out.
//!
//! Every test here leaves room for rounding, and every new end lies a little outside the true one.
//! So a checker that takes the same steps exactly is left with no more than the search is.

use super::Node;
use super::cut::Term;
use super::model::{Model, on_grid};
use super::program::{Limit, Price};
use crate::solve::types::node::Piece;
use crate::solve::types::rows::{Row, Rule};
use crate::vector::larger;
use crate::view::Line;

/// How far outside the true end a new end lies. Much shorter pieces would make bases singular.
const OUTSIDE: f64 = 4e-6;

/// An end is moved only if that takes off this share of its piece.
pub(super) const WORTHWHILE: f64 = 0.02;

/// The part of a piece on which a line is not negative, if any. The line must have been raised by
/// its rounding error.
#[inline]
pub(super) fn where_kept(piece: Piece, line: Line, worthwhile: f64) -> Option<Piece> {
    let (root, least) = (|| -line.base / line.slope, worthwhile * (piece.high - piece.low));
    match (line.at(piece.low) < 0.0, line.at(piece.high) < 0.0) {
        (true, true) => None,
        (true, false)
            if let low = on_grid(root() - OUTSIDE)
                && low > piece.low + least =>
        {
            Some(Piece { low: low.min(piece.high), ..piece })
        }
        (false, true)
            if let high = -on_grid(-root() - OUTSIDE)
                && high < piece.high - least =>
        {
            Some(Piece { high: high.max(piece.low), ..piece })
        }
        _ => Some(piece),
    }
}

/// The most that a weighted sum of rows can be, with each type on any of its pieces.
#[derive(Default)]
pub(super) struct Lagrangian {
    value: f64,
    limits: Vec<(Limit, f64)>,
    pub prices: Vec<Price>,
    /// The most for each type, their sum with the constants, and more than the error in any of it.
    best: Vec<f64>,
    total: f64,
    error: f64,
}

impl Lagrangian {
    pub fn bound<'a>(
        &mut self,
        model: &Model,
        node: &Node,
        (value, limits): (f64, impl Iterator<Item = (&'a Limit, f64)>),
    ) -> f64 {
        let usable = limits.filter(|(limit, weight)| {
            (1e-13..1e30).contains(weight) && !matches!(limit, Limit::Whole(_))
        });
        self.limits.clear();
        self.limits.extend(usable.map(|(limit, weight)| (limit.clone(), weight)));
        Price::set(
            &mut self.prices,
            model.kinds.len(),
            value,
            self.limits.iter().map(|(limit, weight)| (limit, *weight)),
        );
        let (mut total, mut size) = (0.0, 1e-6);
        for (limit, weight) in &self.limits {
            match limit {
                Limit::Cut(cut) => {
                    (total, size) = (total + weight * cut.constant, size + weight * cut.size)
                }
                Limit::Pair(pair) => size += 4.0 * weight * model.kinds[pair.to].size,
                Limit::Whole(_) => {}
            }
        }
        self.best.clear();
        for (index, (price, kind)) in self.prices.iter_mut().zip(&model.kinds).enumerate() {
            // A piece bounds the yield from above only.
            total -= price.payoff.min(0.0) * kind.lead_size;
            price.payoff = price.payoff.max(0.0);
            let most = |piece: &Piece| {
                let line = price.along(model, index, piece);
                larger(line.at(piece.low), line.at(piece.high))
            };
            self.best
                .push(node.domains[index].pieces.iter().map(most).fold(f64::NEG_INFINITY, larger));
            size += 2.0 * value * kind.lead_size;
        }
        (self.value, self.total) = (value, total + self.best.iter().sum::<f64>());
        self.error = (model.rounding + 4.0 * self.limits.len() as f64 * f64::EPSILON) * size;
        match self.total + self.error {
            most if !most.is_finite() => f64::INFINITY,
            most if value > 0.0 => most / model.leader_scale,
            most => {
                if most < 0.0 {
                    f64::NEG_INFINITY
                } else {
                    f64::INFINITY
                }
            }
        }
    }

    /// Keeps each piece to where the bound is at least `floor`, were its type on it.
    pub fn narrow(&self, model: &Model, node: &mut Node, floor: f64) -> bool {
        let slack = self.total + 3.0 * self.error - floor * model.leader_scale;
        if self.value == 0.0 || !slack.is_finite() {
            return false;
        }
        let mut is_narrowed = false;
        for (kind, (price, best)) in self.prices.iter().zip(&self.best).enumerate() {
            is_narrowed |= node.narrow(kind, |piece| {
                let line = price.along(model, kind, &piece);
                where_kept(piece, Line { base: line.base - best + slack, ..line }, WORTHWHILE)
            });
        }
        is_narrowed
    }

    /// The weights on the rows as the game states them.
    pub fn weights(&self, model: &Model) -> Vec<(Row, f64)> {
        let mut rows = vec![(Row::VALUE, self.value * model.leader_scale)];
        for (limit, weight) in &self.limits {
            match limit {
                Limit::Pair(pair) => rows.push((pair.row(), weight * model.kinds[pair.to].scale)),
                Limit::Cut(cut) => {
                    let weight = weight * cut.scale;
                    cut.recipe.expand(model, |term| {
                        let Term::Row(part, row, form) = term else { return };
                        let scale = if form.level == 0 {
                            model.leader_scale
                        } else {
                            model.kinds[row.kind()].scale
                        };
                        rows.push((row, weight * part * scale));
                    });
                    for &(index, part) in cut.recipe.supplied() {
                        let (scale, end) = model.origins[index];
                        rows.extend(end.map(|end| {
                            (Row::new(Rule::Constraint, 0, end), weight * part * scale)
                        }));
                    }
                }
                Limit::Whole(_) => {}
            }
        }
        // Cuts share most of their rows.
        rows.sort_by_key(|(row, _)| *row);
        rows.dedup_by(|next, first| {
            next.0 == first.0 && {
                first.1 += next.1;
                true
            }
        });
        rows
    }
}
