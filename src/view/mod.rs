//! A game as the searches see it: payoffs that are affine over the leader's polytope.
//!
//! There are two views. [`Listed`] numbers the followers' profiles, and takes any game with few
//! enough. [`Types`] takes followers who do not affect each other, and treats each by itself.

mod approach;
pub(crate) mod deployment;
pub(crate) mod evaluation;
#[cfg(feature = "server")]
mod inherit;
mod listed;
mod lottery;
mod polytope;
mod prospects;
pub(crate) mod samples;
#[cfg(feature = "server")]
mod saved;
mod types;

pub(crate) use approach::{Approach, Germ};
pub use deployment::{Assignment, Deployment};
pub use evaluation::{Equilibrium, Evaluation};
#[cfg(feature = "server")]
pub(crate) use inherit::Legacy;
pub(crate) use listed::{Candidate, Deviation, Judge, Listed, Scan};
pub(crate) use lottery::Lottery;
pub(crate) use polytope::{Budget, Point, Polytope};
pub use prospects::Prospect;
#[cfg(feature = "server")]
pub(crate) use prospects::prospects;
pub(crate) use prospects::prospects_in;
pub use samples::Samples;
#[cfg(feature = "server")]
pub(crate) use saved::Saved;
pub(crate) use types::{Extent, Line, Replies, Side, Stakes, Types, Valuer};

use std::cmp::Ordering;

use dashu_int::UBig;

use crate::game::Game;
use crate::halt::{Halt, Halted};
use crate::number::Rational;

/// An equilibrium, and what it pays the leader.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    /// The action of each follower.
    pub response: Vec<usize>,
    pub payoff: Germ,
}

/// The equilibria at one strategy.
pub(crate) struct Census {
    pub count: UBig,
    /// From the worst for the leader up.
    pub lowest: Vec<Outcome>,
    pub best: Option<Outcome>,
}

/// A follower's actions in equilibrium, from the worst for the leader up, and the next with its
/// margin.
pub(crate) type Outlook = (Vec<usize>, Option<(usize, f64)>);

/// What the followers do about a strategy, decided exactly. A strategy's entries must lie in
/// [0, 1], and in a game of tables sum to 1.
pub(crate) trait View: Sync {
    fn polytope(&self) -> &Polytope<'_>;

    /// At least what the leader gets from any profile.
    fn top(&self) -> f64;

    /// The width of the range of the leader's payoffs, or 1 if it has none.
    fn leader_spread(&self) -> f64;

    /// More than the rounding error in a difference of two of the leader's payoffs at a point.
    fn leader_noise(&self) -> f64;

    /// The equilibrium that pays the leader least (`Less`) or most (`Greater`), if there is any.
    fn extreme(&self, at: &Approach, end: Ordering, halt: Halt) -> Result<Option<Outcome>, Halted>;

    /// For each follower, the actions that it takes in some equilibrium, and the next.
    fn outlooks(&self, at: &Approach, halt: Halt) -> Result<Vec<Outlook>, Halted>;

    /// Counts the equilibria, and lists at most `most` of them.
    fn census(&self, strategy: &[Rational], most: usize, halt: Halt) -> Result<Census, Halted>;
}

/// The view in which a game is quickest to evaluate. It must have passed [`Game::check_size`].
pub(crate) fn of<'a>(game: &'a Game, tolerance: &Rational) -> Box<dyn View + 'a> {
    if game.has_independent_followers() {
        Box::new(Types::new(game, tolerance))
    } else {
        Box::new(Listed::new(game, tolerance))
    }
}
