//! A node's LP over the vertices of its cell, in floats. Rows are added only once they are violated.

use std::rc::Rc;

use super::Node;
use super::cell::{Cell, Layout, Vertex};
use crate::halt::{Halt, Halted};
use crate::lp::{self, Multipliers, Rows, Tableau, Workspace};
use crate::solve::types::node::{Domain, Piece};
use crate::solve::types::relaxation::{Estimate, Status};
use crate::solve::types::rows::{Row, Rule};
use crate::vector::{larger, smaller};
use crate::view::{Side, View};

/// A row that is passed by less than this share of its size counts as kept.
const FEASIBLE: f64 = 2e-11;

/// A row of the LP.
#[derive(Clone, PartialEq)]
pub(super) enum Condition {
    /// The value is at most the sum of the types' ceilings, some of which go by one of these rows.
    Roof(Vec<Row>),
    Wall(Row),
    /// A side row of the polytope.
    Side(usize),
}

#[derive(Clone, Default)]
pub(in crate::solve::types) struct Warm {
    pub(super) vertices: Vec<Rc<Vertex>>,
    pub(super) tableau: Tableau,
    /// How many rows the LP has; 0 if it is cold.
    rows: usize,
}

pub(super) struct Program<'a> {
    pub layout: Layout<'a>,
    pub warm: Warm,
    pub rows: Rows,
    pub conditions: Vec<Condition>,
    pub status: lp::Status,
    pub estimate: Estimate,
    work: Workspace,
    multipliers: Multipliers,
    /// The shares of the vertices at the last optimum.
    mixture: Vec<(usize, f64)>,
    entries: Vec<f64>,
    own: Vec<f64>,
}

/// The largest of some payoffs of one type over its pieces, or with a negative `sign` the least.
#[inline]
fn extreme(domain: &Domain, payoffs: &[f64], sign: i8) -> f64 {
    let payoffs = domain.pieces.iter().map(|piece| payoffs[piece.action]);
    if sign > 0 { payoffs.fold(f64::MIN, larger) } else { payoffs.fold(f64::MAX, smaller) }
}

impl Layout<'_> {
    /// At least the value of a row on a type's own payoffs at a vertex, whatever its anchor.
    #[inline]
    pub fn wall(&self, node: &Node, row: Row, vertex: &Vertex) -> f64 {
        let (sign, side) = row.form(self.cast).expect("a wall is about a level");
        let payoffs = |side| &vertex.payoffs(side)[self.starts[row.kind()]..];
        let level = extreme(&node.domains[row.kind()], payoffs(self.cast.level_side()), sign);
        f64::from(sign) * (level - payoffs(side)[row.action()])
    }

    /// At least a type's yield at a vertex. That is what its best piece pays; or by a `Safe` row what
    /// that action pays; or the most that a piece pays with a `Level` row added at the type's tilt.
    #[inline]
    pub fn ceiling(&self, node: &Node, kind: usize, by: Option<Row>, vertex: &Vertex) -> f64 {
        let (payoffs, domain) =
            (|side| &vertex.payoffs(side)[self.starts[kind]..], &node.domains[kind]);
        match by {
            None => extreme(domain, payoffs(Side::Leader), 1),
            Some(row) if row.rule == Rule::Safe => payoffs(Side::Leader)[row.action()],
            Some(row) => {
                let (levels, rate, own) = (
                    payoffs(self.cast.level_side()),
                    self.rate(row),
                    payoffs(Side::Own)[row.action()],
                );
                let tilted = |piece: &Piece| {
                    payoffs(Side::Leader)[piece.action] + rate * (levels[piece.action] - own)
                };
                domain.pieces.iter().map(tilted).fold(f64::MIN, larger)
            }
        }
    }

    /// The weight of a row in a roof.
    fn rate(&self, row: Row) -> f64 {
        let tilt = self.cast.members[row.kind()].tilt.as_ref().filter(|_| row.rule == Rule::Level);
        tilt.map_or(1.0, |tilt| tilt.float_rate)
    }

    /// The row of a certificate that is a side row of the polytope.
    pub fn side(&self, side: usize) -> Row {
        let polytope = &self.cast.view.polytope;
        match polytope.constraint_end(side) {
            Some(end) => Row::new(Rule::Constraint, 0, end),
            None => Row::new(Rule::Cap, 0, side + polytope.entries() - polytope.sides()),
        }
    }
}

impl<'a> Program<'a> {
    pub fn new(layout: Layout<'a>) -> Self {
        let view = layout.cast.view;
        let rows = Rows::new(view.polytope.corners(), view.top(), view.leader_spread());
        let (warm, conditions, estimate, work, multipliers, mixture, entries, own) =
            Default::default();
        Self {
            layout,
            warm,
            rows,
            conditions,
            status: lp::Status::Unfinished,
            estimate,
            work,
            multipliers,
            mixture,
            entries,
            own,
        }
    }

