//! The relaxation of a security game, in the space of the types' levels.
//!
//! On a piece, a type's level and its yield are lines in the coverage of one target. Each type plays
//! a mixture of the ends of its pieces, and two kinds of row tie the types together:
//!
//! - a *pair* row: one type's level is at least what it would get at another's target;
//! - a *cut*: the coverage that all the levels and rulings ask for must fit in the polytope.
//!
//! So the LP has a few rows for each type, however many targets there are.

mod basis;
mod coverage;
mod cut;
mod exact;
mod fractions;
mod guard;
mod last_piece;
mod model;
mod narrowing;
mod program;
mod safe_or_out;
mod separation;
mod simplex;
mod splitting;
mod tightening;

pub(super) use guard::guard;
pub(super) use model::Model;

use super::node;
use super::relaxation::{Estimate, Gap, Relaxation, Settled, Split, Status};
use super::rows::Row;
use crate::certificate::format::space;
use crate::halt::{Halt, Halted};
use crate::solve::run::Worth;
use crate::solve::search::{Pen, Recorder};
use basis::Basis;
use narrowing::Lagrangian;
use simplex::Simplex;
use splitting::Halving;
use tightening::Tightener;

/// The least and the most that each type may yield, scaled. It is empty unless the cast is wary.
/// What a node says of the levels is all in its pieces.
type Yields = Vec<[f64; 2]>;

type Node = node::Node<Yields>;

pub(super) struct Levels<'a> {
    model: &'a Model<'a>,
    simplex: Simplex<'a>,
    lagrangian: Lagrangian,
    tightener: Tightener,
    estimate: Estimate,
}

impl<'a> Levels<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let (lagrangian, tightener, estimate) = Default::default();
        Self { model, simplex: Simplex::new(model), lagrangian, tightener, estimate }
    }
}

impl Relaxation for Levels<'_> {
    const SPACE: usize = space::LEVELS;
    type Shape = Yields;
    type Halving = Halving;
    type Warm = Basis;

    fn whole(&self) -> Node {
        let cast = self.model.cast;
        Node::whole(
            cast,
            vec![[f64::NEG_INFINITY, f64::INFINITY]; if cast.is_wary() { cast.len() } else { 0 }],
        )
    }

    fn warm_bytes(&self) -> usize {
        Basis::bytes(self.model)
    }

    fn warm(&mut self) -> &mut Basis {
        &mut self.simplex.basis
    }

    fn start(&mut self, _: &Node) {
        self.simplex.basis.clear();
    }

    fn forget_basis(&mut self) -> bool {
        self.simplex.basis.clear();
        true
    }

    fn tighten(&mut self, node: &mut Node, proof: &mut Recorder) {
        self.tightener.tighten(self.model, node, proof);
    }

    fn solve(
        &mut self,
        node: &Node,
        margin: f64,
        cutoff: f64,
        halt: Halt,
    ) -> Result<Status, Halted> {
        let status = self.simplex.solve(node, margin, cutoff * self.model.leader_scale, halt)?;
        if status != Status::Hopeless {
            self.simplex.totals.estimate(self.model, node, status, &mut self.estimate);
        }
        Ok(status)
    }

    fn estimate(&self) -> &Estimate {
        &self.estimate
    }

    fn bound(&mut self, node: &Node) -> f64 {
        self.lagrangian.bound(self.model, node, self.simplex.multipliers())
    }

    fn weights(&self) -> Vec<(Row, f64)> {
        self.lagrangian.weights(self.model)
    }

    fn narrow(&mut self, node: &mut Node, floor: f64) -> bool {
        self.lagrangian.narrow(self.model, node, floor)
    }

    fn split(&self, node: &Node, gaps: &[Gap], is_tight: bool) -> Option<Split<Halving>> {
        splitting::choose(self.model, node, &self.simplex, &self.lagrangian, gaps, is_tight)
    }

    fn favourites(&self, node: &Node, kind: usize) -> Vec<usize> {
        splitting::favourites(self.model, node, &self.simplex.basis, kind)
    }

    fn enter(&mut self, node: &mut Node, split: &Split<Halving>, child: usize) {
        if let Split::Halving(halving) = split {
            halving.enter(self.model, node, child);
        }
    }

    fn write_halving(&self, halving: &Halving, pen: &mut Pen) {
        halving.write(self.model, pen);
    }

    fn settle(
        &mut self,
        node: &Node,
        wanted: &dyn Fn(&Worth) -> bool,
        halt: Halt,
    ) -> Result<Settled, Halted> {
        exact::settle(self.model, node, &self.simplex, wanted, halt)
    }
}
