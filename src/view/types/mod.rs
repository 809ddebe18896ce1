//! A game of *types*: followers who do not affect each other, so that each replies by itself.
//!
//! A type's *level* at a strategy is its best payoff there, at the low ends of any intervals. An
//! action's *reach* is its payoff at the high ends, plus the tolerance. The *replies* are the actions
//! that reach the level, and any choice of one reply for each type is an equilibrium.

mod census;
mod replies;
mod stakes;
mod tables;
mod tied;

pub(crate) use replies::Replies;
pub(crate) use stakes::{Line, Stakes};

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::{Approach, Census, Germ, Outcome, Outlook, Point, Polytope, View};
use crate::game::Game;
use crate::halt::{Halt, Halted};
use crate::number::{self, Rational};
use tables::Tables;

/// Whose payoff from a type's action is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    /// The type's own. Of an interval, the low end.
    Own,
    /// The leader's, before the type's weight.
    Leader,
    /// The type's own, at the high end.
    High,
}

/// Gives the exact payoff of a (type, side, action) at one strategy, or its slope in one direction.
pub(crate) type Valuer<'a> = Box<dyn Fn(usize, Side, usize) -> Rational + 'a>;

/// What differs between the kinds of game. [`Types`] documents each method.
trait Payoffs: Sync {
    fn doubles(&self, kind: usize, side: Side) -> Box<dyn Iterator<Item = f64> + '_>;
    fn payoffs(&self, kind: usize, side: Side, point: &Point, payoffs: &mut Vec<f64>);
    fn valuer<'a>(&'a self, entries: &'a [Rational], is_direction: bool) -> Valuer<'a>;
    fn valuer_at(&self, polytope: &Polytope, mixture: &[(usize, Rational)]) -> Valuer<'_>;
    fn same_payoff(&self, kind: usize, side: Side, actions: [usize; 2]) -> bool;
    fn same_type(&self, kinds: [usize; 2]) -> bool;
    fn steepness(&self, kind: usize, side: Side, action: usize) -> f64;

    fn stakes(&self) -> Option<&Stakes<'_>> {
        None
    }
}

/// The extent of a type's payoffs on one side.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub low: f64,
    pub high: f64,
    /// At least the size of any payoff, with the tolerance if that applies.
    pub size: f64,
    /// More than the rounding error in a difference of two payoffs at a point.
    pub noise: f64,
}

impl Extent {
    /// Added to sizes, for the error in numbers too small for a double to hold in full.
    pub const UNDERFLOW: f64 = 1e-200;

    /// The width of the range, or 1 if it has none.
    pub fn spread(&self) -> f64 {
        if self.high > self.low { self.high - self.low } else { 1.0 }
    }
}

/// A game of types, with their tolerance.
pub(crate) struct Types<'a> {
    pub polytope: Polytope<'a>,
    pub tolerance: Rational,
    pub float_tolerance: f64,
    /// Whether a reply may be other than a best action: there is a tolerance, or an interval.
    pub has_doubt: bool,
    pub weights: Vec<&'a Rational>,
    /// How many actions each type has.
    pub actions: Vec<usize>,
    payoffs: Box<dyn Payoffs + 'a>,
    extents: Vec<[Extent; 2]>,
    /// Of the leader's whole payoff.
    total: Extent,
}

impl<'a> Types<'a> {
    /// The game's followers must be independent.
    pub fn new(game: &'a Game, tolerance: &Rational) -> Self {
        let polytope = Polytope::new(game);
        let (payoffs, weights): (Box<dyn Payoffs>, Vec<_>) = match game {
            Game::Security(game) => {
                (Box::new(Stakes::new(game)), game.attackers().iter().map(|a| &a.weight).collect())
            }
            Game::Bayesian(game) => {
                (Box::new(Tables(game)), game.types().iter().map(|kind| &kind.weight).collect())
            }
            Game::NormalForm(_) => unreachable!("followers in one table affect each other"),
        };
        let (float_tolerance, has_intervals) = (number::nearest(tolerance), game.has_intervals());
        // A payoff is a sum of at most `terms` products, each with a few roundings. The floor of
        // 1e-12 also covers the error in a point that the float simplex found.
        let terms = if polytope.budget().is_some() { 2 } else { polytope.corners() };
        let relative = |terms: usize| (4.0 * (terms + 16) as f64 * f64::EPSILON).max(1e-12);
        let extent = |kind, side| {
            let highs =
                (side == Side::Own && has_intervals).then(|| payoffs.doubles(kind, Side::High));
            let widen = |(low, high): (f64, f64), x: f64| (low.min(x), high.max(x));
            let (low, high) = payoffs
                .doubles(kind, side)
                .chain(highs.into_iter().flatten())
                .fold((f64::MAX, f64::MIN), widen);
            let slack = if side == Side::Own { float_tolerance } else { 0.0 };
            let size = high.max(-low) + slack + Extent::UNDERFLOW;
            Extent { low, high, size, noise: relative(terms) * size }
        };
        let extents: Vec<_> = (0..weights.len())
            .map(|kind| [extent(kind, Side::Own), extent(kind, Side::Leader)])
            .collect();
        let mut total = Extent { low: 0.0, high: 0.0, size: Extent::UNDERFLOW, noise: 0.0 };
        for ([_, part], weight) in extents.iter().zip(&weights) {
            let weight = number::nearest(weight);
            total.low += weight * part.low;
            total.high += weight * part.high;
            total.size += weight * part.size;
        }
        total.noise = relative(terms + weights.len()) * total.size;
        let (tolerance, actions) = (tolerance.clone(), game.follower_actions());
        let has_doubt = has_intervals || !tolerance.is_zero();
        Self {
            polytope,
            tolerance,
            float_tolerance,
            has_doubt,
            weights,
            actions,
            payoffs,
            extents,
            total,
        }
    }

