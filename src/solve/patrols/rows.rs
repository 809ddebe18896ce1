//! The rows that hold in a case. `docs/certificates-for-patrols.md` says when each does.
//!
//! The quantities are the coverage of each target, the units in use of each kind, and each group's
//! *yield*, which is what the defender gets from it.

use super::attackers::{Attackers, Deviation};
use crate::certificate::format::row;
use crate::game::Security;
use crate::lp::sparse::{Boundary, Form};
use crate::number::Rational;
use crate::solve::search::Pen;

/// A row must not be negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Row {
    /// A target's coverage less its floor, and its cap less its coverage.
    Floor(usize),
    Cap(usize),
    /// A constraint's `min`, at twice its index, or its `max`, one later.
    Constraint(usize),
    /// What a group's profile pays the defender, less the group's yield.
    Pays(usize, usize),
    /// What an anchor pays its attacker, less what a deviation does, both at the low ends.
    Tops(usize, Deviation),
    /// From a profile, a deviation gains no more than the tolerance.
    Stays(usize, Deviation),
    /// It gains more. This row must be above 0.
    Gains(usize, Deviation),
    /// An action's payoff to its attacker, negated, less the first yield. In the search for an
    /// attacker's lowest level, that yield is the level negated.
    Below(Deviation),
    /// The units of a kind that are idle. A certificate counts units by itself.
    Units(usize),
}

impl Row {
    /// The group whose yield comes off the row's form.
    pub fn bounded_group(self) -> Option<usize> {
        match self {
            Self::Pays(group, _) => Some(group),
            Self::Below(_) => Some(0),
            _ => None,
        }
    }

    /// The form of a row about the attackers, without any yield.
    pub fn form(self, attackers: &Attackers) -> (Form, Boundary) {
        let gain = |profile, way: Deviation| {
            [attackers.low(profile, way), attackers.reach(profile, way.0)]
        };
        match self {
            Self::Pays(group, profile) => (attackers.pays(group, profile), Boundary::Tight),
            Self::Below(way) => (Form::default().minus(attackers.low(way.1, way)), Boundary::Tight),
            Self::Tops(anchor, way) => (
                attackers.low(anchor, (way.0, anchor)).minus(attackers.low(anchor, way)),
                Boundary::Weak,
            ),
            Self::Stays(profile, way) => {
                let [leaving, staying] = gain(profile, way);
                (staying.minus(leaving), Boundary::Weak)
            }
            Self::Gains(profile, way) => {
                let [leaving, staying] = gain(profile, way);
                (leaving.minus(staying), Boundary::Strict)
            }
            _ => unreachable!("the row is a limit of the defender's"),
        }
    }

    /// What the row stands for whatever the anchor is, so that one anchor can start from another's
    /// basis.
    pub fn role(self) -> Self {
        match self {
            Self::Pays(group, _) => Self::Pays(group, 0),
            Self::Tops(_, way) | Self::Stays(_, way) | Self::Below(way) => Self::Below(way),
            Self::Gains(profile, (attacker, _)) => Self::Below((attacker, profile)),
            limit => limit,
        }
    }

    pub fn write(self, pen: &mut Pen) {
        let (code, numbers) = match self {
            Self::Floor(target) => (row::FLOOR, vec![target]),
            Self::Cap(target) => (row::CAP, vec![target]),
            Self::Constraint(end) => (row::CONSTRAINT, vec![end]),
            Self::Pays(group, profile) => (row::PAYS, vec![group, profile]),
            Self::Tops(_, (attacker, action)) => (row::TOPS, vec![attacker, action]),
            Self::Stays(profile, (attacker, action)) => {
                (row::STAYS, vec![attacker, action, profile])
            }
            Self::Gains(profile, (attacker, action)) => {
                (row::GAINS, vec![attacker, action, profile])
            }
            Self::Below((_, action)) => (row::BELOW, vec![action]),
            Self::Units(_) => unreachable!("a proof has no row for units"),
        };
        pen.tag(code);
        numbers.into_iter().for_each(|number| pen.number(number));
    }
}

/// A limit on the defender, with its form.
pub(super) type Limit = (Row, Form, Boundary);

/// The floor and the cap of each target.
pub(super) fn ranges(ends: impl Iterator<Item = [Rational; 2]>) -> Vec<Limit> {
    let rows = |(target, [floor, cap]): (usize, [Rational; 2])| {
        // Ends that are close, or that any deployment keeps, leave no room to stay inside.
        let is_narrow = &cap - &floor < Rational::from_parts(1.into(), 1000u16.into());
        let end = |is_idle| if is_idle || is_narrow { Boundary::Tight } else { Boundary::Weak };
        let (low, high) = (end(floor.is_zero()), end(cap.is_one()));
        [
            (
                Row::Floor(target),
                Form { constant: -floor, terms: vec![(target, Rational::ONE)] },
                low,
            ),
            (
                Row::Cap(target),
                Form { constant: cap, terms: vec![(target, Rational::NEG_ONE)] },
                high,
            ),
        ]
    };
    ends.enumerate().flat_map(rows).collect()
}

/// A game's floors, caps and constraints.
pub(super) fn limits(game: &Security) -> Vec<Limit> {
    let ends =
        game.targets().iter().map(|own| [own.min_coverage.clone(), own.max_coverage.clone()]);
    let mut limits = ranges(ends);
    for (index, constraint) in game.constraints().iter().enumerate() {
        let terms =
            constraint.coefficients.iter().cloned().enumerate().filter(|own| !own.1.is_zero());
        let total = Form { constant: Rational::ZERO, terms: terms.collect() };
        let boundary =
            if constraint.min == constraint.max { Boundary::Tight } else { Boundary::Weak };
        let above = constraint.min.as_ref().map(|min| total.clone().plus(&-min));
        let below = constraint.max.as_ref().map(|max| Form::default().plus(max).minus(total));
        let ends = [above, below].into_iter().zip(2 * index..);
        limits.extend(ends.filter_map(|(form, end)| Some((Row::Constraint(end), form?, boundary))));
    }
    limits
}
