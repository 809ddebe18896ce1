//! The rigorous bound that weights on rows give in a cell, and the pieces that it rules out.

use std::rc::Rc;

use super::Node;
use super::cell::{Layout, Vertex};
use crate::solve::types::rows::{Row, Rule};
use crate::vector::{self, larger};
use crate::view::Side;

/// The most that a weighted sum of rows can be at each vertex, with each type on any of its pieces.
/// That is convex in the strategy, so it is largest at a vertex.
#[derive(Default)]
pub(super) struct Lagrangian {
    pub rows: Vec<(Row, f64)>,
    /// The weight on each type's level, and on its yield.
    factors: Vec<[f64; 2]>,
    /// By vertex: the whole sum; and by type and vertex, the type's part of it.
    totals: Vec<f64>,
    parts: Vec<f64>,
    error: f64,
}

/// For each vertex, the level and the yield of each action as an anchor.
fn lists<'a>(layout: &Layout, vertices: &'a [Rc<Vertex>]) -> Vec<[&'a [f64]; 2]> {
    vertices
        .iter()
        .map(|vertex| [layout.cast.level_side(), Side::Leader].map(|side| vertex.payoffs(side)))
        .collect()
}

impl Lagrangian {
    fn has_value(&self) -> bool {
        self.rows.first().is_some_and(|(row, _)| *row == Row::VALUE)
    }

    pub fn bound(&mut self, layout: &Layout, node: &Node, vertices: &[Rc<Vertex>]) -> f64 {
        let (cast, value) = (layout.cast, f64::from(u8::from(self.has_value())));
        self.factors.clear();
        self.factors.resize(cast.len(), [0.0, value]);
        self.totals.clear();
        self.totals.resize(vertices.len(), 0.0);
        let (mut constant, mut size) = (0.0, 1e-280);
        for &(row, weight) in self.rows.iter().filter(|(row, _)| *row != Row::VALUE) {
            let (kind, at) = (row.kind(), layout.starts[row.kind()] + row.action());
            let mut add = |factor: f64, entry: &dyn Fn(&Vertex) -> f64| {
                self.totals
                    .iter_mut()
                    .zip(vertices)
                    .for_each(|(total, vertex)| *total += factor * entry(vertex));
            };
            if let Some((sign, side)) = row.form(cast) {
                add(-weight * f64::from(sign), &|vertex| vertex.payoffs(side)[at]);
                self.factors[kind][0] += weight * f64::from(sign);
                size += 2.0 * weight * cast.members[kind].own.size;
            } else if row.rule == Rule::Safe {
                add(weight, &|vertex| vertex.payoffs(Side::Leader)[at]);
                self.factors[kind][1] -= weight;
                size += 2.0 * weight * cast.members[kind].lead_size;
            } else {
                let side = (0..layout.side_sizes.len())
                    .find(|&side| layout.side(side) == row)
                    .expect("it is a side row");
                add(weight, &|vertex| vertex.sides()[side]);
                size += weight * layout.side_sizes[side];
            }
        }
        self.parts.clear();
        let lists = lists(layout, vertices);
        for (kind, ([level, payoff], member)) in
            self.factors.iter_mut().zip(&cast.members).enumerate()
        {
            // A piece bounds the yield from above only.
            constant -= payoff.min(0.0) * member.lead_size;
            *payoff = payoff.max(0.0);
            size += value * member.lead_size;
            let (start, pieces) = (layout.starts[kind], &node.domains[kind].pieces);
            for (total, [levels, payoffs]) in self.totals.iter_mut().zip(&lists) {
                let parts = pieces.iter().map(|piece| {
                    *level * levels[start + piece.action] + *payoff * payoffs[start + piece.action]
                });
                let best = parts.fold(f64::MIN, larger);
                *total += best;
                self.parts.push(best);
            }
        }
        self.totals.iter_mut().for_each(|total| *total += constant);
        self.error =
            (layout.rounding + 4.0 * self.rows.len() as f64 * f64::EPSILON) * layout.stretch * size;
        match vector::extremes(&self.totals).1 + self.error {
            _ if size.is_nan() || size > 1e300 => f64::INFINITY,
            most if value > 0.0 => most,
            most => {
                if most < 0.0 {
                    f64::NEG_INFINITY
                } else {
                    f64::INFINITY
                }
            }
        }
    }

    /// Takes out each piece with which the bound would be below `floor`.
    pub fn narrow(
        &self,
        layout: &Layout,
        node: &mut Node,
        vertices: &[Rc<Vertex>],
        floor: f64,
    ) -> bool {
        let least = floor - 3.0 * self.error;
        if !self.has_value() || !least.is_finite() || self.error > 1e280 {
            return false;
        }
        let (mut is_narrowed, lists) = (false, lists(layout, vertices));
        for (kind, ([level, payoff], parts)) in
            self.factors.iter().zip(self.parts.chunks_exact(vertices.len())).enumerate()
        {
            if node.domains[kind].anchor().is_some() {
                continue;
            }
            is_narrowed |= node.narrow(kind, |piece| {
                let at = layout.starts[kind] + piece.action;
                let mut totals = lists.iter().zip(self.totals.iter().zip(parts));
                totals
                    .any(|([levels, payoffs], (total, part))| {
                        total - part + level * levels[at] + payoff * payoffs[at] >= least
                    })
                    .then_some(piece)
            });
        }
        is_narrowed
    }
}