    pub fn start(&mut self, cell: &Cell) {
        self.warm.vertices.clear();
        self.warm.vertices.extend(cell.places.iter().map(|place| self.layout.vertex(place)));
        self.warm.rows = 0;
    }

    /// No node above a halving has fixed a type, so none needs the rows that this discards.
    pub fn halve(&mut self, kept: usize, moved: usize) {
        let vertices = &mut self.warm.vertices;
        (vertices[moved], self.warm.rows) =
            (Vertex::mixed([kept, moved].map(|at| (&*vertices[at], 0.5)).into_iter()), 0);
    }

    pub fn solve(
        &mut self,
        node: &Node,
        margin: f64,
        cutoff: f64,
        halt: Halt,
    ) -> Result<Status, Halted> {
        self.rows.truncate(self.warm.rows);
        self.conditions.truncate(self.warm.rows);
        if self.warm.rows == 0 {
            self.push(node, Condition::Roof(Vec::new()), margin);
            self.warm.tableau.reset(&self.rows);
        }
        // A pivot costs up to the corners squared, so a large LP asks to halt after fewer.
        let corners = self.warm.vertices.len();
        let (pivots, is_large) =
            (((1 << 23) / corners.pow(2)).clamp(1, 32), corners * self.layout.actions() > 20_000);
        let mut status = Status::Unfinished;
        for round in 0..200 + 64 * corners + 16 * corners / pivots {
            if is_large || round % 32 == 31 {
                halt()?;
            }
            let reached = self.warm.tableau.solve(&self.rows, cutoff, pivots, &mut self.work);
            self.status = reached;
            status = match reached {
                lp::Status::Unfinished => continue,
                lp::Status::Optimal if self.add_violated(node, margin) => continue,
                lp::Status::Optimal => Status::Optimal,
                lp::Status::Cutoff | lp::Status::Empty(_) => Status::Hopeless,
            };
            break;
        }
        if status == Status::Unfinished {
            // For the estimate's sake.
            self.add_violated(node, margin);
        }
        self.warm.rows = self.rows.len();
        if status != Status::Hopeless {
            self.locate(node);
        }
        Ok(status)
    }

    fn push(&mut self, node: &Node, condition: Condition, margin: f64) {
        let (layout, vertices) = (&self.layout, self.warm.vertices.iter());
        self.entries.clear();
        // Bounds come from the weights alone, so the rows need no sizes.
        match &condition {
            Condition::Roof(by) => {
                self.entries.resize(vertices.len(), 0.0);
                let mut by = by.iter().peekable();
                for kind in 0..layout.cast.len() {
                    let by = by.next_if(|row| row.kind() == kind).copied();
                    self.entries
                        .iter_mut()
                        .zip(vertices.clone())
                        .for_each(|(sum, vertex)| *sum += layout.ceiling(node, kind, by, vertex));
                }
                self.rows.push_roof(&self.entries, 0.0);
            }
            Condition::Wall(row) => {
                self.entries.extend(vertices.map(|vertex| layout.wall(node, *row, vertex)));
                let spread = layout.cast.members[row.kind()].own.spread();
                self.rows.push_wall(
                    &self.entries,
                    0.0,
                    if node.is_strict(*row) { margin * spread } else { 0.0 },
                    0.0,
                );
            }
            Condition::Side(side) => {
                self.entries.extend(vertices.map(|vertex| vertex.sides()[*side]));
                self.rows.push_wall(&self.entries, 0.0, 0.0, 0.0);
            }
        }
        self.conditions.push(condition);
    }

    #[inline]
    fn mean(&self, value: impl Fn(&Vertex) -> f64) -> f64 {
        self.mixture.iter().map(|&(at, share)| share * value(&self.warm.vertices[at])).sum()
    }

    /// Adds the rows that the optimum violates: side rows, a roof, and the worst wall of each type.
    fn add_violated(&mut self, node: &Node, margin: f64) -> bool {
        self.mixture.clear();
        self.mixture
            .extend(self.warm.tableau.mixture(&self.rows).filter(|(_, share)| *share > 0.0));
        let (cast, before) = (self.layout.cast, self.rows.len());
        for side in 0..self.layout.side_sizes.len() {
            if self.mean(|vertex| vertex.sides()[side])
                < -1e-12 * self.layout.side_sizes[side].min(1e300)
                && !self.conditions.contains(&Condition::Side(side))
            {
                self.push(node, Condition::Side(side), margin);
            }
        }
        let mut by = Vec::new();
        self.estimate.yields.clear();
        for (kind, domain) in node.domains.iter().enumerate() {
            let ceiling = |by| self.mean(|vertex| self.layout.ceiling(node, kind, by, vertex));
            let mut least = (ceiling(None), None);
            let own = |action: &usize| {
                self.mean(|vertex| vertex.payoffs(Side::Own)[self.layout.starts[kind] + action])
            };
            let is_tilted = cast.members[kind].tilt.is_some() && domain.anchor().is_none();
            let best = (0..if is_tilted { cast.members[kind].actions } else { 0 })
                .map(|action| (own(&action), action))
                .max_by(|a, b| a.0.total_cmp(&b.0));
            let tilted = best.map(|(_, action)| Row::new(Rule::Level, kind, action));
            for row in domain.ruled_rows(kind).filter(|row| row.rule == Rule::Safe).chain(tilted) {
                let payoff = ceiling(Some(row));
                least = if payoff < least.0 { (payoff, Some(row)) } else { least };
            }
            self.estimate.yields.push(least.0);
            by.extend(least.1);
            if let Some(row) = self.worst_wall(node, kind, margin) {
                self.push(node, Condition::Wall(row), margin);
            }
        }
        self.estimate.value = self.estimate.yields.iter().sum();
        let slack = cast.view.leader_noise() + FEASIBLE * cast.view.leader_spread();
        if self.warm.tableau.level(&self.rows) > self.estimate.value + slack {
            self.push(node, Condition::Roof(by), margin);
        }
        self.rows.len() > before
    }

