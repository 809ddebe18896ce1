//! The most that an attacker can pay the defender, by its anchor.

use super::case::{Case, Groups};
use crate::number::Rational;

/// For each attacker, the actions that can be its anchor with their ceilings, highest first.
pub(super) struct Ceilings(Vec<Vec<(Rational, usize)>>);

impl Ceilings {
    pub fn new(groups: Groups) -> Self {
        Self((0..groups.model.actions.len()).map(|attacker| list(groups, attacker, None)).collect())
    }

    /// Takes in that some action always pays an attacker at least a level.
    pub fn raise(&mut self, groups: Groups, attacker: usize, level: &Rational) {
        self.0[attacker] = list(groups, attacker, Some(level));
    }

    /// The ceiling of each group in a case, unless some attacker has no action left for its anchor.
    pub fn of(&self, groups: Groups, case: &Case) -> Option<Vec<Rational>> {
        let ceiling = |attacker: usize| {
            let anchor = case.anchors.get(&attacker);
            let is_left = |action: &usize| {
                anchor.is_none_or(|anchor| anchor == action)
                    && !case.not_anchors.contains(&(attacker, *action))
            };
            self.0[attacker].iter().find(|(_, action)| is_left(action)).map(|own| &own.0)
        };
        let sum = |group| {
            groups.members(group).try_fold(Rational::ZERO, |sum, own| Some(sum + ceiling(own)?))
        };
        (0..groups.len()).map(sum).collect()
    }
}

fn list(groups: Groups, attacker: usize, level: Option<&Rational>) -> Vec<(Rational, usize)> {
    let (game, actions) = (groups.game, 0..groups.model.actions[attacker]);
    let ceiling = |action: usize| {
        let target = game.targets().get(action);
        let mut ends = target
            .map(|own| [own.min_coverage.clone(), own.max_coverage.clone()])
            .unwrap_or_default();
        if let Some(level) = level {
            // An anchor's own payoff, or else its reach, is at least the best of any action.
            let own = match groups.anchors_top() {
                true => groups.low(action, attacker, action),
                false => groups.reach(action, attacker),
            };
            let (excess, slope) =
                (own.constant - level, own.terms.first().map(|term| term.1.clone()));
            match slope.filter(|slope| !slope.is_zero()) {
                Some(slope) if slope > Rational::ZERO => {
                    ends[0] = ends[0].clone().max(-excess / slope)
                }
                Some(slope) => ends[1] = ends[1].clone().min(-excess / slope),
                None if excess < Rational::ZERO => return None,
                None => {}
            }
        }
        if target.is_none() {
            return Some((Rational::ZERO, action));
        }
        // The payoff moves one way with the coverage, and one way with the crowd.
        let [covered, uncovered] = game.defender_payoffs(attacker, action);
        let crowds = [1, groups.members(groups.of(attacker)).len()].map(Rational::from);
        let payoff =
            |end: &Rational, crowd| end * covered + (Rational::ONE - end) * uncovered / crowd;
        let payoffs =
            ends.iter().flat_map(|end| crowds.iter().map(move |crowd| payoff(end, crowd)));
        let most = payoffs.max().filter(|_| ends[0] <= ends[1])?;
        Some((most * &game.attackers()[attacker].weight, action))
    };
    let mut list: Vec<_> = actions.filter_map(ceiling).collect();
    list.sort_by(|a, b| b.0.cmp(&a.0));
    list
}
