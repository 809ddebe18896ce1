//! A cell's LP in exact arithmetic, from the basis that floats ended on.

use std::rc::Rc;

use super::Node;
use super::program::{Condition, Program};
use crate::halt::{Halt, Halted};
use crate::lp::exact::{self, Sense, Vertex, WholeRow};
use crate::number::{self, Rational};
use crate::solve::run::Worth;
use crate::solve::types::relaxation::{Optimum, Settled};
use crate::solve::types::rows::{Row, Rule};
use crate::view::{Germ, Side, Valuer};

struct Exactly<'a> {
    floats: &'a Program<'a>,
    node: &'a Node,
    /// For each vertex of the cell: its shares of the corners, and the payoffs there.
    places: &'a [Vec<(usize, Rational)>],
    valuers: Vec<Valuer<'a>>,
    conditions: Vec<Condition>,
    rows: Vec<Option<Rc<WholeRow>>>,
    /// The yields at the last vertex of the LP that broke no row.
    yields: Vec<Germ>,
}

pub(super) fn settle(
    floats: &Program,
    node: &Node,
    wanted: &dyn Fn(&Worth) -> bool,
    halt: Halt,
) -> Result<Settled, Halted> {
    let view = floats.layout.cast.view;
    let places: Vec<Vec<_>> = node.shape.places.iter().map(|place| place.exact()).collect();
    let valuers = places.iter().map(|place| view.valuer_at(place)).collect();
    let (conditions, rows) = (floats.conditions.clone(), vec![None; floats.conditions.len()]);
    let mut program =
        Exactly { floats, node, places: &places, valuers, conditions, rows, yields: Vec::new() };
    let verdict = exact::solve(
        &mut program,
        floats.warm.tableau.basis(),
        floats.status.suspect(),
        |value| wanted(&Worth::of(value)),
        halt,
    )?;
    let mut sums = Vec::new();
    for (index, weight) in verdict.multipliers {
        let (first, by) = match &program.conditions[index] {
            Condition::Roof(by) => (Row::VALUE, &by[..]),
            Condition::Wall(row) => (*row, &[][..]),
            Condition::Side(side) => (floats.layout.side(*side), &[][..]),
        };
        let parts = by
            .iter()
            .map(|&row| (row, program.rate(row)))
            .chain([(first, Rational::ONE)])
            .collect();
        sums.push((parts, weight.into()));
    }
    let optimum = verdict.vertex.map(|vertex| {
        let [limit, direction] = program.of_corners(&vertex);
        let approach = view.polytope.approach(&limit, &direction);
        Optimum { approach, value: vertex.level, yields: std::mem::take(&mut program.yields) }
    });
    Ok(Settled { optimum, sums })
}

