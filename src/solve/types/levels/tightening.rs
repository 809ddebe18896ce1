//! What can be ruled out of a node without an LP. As in [narrowing](super::narrowing), every test
//! leaves room for rounding.

use std::sync::Arc;

use super::Node;
use super::coverage::deter;
use super::model::{Kind, Model, extremes};
use super::narrowing::{WORTHWHILE, where_kept};
use crate::certificate::format::tag;
use crate::solve::search::Recorder;
use crate::solve::types::node::{Domain, Piece, Ruling};
use crate::vector::{self, larger, vectorised};
use crate::view::Line;

/// Keeps a type's pieces to where its level is at least `level`, or with a negative `sign` at most.
pub(super) fn bound_level(
    model: &Model,
    node: &mut Node,
    kind: usize,
    sign: f64,
    level: f64,
    worthwhile: f64,
) -> bool {
    let own = &model.kinds[kind];
    node.narrow(kind, |piece| {
        where_kept(piece, beyond(own.level[piece.action], sign, level, own.noise), worthwhile)
    })
}

/// A line that is not negative wherever `line` may be at least `limit`, or with a negative `sign` at most.
#[inline]
fn beyond(line: Line, sign: f64, limit: f64, noise: f64) -> Line {
    Line { base: sign * (line.base - limit) + noise, slope: sign * line.slope }
}

/// At most and at least what a type yields in a node, if the node is to beat the incumbent.
pub(super) fn yield_ranges(model: &Model, node: &Node) -> Vec<[f64; 2]> {
    let noise = model.leader_noise();
    let most = |((kind, domain), [_, most]): ((&Kind, &Arc<Domain>), &[f64; 2])| {
        (extremes(&kind.lead, &domain.pieces).1 + noise).min(*most)
    };
    let mosts: Vec<f64> =
        model.kinds.iter().zip(&node.domains).zip(&node.shape).map(most).collect();
    let room = mosts.iter().sum::<f64>() - model.cast.run.floor() * model.leader_scale + noise;
    let range = |((most, [least, _]), kind): ((f64, &[f64; 2]), &Kind)| {
        [(most - room).max(*least).max(-2.0 * kind.lead_size), most]
    };
    mosts.into_iter().zip(&node.shape).zip(&model.kinds).map(range).collect()
}

#[derive(Default)]
pub(super) struct Tightener {
    /// Below the coverage of each target.
    taken: Vec<f64>,
    /// The least and the largest level of each type.
    levels: Vec<(f64, f64)>,
    raised: Vec<(usize, f64)>,
}

impl Tightener {
    /// No level is above the highest of its type's pieces, and that takes some coverage. What is left
    /// of the resources then gives each type a lowest level.
    pub fn tighten(&mut self, model: &Model, node: &mut Node, proof: &mut Recorder) {
        if node.is_void() {
            return;
        }
        let (mut is_changed, yields) = (false, yield_ranges(model, node));
        for (index, (kind, [least, _])) in model.kinds.iter().zip(&yields).enumerate() {
            let pays = |piece: Piece| {
                where_kept(
                    piece,
                    beyond(kind.lead[piece.action], 1.0, *least, model.leader_noise()),
                    WORTHWHILE,
                )
            };
            is_changed |= node.narrow(index, pays);
        }
        self.raised.clear();
        if !node.is_void() {
            is_changed |= self.take_coverage(model, node, &yields);
        }
        if is_changed {
            proof.record(|pen| {
                pen.tag(tag::TIGHTEN);
                pen.number(self.raised.len());
                for &(kind, level) in &self.raised {
                    pen.number(model.cast.members[kind].kind);
                    pen.double(level / model.kinds[kind].scale);
                }
            });
        }
    }

