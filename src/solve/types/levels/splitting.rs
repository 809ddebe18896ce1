//! Which type to split a node on, and whether by its level or by its target.

use super::Node;
use super::basis::Basis;
use super::model::{Model, extremes};
use super::narrowing::Lagrangian;
use super::program::Column;
use super::simplex::Simplex;
use super::tightening::{bound_level, yield_ranges};
use crate::certificate::format::tag;
use crate::solve::search::Pen;
use crate::solve::types::relaxation::{Gap, Split};
use crate::view::Side;

// As shares of a type's spread: how far its mixture must reach to both sides for its level to be
// split, and how wide a range must be to be halved against spoilers.
const LEVEL_REACH: f64 = 0.01;
const LEAST_WIDTH: f64 = 2e-4;

/// With fewer spoilers than this, a type is split on one of them.
const MANY_SPOILERS: usize = 4;

/// A split of one type's level, or of its yield.
#[derive(Clone, Copy)]
pub(in crate::solve::types) struct Halving {
    kind: usize,
    is_of_yield: bool,
    at: f64,
    /// Whether the first child is the part above.
    starts_above: bool,
}

impl Halving {
    pub(super) fn enter(&self, model: &Model, node: &mut Node, child: usize) {
        let is_above = self.starts_above == (child == 0);
        if self.is_of_yield {
            node.shape[self.kind][usize::from(!is_above)] = self.at;
        } else {
            bound_level(model, node, self.kind, if is_above { 1.0 } else { -1.0 }, self.at, 0.0);
        }
    }

    pub(super) fn write(&self, model: &Model, pen: &mut Pen) {
        let level = (tag::BY_LEVEL, model.kinds[self.kind].scale);
        let (tag, scale) =
            if self.is_of_yield { (tag::BY_YIELD, model.leader_scale) } else { level };
        pen.tag(tag);
        pen.number(model.cast.members[self.kind].kind);
        pen.number(usize::from(self.starts_above));
        pen.double(self.at / scale);
    }
}

fn played(basis: &Basis, kind: usize) -> impl Iterator<Item = (&Column, usize, f64)> {
    let own = basis.mixture().filter(move |(column, share)| column.kind == kind && *share > 1e-9);
    own.filter_map(|(column, share)| Some((column, column.piece?.action, share)))
}

pub(super) fn choose(
    model: &Model,
    node: &Node,
    simplex: &Simplex,
    lagrangian: &Lagrangian,
    gaps: &[Gap],
    is_tight: bool,
) -> Option<Split<Halving>> {
    let against_spoilers =
        against_spoilers(model, node, simplex, gaps, is_tight).map(Split::Halving);
    against_spoilers.or_else(|| {
        if is_tight { None } else { against_mixtures(model, node, simplex, lagrangian, gaps) }
    })
}

/// Where a type has many spoilers, halves the wider of the ranges of its level and its yield.
/// Tightening then rules on most of them at once, where a split on each would double the tree.
fn against_spoilers(
    model: &Model,
    node: &Node,
    simplex: &Simplex,
    gaps: &[Gap],
    is_tight: bool,
) -> Option<Halving> {
    let yields = yield_ranges(model, node);
    let spoilt = (0..yields.len()).filter(|&kind| gaps[kind].spoilers >= MANY_SPOILERS);
    let weigh = |kind: usize| {
        let (own, [least, most]) = (&model.kinds[kind], yields[kind]);
        let (lowest, highest) = extremes(&own.level, &node.domains[kind].pieces);
        let spread = own.lead_size.max(1e3 * model.leader_noise());
        let widths =
            [(highest - lowest) / own.spread.max(1e3 * own.noise), (most - least) / spread];
        let is_of_yield = widths[1] > widths[0];
        let (at, now) = if is_of_yield {
            (f64::midpoint(least, most), simplex.totals.yields[kind])
        } else {
            (f64::midpoint(lowest, highest), simplex.totals.levels[kind])
        };
        let width = widths[usize::from(is_of_yield)];
        let harm = (width * spread).min(gaps[kind].spoilt * model.leader_scale);
        (width > LEAST_WIDTH)
            .then_some((harm, Halving { kind, is_of_yield, at, starts_above: now > at }))
    };
    let (harm, halving) = spoilt.filter_map(weigh).max_by(|a, b| a.0.total_cmp(&b.0))?;
    let lead =
        simplex.totals.yields.iter().sum::<f64>() - model.cast.run.floor() * model.leader_scale;
    (is_tight || harm > lead / 2.0).then_some(halving)
}