impl Exactly<'_> {
    /// A vertex of the LP as shares of the corners.
    fn of_corners(&self, vertex: &Vertex) -> [Vec<(usize, Rational)>; 2] {
        [&vertex.limit, &vertex.direction].map(|mixture| {
            let mut shares = vec![Rational::ZERO; self.places.len()];
            for (at, share) in mixture {
                self.places[*at].iter().for_each(|(corner, part)| shares[*corner] += share * part);
            }
            shares.into_iter().enumerate().filter(|(_, share)| !share.is_zero()).collect()
        })
    }

    /// The largest of a type's payoffs over its pieces at a vertex of the cell, or with a negative
    /// `sign` the least. Floats rule out those that are clearly not.
    fn extreme(&self, kind: usize, side: Side, sign: i8, at: usize) -> Rational {
        let (layout, vertex) = (&self.floats.layout, &self.floats.warm.vertices[at]);
        let member = &layout.cast.members[kind];
        let size = if side == Side::Leader { member.lead_size } else { member.own.size };
        let payoffs = vertex.payoffs(side);
        let float = |action: usize| f64::from(sign) * payoffs[layout.starts[kind] + action];
        let actions = || self.node.domains[kind].pieces.iter().map(|piece| piece.action);
        let least =
            actions().map(float).fold(f64::MIN, f64::max) - layout.rounding * layout.stretch * size;
        let exact = actions()
            .filter(|&action| float(action) >= least)
            .map(|action| self.payoff(kind, side, action, at));
        if sign > 0 { exact.max() } else { exact.min() }.expect("the type has a piece")
    }

    fn payoff(&self, kind: usize, side: Side, action: usize, at: usize) -> Rational {
        let member = &self.floats.layout.cast.members[kind];
        let payoff = self.valuers[at](member.kind, side, action);
        match side {
            Side::Own => payoff,
            Side::High => payoff + &self.floats.layout.cast.view.tolerance,
            Side::Leader => payoff * &member.weight,
        }
    }

    fn wall(&self, row: Row, at: usize) -> Rational {
        let cast = self.floats.layout.cast;
        let (sign, side) = row.form(cast).expect("a wall is about a level");
        let level = self.extreme(row.kind(), cast.level_side(), sign, at);
        (level - self.payoff(row.kind(), side, row.action(), at)) * Rational::from(sign)
    }

    fn ceiling(&self, kind: usize, by: Option<Row>, at: usize) -> Rational {
        let Some(row) = by else { return self.extreme(kind, Side::Leader, 1, at) };
        if row.rule == Rule::Safe {
            return self.payoff(kind, Side::Leader, row.action(), at);
        }
        let (rate, payoff) = (self.rate(row), |side, action| self.payoff(kind, side, action, at));
        let tilted = |action| {
            payoff(Side::Leader, action)
                + &rate * payoff(self.floats.layout.cast.level_side(), action)
        };
        let most = self.node.domains[kind].pieces.iter().map(|piece| tilted(piece.action)).max();
        most.expect("the type has a piece") - &rate * payoff(Side::Own, row.action())
    }

    /// The weight of a row in a roof.
    fn rate(&self, row: Row) -> Rational {
        let tilt = self.floats.layout.cast.members[row.kind()].tilt.as_ref();
        tilt.filter(|_| row.rule == Rule::Level).map_or(Rational::ONE, |tilt| tilt.rate.clone())
    }

    fn build(&self, condition: &Condition) -> WholeRow {
        let (cast, vertices) = (self.floats.layout.cast, 0..self.places.len());
        let (entries, sense): (Vec<_>, _) = match condition {
            Condition::Roof(by) => {
                let by: Vec<_> = (0..cast.len())
                    .map(|kind| by.iter().copied().find(|row| row.kind() == kind))
                    .collect();
                let sum = |at| {
                    number::sum(
                        &by.iter()
                            .enumerate()
                            .map(|(kind, &by)| self.ceiling(kind, by, at))
                            .collect::<Vec<_>>(),
                    )
                };
                (vertices.map(sum).collect(), Sense::Roof)
            }
            Condition::Wall(row) => (
                vertices.map(|at| self.wall(*row, at)).collect(),
                if self.node.is_strict(*row) { Sense::Strict } else { Sense::Weak },
            ),
            Condition::Side(side) => {
                let row = cast.view.polytope.exact_side_row(*side);
                let mean = |place: &Vec<(usize, Rational)>| {
                    place
                        .iter()
                        .fold(Rational::ZERO, |sum, (corner, share)| sum + &row[*corner] * share)
                };
                (self.places.iter().map(mean).collect(), Sense::Weak)
            }
        };
        WholeRow::new(&entries, sense)
    }

    /// A condition that a vertex of the LP breaks, if any. Sets the yields if there is none.
    fn broken(&mut self, vertex: &Vertex, halt: Halt) -> Result<Option<Condition>, Halted> {
        let (layout, node) = (&self.floats.layout, self.node);
        let (polytope, [limit, direction]) = (&layout.cast.view.polytope, self.of_corners(vertex));
        if let Some(side) =
            (0..polytope.sides()).find(|&side| polytope.breaks(side, [&limit, &direction]))
        {
            return Ok(Some(Condition::Side(side)));
        }
        let mean = |value: &dyn Fn(usize) -> Rational| {
            let shares = vertex.limit.iter().zip(&vertex.direction);
            shares.fold(Germ::default(), |sum, ((at, share), (_, change))| {
                sum.plus(&Germ { value: share.clone(), slope: change.clone() }.times(&value(*at)))
            })
        };
        let shares: Vec<_> = vertex
            .limit
            .iter()
            .map(|(at, share)| (&self.floats.warm.vertices[*at], number::nearest(share)))
            .collect();
        let (mut yields, mut by) = (Vec::new(), Vec::new());
        for (kind, domain) in node.domains.iter().enumerate() {
            let rivals = (0..layout.cast.members[kind].actions)
                .filter(|&action| !domain.is_beaten(action) && domain.piece(action).is_none());
            let rows = rivals
                .map(|action| Row::new(Rule::Level, kind, action))
                .chain(domain.ruled_rows(kind));
            let mut least = (mean(&|at| self.ceiling(kind, None, at)), None);
            if layout.cast.members[kind].tilt.is_some() && domain.anchor().is_none() {
                let own = |&action: &usize| mean(&|at| self.payoff(kind, Side::Own, action, at));
                let row = (0..layout.cast.members[kind].actions)
                    .max_by_key(own)
                    .map(|best| Row::new(Rule::Level, kind, best));
                least = least.min((mean(&|at| self.ceiling(kind, row, at)), row));
            }
            for row in rows {
                halt()?;
                if row.rule == Rule::Safe {
                    least = least.min((mean(&|at| self.ceiling(kind, Some(row), at)), Some(row)));
                } else if shares
                    .iter()
                    .map(|(vertex, share)| share * layout.wall(node, row, vertex))
                    .sum::<f64>()
                    <= 2.0 * layout.noise(kind)
                {
                    let needed =
                        Germ { value: Rational::ZERO, slope: u8::from(node.is_strict(row)).into() };
                    if mean(&|at| self.wall(row, at)) < needed {
                        return Ok(Some(Condition::Wall(row)));
                    }
                }
            }
            yields.push(least.0);
            by.extend(least.1);
        }
        let is_short = yields.iter().fold(Germ::default(), Germ::plus) < vertex.level;
        self.yields = yields;
        Ok(is_short.then_some(Condition::Roof(by)))
    }
}

impl exact::Program for Exactly<'_> {
    fn row(&mut self, index: usize) -> Rc<WholeRow> {
        let row =
            self.rows[index].take().unwrap_or_else(|| Rc::new(self.build(&self.conditions[index])));
        self.rows[index].insert(row).clone()
    }

    fn violated(
        &mut self,
        vertex: &Vertex,
        tight: &[usize],
        halt: Halt,
    ) -> Result<Option<usize>, Halted> {
        for index in (0..self.rows.len()).filter(|index| !tight.contains(index)) {
            halt()?;
            // A row that has never been tight plays no part in a cycle, and is found below.
            if self.rows[index].as_ref().is_some_and(|row| row.cuts_off(vertex)) {
                return Ok(Some(index));
            }
        }
        let Some(condition) = self.broken(vertex, halt)? else { return Ok(None) };
        self.conditions.push(condition);
        self.rows.push(None);
        Ok(Some(self.rows.len() - 1))
    }
}