    fn worst_wall(&mut self, node: &Node, kind: usize, margin: f64) -> Option<Row> {
        let (layout, domain) = (&self.layout, &node.domains[kind]);
        if !domain.has_rivals() && domain.rulings.is_empty() {
            return None;
        }
        let (member, start) = (&layout.cast.members[kind], layout.starts[kind]);
        let margin = margin * member.own.spread();
        let mut worst = (-FEASIBLE * layout.stretch * member.own.size, None);
        let mut weigh = |row: Row, slack: f64| {
            let slack = if node.is_strict(row) { slack - margin } else { slack };
            worst = if slack < worst.0 { (slack, Some(row)) } else { worst };
        };
        let level = self
            .mean(|vertex| extreme(domain, &vertex.payoffs(layout.cast.level_side())[start..], 1));
        self.own.clear();
        self.own.resize(member.actions, 0.0);
        for &(at, share) in &self.mixture {
            self.own
                .iter_mut()
                .zip(&self.warm.vertices[at].payoffs(Side::Own)[start..])
                .for_each(|(sum, payoff)| *sum += share * payoff);
        }
        for (action, own) in self
            .own
            .iter()
            .enumerate()
            .filter(|(action, own)| **own > level - margin && !domain.is_beaten(*action))
        {
            weigh(Row::new(Rule::Level, kind, action), level - own);
        }
        for row in domain.ruled_rows(kind).filter(|row| matches!(row.rule, Rule::Out | Rule::In)) {
            weigh(row, self.mean(|vertex| layout.wall(node, row, vertex)));
        }
        worst.1
    }

    /// Sets the estimate's point to that of the last optimum.
    fn locate(&mut self, node: &Node) {
        self.own.clear();
        self.own.resize(node.shape.places.len(), 0.0);
        for &(at, share) in &self.mixture {
            node.shape.places[at]
                .shares
                .iter()
                .for_each(|&(corner, part)| self.own[corner] += share * part);
        }
        let corners: Vec<_> = self.own.iter().copied().enumerate().collect();
        self.layout.cast.view.polytope.locate(&corners, &mut self.estimate.point);
    }

    /// The vertex with the largest share of the optimum.
    pub fn heaviest(&self) -> usize {
        self.mixture.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(at, _)| *at)
    }

    /// The piece that pays the leader most at the optimum.
    pub fn favourite(&self, node: &Node, kind: usize) -> usize {
        let payoff = |action: usize| {
            self.mean(|vertex| vertex.payoffs(Side::Leader)[self.layout.starts[kind] + action])
        };
        let pieces =
            node.domains[kind].pieces.iter().map(|piece| (payoff(piece.action), piece.action));
        pieces.max_by(|a, b| a.0.total_cmp(&b.0)).expect("the type has a piece").1
    }

    /// Sets `rows` to the weights of the last solve. Those on the roofs sum to 1, or to 0.
    pub fn weights(&mut self, rows: &mut Vec<(Row, f64)>) {
        self.warm.tableau.multipliers(&self.rows, self.status, &self.work, &mut self.multipliers);
        let weighted = || {
            self.multipliers
                .iter()
                .map(|&entry| (&self.conditions[entry.0], self.rows.unscaled(entry)))
        };
        let roofs: f64 = weighted()
            .filter(|(condition, _)| matches!(condition, Condition::Roof(_)))
            .map(|(_, weight)| weight)
            .sum();
        rows.clear();
        rows.extend((roofs > 0.0).then_some((Row::VALUE, 1.0)));
        for (condition, weight) in weighted() {
            let weight = if roofs > 0.0 { weight / roofs } else { weight };
            match condition {
                Condition::Roof(by) => {
                    rows.extend(by.iter().map(|&row| (row, weight * self.layout.rate(row))))
                }
                Condition::Wall(row) => rows.push((*row, weight)),
                Condition::Side(side) => rows.push((self.layout.side(*side), weight)),
            }
        }
    }
}
