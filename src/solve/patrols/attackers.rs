//! The attackers' payoffs and the defender's, as forms in the coverage.
//!
//! Attackers who affect each other are one *group*, and an independent one is a group by itself. A
//! *profile* numbers the actions of one group, with its last member's varying fastest.

use std::ops::Range;

use crate::game::{Interaction, Security};
use crate::lp::sparse::Form;
use crate::number::Rational;
use crate::solve::{Concept, Options};

/// An attacker, and the action that it turns to.
pub(super) type Deviation = (usize, usize);

pub(super) struct Attackers<'a> {
    pub game: &'a Security,
    pub tolerance: &'a Rational,
    pub is_pessimistic: bool,
    pub is_shared: bool,
    /// How many actions each has.
    pub actions: Vec<usize>,
}

impl<'a> Attackers<'a> {
    pub fn new(game: &'a Security, options: &'a Options) -> Self {
        let abstaining = game.attackers().iter().map(|own| usize::from(own.abstain.is_some()));
        Self {
            game,
            tolerance: &options.follower_tolerance.0,
            is_pessimistic: options.concept == Concept::Pessimistic,
            is_shared: game.interaction() == Interaction::Shared && game.attackers().len() > 1,
            actions: abstaining.map(|more| game.targets().len() + more).collect(),
        }
    }

    pub fn len(&self) -> usize {
        self.actions.len()
    }

    /// How many groups the first so many attackers fill.
    pub fn groups_among(&self, attackers: usize) -> usize {
        if self.is_shared { attackers / self.len() } else { attackers }
    }

    pub fn groups(&self) -> usize {
        self.groups_among(self.len())
    }

    pub fn members(&self, group: usize) -> Range<usize> {
        if self.is_shared { 0..self.len() } else { group..group + 1 }
    }

    /// Whether an anchor is its attacker's best action at the low ends, and not just any reply. It
    /// is then the only deviation that need be tried from another action.
    pub fn anchors_top(&self) -> bool {
        self.is_pessimistic && !self.is_shared
    }

    /// The profile of a group, given the action of each attacker.
    pub fn profile(&self, group: usize, action: impl Fn(usize) -> usize) -> usize {
        self.members(group).fold(0, |profile, own| profile * self.actions[own] + action(own))
    }

    fn stride(&self, attacker: usize) -> usize {
        if self.is_shared { self.actions[attacker + 1..].iter().product() } else { 1 }
    }

    fn action(&self, profile: usize, attacker: usize) -> usize {
        profile / self.stride(attacker) % self.actions[attacker]
    }

    /// Every way in which a member of a group can leave a profile.
    pub fn deviations(&self, group: usize, profile: usize) -> impl Iterator<Item = Deviation> {
        let all =
            self.members(group).flat_map(|own| (0..self.actions[own]).map(move |to| (own, to)));
        all.filter(move |&(attacker, action)| action != self.action(profile, attacker))
    }

    /// How many take an action, if an attacker does and the others keep to a profile.
    fn crowd(&self, profile: usize, (attacker, action): Deviation) -> usize {
        let others =
            (0..if self.is_shared { self.len() } else { 0 }).filter(|&own| own != attacker);
        1 + others.filter(|&other| self.action(profile, other) == action).count()
    }

    fn line(&self, action: usize, [covered, uncovered]: [&Rational; 2], crowd: usize) -> Form {
        if action == self.game.targets().len() {
            return Form { constant: covered.clone(), terms: Vec::new() };
        }
        let constant = uncovered / Rational::from(crowd);
        Form { terms: vec![(action, covered - &constant)], constant }
    }

    /// What a deviation from a profile pays its attacker, at the low ends.
    pub fn low(&self, profile: usize, (attacker, action): Deviation) -> Form {
        let payoffs = self.game.attackers()[attacker].payoffs(action, false);
        self.line(action, payoffs, self.crowd(profile, (attacker, action)))
    }

    /// What staying at a profile pays an attacker at the high ends, with the tolerance added.
    pub fn reach(&self, profile: usize, attacker: usize) -> Form {
        let action = self.action(profile, attacker);
        let payoffs = self.game.attackers()[attacker].payoffs(action, true);
        self.line(action, payoffs, self.crowd(profile, (attacker, action))).plus(self.tolerance)
    }

    /// What an attacker's action pays the defender, with its weight, if so many take that action.
    pub fn harm(&self, (attacker, action): Deviation, crowd: usize) -> Form {
        if action == self.game.targets().len() {
            return Form::default();
        }
        let weight = &self.game.attackers()[attacker].weight;
        let payoffs = self.game.defender_payoffs(attacker, action).map(|payoff| payoff * weight);
        self.line(action, payoffs.each_ref(), crowd)
    }

    /// What a group's profile pays the defender.
    pub fn pays(&self, group: usize, profile: usize) -> Form {
        self.members(group).fold(Form::default(), |mut sum, attacker| {
            let own = (attacker, self.action(profile, attacker));
            let harm = self.harm(own, self.crowd(profile, own));
            sum.terms.extend(harm.terms);
            sum.plus(&harm.constant)
        })
    }
}
