//! Which equilibrium to branch on, and which of its deviations need a child.

use rustc_hash::FxHashMap;

use super::region::Region;
use crate::vector;
use crate::view::{Candidate, Deviation, Listed, Point};

/// The lists of deviations are forgotten once they hold this many in all.
const REMEMBERED: usize = 1 << 20;

/// Of many equilibria, only this many of the worst are weighed.
const WEIGHED: usize = 24;

const MANY_TIES: usize = 3;

/// A way out of an equilibrium that falls short by this share of the spread counts as half a way.
const SHORTFALL: f64 = 0.07;

pub(super) struct Brancher<'a> {
    view: &'a Listed<'a>,
    undominated: FxHashMap<usize, Vec<Deviation>>,
    remembered: usize,
    line: Vec<f64>,
}

impl<'a> Brancher<'a> {
    pub fn new(view: &'a Listed<'a>) -> Self {
        Self { view, undominated: FxHashMap::default(), remembered: 0, line: Vec::new() }
    }

    /// Sets `self.line` to what each deviation of a follower gains beyond the tolerance.
    fn gains(&mut self, follower: usize, profile: usize, point: &Point) {
        self.view.line(follower, profile, point, &mut self.line);
        let action = self.view.profiles.action(profile, follower);
        let own = std::mem::replace(&mut self.line[action], f64::NEG_INFINITY)
            + self.view.float_tolerance;
        self.line.iter_mut().for_each(|payoff| *payoff -= own);
    }

    /// Whether floats give good reason to think a candidate an equilibrium at `point`. A huge payoff
    /// or shift makes a scan return many that are not, and exact arithmetic then chooses better.
    pub fn is_credible(&mut self, profile: usize, point: &Point) -> bool {
        let view = self.view;
        (0..view.leader()).all(|follower| {
            let slop = view.slop(follower, view.value(follower, profile, point));
            slop < 1e-3 * view.spread(follower)
                && (view.noise(follower) < 1e3 * slop || {
                    self.gains(follower, profile, point);
                    vector::extremes(&self.line).1 <= 10.0 * slop
                })
        })
    }

    /// Whether a follower is indifferent at `point` between many of the listed deviations. Asking
    /// only which is the first to gain would then go through every ranking of them.
    pub fn has_many_ties(&mut self, profile: usize, listed: &[Deviation], point: &Point) -> bool {
        (0..self.view.leader()).any(|follower| {
            self.gains(follower, profile, point);
            let noise = self.view.noise(follower) + 1e-8 * self.view.spread(follower);
            listed
                .iter()
                .filter(|d| d.follower == follower && self.line[d.action] >= -noise)
                .count()
                >= MANY_TIES
        })
    }

    /// Whether an equilibrium hangs on a tie at `point`, so that a small step may break it.
    pub fn is_tied(&mut self, profile: usize, point: &Point) -> bool {
        (0..self.view.leader()).any(|follower| {
            self.gains(follower, profile, point);
            vector::extremes(&self.line).1 >= -self.view.noise(follower)
        })
    }

    /// The candidates by their ways out near `point`, fewest first, since few children then survive.
    /// A way out is a deviation that nearly gains, or a payoff that nearly reaches `floor`.
    pub fn firmest_first(
        &mut self,
        candidates: &mut [Candidate],
        point: &Point,
        floor: f64,
    ) -> Vec<usize> {
        if let [only] = candidates {
            return vec![only.profile];
        }
        let view = self.view;
        candidates.sort_unstable_by(|a, b| a.value.total_cmp(&b.value));
        let nearness = |player, gain: f64| {
            let unit = SHORTFALL * view.spread(player);
            unit / (unit - vector::smaller(gain, 0.0))
        };
        let ways_out = |&Candidate { profile, value }: &Candidate| {
            let mut ways = nearness(view.leader(), value - floor);
            for follower in 0..view.leader() {
                self.gains(follower, profile, point);
                ways += self.line.iter().map(|&gain| nearness(follower, gain)).sum::<f64>();
            }
            (ways, profile)
        };
        let mut weighed: Vec<_> = candidates.iter().take(WEIGHED).map(ways_out).collect();
        weighed.sort_by(|a, b| a.0.total_cmp(&b.0));
        weighed.into_iter().map(|(_, profile)| profile).collect()
    }

    /// Deviations such that one of them gains wherever in the region any deviation from `profile`
    /// does. Those that gain most at `point` come first: each child leaves out the ones before it,
    /// so large early children leave the later ones empty.
    pub fn deviations(&mut self, profile: usize, region: &Region, point: &Point) -> Vec<Deviation> {
        let view = self.view;
        let mut chosen: Vec<(f64, Deviation)> = Vec::new();
        self.remember(profile);
        for follower in 0..view.leader() {
            self.gains(follower, profile, point);
            let rate = |deviation: Deviation| {
                (self.line[deviation.action] / view.spread(follower), deviation)
            };
            let listed =
                self.undominated[&profile].iter().copied().filter(|d| d.follower == follower);
            match beside_a_kept_profile(region, profile, follower)
                .filter(|few| few.len() < listed.clone().count())
            {
                Some(few) => chosen.extend(few.into_iter().map(rate)),
                None => chosen.extend(listed.map(rate)),
            }
        }
        chosen.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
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
        let below = |low: (usize, usize), high: (usize, usize)| {
            low.0 == high.0 && view.never_above(low, high)
        };
        let mut listed: Vec<(Deviation, (usize, usize))> = Vec::new();
        for deviation in view.profiles.deviations(profile) {
            let new = (deviation.follower, view.profiles.deviate(profile, deviation));
            // Comparing with the latest few keeps this linear in the number of actions.
            let recent = listed.len().saturating_sub(8);
            if !below(new, (deviation.follower, profile))
                && !listed[recent..].iter().any(|old| below(new, old.1))
            {
                listed.extract_if(recent.., |old| below(old.1, new)).for_each(drop);
                listed.push((deviation, new));
            }
        }
        self.remembered += listed.len() + 4;
        self.undominated
            .insert(profile, listed.into_iter().map(|(deviation, _)| deviation).collect());
    }
}

/// A follower's deviations that need a child, given a kept equilibrium that is like `profile`.
///
/// There a follower without tolerance or intervals plays a best response. If that action pays as much here, it
/// gains whenever an action gains that pays no more here than there.
fn beside_a_kept_profile(
    region: &Region,
    profile: usize,
    follower: usize,
) -> Option<Vec<Deviation>> {
    let view = region.view;
    let payoff =
        |from, action| (follower, view.profiles.deviate(from, Deviation { follower, action }));
    let pays_as_much = |&kept: &usize| {
        view.never_above((follower, kept), payoff(profile, view.profiles.action(kept, follower)))
    };
    let kept = region
        .kept()
        .filter(|_| view.tolerance.is_zero() && !view.has_intervals)
        .find(pays_as_much)?;
    let (best, own) =
        (view.profiles.action(kept, follower), view.profiles.action(profile, follower));
    let needed = |&action: &usize| {
        action != own
            && (action == best || !view.never_above(payoff(profile, action), payoff(kept, action)))
    };
    Some(
        (0..view.profiles.actions(follower))
            .filter(needed)
            .map(|action| Deviation { follower, action })
            .collect(),
    )
}
