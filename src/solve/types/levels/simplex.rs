//! A dual simplex in floats over mixtures of pieces, which stays warm as a node is narrowed.
//!
//! It keeps only the rows that are tight, and finds a violated one afresh at each step. A narrowed
//! piece's ends are mixtures of its old ones, so the old basis stays dual feasible, and columns that
//! are gone leave it as negative ones do. Nothing here is trusted.

use super::Node;
use super::basis::{Basis, MAX_ROWS};
use super::model::{Model, on_grid};
use super::program::{Column, Limit, Price};
use super::separation::{FEASIBLE, Totals};
use crate::halt::{Halt, Halted};
use crate::solve::types::relaxation::Status;
use crate::vector;

/// Smaller entries are not pivoted on.
const PIVOT: f64 = 1e-8;

/// Added to each reduced cost in the ratio test, so that ties go to the largest pivot. It is well
/// above rounding, or an entry that is only noise would win a tie and ruin the inverse.
const TIE: f64 = 1e-10;

/// How much a variable raises the leaving one for each unit of value that it costs.
#[inline]
fn rate(rise: f64, cost: f64) -> f64 {
    if rise > PIVOT { rise / (TIE - vector::smaller(cost, 0.0)) } else { 0.0 }
}

#[inline]
fn faster(best: (usize, f64), other: (usize, f64)) -> (usize, f64) {
    if other.1 > best.1 { other } else { best }
}

/// What must be brought up to 0.
#[derive(Clone)]
pub(super) enum Leaving {
    /// The share of the column at this place in the square part, times a sign.
    Share(usize, f64),
    Slack(Limit),
}

pub(super) struct Simplex<'a> {
    model: &'a Model<'a>,
    pub basis: Basis,
    /// The node's columns with their reduced costs, and how the leaving variable rises with each.
    pub columns: Vec<Column>,
    costs: Vec<f64>,
    rises: Vec<f64>,
    /// Where the columns of each type start, and the fastest of them.
    starts: Vec<usize>,
    fastest: Vec<(usize, f64)>,
    /// The same for the slacks of the tight rows.
    row_costs: Vec<f64>,
    row_rises: Vec<f64>,
    /// The variable that no pivot can mend, if the last solve ended on one.
    pub stuck: Option<Leaving>,
    prices: Vec<Price>,
    pub totals: Totals,
}

