//! The followers' equilibria at a strategy, or just off it, decided exactly.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::{Candidate, Deviation, Listed, Scan, Shares, sort_by_value};
use crate::halt::{Halt, Halted};
use crate::number::Rational;
use crate::view::{Approach, Census, Germ, Outcome, Point};

/// Compares payoffs along one approach: in floats where their error bound allows, else exactly.
pub(crate) struct Judge<'a> {
    view: &'a Listed<'a>,
    approach: &'a Approach,
    limit: Shares,
    direction: Shares,
    /// The tolerance, scaled like the values.
    tolerance: Rational,
    pub point: Point,
    /// The best payoff on each (follower, line) that needed one.
    peaks: FxHashMap<(usize, usize), Germ>,
    line: Vec<f64>,
}

impl<'a> Judge<'a> {
    /// The limit's entries must lie in [0, 1], and in a normal-form game sum to 1.
    pub fn new(view: &'a Listed<'a>, approach: &'a Approach) -> Self {
        let limit = Shares::new(&approach.limit, false);
        Self {
            view,
            approach,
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

    /// Whether the payoff of the `higher` (player, profile), plus a multiple of the tolerance, is at
    /// least that of the `lower`; and if `strict`, at least `t` more.
    pub fn prefers(
        &self,
        [higher, lower]: [(usize, usize); 2],
        tolerances: i8,
        strict: bool,
    ) -> bool {
        let mut needed = self.scaled(lower.0, lower.1);
        needed.value -= &self.tolerance * Rational::from(tolerances);
        if strict {
            needed.slope += &self.direction.denominator;
        }
        self.scaled(higher.0, higher.1) >= needed
    }

    /// Every profile that may be an equilibrium. One that is an equilibrium just off the limit is
    /// one at the limit too, since the conditions are closed.
    fn candidates(&self, skipped: Vec<bool>, halt: Halt) -> Result<Vec<Candidate>, Halted> {
        let mut scan = Scan { skipped, ..Scan::default() };
        self.view.scan(&self.point, f64::INFINITY, &mut scan, halt)?;
        Ok(scan.candidates)
    }

    pub(super) fn is_equilibrium(&mut self, profile: usize, halt: Halt) -> Result<bool, Halted> {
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
        let key = (follower, view.line_key(follower, profile));
        if !self.peaks.contains_key(&key) {
            view.line(follower, profile, &self.point, &mut self.line);
            let own = view.profiles.action(profile, follower);
            let safe = self.line[own] + view.float_tolerance - noise;
            if self.line.iter().enumerate().all(|(action, &payoff)| action == own || payoff < safe)
            {
                return Ok(true);
            }
            if view.has_intervals {
                self.line[own] = view.value(follower, profile, &self.point);
            }
            let contending = crate::vector::extremes(&self.line).1 - noise;
            let mut peak = None;
            for action in (0..self.line.len()).filter(|&action| self.line[action] >= contending) {
                halt()?;
                peak = peak.max(Some(self.scaled(follower, reached(action))));
            }
            self.peaks.extend(peak.map(|peak| (key, peak)));
        }
        let mut enough = self.scaled(view.staying(follower), profile);
        enough.value += &self.tolerance;
        Ok(self.peaks[&key] <= enough)
    }

    /// The equilibrium that pays the leader least (`Less`) or most (`Greater`), if there is any.
    pub fn extreme(&mut self, end: Ordering, halt: Halt) -> Result<Option<Outcome>, Halted> {
        let rank =
            |candidate: &Candidate| if end.is_lt() { candidate.value } else { -candidate.value };
        let mut candidates = self.candidates(self.view.payoffs.redundant(self.approach), halt)?;
        sort_by_value(&mut candidates, rank, halt)?;
        let leader = self.view.leader();
        let (mut found, mut hopeless) = (None::<(usize, Germ)>, f64::INFINITY);
        for candidate @ &Candidate { profile, .. } in &candidates {
            if rank(candidate) > hopeless {
                break;
            }
            halt()?;
            let payoff = self.scaled(leader, profile);
            let further = found.as_ref().is_none_or(|found| payoff.cmp(&found.1) == end);
            if further && self.is_equilibrium(profile, halt)? {
                hopeless = rank(candidate) + self.view.noise(leader);
                found = Some((profile, payoff));
            }
        }
        Ok(found.map(|(profile, _)| self.outcome(profile)))
    }

    fn outcome(&self, profile: usize) -> Outcome {
        let payoff = self.payoff(self.view.leader(), profile);
        Outcome { response: self.view.profiles.response(profile), payoff }
    }

    /// Counts the equilibria, and lists the worst and then those that floats rank lowest.
    pub fn census(&mut self, most: usize, halt: Halt) -> Result<Census, Halted> {
        let mut found = Vec::new();
        for candidate in self.candidates(Vec::new(), halt)? {
            found.extend(self.is_equilibrium(candidate.profile, halt)?.then_some(candidate));
        }
        sort_by_value(&mut found, |candidate| candidate.value, halt)?;
        let (worst, best) =
            (self.extreme(Ordering::Less, halt)?, self.extreme(Ordering::Greater, halt)?);
        let first = worst.as_ref().map(|worst| self.view.profiles.number(&worst.response));
        let others = found.iter().filter(|other| Some(other.profile) != first);
        let others = others.map(|other| self.outcome(other.profile));
        let mut lowest: Vec<Outcome> = worst.into_iter().chain(others).take(most).collect();
        lowest.sort_by(|a, b| a.payoff.cmp(&b.payoff));
        Ok(Census { count: found.len().into(), lowest, best })
    }
}
