//! The followers' equilibria at a strategy, or just off it, decided exactly.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::{Candidate, Deviation, Point, Rational, Scan, Shares, View};
use crate::halt::{Halt, Halted};

/// The strategies `limit + t × direction` as `t` falls to 0; without a direction, one strategy.
#[derive(Clone, Debug)]
pub(crate) struct Approach {
    pub limit: Vec<Rational>,
    pub direction: Option<Vec<Rational>>,
}

impl Approach {
    pub fn at(strategy: Vec<Rational>) -> Self {
        Self { limit: strategy, direction: None }
    }

    /// The strategy at `t`.
    pub fn step(&self, t: &Rational) -> Vec<Rational> {
        let Some(direction) = &self.direction else { return self.limit.clone() };
        self.limit.iter().zip(direction).map(|(start, change)| start + change * t).collect()
    }
}

/// `value + t × slope`. The derived order is the one that holds for every small enough `t`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Germ {
    pub value: Rational,
    pub slope: Rational,
}

/// An equilibrium, and what it pays the leader.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub profile: usize,
    pub payoff: Germ,
}

/// Compares payoffs along one approach: in floats where their error bound allows, else exactly.
pub(crate) struct Judge<'a> {
    view: &'a View<'a>,
    limit: Shares,
    direction: Shares,
    /// The tolerance, scaled like the values.
    tolerance: Rational,
    pub point: Point,
    /// The best payoff on each (follower, first profile of a line) that needed one.
    peaks: FxHashMap<(usize, usize), Germ>,
    line: Vec<f64>,
}

impl<'a> Judge<'a> {
    /// The limit's entries must lie in [0, 1], and in a normal-form game sum to 1.
    pub fn new(view: &'a View<'a>, approach: &Approach) -> Self {
        let limit = Shares::new(&approach.limit, false);
        Self {
            view,
            tolerance: &view.tolerance * &limit.denominator,
            limit,
            direction: Shares::new(approach.direction.as_deref().unwrap_or_default(), true),
            point: view.polytope.point(&approach.limit),
            peaks: FxHashMap::default(),
            line: Vec::new(),
        }
    }

    /// A payoff with its value and its slope each times a positive constant, which keeps the order.
    fn scaled(&self, player: usize, profile: usize) -> Germ {
        let [value, slope] = [&self.limit, &self.direction]
            .map(|shares| self.view.exact_value(player, profile, shares));
        Germ { value, slope }
    }

    fn unscaled(&self, Germ { value, slope }: Germ) -> Germ {
        Germ { value: value / &self.limit.denominator, slope: slope / &self.direction.denominator }
    }

    pub fn payoff(&self, player: usize, profile: usize) -> Germ {
        self.unscaled(self.scaled(player, profile))
    }

    /// Whether a follower's payoff at `higher`, plus a multiple of the tolerance, is at least its
    /// payoff at `lower`; and if `strict`, at least `t` more.
    pub fn prefers(
        &self,
        follower: usize,
        [higher, lower]: [usize; 2],
        tolerances: i8,
        strict: bool,
    ) -> bool {
        let mut needed = self.scaled(follower, lower);
        needed.value -= &self.tolerance * Rational::from(tolerances);
        if strict {
            needed.slope += &self.direction.denominator;
        }
        self.scaled(follower, higher) >= needed
    }

    /// Every profile that may be an equilibrium. One that is an equilibrium just off the limit is
    /// one at the limit too, since the conditions are closed.
    pub fn candidates(&self, halt: Halt) -> Result<Vec<Candidate>, Halted> {
        let mut scan = Scan::default();
        self.view.scan(&self.point, f64::INFINITY, &mut scan, halt)?;
        Ok(scan.candidates)
    }

    pub fn is_equilibrium(&mut self, profile: usize, halt: Halt) -> Result<bool, Halted> {
        for follower in 0..self.view.leader() {
            if !self.is_content(follower, profile, halt)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_content(&mut self, follower: usize, profile: usize, halt: Halt) -> Result<bool, Halted> {
        halt()?;
        let (view, noise) = (self.view, self.view.noise(follower));
        let reached = |action| view.profiles.deviate(profile, Deviation { follower, action });
        let key = (follower, if view.same_line(follower, profile, 0) { 0 } else { reached(0) });
        if !self.peaks.contains_key(&key) {
            view.line(follower, profile, &self.point, &mut self.line);
            let own = view.profiles.action(profile, follower);
            let safe = self.line[own] + view.float_tolerance - noise;
            if self.line.iter().enumerate().all(|(action, &payoff)| action == own || payoff < safe)
            {
                return Ok(true);
            }
            let contending = crate::vector::extremes(&self.line).1 - noise;
            let mut peak = None;
            for action in (0..self.line.len()).filter(|&action| self.line[action] >= contending) {
                halt()?;
                peak = peak.max(Some(self.scaled(follower, reached(action))));
            }
            self.peaks.extend(peak.map(|peak| (key, peak)));
        }
        let mut enough = self.scaled(follower, profile);
        enough.value += &self.tolerance;
        Ok(self.peaks[&key] <= enough)
    }

    /// The equilibrium that pays the leader least (`Less`) or most (`Greater`), if there is any.
    pub fn extreme(&mut self, end: Ordering, halt: Halt) -> Result<Option<Outcome>, Halted> {
        let rank =
            |candidate: &Candidate| if end.is_lt() { candidate.value } else { -candidate.value };
        let mut candidates = self.candidates(halt)?;
        candidates.sort_unstable_by(|a, b| rank(a).total_cmp(&rank(b)));
        let leader = self.view.leader();
        let (mut found, mut hopeless) = (None::<Outcome>, f64::INFINITY);
        for candidate @ &Candidate { profile, .. } in &candidates {
            if rank(candidate) > hopeless {
                break;
            }
            halt()?;
            let payoff = self.scaled(leader, profile);
            let further = found.as_ref().is_none_or(|found| payoff.cmp(&found.payoff) == end);
            if further && self.is_equilibrium(profile, halt)? {
                hopeless = rank(candidate) + self.view.noise(leader);
                found = Some(Outcome { profile, payoff });
            }
        }
        Ok(found
            .map(|Outcome { profile, payoff }| Outcome { profile, payoff: self.unscaled(payoff) }))
    }
}
