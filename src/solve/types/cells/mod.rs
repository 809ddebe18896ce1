//! The relaxation that holds on any polytope, in the space of the leader's strategies.
//!
//! A node covers a *cell*: a simplex within that of the corners. At each vertex of the cell, each
//! type is taken to play its best piece. The most of several affine payoffs is convex, so
//! interpolating between the vertices bounds it. In a small cell most types have one piece left,
//! so with few corners and many types the cell is halved first, and only then are types fixed.

mod bound;
mod cell;
mod comparing;
mod exact;
mod program;

use super::cast::Cast;
use super::node::{self, Ruling};
use super::relaxation::{Estimate, Gap, Relaxation, Settled, Split, Status};
use super::rows::Row;
use crate::certificate::format::{space, tag};
use crate::halt::{Halt, Halted};
use crate::solve::run::Worth;
use crate::solve::search::{Pen, Recorder};
use bound::Lagrangian;
use cell::{Cell, Edge, Layout};
use program::{Program, Warm};

type Node = node::Node<Cell>;

/// About the most payoffs that the corners of a security game may hold.
const MAX_PAYOFFS: usize = 4_000_000;

/// Whether a security game is better searched in cells than in levels: it has many types, and few
/// targets. With more to spare than one resource, much of the simplex is beyond the caps.
pub(super) fn suit(cast: &Cast) -> bool {
    let (polytope, types) = (&cast.view.polytope, cast.len());
    let spare = polytope.budget().map_or(0.0, |budget| budget.float_spare);
    let is_snug = spare <= 1.0;
    match polytope.entries() {
        targets if targets * targets * types > MAX_PAYOFFS => false,
        // There is one strategy, and its ties are settled at once.
        _ if spare == 0.0 => types > 1,
        ..=2 => types >= 4,
        3 => types >= 12,
        4 => types >= 40,
        5 | 6 => types >= if is_snug { 40 } else { 100 },
        // Opposed types make it one LP, which is smaller in the space of the targets.
        targets => types >= 3 * targets && (0..types).all(|kind| cast.is_opposed(kind)),
    }
}

pub(super) struct Cells<'a> {
    cast: &'a Cast<'a>,
    program: Program<'a>,
    lagrangian: Lagrangian,
    /// Whether the cell is new since its pieces were last compared.
    is_fresh: bool,
}

impl<'a> Cells<'a> {
    pub fn new(cast: &'a Cast<'a>) -> Self {
        Self {
            cast,
            program: Program::new(Layout::new(cast)),
            lagrangian: Lagrangian::default(),
            is_fresh: true,
        }
    }
}

impl Relaxation for Cells<'_> {
    const SPACE: usize = space::CELLS;
    type Shape = Cell;
    type Halving = Edge;
    type Warm = Warm;

    fn whole(&self) -> Node {
        Node::whole(self.cast, Cell::whole(self.cast.view.polytope.corners()))
    }

    fn warm_bytes(&self) -> usize {
        16 * (self.cast.view.polytope.corners().pow(2) + self.program.layout.actions())
    }

    fn warm(&mut self) -> &mut Warm {
        &mut self.program.warm
    }

    fn start(&mut self, node: &Node) {
        self.program.start(&node.shape);
        self.is_fresh = node.shape.is_whole();
    }

    /// Takes out each piece that another beats throughout a new cell, and rules safe each action that
    /// is a reply throughout it.
    fn tighten(&mut self, node: &mut Node, proof: &mut Recorder) {
        if !std::mem::take(&mut self.is_fresh) {
            return;
        }
        let (layout, vertices) = (&self.program.layout, &self.program.warm.vertices);
        let beaten = comparing::beaten(layout, node, vertices);
        beaten.iter().for_each(|&[kind, action, _]| node.beat(kind, action));
        write_step(proof, self.cast, tag::BEATEN, &beaten);
        let sure = comparing::sure_replies(layout, node, vertices);
        sure.iter().for_each(|&[kind, action]| node.rule(kind, action, Ruling::Safe));
        write_step(proof, self.cast, tag::SURE, &sure);
    }

    fn solve(
        &mut self,
        node: &Node,
        margin: f64,
        cutoff: f64,
        halt: Halt,
    ) -> Result<Status, Halted> {
        self.program.solve(node, margin, cutoff, halt)
    }

    fn estimate(&self) -> &Estimate {
        &self.program.estimate
    }

    fn bound(&mut self, node: &Node) -> f64 {
        self.program.weights(&mut self.lagrangian.rows);
        self.lagrangian.bound(&self.program.layout, node, &self.program.warm.vertices)
    }

    fn weights(&self) -> Vec<(Row, f64)> {
        self.lagrangian.rows.clone()
    }

    fn narrow(&mut self, node: &mut Node, floor: f64) -> bool {
        self.lagrangian.narrow(&self.program.layout, node, &self.program.warm.vertices, floor)
    }

    fn plain_split(&self, node: &Node) -> Option<Split<Edge>> {
        node.shape.edge_to_halve(|| openness(node), self.program.heaviest()).map(Split::Halving)
    }

    fn split(&self, node: &Node, gaps: &[Gap], is_tight: bool) -> Option<Split<Edge>> {
        if is_tight {
            return None;
        }
        if let Some(split) = self.plain_split(node) {
            return Some(split);
        }
        let open = (0..gaps.len()).filter(|&kind| node.domains[kind].anchor().is_none());
        let kind = open.max_by(|&a, &b| gaps[a].excess.total_cmp(&gaps[b].excess))?;
        Some(Split::Anchor(kind, self.favourites(node, kind)))
    }

    fn favourites(&self, node: &Node, kind: usize) -> Vec<usize> {
        vec![self.program.favourite(node, kind)]
    }

    fn enter(&mut self, node: &mut Node, split: &Split<Edge>, child: usize) {
        let Split::Halving(edge) = split else { return node.shape.freeze() };
        let (kept, moved) = (edge[child], edge[1 - child]);
        let openness = openness(node);
        node.shape.halve(kept, moved, openness);
        self.program.halve(kept, moved);
        self.is_fresh = true;
    }

    fn write_halving(&self, edge: &Edge, pen: &mut Pen) {
        pen.tag(tag::BY_EDGE);
        edge.iter().for_each(|&vertex| pen.number(vertex));
    }

    fn settle(
        &mut self,
        node: &Node,
        wanted: &dyn Fn(&Worth) -> bool,
        halt: Halt,
    ) -> Result<Settled, Halted> {
        exact::settle(&self.program, node, wanted, halt)
    }
}

/// Records a list of types, each with some of its actions, unless it is empty.
fn write_step<const N: usize>(proof: &mut Recorder, cast: &Cast, tag: u8, entries: &[[usize; N]]) {
    if entries.is_empty() {
        return;
    }
    proof.record(|pen| {
        pen.tag(tag);
        pen.number(entries.len());
        for entry in entries {
            pen.number(cast.members[entry[0]].kind);
            entry[1..].iter().for_each(|&action| pen.number(action));
        }
    });
}

/// The logarithm of the number of anchors in a node.
fn openness(node: &Node) -> f64 {
    let open = node.domains.iter().map(|domain| domain.pieces.len()).filter(|&pieces| pieces > 1);
    open.map(|pieces| (pieces as f64).ln()).sum()
}
