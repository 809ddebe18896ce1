//! The coverage that one attacker's targets need, for the defender to be sure of a value.
//!
//! Each action must be *safe* (it pays the defender that much) or *out* (its reach is below the
//! attacker's level). The attacker's best action is safe, so its level is at most its best payoff at
//! any safe coverage. That leaves each target a range, and the value is out of reach unless a coverage
//! within the ranges fits in the polytope.

use std::ops::{Add, Div, Mul, Sub};

use super::Node;
use super::cut::Source;
use super::model::Model;
use crate::halt::{Halted, poll};
use crate::number::{Field, Rational, Tied};
use crate::solve::types::node::Ruling;
use crate::view::{Line, Side};

/// A coverage or a payoff, in a game whose own numbers are `T`.
pub(super) trait Measure<T>:
    Clone
    + PartialOrd
    + From<T>
    + for<'a> Add<&'a T, Output = Self>
    + for<'a> Sub<&'a T, Output = Self>
    + for<'a> Mul<&'a T, Output = Self>
    + for<'a> Div<&'a T, Output = Self>
{
}

impl Measure<f64> for f64 {}
impl Measure<Rational> for Tied<'_> {}

/// The least and the most coverage.
pub(super) type Range<M> = [M; 2];

/// The attacker's best action, and for each action whether it is out.
pub(super) struct Plan {
    anchor: usize,
    is_out: Vec<bool>,
}

/// What a value asks for.
pub(super) struct Needs<M> {
    pub plan: Plan,
    /// For each target.
    pub ranges: Vec<Range<M>>,
}

/// None if some action can be neither safe nor out. `edge` gives the most that an action may reach
/// and be out, from the level.
pub(super) fn needs<T: Field, M: Measure<T>>(
    model: &Model,
    source: &impl Source<T>,
    value: &M,
    edge: impl FnOnce(M) -> M,
) -> Result<Option<Needs<M>>, Halted> {
    let whole = |action| source.range(action).unwrap_or([T::ZERO, T::ZERO]);
    let poll = |action| poll(action, 256, &|| model.cast.run.halt());
    let (mut safes, mut best) = (Vec::new(), None::<(usize, M)>);
    for action in 0..model.kinds[0].own.len() {
        poll(action)?;
        let safe = part(whole(action), &source.line(0, Side::Leader, action), true, value);
        if let Some(safe) = &safe {
            let own = source.line(0, Side::Own, action);
            let level = safe[usize::from(own.slope > T::ZERO)].clone() * &own.slope + &own.base;
            best = best.filter(|best| best.1 >= level).or(Some((action, level)));
        }
        safes.push(safe);
    }
    let Some((anchor, level)) = best else { return Ok(None) };
    let (edge, mut ranges, mut is_out) = (edge(level), Vec::new(), Vec::new());
    for (action, safe) in safes.into_iter().enumerate() {
        poll(action)?;
        let out = part(whole(action), &source.line(0, Side::High, action), false, &edge);
        let (range, goes_out) = match (safe, out) {
            (None, None) => return Ok(None),
            (Some(safe), None) => (safe, false),
            (None, Some(out)) => (out, true),
            (Some(safe), Some(out)) => either(safe, out),
        };
        ranges.push(range);
        is_out.push(goes_out);
    }
    ranges.truncate(model.targets());
    Ok(Some(Needs { plan: Plan { anchor, is_out }, ranges }))
}

/// The part of a range on which a line is at least `limit`, or else at most.
fn part<T: Field, M: Measure<T>>(
    range: Range<T>,
    line: &Line<T>,
    is_above: bool,
    limit: &M,
) -> Option<Range<M>> {
    let holds = range.each_ref().map(|end| {
        let payoff = M::from(line.slope.clone() * end + &line.base);
        if is_above { payoff >= *limit } else { payoff <= *limit }
    });
    let mut range = range.map(M::from);
    if holds[0] != holds[1] {
        range[usize::from(holds[0])] = (limit.clone() - &line.base) / &line.slope;
    }
    (holds[0] || holds[1]).then_some(range)
}

/// The range that holds both, and whether being out leaves more room than being safe.
fn either<M: PartialOrd>([low, high]: Range<M>, [least, most]: Range<M>) -> (Range<M>, bool) {
    let (is_lower, is_higher) = (least < low, most > high);
    let goes_out = is_lower || is_higher && least == low;
    ([if is_lower { least } else { low }, if is_higher { most } else { high }], goes_out)
}

impl Plan {
    pub fn node(&self, whole: &Node) -> Node {
        let mut node = whole.clone();
        node.confine(0, &[self.anchor]);
        for (action, &is_out) in
            self.is_out.iter().enumerate().filter(|(action, _)| *action != self.anchor)
        {
            node.rule(0, action, if is_out { Ruling::Out } else { Ruling::Safe });
        }
        node
    }
}
