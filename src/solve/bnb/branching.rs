//! Which equilibrium to branch on, and which of its deviations need a child.

use rustc_hash::FxHashMap;

use super::frontier::knob;
use crate::game::{Candidate, Deviation, Point, View};
use crate::solve::region::Region;

/// The lists of deviations are forgotten once they hold this many in all.
const REMEMBERED: usize = 1 << 20;

pub(super) struct Brancher<'a> {
    view: &'a View<'a>,
    undominated: FxHashMap<usize, Vec<Deviation>>,
    remembered: usize,
    line: Vec<f64>,
}

/// An equilibrium to branch on.
pub(super) struct Choice {
    pub profile: usize,
    /// Whether every equilibrium to choose from hangs on a tie, which a small step may break.
    pub all_tied: bool,
}

impl<'a> Brancher<'a> {
    pub fn new(view: &'a View<'a>) -> Self {
        Self { view, undominated: FxHashMap::default(), remembered: 0, line: Vec::new() }
    }

    /// The candidate that is most firmly an equilibrium: breaking it moves the optimum furthest.
    pub fn choose(
        &mut self,
        candidates: impl Iterator<Item = (Candidate, bool)>,
        point: &Point,
        floor: f64,
    ) -> Option<Choice> {
        let view = self.view;
        let (mut best, mut all_tied) = (None::<(f64, usize)>, true);
        let soft = knob("SOFT", 0.01);
        for (Candidate { profile, value }, earlier) in candidates {
            let (mut looseness, mut tied) = (0.0, false);
            for follower in 0..view.leader() {
                view.line(follower, profile, point, &mut self.line);
                let action = view.profiles.action(profile, follower);
                let own = std::mem::replace(&mut self.line[action], f64::NEG_INFINITY)
                    + view.float_tolerance;
                tied |= own - crate::vector::extremes(&self.line).1 <= view.noise(follower);
                let unit = soft * view.spread(follower);
                looseness += self
                    .line
                    .iter()
                    .map(|payoff| {
                        (unit / (unit + (own - payoff).max(0.0))).powi(knob("POW", 1.0) as i32)
                    })
                    .sum::<f64>();
            }
            if !earlier {
                let unit = soft * view.spread(view.leader());
                looseness += knob("KEEP", 1.0)
                    * (unit / (unit + (floor - value).max(0.0))).powi(knob("POW", 1.0) as i32);
            }
            all_tied &= tied;
            if best.is_none_or(|(least, _)| looseness < least) {
                best = Some((looseness, profile));
            }
        }
        best.map(|(_, profile)| Choice { profile, all_tied })
    }

    /// Deviations such that one of them gains wherever in the region any deviation from `profile`
    /// does, in the order of their children.
    pub fn deviations(&mut self, profile: usize, region: &Region) -> Vec<Deviation> {
        let view = self.view;
        let mut chosen: Vec<(f64, Deviation)> = Vec::new();
        self.remember(profile);
        for follower in 0..view.leader() {
            view.line(follower, profile, &region.point, &mut self.line);
            let own = view.profiles.action(profile, follower);
            let rate = |deviation: Deviation| {
                let loss = (self.line[own] - self.line[deviation.action]) / view.spread(follower);
                (loss * knob("ORDER", 1.0) + follower as f64 * knob("GROUP", 0.0), deviation)
            };
            // A kept equilibrium on the same line is a best response, so if any action gains, it does.
            let neighbour = region.kept().find(|&kept| view.same_line(follower, kept, profile));
            if let Some(kept) = neighbour.filter(|_| view.tolerance.is_zero()) {
                let action = view.profiles.action(kept, follower);
                chosen.extend((action != own).then(|| rate(Deviation { follower, action })));
            } else {
                let listed = self.undominated[&profile].iter().copied();
                chosen.extend(listed.filter(|deviation| deviation.follower == follower).map(rate));
            }
        }
        chosen.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        chosen.into_iter().map(|(_, deviation)| deviation).collect()
    }

    /// Lists the deviations from a profile, less those that never pay more than staying or than a
    /// listed one: such a deviation cannot be the only one that gains.
    fn remember(&mut self, profile: usize) {
        if self.undominated.contains_key(&profile) {
            return;
        }
        if self.remembered > REMEMBERED {
            self.undominated.clear();
            self.remembered = 0;
        }
        let view = self.view;
        let payoff =
            |deviation: Deviation| (deviation.follower, view.profiles.deviate(profile, deviation));
        let mut listed: Vec<(Deviation, (usize, usize))> = Vec::new();
        for deviation in view.profiles.deviations(profile) {
            let new = payoff(deviation);
            let below = |low: (usize, usize), high: (usize, usize)| {
                low.0 == high.0 && view.never_above(low, high)
            };
            if !below(new, (deviation.follower, profile))
                && !listed.iter().any(|old| below(new, old.1))
            {
                listed.retain(|old| !below(old.1, new));
                listed.push((deviation, new));
            }
        }
        self.remembered += listed.len() + 4;
        self.undominated
            .insert(profile, listed.into_iter().map(|(deviation, _)| deviation).collect());
    }
}
