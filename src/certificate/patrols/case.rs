//! What a node assumes of the attackers, and the rows that are in force there.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::certificate::invalid;
use crate::certificate::model::{Affine, Model, Side};
use crate::error::InputError;
use crate::game::Security;
use crate::number::Rational;

/// An attacker, and the action that it turns to.
type Deviation = (usize, usize);

/// Attackers who affect each other are one group. An independent one is a group by itself, and its
/// profiles are its actions.
#[derive(Clone, Copy)]
pub(super) struct Groups<'a> {
    pub model: &'a Model<'a>,
    pub game: &'a Security,
}

impl Groups<'_> {
    pub fn are_single(self) -> bool {
        self.model.game.has_independent_followers()
    }

    /// Whether an anchor is its attacker's best action at the low ends. Otherwise a group's anchors
    /// are an equilibrium: under optimism the best one, and under pessimism any.
    pub fn anchors_top(self) -> bool {
        self.are_single() && self.model.pessimistic
    }

    pub fn len(self) -> usize {
        if self.are_single() { self.model.actions.len() } else { 1 }
    }

    pub fn of(self, attacker: usize) -> usize {
        if self.are_single() { attacker } else { 0 }
    }

    pub fn members(self, group: usize) -> Range<usize> {
        if self.are_single() { group..group + 1 } else { 0..self.model.actions.len() }
    }

    pub fn profiles(self, group: usize) -> usize {
        self.model.actions[self.members(group)].iter().product()
    }

    /// What an attacker gets, at the low ends, by turning to an action from a profile.
    pub fn low(self, profile: usize, attacker: usize, action: usize) -> Affine {
        let model = self.model;
        match self.are_single() {
            true => model.reply(attacker, action, Side::Low),
            false => {
                Affine::clone(&model.payoff(attacker, model.deviate(profile, attacker, action)))
            }
        }
    }

    /// What it gets by staying, at the high ends and with the tolerance.
    pub fn reach(self, profile: usize, attacker: usize) -> Affine {
        let model = self.model;
        let mut reach = match self.are_single() {
            true => model.reply(attacker, profile, Side::High),
            false => Affine::clone(&model.payoff(model.staying(attacker), profile)),
        };
        reach.constant += &model.tolerance;
        reach
    }

    pub fn pays(self, group: usize, profile: usize) -> Affine {
        if !self.are_single() {
            return Affine::clone(&self.model.payoff(self.model.actions.len(), profile));
        }
        let (mut pays, weight) = (Affine::default(), &self.game.attackers()[group].weight);
        pays.add(weight, &self.model.reply(group, profile, Side::Leader));
        pays
    }
}

/// The way from a node to one of its children.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Anchor(Deviation),
    NotAnchor(Deviation),
    /// From a group's profile, this deviation gains, and none that is listed before it does.
    Gains(usize, usize, Deviation),
    /// A group's profile is an equilibrium.
    Kept(usize, usize),
}

pub(super) struct Case<'a> {
    groups: Groups<'a>,
    pub anchors: HashMap<usize, usize>,
    pub not_anchors: HashSet<Deviation>,
    /// By group and profile.
    gaining: HashMap<(usize, usize), Deviation>,
    kept: HashSet<(usize, usize)>,
}

fn difference(mut first: Affine, second: &Affine) -> Affine {
    first.add(&Rational::NEG_ONE, second);
    first
}

impl<'a> Case<'a> {
    pub fn new(groups: Groups<'a>, path: &[Step]) -> Self {
        let (anchors, not_anchors, gaining, kept) = Default::default();
        let mut case = Self { groups, anchors, not_anchors, gaining, kept };
        for step in path {
            match *step {
                Step::Anchor((attacker, action)) => _ = case.anchors.insert(attacker, action),
                Step::NotAnchor(deviation) => _ = case.not_anchors.insert(deviation),
                Step::Gains(group, profile, by) => _ = case.gaining.insert((group, profile), by),
                Step::Kept(group, profile) => _ = case.kept.insert((group, profile)),
            }
        }
        case
    }

    /// The profile of a group's anchors, once all its members have one.
    fn anchor(&self, group: usize) -> Option<usize> {
        let actions = &self.groups.model.actions;
        let mut members = self.groups.members(group);
        members.try_fold(0, |profile, own| Some(profile * actions[own] + self.anchors.get(&own)?))
    }

    fn is_equilibrium(&self, group: usize, profile: usize) -> bool {
        self.anchor(group) == Some(profile) || self.kept.contains(&(group, profile))
    }

    pub fn by_anchor(&self, attacker: usize, action: usize) -> Result<Vec<Step>, InputError> {
        if self.anchors.contains_key(&attacker) {
            return Err(invalid(format!("attacker {attacker} has an anchor already")));
        }
        Ok(vec![Step::Anchor((attacker, action)), Step::NotAnchor((attacker, action))])
    }

    /// Some deviation gains, or the profile is an equilibrium. If the anchor is the best action, no
    /// other deviation gains unless that one does.
    pub fn by_spoiler(&self, group: usize, profile: usize) -> Result<Vec<Step>, InputError> {
        let (groups, model) = (self.groups, self.groups.model);
        let anchor = self.anchor(group).filter(|_| model.pessimistic);
        let anchor =
            anchor.ok_or_else(|| invalid("a spoiler needs pessimism, and its group's anchors"))?;
        let mut listed = vec![(group, anchor)];
        if !groups.anchors_top() {
            let all = groups
                .members(group)
                .flat_map(|own| (0..model.actions[own]).map(move |to| (own, to)));
            listed = all
                .filter(|&(attacker, action)| action != model.action(profile, attacker))
                .collect();
        }
        let gains = listed.into_iter().map(|deviation| Step::Gains(group, profile, deviation));
        Ok(gains.chain([Step::Kept(group, profile)]).collect())
    }

    /// Under optimism nothing is kept, so this is the payoff of the best equilibrium.
    pub fn pays(&self, group: usize, profile: usize) -> Option<Affine> {
        self.is_equilibrium(group, profile).then(|| self.groups.pays(group, profile))
    }

    pub fn tops(&self, (attacker, action): Deviation) -> Option<Affine> {
        let (groups, anchor) = (self.groups, *self.anchors.get(&attacker)?);
        let low = |action| groups.low(anchor, attacker, action);
        groups.anchors_top().then(|| difference(low(anchor), &low(action)))
    }

    pub fn stays(
        &self,
        profile: usize,
        deviation @ (attacker, action): Deviation,
    ) -> Option<Affine> {
        let (groups, group) = (self.groups, self.groups.of(attacker));
        let gaining = self.gaining.get(&(group, profile)).filter(|_| !groups.anchors_top());
        (self.is_equilibrium(group, profile) || gaining.is_some_and(|gaining| deviation < *gaining))
            .then(|| {
                difference(groups.reach(profile, attacker), &groups.low(profile, attacker, action))
            })
    }

    pub fn gains(
        &self,
        profile: usize,
        deviation @ (attacker, action): Deviation,
    ) -> Option<Affine> {
        let groups = self.groups;
        (self.gaining.get(&(groups.of(attacker), profile)) == Some(&deviation)).then(|| {
            difference(groups.low(profile, attacker, action), &groups.reach(profile, attacker))
        })
    }
}
