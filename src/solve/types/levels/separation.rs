//! Finds a row that a mixture of pieces breaks.

use std::rc::Rc;

use super::Node;
use super::basis::Basis;
use super::coverage::Coverage;
use super::model::Model;
use super::program::{Cut, Limit, Pair};
use crate::halt::{Halt, Halted, uninterrupted};
use crate::solve::types::node::Piece;
use crate::solve::types::relaxation::{Estimate, Status};
use crate::vector;

/// A share or a slack above minus this counts as kept.
pub(super) const FEASIBLE: f64 = 1e-10;

/// The types whose pair rows are compared at one step.
const PAIR_TYPES: usize = 24;

/// Cuts are dearer to find than pair rows, but too many of those in a row settle levels that the
/// next cut upsets.
const PAIRS_IN_A_ROW: usize = 4;

/// A row with its slack, which is negative.
type Broken = (Limit, f64);

/// What the mixture of a basis comes to.
#[derive(Default)]
pub(super) struct Totals {
    /// For each type: below any level on its pieces; and its level and yield in the mixture.
    pub least: Vec<f64>,
    pub levels: Vec<f64>,
    pub yields: Vec<f64>,
    /// What one type demands of each.
    demands: Vec<f64>,
    coverage: Coverage,
    /// The type whose pair rows are looked at first.
    turn: usize,
    pairs_in_a_row: usize,
}

impl Totals {
    pub fn add_up(&mut self, model: &Model, basis: &Basis) {
        for totals in [&mut self.levels, &mut self.yields] {
            totals.clear();
            totals.resize(model.kinds.len(), 0.0);
        }
        for (column, share) in basis.mixture() {
            self.levels[column.kind] += share * column.level;
            self.yields[column.kind] += share * column.payoff;
        }
    }

    pub fn broken(
        &mut self,
        model: &Model,
        node: &Node,
        basis: &Basis,
        margin: f64,
        halt: Halt,
    ) -> Result<Option<Broken>, Halted> {
        let pair = self.broken_pair(model, node, basis, margin);
        self.pairs_in_a_row += 1;
        if pair.is_some() && self.pairs_in_a_row < PAIRS_IN_A_ROW {
            return Ok(pair);
        }
        self.pairs_in_a_row = 0;
        Ok(self.broken_cut(model, node, margin, halt)?.or(pair))
    }

    fn broken_cut(
        &mut self,
        model: &Model,
        node: &Node,
        margin: f64,
        halt: Halt,
    ) -> Result<Option<Broken>, Halted> {
        let Some(recipe) =
            self.coverage.separate(model, node, [&self.levels, &self.yields], margin, halt)?
        else {
            return Ok(None);
        };
        let cut = Cut::new(model, node, recipe, margin);
        let dot = |factors: &[f64], totals: &[f64]| {
            factors.iter().zip(totals).map(|(a, b)| a * b).sum::<f64>()
        };
        let slack = cut.constant - cut.margin
            + dot(&cut.levels, &self.levels)
            + dot(&cut.yields, &self.yields);
        Ok((slack < -1e-12 * cut.size).then(|| (Limit::Cut(Rc::new(cut)), slack)))
    }

    fn broken_pair(
        &mut self,
        model: &Model,
        node: &Node,
        basis: &Basis,
        margin: f64,
    ) -> Option<Broken> {
        let (mut worst, mut least_slack) = (None, 0.0);
        for (looked, from) in (self.turn..model.kinds.len()).chain(0..self.turn).enumerate() {
            // With many types, a look at the next few that break a row is enough.
            if looked >= PAIR_TYPES && worst.is_some() {
                self.turn = from;
                break;
            }
            // It does not matter which target an opposed type takes, and all would tie.
            if model.cast.is_opposed(from) {
                continue;
            }
            self.set_demands(model, basis, from);
            let slacks =
                self.levels.iter().zip(&self.demands).map(|(level, demand)| level - demand);
            for (to, mut slack) in
                slacks.enumerate().filter(|&(to, slack)| slack <= 2.0 * margin && to != from)
            {
                let (mut pair, kind) = (Pair { from, to, least: self.least[to] }, &model.kinds[to]);
                let is_dead = |piece: &Piece| {
                    piece.action < model.targets() && node.is_dead(to, piece.action)
                };
                // A strict row cannot use `least`, so it waits until the plain one is kept.
                if slack >= -FEASIBLE * kind.size && node.domains[from].pieces.iter().all(is_dead) {
                    pair.least = f64::NEG_INFINITY;
                    let entries = basis
                        .mixture()
                        .map(|(column, share)| share * Limit::Pair(pair).entry(model, column));
                    slack = entries.sum::<f64>() - margin * kind.spread;
                }
                if slack < (-FEASIBLE * kind.size).min(least_slack) {
                    (worst, least_slack) = (Some(pair), slack);
                }
            }
        }
        worst.map(|pair| (Limit::Pair(pair), least_slack))
    }

    fn set_demands(&mut self, model: &Model, basis: &Basis, from: usize) {
        self.demands.clear();
        self.demands.resize(model.kinds.len(), 0.0);
        let others = basis.columns.iter().copied().filter(|(column, _)| column.kind == from);
        for (column, share) in basis.keys[from].map(|key| (key, 1.0)).into_iter().chain(others) {
            let Some(piece) = &column.piece else { continue };
            let (lines, demands) =
                (model.at_target(piece.action), self.demands.iter_mut().zip(&self.least));
            if lines.is_empty() {
                demands.for_each(|(demand, least)| *demand += share * least);
                continue;
            }
            for ((demand, &least), line) in demands.zip(lines) {
                let is_above = vector::larger(line.at(piece.low), line.at(piece.high)) > least;
                *demand += share * if is_above { line.at(column.coverage) } else { least };
            }
        }
    }

    /// Describes the mixture that a solve ended on with `status`.
    pub fn estimate(
        &mut self,
        model: &Model,
        node: &Node,
        status: Status,
        estimate: &mut Estimate,
    ) {
        if status == Status::Unfinished {
            uninterrupted(|halt| {
                self.coverage.separate(model, node, [&self.levels, &self.yields], 0.0, halt)
            });
        }
        estimate.point.entries.clear();
        estimate.point.entries.extend(
            self.coverage
                .least
                .iter()
                .zip(model.caps)
                .map(|(least, &cap)| least.min(cap))
                .enumerate(),
        );
        estimate.yields.clear();
        estimate.yields.extend(self.yields.iter().map(|scaled| scaled / model.leader_scale));
        estimate.value = estimate.yields.iter().sum();
    }
}
