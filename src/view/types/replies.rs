//! Each type's replies to a strategy, or just off it, decided exactly.

use std::cmp::Ordering;

use super::{Side, Types, Valuer};
use crate::halt::{Halt, Halted};
use crate::number::{self, Rational};
use crate::vector;
use crate::view::{Approach, Germ, Outlook, Point};

/// Compares payoffs along one approach: in floats where their error bound allows, else exactly.
pub(crate) struct Replies<'a> {
    types: &'a Types<'a>,
    value: Valuer<'a>,
    slope: Valuer<'a>,
    point: Point,
    /// The direction in floats, scaled to entries of at most 1, and the origin. None if there is no
    /// direction, or floats cannot hold it.
    heading: Option<[Point; 2]>,
    floats: Vec<f64>,
    reaches: Vec<f64>,
}

impl<'a> Replies<'a> {
    pub fn new(types: &'a Types<'a>, approach: &'a Approach) -> Self {
        let (point, direction) = (
            types.polytope.point(&approach.limit),
            approach.direction.as_deref().unwrap_or_default(),
        );
        let floats = types.polytope.point(direction).entries;
        let size = floats.iter().fold(0.0, |size: f64, entry| size.max(entry.1.abs()));
        // In a table the entries are summed, and must weigh no more than a strategy's do.
        let scale = if types.stakes().is_some() { size } else { size * floats.len() as f64 };
        let scaled = |factor: f64| Point {
            entries: floats.iter().map(|&(at, entry)| (at, factor * entry / scale)).collect(),
        };
        let heading = (1e-200..1e200).contains(&size).then(|| [scaled(1.0), scaled(0.0)]);
        let (value, slope) =
            (types.payoffs.valuer(&approach.limit, false), types.payoffs.valuer(direction, true));
        Self { types, value, slope, point, heading, floats: Vec::new(), reaches: Vec::new() }
    }

    fn exact(&self, kind: usize, side: Side, action: usize) -> Germ {
        Germ { value: (self.value)(kind, side, action), slope: (self.slope)(kind, side, action) }
    }

    /// Those of some actions whose own payoff is highest along the approach, with that payoff.
    fn tops(
        &self,
        kind: usize,
        actions: Vec<usize>,
        halt: Halt,
    ) -> Result<(Vec<usize>, Germ), Halted> {
        let (mut tops, value) =
            highest(actions, |action| (self.value)(kind, Side::Own, action), halt)?;
        // Long fractions are dear, and at an optimum most ties are broken clearly by their slopes.
        if let Some(points) = self.heading.as_ref().filter(|_| tops.len() > 1) {
            let [mut ahead, mut origin] = [Vec::new(), Vec::new()];
            self.types.payoffs(kind, Side::Own, &points[0], &mut ahead);
            self.types.payoffs(kind, Side::Own, &points[1], &mut origin);
            let slope = |action: usize| ahead[action] - origin[action];
            let least = tops.iter().map(|&action| slope(action)).fold(f64::MIN, f64::max)
                - self.types.extent(kind, Side::Own).noise;
            tops.retain(|&action| slope(action) >= least);
        }
        let (tops, slope) = highest(tops, |action| (self.slope)(kind, Side::Own, action), halt)?;
        Ok((tops, Germ { value, slope }))
    }

    /// What an action pays the leader, before the type's weight.
    pub fn payoff(&self, kind: usize, action: usize) -> Germ {
        self.exact(kind, Side::Leader, action)
    }

    /// A type's replies, in order. There is at least one.
    pub fn of(&mut self, kind: usize, halt: Halt) -> Result<Vec<usize>, Halted> {
        halt()?;
        let types = self.types;
        types.payoffs(kind, Side::Own, &self.point, &mut self.floats);
        types.reaches(kind, &self.point, &mut self.reaches);
        let (top, noise) = (vector::extremes(&self.floats).1, types.extent(kind, Side::Own).noise);
        let possible: Vec<usize> =
            (0..self.floats.len()).filter(|&action| self.reaches[action] >= top - noise).collect();
        let is_sure = |action: usize| self.reaches[action] > top + noise;
        if possible.len() == 1 || possible.iter().all(|&action| is_sure(action)) {
            return Ok(possible);
        }
        let contending =
            possible.iter().copied().filter(|&action| self.floats[action] >= top - noise);
        let (tops, mut level) = self.tops(kind, contending.collect(), halt)?;
        if !types.has_doubt {
            return Ok(tops);
        }
        level.value -= &types.tolerance;
        let mut replies = Vec::new();
        for action in possible {
            halt()?;
            replies.extend(
                (is_sure(action) || self.exact(kind, Side::High, action) >= level)
                    .then_some(action),
            );
        }
        Ok(replies)
    }

    pub(super) fn outlook(&mut self, kind: usize, halt: Halt) -> Result<Outlook, Halted> {
        let mut replies = self.of(kind, halt)?;
        let level = vector::extremes(&self.floats).1;
        let others =
            (0..self.reaches.len()).filter(|action| replies.binary_search(action).is_err());
        let next = others
            .map(|action| (action, level - self.reaches[action]))
            .min_by(|a, b| a.1.total_cmp(&b.1));
        self.types.payoffs(kind, Side::Leader, &self.point, &mut self.floats);
        replies.sort_by(|&a, &b| self.floats[a].total_cmp(&self.floats[b]));
        Ok((replies, next))
    }

    /// The first of `actions` that pays the leader least (`Less`) or most (`Greater`), with its
    /// [payoff](Self::payoff).
    pub fn extreme(
        &mut self,
        kind: usize,
        actions: &[usize],
        end: Ordering,
        halt: Halt,
    ) -> Result<(usize, Germ), Halted> {
        self.types.payoffs(kind, Side::Leader, &self.point, &mut self.floats);
        let rank =
            |action: usize| if end.is_lt() { self.floats[action] } else { -self.floats[action] };
        let first = actions.iter().map(|&action| rank(action)).fold(f64::INFINITY, f64::min);
        let last = first + self.types.extent(kind, Side::Leader).noise;
        let mut found = None::<(usize, Germ)>;
        for &action in actions.iter().filter(|&&action| rank(action) <= last) {
            halt()?;
            let payoff = self.payoff(kind, action);
            if found.as_ref().is_none_or(|found| payoff.cmp(&found.1) == end) {
                found = Some((action, payoff));
            }
        }
        Ok(found.expect("a type has a reply"))
    }
}

/// The actions with the highest of some number, and that number.
fn highest(
    actions: Vec<usize>,
    number: impl Fn(usize) -> Rational,
    halt: Halt,
) -> Result<(Vec<usize>, Rational), Halted> {
    let (mut tops, mut most) = (Vec::new(), None);
    for action in actions {
        halt()?;
        let own = number(action);
        match most.as_ref().map_or(Ordering::Greater, |most| number::compare(&own, most)) {
            Ordering::Greater => (tops, most) = (vec![action], Some(own)),
            Ordering::Equal => tops.push(action),
            Ordering::Less => {}
        }
    }
    Ok((tops, most.expect("there is an action")))
}
