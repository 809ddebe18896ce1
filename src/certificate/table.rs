//! A normal-form game's payoffs as whole numbers of one small step.
//!
//! Each is within [`SLACK`] steps of the payoff itself. A sum that fails by more than that slack fails
//! exactly too, so most of a proof needs no fractions.

use std::iter::StepBy;
use std::ops::Range;

use crate::game::NormalForm;
use crate::number::{self, Numbers, Rational};

/// A number's nearest double is off by at most half a step, and cutting that to a whole by less than one.
pub(super) const SLACK: i64 = 2;

/// No number has more steps than 2 to this power.
pub(super) const BITS: i32 = 52;

/// The power of two that brings numbers of at most this size just within [`BITS`].
pub(super) fn scale_for(size: f64) -> f64 {
    2f64.powi((BITS - 2 - size.log2().max(-900.0).floor() as i32).min(900))
}

pub(super) struct Table<'a> {
    numbers: &'a Numbers,
    /// The leader's index in the game, and the number of its actions.
    leader: usize,
    corners: usize,
    followers: usize,
    /// How many payoffs each player has, and how far apart those of one profile are.
    size: usize,
    stride: usize,
    /// The steps in a payoff of 1.
    pub scale: f64,
}

impl<'a> Table<'a> {
    pub fn new(game: &'a NormalForm) -> Self {
        let (numbers, leader, shape) = (game.payoffs(), game.leader(), game.shape());
        let (least, most) = crate::vector::extremes(numbers.doubles());
        Self {
            numbers,
            leader,
            corners: shape[leader],
            followers: shape.len() - 1,
            size: shape.iter().product(),
            stride: shape[leader + 1..].iter().product(),
            scale: scale_for(most.max(-least)),
        }
    }

    /// Where a player's payoffs at a profile are. The leader's number comes after the followers'.
    fn places(&self, player: usize, profile: usize) -> StepBy<Range<usize>> {
        let own = player + usize::from(player >= self.leader);
        let owner = if player == self.followers { self.leader } else { own };
        let span = self.corners * self.stride;
        let first = owner * self.size + profile / self.stride * span + profile % self.stride;
        (first..first + span).step_by(self.stride)
    }

    /// A payoff at one of the leader's actions.
    pub fn exact(&self, player: usize, profile: usize, corner: usize) -> Rational {
        self.numbers.get(self.places(player, profile).nth(corner).expect("it is an action"))
    }

    /// A payoff at each of the leader's actions, in steps.
    pub fn steps(&self, player: usize, profile: usize) -> impl Iterator<Item = i64> {
        self.places(player, profile).map(|place| self.steps_at(place))
    }

    /// The same for a mixture of the leader's actions with whole weights.
    pub fn mixed(&self, player: usize, profile: usize, weights: &[(usize, i64)]) -> i128 {
        let first = self.places(player, profile).next().expect("the leader has an action");
        let part = |&(corner, weight): &(usize, i64)| {
            i128::from(weight) * i128::from(self.steps_at(first + corner * self.stride))
        };
        weights.iter().map(part).sum()
    }

    fn steps_at(&self, place: usize) -> i64 {
        (self.numbers.doubles()[place] * self.scale) as i64
    }

    /// Any other number in steps, unless it has too many.
    pub fn in_steps(&self, number: &Rational) -> Option<i64> {
        let steps = number::nearest(number) * self.scale;
        (steps.abs() <= 2f64.powi(BITS)).then_some(steps as i64)
    }

    /// Whether a player gets no more at `low` than at `high`, whatever the leader plays.
    pub fn never_above(&self, player: usize, low: usize, high: usize) -> bool {
        let mut pairs = self.places(player, low).zip(self.places(player, high));
        pairs.all(|(low, high)| self.numbers.compare(low, high).is_le())
    }

    /// Whether two players get the same at a profile.
    pub fn agree(&self, players: [usize; 2], profile: usize) -> bool {
        let [first, second] = players.map(|player| self.places(player, profile));
        first.zip(second).all(|(first, second)| self.numbers.compare(first, second).is_eq())
    }
}
