//! How the types seem to reply at a point. Nothing here is rigorous.

use super::cast::Cast;
use crate::vector;
use crate::view::{Point, Side};

/// Payoffs closer than this share of a type's spread seem tied at an optimum in floats.
const TIE: f64 = 1e-8;

/// The payoffs of one type at a point.
pub(super) struct Survey<'a> {
    pub cast: &'a Cast<'a>,
    pub own: Vec<f64>,
    /// Empty if they are the same as `own`.
    reaches: Vec<f64>,
    /// The leader's, with the weight.
    pub lead: Vec<f64>,
    /// The best of `own`, the spread of the type's payoffs, and the error in comparing two.
    pub top: f64,
    pub spread: f64,
    pub noise: f64,
}

impl<'a> Survey<'a> {
    pub fn new(cast: &'a Cast<'a>) -> Self {
        Self {
            cast,
            own: Vec::new(),
            reaches: Vec::new(),
            lead: Vec::new(),
            top: 0.0,
            spread: 1.0,
            noise: 0.0,
        }
    }

    pub fn look(&mut self, kind: usize, point: &Point) {
        self.cast.payoffs(kind, Side::Own, point, &mut self.own);
        self.cast.payoffs(kind, Side::Leader, point, &mut self.lead);
        if self.cast.view.has_doubt {
            self.cast.payoffs(kind, Side::High, point, &mut self.reaches);
        }
        let own = &self.cast.members[kind].own;
        (self.top, self.spread, self.noise) =
            (vector::extremes(&self.own).1, own.spread(), own.noise);
    }

    /// Each action's own payoff, or on the high side its reach.
    pub fn payoffs(&self, side: Side) -> &[f64] {
        if side == Side::High && self.cast.view.has_doubt { &self.reaches } else { &self.own }
    }

    /// The actions that come within `room` times the spread of the level, beyond any rounding. With
    /// a negative `room`, those that pass it by as much.
    pub fn near(&self, side: Side, room: f64) -> impl Iterator<Item = usize> {
        let least = self.top - room * self.spread - self.noise.copysign(room);
        self.payoffs(side)
            .iter()
            .enumerate()
            .filter(move |(_, payoff)| **payoff >= least)
            .map(|(action, _)| action)
    }

    /// The actions that are replies, or would be if payoffs moved by `room` times the spread.
    pub fn replies(&self, room: f64) -> impl Iterator<Item = usize> {
        self.near(Side::High, room)
    }

    /// The replies that no small step can put out, if the leader has to mind them.
    pub fn firm_replies(&self) -> impl Iterator<Item = usize> {
        self.cast.is_wary().then(|| self.replies(-TIE)).into_iter().flatten()
    }

    /// The actions that could be the anchor at the point, or a small step from it.
    pub fn anchors(&self) -> impl Iterator<Item = usize> {
        self.near(self.cast.level_side(), TIE)
    }

    pub fn best(&self, actions: impl Iterator<Item = usize>) -> Option<usize> {
        actions.max_by(|&a, &b| self.lead[a].total_cmp(&self.lead[b]))
    }

    pub fn worst(&self, actions: impl Iterator<Item = usize>) -> Option<usize> {
        actions.min_by(|&a, &b| self.lead[a].total_cmp(&self.lead[b]))
    }

    /// What the type would yield if its ties were broken in the leader's favour.
    pub fn hope(&self) -> f64 {
        let best = self.best(self.anchors()).map_or(f64::NEG_INFINITY, |best| self.lead[best]);
        self.firm_replies().fold(best, |least, reply| least.min(self.lead[reply]))
    }

    /// What the type yields even if its payoffs move by `room` times the spread.
    pub fn assurance(&self, room: f64) -> f64 {
        let least = |least: f64, action: usize| least.min(self.lead[action]);
        if self.cast.is_pessimistic {
            return self.replies(room).fold(f64::INFINITY, least);
        }
        let best = self.near(Side::Own, room).fold(f64::INFINITY, least);
        self.replies(-room).fold(best, |most, reply| most.max(self.lead[reply]))
    }

    /// The sum over the types of some measure at a point.
    pub fn total(&mut self, point: &Point, measure: impl Fn(&Self) -> f64) -> f64 {
        let kinds = 0..self.cast.len();
        let part = |kind| {
            self.look(kind, point);
            measure(self)
        };
        kinds.map(part).sum()
    }
}
