//! What a plan rests on: the actions that each follower might take, and how close the next one is.

use serde::{Deserialize, Serialize};

use super::{Approach, Outlook, View};
use crate::game::Game;
use crate::halt::{Halt, Halted};
use crate::number::Rational;

const MAX_LISTED: usize = 100;

/// What one attacker or type might do against a strategy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Prospect {
    /// The targets or actions that it takes in some equilibrium: at most 100, from the worst for
    /// the leader up. Abstaining is the action after the last target.
    pub actions: Vec<usize>,
    /// Their names.
    pub names: Vec<String>,
    /// How many there are in all.
    pub count: usize,
    /// The other action that is closest to being one of them; null if there is none.
    pub next: Option<usize>,
    /// Its name.
    pub next_name: Option<String>,
    /// How much more `follower_tolerance` would make it one, in the followers' own payoffs.
    pub margin: Option<f64>,
}

/// The prospect of each attacker or type; none in a normal-form game. The actions are exact, and the
/// margins are floats.
#[cfg(feature = "server")]
pub(crate) fn prospects(
    game: &Game,
    strategy: &[Rational],
    tolerance: &Rational,
    halt: Halt,
) -> Result<Option<Vec<Prospect>>, Halted> {
    prospects_in(&*super::of(game, tolerance), game, strategy, halt)
}

/// The same, from a view of the game that is at hand.
pub(crate) fn prospects_in(
    view: &dyn View,
    game: &Game,
    strategy: &[Rational],
    halt: Halt,
) -> Result<Option<Vec<Prospect>>, Halted> {
    if let Game::NormalForm(_) = game {
        return Ok(None);
    }
    let outlooks = view.outlooks(&Approach::at(strategy.to_vec()), halt)?;
    let describe = |(follower, (mut actions, next)): (usize, Outlook)| {
        let (count, name) = (actions.len(), |action| game.action_name(follower, action).to_owned());
        actions.truncate(MAX_LISTED);
        Prospect {
            names: actions.iter().copied().map(name).collect(),
            actions,
            count,
            next: next.map(|(action, _)| action),
            next_name: next.map(|(action, _)| name(action)),
            margin: next.map(|(_, margin)| margin.max(0.0)),
        }
    };
    Ok(Some(outlooks.into_iter().enumerate().map(describe).collect()))
}