impl<'a> Simplex<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let (basis, columns, starts, fastest, prices, totals) = Default::default();
        let [costs, rises, row_costs, row_rises] = Default::default();
        Self {
            model,
            basis,
            columns,
            costs,
            rises,
            starts,
            fastest,
            row_costs,
            row_rises,
            stuck: None,
            prices,
            totals,
        }
    }

    pub fn solve(
        &mut self,
        node: &Node,
        margin: f64,
        cutoff: f64,
        halt: Halt,
    ) -> Result<Status, Halted> {
        self.load(node);
        let work = self.columns.len()
            + self.model.kinds.len() * (self.model.kinds.len() + self.model.targets());
        for step in 0..400 + 100 * self.model.kinds.len().min(MAX_ROWS) {
            if step % (1 + 50_000 / work) == 0 {
                halt()?;
            }
            self.totals.add_up(self.model, &self.basis);
            if self.totals.yields.iter().sum::<f64>() < cutoff {
                return Ok(Status::Hopeless);
            }
            if self.basis.rows.len() >= MAX_ROWS {
                break;
            }
            let Some((leaving, value)) = self.most_violated(node, margin, halt)? else {
                return Ok(Status::Optimal);
            };
            if !self.pivot(&leaving, value) {
                self.stuck = Some(leaving);
                return Ok(Status::Hopeless);
            }
        }
        self.totals.add_up(self.model, &self.basis);
        Ok(Status::Unfinished)
    }

    /// Lists a node's columns and prices them. From cold, each type starts at its best one.
    fn load(&mut self, node: &Node) {
        let (model, is_cold) = (self.model, self.basis.keys.is_empty());
        self.stuck = None;
        self.columns.clear();
        self.totals.least.clear();
        self.starts.clear();
        self.starts.push(0);
        for (index, kind) in model.kinds.iter().enumerate() {
            let first = self.columns.len();
            Column::all(model, node, index).for_each(|column| self.columns.push(column));
            self.starts.push(self.columns.len());
            let ends = &self.columns[first..self.columns.len() - 1];
            let least =
                ends.iter().fold(f64::INFINITY, |least, end| vector::smaller(least, end.level));
            self.totals.least.push(on_grid(least - kind.noise));
            if is_cold {
                self.basis
                    .keys
                    .push(ends.iter().copied().max_by(|a, b| a.payoff.total_cmp(&b.payoff)));
            }
        }
        self.basis.combine(|column| column.payoff, &mut self.row_costs);
        let rows = self.basis.rows.iter().zip(self.row_costs.iter().map(|cost| -cost));
        Price::set(&mut self.prices, model.kinds.len(), 1.0, rows);
        self.price();
        self.costs.clone_from(&self.rises);
        for kind in 0..model.kinds.len() {
            if self.basis.keys[kind].is_some_and(|key| key.is_gone(node)) {
                let ends = self.starts[kind]..self.starts[kind + 1] - 1;
                let best = ends.max_by(|&a, &b| self.costs[a].total_cmp(&self.costs[b]));
                self.replace_key(best.expect("the type has a piece"));
            }
        }
    }

    /// Sets `self.rises` to the prices of the columns, less that of any key that they would replace.
    fn price(&mut self) {
        let model = self.model;
        for (price, key) in self.prices.iter_mut().zip(&self.basis.keys) {
            price.constant -= key.as_ref().map_or(0.0, |key| price.of(model, key));
        }
        self.rises.clear();
        for (price, own) in self.prices.iter().zip(self.starts.windows(2)) {
            let (ends, first) = (&self.columns[own[0]..own[1] - 1], own[0]);
            self.rises.extend(
                ends.iter().map(|end| {
                    price.level * end.level + price.payoff * end.payoff + price.constant
                }),
            );
            for (pair, weight) in &price.pairs {
                let lines = &model.kinds[pair.to].own[..model.targets()];
                for (rises, [low, high]) in
                    self.rises[first..].as_chunks_mut::<2>().0.iter_mut().zip(ends.as_chunks().0)
                {
                    let line = low.piece.and_then(|piece| lines.get(piece.action));
                    let demands = line.map_or([pair.least; 2], |line| {
                        [line.at(low.coverage), line.at(high.coverage)]
                    });
                    let is_above = vector::larger(demands[0], demands[1]) > pair.least;
                    rises[0] -= weight * if is_above { demands[0] } else { pair.least };
                    rises[1] -= weight * if is_above { demands[1] } else { pair.least };
                }
            }
            self.rises.push(-price.payoff);
        }
    }

    /// A variable that is negative, with its value. The cheaper kinds are looked for first.
    fn most_violated(
        &mut self,
        node: &Node,
        margin: f64,
        halt: Halt,
    ) -> Result<Option<(Leaving, f64)>, Halted> {
        let signed = |(at, (column, share)): (usize, &(Column, f64))| {
            let sign = if *share > FEASIBLE && column.is_gone(node) { -1.0 } else { 1.0 };
            let norm = || self.basis.line(at).iter().map(|entry| entry * entry).sum::<f64>();
            (sign * share < -FEASIBLE)
                .then(|| (share * share / norm(), (Leaving::Share(at, sign), sign * share)))
        };
        let steepest = self
            .basis
            .columns
            .iter()
            .enumerate()
            .filter_map(signed)
            .max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, found)) = steepest {
            return Ok(Some(found));
        }
        let broken = self.totals.broken(self.model, node, &self.basis, margin, halt)?;
        Ok(broken.map(|(limit, slack)| (Leaving::Slack(limit), slack)))
    }

    /// Sets the rises of a variable, for the columns and for the tight rows.
    fn express(&mut self, leaving: &Leaving) {
        let (model, basis) = (self.model, &self.basis);
        let own = match leaving {
            Leaving::Share(at, sign) => {
                self.row_rises.clear();
                self.row_rises.extend(basis.line(*at).iter().map(|entry| sign * entry));
                None
            }
            Leaving::Slack(limit) => {
                basis.combine(|column| limit.entry(model, column), &mut self.row_rises);
                Some((limit, 1.0))
            }
        };
        let rows = basis.rows.iter().zip(self.row_rises.iter().map(|rise| -rise));
        Price::set(&mut self.prices, model.kinds.len(), 0.0, rows.chain(own));
        self.price();
    }

    /// Brings a variable from `value` up to 0, at the least cost. Fails if nothing raises it.
    fn pivot(&mut self, leaving: &Leaving, mut value: f64) -> bool {
        self.express(leaving);
        let slacks = self.basis.rows.iter().zip(self.row_rises.iter().zip(&self.row_costs));
        let slacks =
            slacks.map(
                |(row, (&rise, &cost))| {
                    if matches!(row, Limit::Whole(_)) { 0.0 } else { rate(rise, cost) }
                },
            );
        let mut row = slacks.enumerate().fold((0, 0.0), faster);
        self.fastest.clear();
        for kind in 0..self.model.kinds.len() {
            self.fastest.push(self.fastest_of(kind));
        }
        // While a column that takes the whole place of its key is not enough, the step goes on.
        let column = loop {
            let column = self.fastest.iter().copied().fold((0, 0.0), faster);
            let (entering, rise) = (self.columns[column.0], self.rises[column.0]);
            let is_keyed = entering.piece.is_some() && self.basis.keys[entering.kind].is_some();
            if column.1 <= row.1 || !is_keyed || value + rise > -FEASIBLE {
                break column;
            }
            self.replace_key(column.0);
            self.fastest[entering.kind] = self.fastest_of(entering.kind);
            value += rise;
        };
        if column.1 <= 0.0 && row.1 <= 0.0 {
            return false;
        }
        let (model, basis) = (self.model, &mut self.basis);
        if column.1 > row.1 {
            // The column joins at share 0, held there by a row whose slack then enters.
            let entering = self.columns[column.0];
            if entering.piece.is_some() && basis.open(model, entering.kind) {
                self.row_rises.push(-self.prices[entering.kind].constant);
                self.row_costs.push(0.0);
            }
            row.0 = basis.rows.len();
            basis.extend(model, entering, 0.0, Limit::Whole(usize::MAX));
            self.row_rises.push(self.rises[column.0]);
            self.row_costs.push(self.costs[column.0]);
        }
        self.exchange(leaving, value, row.0);
        true
    }

    /// The column of a type that raises the leaving variable most for its cost, with that rate.
    fn fastest_of(&self, kind: usize) -> (usize, f64) {
        let own = self.starts[kind]..self.starts[kind + 1];
        let rates = self.rises[own.clone()]
            .iter()
            .zip(&self.costs[own.clone()])
            .map(|(&rise, &cost)| rate(rise, cost));
        own.zip(rates).fold((0, 0.0), faster)
    }

    /// Makes a column its type's key, and prices the others against it.
    fn replace_key(&mut self, at: usize) {
        let (model, new) = (self.model, self.columns[at]);
        let old = self.basis.keys[new.kind].replace(new).expect("the type has a key");
        let Basis { columns, rows, inverse, stride, .. } = &mut self.basis;
        for (index, row) in rows.iter().enumerate() {
            let change = row.entry(model, &new) - row.entry(model, &old);
            if change != 0.0 {
                columns
                    .iter_mut()
                    .zip(inverse[index..].iter().step_by(*stride))
                    .for_each(|((_, share), entry)| *share -= change * entry);
            }
        }
        let (ends, cost, rise) =
            (self.starts[new.kind]..self.starts[new.kind + 1] - 1, self.costs[at], self.rises[at]);
        self.costs[ends.clone()].iter_mut().for_each(|other| *other -= cost);
        self.rises[ends].iter_mut().for_each(|other| *other -= rise);
        self.prices[new.kind].constant -= rise;
    }

    /// Lets the slack of a tight row enter the basis in place of the leaving variable.
    fn exchange(&mut self, leaving: &Leaving, value: f64, row: usize) {
        let (basis, inverse) = (&mut self.basis, self.row_rises[row].recip());
        let substitute = |line: &mut [f64]| {
            let factor = line[row] * inverse;
            if factor != 0.0 {
                line.iter_mut()
                    .zip(&self.row_rises)
                    .for_each(|(entry, rise)| *entry -= factor * rise);
                line[row] = factor;
            }
            factor
        };
        for (line, (_, share)) in
            basis.inverse.chunks_exact_mut(basis.stride).zip(&mut basis.columns)
        {
            *share -= substitute(line) * value;
        }
        let factor = substitute(&mut self.row_costs);
        self.costs.iter_mut().zip(&self.rises).for_each(|(cost, rise)| *cost -= factor * rise);
        match leaving {
            Leaving::Slack(limit) => basis.rows[row] = limit.clone(),
            Leaving::Share(at, _) => {
                let kind = basis.remove(*at, row).kind;
                for gone in [row].into_iter().chain(basis.shut(kind)) {
                    self.row_costs.swap_remove(gone);
                }
            }
        }
    }

    /// The weight on the objective and those on the rows that bound it, or that show the node empty.
    pub fn multipliers(&self) -> (f64, impl Iterator<Item = (&Limit, f64)>) {
        let (value, weights) =
            if self.stuck.is_some() { (0.0, &self.row_rises) } else { (1.0, &self.row_costs) };
        let own =
            if let Some(Leaving::Slack(limit)) = &self.stuck { Some((limit, 1.0)) } else { None };
        (value, self.basis.rows.iter().zip(weights.iter().map(|weight| -weight)).chain(own))
    }
}