/// Splits the type whose pieces, played alone, would most upset the levels that the LP has chosen.
/// Splitting levels is far quicker, but only splitting by target ends the search.
fn against_mixtures(
    model: &Model,
    node: &Node,
    simplex: &Simplex,
    lagrangian: &Lagrangian,
    gaps: &[Gap],
) -> Option<Split<Halving>> {
    let (basis, levels) = (&simplex.basis, &simplex.totals.levels);
    let prices: Vec<f64> =
        lagrangian.prices.iter().map(|price| (price.level.abs() + 1e-3).sqrt()).collect();
    let upset = |kind: usize| {
        let first = played(basis, kind).next().map(|(_, action, _)| action);
        if model.cast.is_opposed(kind)
            || played(basis, kind).all(|(_, action, _)| Some(action) == first)
        {
            return 0.0;
        }
        let harm = |(column, _, share): (&Column, usize, f64)| {
            let demand = |other| {
                if other == kind {
                    column.level
                } else {
                    column.demand(model, other, levels[other])
                }
            };
            share
                * prices
                    .iter()
                    .enumerate()
                    .map(|(other, price)| price * (demand(other) - levels[other]).max(0.0))
                    .sum::<f64>()
        };
        // A light type can upset much and yet matter little.
        let weight = model.kinds[kind].lead_size;
        played(basis, kind).map(harm).sum::<f64>() * weight * weight.sqrt()
    };
    let open = (0..model.kinds.len()).filter(|&kind| node.domains[kind].anchor().is_none());
    let scored = open.map(|kind| (upset(kind), gaps[kind].excess, kind));
    let (.., kind) = scored.max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)))?;
    let (at, own) = (levels[kind], &model.kinds[kind]);
    // Both ends of one piece stand for the point between them.
    let offset = |action: usize| {
        let ends = played(basis, kind).filter(|(_, other, _)| *other == action);
        let (total, shares) = ends.fold((0.0, 0.0), |sums, (column, _, share)| {
            (sums.0 + share * (column.level - at), sums.1 + share)
        });
        total / shares
    };
    let offsets = played(basis, kind).map(|(_, action, _)| offset(action));
    let (below, above) = offsets.fold((0.0, 0.0), |(below, above): (f64, f64), offset| {
        (below.max(-offset), above.max(offset))
    });
    Some(if below.min(above) > LEVEL_REACH * own.spread + 1e3 * own.noise {
        Split::Halving(Halving { kind, is_of_yield: false, at, starts_above: above < below })
    } else {
        Split::Anchor(kind, favourites(model, node, basis, kind))
    })
}

/// The type's likeliest target, with the targets that no type tells from it unless those are all.
pub(super) fn favourites(model: &Model, node: &Node, basis: &Basis, kind: usize) -> Vec<usize> {
    let (domain, view) = (&node.domains[kind], model.cast.view);
    let share = |action| {
        played(basis, kind)
            .filter(|(_, other, _)| *other == action)
            .map(|(.., share)| share)
            .sum::<f64>()
    };
    let actions = played(basis, kind)
        .map(|(_, action, _)| action)
        .filter(|&action| domain.piece(action).is_some());
    let likeliest =
        actions.max_by(|&a, &b| share(a).total_cmp(&share(b))).unwrap_or(domain.pieces[0].action);
    let is_twin = |&action: &usize| {
        let same = |member: usize, side| {
            view.same_payoff(model.cast.members[member].kind, side, [action, likeliest])
        };
        action == likeliest
            || action.max(likeliest) < model.targets()
                && same(kind, Side::Leader)
                && (0..model.kinds.len()).all(|other| same(other, Side::Own))
    };
    let twins: Vec<usize> =
        domain.pieces.iter().map(|piece| piece.action).filter(is_twin).collect();
    if twins.len() < domain.pieces.len() { twins } else { vec![likeliest] }
}
