//! The columns and rows of the LP over mixtures of pieces.

use std::rc::Rc;

use super::Node;
use super::coverage::has_margin;
use super::cut::{Recipe, Term};
use super::model::Model;
use crate::solve::types::node::Piece;
use crate::solve::types::rows::{Row, Rule};
use crate::view::Line;

/// One end of a piece, whose shares sum to 1 over a type; or a type's *waste*, of which any amount
/// may be taken off its yield.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub kind: usize,
    /// None for the waste.
    pub piece: Option<Piece>,
    pub is_high: bool,
    pub coverage: f64,
    pub level: f64,
    pub payoff: f64,
}

impl Column {
    /// The columns of a type: the ends of its pieces, in order, and then its waste.
    pub fn all<'a>(
        model: &'a Model,
        node: &'a Node,
        kind: usize,
    ) -> impl Iterator<Item = Self> + 'a {
        let own = &model.kinds[kind];
        let ends = node.domains[kind].pieces.iter().flat_map(move |&piece| {
            let end = move |(is_high, coverage)| Self {
                kind,
                is_high,
                piece: Some(piece),
                coverage,
                level: own.level[piece.action].at(coverage),
                payoff: own.lead[piece.action].at(coverage),
            };
            [(false, piece.low), (true, piece.high)].map(end)
        });
        ends.chain([Self {
            kind,
            piece: None,
            is_high: false,
            coverage: 0.0,
            level: 0.0,
            payoff: -1.0,
        }])
    }

    /// Whether a node has narrowed this column away.
    pub fn is_gone(&self, node: &Node) -> bool {
        self.piece.is_some_and(|old| {
            let piece = node.domains[self.kind].piece(old.action);
            piece.is_none_or(|piece| !(piece.low..=piece.high).contains(&self.coverage))
        })
    }

    /// What this asks of the level of another type.
    #[inline]
    pub fn demand(&self, model: &Model, other: usize, least: f64) -> f64 {
        self.piece.as_ref().map_or(0.0, |piece| model.demand(piece, other, least).at(self.coverage))
    }
}

/// The level of `to` is at least what the mixture of `from` demands of it.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub from: usize,
    pub to: usize,
    /// Below the level of `to`. It is −∞ in a strict row.
    pub least: f64,
}

impl Pair {
    pub fn is_strict(&self) -> bool {
        self.least == f64::NEG_INFINITY
    }

    pub fn row(&self) -> Row {
        Row::new(if self.is_strict() { Rule::Below } else { Rule::Pair }, self.from, self.to)
    }
}

/// `constant + levels · the levels + yields · the yields ≥ margin`.
pub(super) struct Cut {
    pub recipe: Recipe<f64>,
    /// What the recipe's weights were multiplied by.
    pub scale: f64,
    pub levels: Vec<f64>,
    pub yields: Vec<f64>,
    pub constant: f64,
    pub margin: f64,
    /// At least the size of all the numbers that went into it.
    pub size: f64,
}

impl Cut {
    pub fn new(model: &Model, node: &Node, recipe: Recipe<f64>, margin: f64) -> Self {
        let (mut levels, mut yields) = (vec![0.0; model.kinds.len()], vec![0.0; model.kinds.len()]);
        let [mut constant, mut margins, mut size, mut total] = [0.0; 4];
        recipe.expand(
            model,
            #[inline(always)]
            |term| match term {
                Term::Constant(part) => (constant, size) = (constant + part, size + part.abs()),
                Term::Row(weight, row, form) => {
                    let kind = &model.kinds[row.kind()];
                    levels[row.kind()] += weight * f64::from(form.level);
                    yields[row.kind()] -= if form.level == 0 { weight } else { 0.0 };
                    size += 4.0 * weight * if form.level == 0 { kind.lead_size } else { kind.size };
                    margins += if has_margin(node, row) { weight * kind.spread } else { 0.0 };
                    (constant, total) = (constant + weight * form.line.base, total + weight);
                }
            },
        );
        // Supplies that nearly cancel leave an error in a target's factor that no term shows.
        let supplied = recipe.supplied().iter();
        size += supplied.map(|&(index, weight)| weight * model.supply_sizes[index]).sum::<f64>();
        let scale = if total > 0.0 { total.recip() } else { 1.0 };
        levels.iter_mut().chain(&mut yields).for_each(|factor| *factor *= scale);
        let [constant, margin, size] = [constant, margins * margin, size].map(|part| part * scale);
        Self { recipe, scale, levels, yields, constant, margin, size }
    }
}