    pub fn count(&self) -> usize {
        self.weights.len()
    }

    pub fn extent(&self, kind: usize, side: Side) -> &Extent {
        &self.extents[kind][usize::from(side == Side::Leader)]
    }

    /// Every number that a type's payoffs on one side are made of, in the same order for each side.
    pub fn doubles(&self, kind: usize, side: Side) -> impl Iterator<Item = f64> {
        self.payoffs.doubles(kind, side)
    }

    /// The payoffs as lines in the coverage, in a security game.
    pub fn stakes(&self) -> Option<&Stakes<'_>> {
        self.payoffs.stakes()
    }

    /// Sets `payoffs` to those of each of a type's actions at a point.
    pub fn payoffs(&self, kind: usize, side: Side, point: &Point, payoffs: &mut Vec<f64>) {
        payoffs.clear();
        self.payoffs.payoffs(kind, side, point, payoffs);
    }

    /// Sets `reaches` to the reach of each of a type's actions at a point.
    pub fn reaches(&self, kind: usize, point: &Point, reaches: &mut Vec<f64>) {
        self.payoffs(kind, Side::High, point, reaches);
        reaches.iter_mut().for_each(|payoff| *payoff += self.float_tolerance);
    }

    /// The exact payoffs at a mixture of corners, which need not keep the side rows.
    pub fn valuer_at(&self, mixture: &[(usize, Rational)]) -> Valuer<'_> {
        self.payoffs.valuer_at(&self.polytope, mixture)
    }

    /// Whether two actions are made of the same payoffs. In a security game each is still paid by
    /// the coverage of its own target.
    pub fn same_payoff(&self, kind: usize, side: Side, actions: [usize; 2]) -> bool {
        self.payoffs.same_payoff(kind, side, actions)
    }

    /// About how far the leader's strategy can move an action's payoff.
    pub fn steepness(&self, kind: usize, side: Side, action: usize) -> f64 {
        self.payoffs.steepness(kind, side, action)
    }

    /// For each type, the first that has the same payoffs on both sides.
    pub fn first_twins(&self) -> Vec<usize> {
        let mut firsts = FxHashMap::<u64, usize>::default();
        let mut first_twin = |kind| {
            let mut hasher = FxHasher::default();
            let doubles = self
                .payoffs
                .doubles(kind, Side::Own)
                .chain(self.payoffs.doubles(kind, Side::Leader));
            doubles.for_each(|double| double.to_bits().swap_bytes().hash(&mut hasher));
            let first = *firsts.entry(hasher.finish()).or_insert(kind);
            if first != kind && self.payoffs.same_type([first, kind]) { first } else { kind }
        };
        (0..self.count()).map(&mut first_twin).collect()
    }
}

impl View for Types<'_> {
    fn polytope(&self) -> &Polytope<'_> {
        &self.polytope
    }

    fn top(&self) -> f64 {
        self.total.high + self.total.noise
    }

    fn leader_spread(&self) -> f64 {
        self.total.spread()
    }

    fn leader_noise(&self) -> f64 {
        self.total.noise
    }

    fn extreme(&self, at: &Approach, end: Ordering, halt: Halt) -> Result<Option<Outcome>, Halted> {
        let mut replies = Replies::new(self, at);
        let mut outcome = Outcome { response: Vec::new(), payoff: Germ::default() };
        for (kind, weight) in self.weights.iter().enumerate() {
            let actions = replies.of(kind, halt)?;
            let (action, payoff) = replies.extreme(kind, &actions, end, halt)?;
            outcome.response.push(action);
            outcome.payoff = outcome.payoff.plus(&payoff.times(weight));
        }
        Ok(Some(outcome))
    }

    fn outlooks(&self, at: &Approach, halt: Halt) -> Result<Vec<Outlook>, Halted> {
        let mut replies = Replies::new(self, at);
        (0..self.count()).map(|kind| replies.outlook(kind, halt)).collect()
    }

    fn census(&self, strategy: &[Rational], most: usize, halt: Halt) -> Result<Census, Halted> {
        census::take(self, &Approach::at(strategy.to_vec()), most, halt)
    }
}