    /// Returns whether that changes the node.
    fn take_coverage(&mut self, model: &Model, node: &mut Node, yields: &[[f64; 2]]) -> bool {
        model.floors.clone_into(&mut self.taken);
        self.levels.clear();
        for (kind, domain) in model.kinds.iter().zip(&node.domains) {
            let (lowest, highest) = extremes(&kind.level, &domain.pieces);
            deter(kind, highest + kind.noise, &mut self.taken);
            self.levels.push((lowest, highest));
        }
        let mut is_changed = false;
        for (kind, &range) in yields.iter().enumerate() {
            is_changed |= self.rule(model, node, kind, range);
        }
        for (index, kind) in model.kinds.iter().enumerate() {
            is_changed |= node.narrow(index, |piece| match self.taken.get(piece.action) {
                Some(taken) => {
                    where_kept(piece, Line { base: 1e-14 - taken, slope: 1.0 }, WORTHWHILE)
                }
                None => Some(piece),
            });
            let level = self.unaffordable(model, kind, self.levels[index].0);
            if level > self.levels[index].0
                && bound_level(model, node, index, 1.0, level, WORTHWHILE)
            {
                self.raised.push((index, level));
            }
        }
        is_changed || !self.raised.is_empty()
    }

    /// Each action is a reply that pays the type's yield, or is out. It is ruled out if the first
    /// cannot be, and safe if the second makes it pay as much. Either way it takes some coverage.
    fn rule(
        &mut self,
        model: &Model,
        node: &mut Node,
        index: usize,
        [least, most]: [f64; 2],
    ) -> bool {
        let (kind, (lowest, highest), noise) =
            (&model.kinds[index], self.levels[index], model.leader_noise());
        let mut is_changed = false;
        for (action, (&reach, &lead)) in kind.reach.iter().zip(&*kind.lead).enumerate() {
            let range = self
                .taken
                .get(action)
                .map_or([0.0; 2], |&taken| [taken.min(model.caps[action]), model.caps[action]]);
            let whole = Piece { action, low: range[0], high: range[1] };
            let reply = where_kept(whole, beyond(reach, 1.0, lowest, kind.noise), 0.0);
            let reply =
                reply.and_then(|piece| where_kept(piece, beyond(lead, 1.0, least, noise), 0.0));
            let out = where_kept(whole, beyond(reach, -1.0, highest, kind.noise), 0.0);
            let is_safe =
                || out.is_none_or(|out| lead.at(out.low).min(lead.at(out.high)) >= most + noise);
            // An action that is far from being a reply needs no row.
            if !node.domains[index].is_ruled(action)
                && reach.at(range[0]).max(reach.at(range[1])) >= lowest - kind.noise
            {
                let ruling = if reply.is_none() {
                    Some(Ruling::Out)
                } else {
                    is_safe().then_some(Ruling::Safe)
                };
                is_changed |= ruling.map(|ruling| node.rule(index, action, ruling)).is_some();
            }
            if let Some((taken, low)) = self
                .taken
                .get_mut(action)
                .zip(reply.into_iter().chain(out).map(|piece| piece.low).reduce(f64::min))
            {
                *taken = larger(*taken, low);
            }
        }
        is_changed
    }

    /// A level that the resources cannot hold a type to, or else `from`.
    ///
    /// The coverage that a level needs is convex in it, so each step of Newton's method from below
    /// stays below the lowest that can be afforded.
    fn unaffordable(&self, model: &Model, kind: &Kind, from: f64) -> f64 {
        let (mut level, resources) = (larger(from, kind.lowest), model.supplies[0].most);
        for _ in 0..3 {
            let terms = |taken: f64, prize: f64, rate: f64| {
                let need = (prize - level - kind.noise) * rate;
                [larger(need, taken), if need > taken { rate } else { 0.0 }]
            };
            let [need, rate] =
                vectorised!(|_simd| vector::sums(&self.taken, &kind.prizes, &kind.rates, terms));
            let lack = need * (1.0 - model.rounding) - resources - 1e-12;
            // With no rate, the node is beyond the resources at any level.
            let step = (lack / (rate * (1.0 + model.rounding))).min(4.0 * kind.size);
            if !(lack > 0.0 && step > 1e-6) {
                break;
            }
            level += step - kind.noise;
            if step < 1e-2 {
                break;
            }
        }
        level
    }
}