#[derive(Clone)]
pub(super) enum Limit {
    /// A type's shares sum to 1.
    Whole(usize),
    Pair(Pair),
    Cut(Rc<Cut>),
}

impl Limit {
    #[inline]
    pub fn entry(&self, model: &Model, column: &Column) -> f64 {
        match self {
            Self::Whole(kind) => {
                f64::from(u8::from(column.kind == *kind && column.piece.is_some()))
            }
            Self::Pair(pair) if column.kind == pair.to => column.level,
            Self::Pair(pair) if column.kind == pair.from => {
                -column.demand(model, pair.to, pair.least)
            }
            Self::Pair(_) => 0.0,
            Self::Cut(cut) => {
                cut.levels[column.kind] * column.level + cut.yields[column.kind] * column.payoff
            }
        }
    }
}

/// What a weighted sum of rows is worth at the columns of one type.
#[derive(Clone, Default)]
pub(super) struct Price {
    pub level: f64,
    pub payoff: f64,
    /// For each column but the waste.
    pub constant: f64,
    pub pairs: Vec<(Pair, f64)>,
}

impl Price {
    /// Sets `prices` to those of the objective times `value`, plus the weighted rows.
    pub fn set<'a>(
        prices: &mut Vec<Self>,
        kinds: usize,
        value: f64,
        rows: impl Iterator<Item = (&'a Limit, f64)>,
    ) {
        prices.resize_with(kinds, Self::default);
        for price in prices.iter_mut() {
            (price.level, price.payoff, price.constant) = (0.0, value, 0.0);
            price.pairs.clear();
        }
        for (limit, weight) in rows.filter(|(_, weight)| weight.abs() > 1e-14) {
            match limit {
                Limit::Whole(kind) => prices[*kind].constant += weight,
                Limit::Pair(pair) => {
                    prices[pair.to].level += weight;
                    prices[pair.from].pairs.push((*pair, weight));
                }
                Limit::Cut(cut) => {
                    for (price, (level, payoff)) in
                        prices.iter_mut().zip(cut.levels.iter().zip(&cut.yields))
                    {
                        (price.level, price.payoff) =
                            (price.level + weight * level, price.payoff + weight * payoff);
                    }
                }
            }
        }
    }

    #[inline]
    pub fn of(&self, model: &Model, column: &Column) -> f64 {
        let demands = self
            .pairs
            .iter()
            .map(|(pair, weight)| weight * column.demand(model, pair.to, pair.least));
        let constant = if column.piece.is_some() { self.constant } else { 0.0 };
        self.level * column.level + self.payoff * column.payoff + constant - demands.sum::<f64>()
    }

    /// The same along a piece of `kind`.
    #[inline]
    pub fn along(&self, model: &Model, kind: usize, piece: &Piece) -> Line {
        let own = &model.kinds[kind];
        let demands = self
            .pairs
            .iter()
            .map(|(pair, weight)| (-weight, model.demand(piece, pair.to, pair.least)));
        let parts = [(self.level, own.level[piece.action]), (self.payoff, own.lead[piece.action])];
        let add = |sum: Line, (weight, line): (f64, Line)| Line {
            base: sum.base + weight * line.base,
            slope: sum.slope + weight * line.slope,
        };
        parts.into_iter().chain(demands).fold(Line { base: self.constant, slope: 0.0 }, add)
    }
}
