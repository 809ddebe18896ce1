//! The kinds of game, as users state them.

mod bayesian;
mod constraint;
mod fleet;
mod map;
mod normal_form;
mod potential;
mod resources;
mod routes;
mod security;
mod size;

pub use bayesian::{Bayesian, FollowerType};
pub use constraint::Constraint;
pub(crate) use fleet::{Fleet, Paths, Tour};
pub use normal_form::{NormalForm, Player};
pub use resources::{Duties, Edge, Resource, Routes, Schedule};
pub use security::{Attacker, Interaction, Security, Target};
pub(crate) use size::MAX_ATTACKERS;

use crate::error::InputError;
use crate::number::{self, Rational};

/// Payoffs are multiplied by weights and resources, and the products must stay finite doubles.
const MAX_MAGNITUDE: f64 = 1e100;

/// A game of any kind.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Game {
    /// A table of payoffs.
    NormalForm(NormalForm),
    /// Targets, resources and attackers.
    Security(Security),
    /// Types of follower, each with tables of its own.
    Bayesian(Bayesian),
}

impl Game {
    /// The game's title, if it has one.
    pub fn title(&self) -> Option<&str> {
        match self {
            Self::NormalForm(game) => game.title(),
            Self::Security(game) => game.title(),
            Self::Bayesian(game) => game.title(),
        }
    }

    /// The side constraints on the leader.
    pub fn constraints(&self) -> &[Constraint] {
        match self {
            Self::NormalForm(game) => game.constraints(),
            Self::Security(game) => game.constraints(),
            Self::Bayesian(game) => game.constraints(),
        }
    }

    /// The leader's index among the players. It comes after attackers or types.
    pub fn leader(&self) -> usize {
        match self {
            Self::NormalForm(game) => game.leader(),
            Self::Security(game) => game.attackers().len(),
            Self::Bayesian(game) => game.types().len(),
        }
    }

    /// The leader's name.
    pub fn leader_name(&self) -> &str {
        match self {
            Self::NormalForm(game) => &game.players()[game.leader()].name,
            Self::Security(_) => "Defender",
            Self::Bayesian(_) => "Leader",
        }
    }

    /// What the entries of a strategy stand for: the leader's actions, or the targets.
    pub fn strategy_names(&self) -> Vec<String> {
        match self {
            Self::NormalForm(game) => game.players()[game.leader()].actions.clone(),
            Self::Security(game) => game.targets().iter().map(|t| t.name.clone()).collect(),
            Self::Bayesian(game) => game.actions().to_vec(),
        }
    }

    /// The followers' names, in player order.
    pub fn follower_names(&self) -> Vec<String> {
        match self {
            Self::NormalForm(game) => game.followers().map(|p| p.name.clone()).collect(),
            Self::Security(game) => game.attackers().iter().map(|a| a.name.clone()).collect(),
            Self::Bayesian(game) => game.types().iter().map(|kind| kind.name.clone()).collect(),
        }
    }

    /// How many actions each follower has, in player order.
    pub fn follower_actions(&self) -> Vec<usize> {
        match self {
            Self::NormalForm(game) => game.followers().map(|p| p.actions.len()).collect(),
            Self::Bayesian(game) => game.types().iter().map(|kind| kind.actions.len()).collect(),
            Self::Security(game) => {
                let targets = game.targets().len();
                let count = |attacker: &Attacker| targets + usize::from(attacker.abstain.is_some());
                game.attackers().iter().map(count).collect()
            }
        }
    }

    /// Whether each follower can be treated by itself. Those in one table never are.
    pub(crate) fn has_independent_followers(&self) -> bool {
        match self {
            Self::NormalForm(_) => false,
            Self::Security(game) => {
                game.interaction() == Interaction::Independent || game.attackers().len() == 1
            }
            Self::Bayesian(_) => true,
        }
    }

    /// The kinds of resource and their tours, in a security game that has them.
    pub(crate) fn fleet(&self) -> Option<&Fleet> {
        if let Self::Security(game) = self { game.fleet() } else { None }
    }

    pub(crate) fn has_intervals(&self) -> bool {
        matches!(self, Self::Security(game) if game.has_intervals())
    }

    /// The name of one action of a follower.
    pub(crate) fn action_name(&self, follower: usize, action: usize) -> &str {
        match self {
            Self::NormalForm(game) => {
                &game.players()[follower + usize::from(follower >= game.leader())].actions[action]
            }
            Self::Security(game) => game.targets().get(action).map_or("abstain", |t| &t.name),
            Self::Bayesian(game) => &game.types()[follower].actions[action],
        }
    }

    /// The names of the actions in a response, which has one action for each follower.
    pub(crate) fn response_names(&self, response: &[usize]) -> Vec<String> {
        let name =
            |(follower, &action): (usize, &usize)| self.action_name(follower, action).to_owned();
        response.iter().enumerate().map(name).collect()
    }
}

impl From<NormalForm> for Game {
    fn from(game: NormalForm) -> Self {
        Self::NormalForm(game)
    }
}

impl From<Security> for Game {
    fn from(game: Security) -> Self {
        Self::Security(game)
    }
}

impl From<Bayesian> for Game {
    fn from(game: Bayesian) -> Self {
        Self::Bayesian(game)
    }
}

/// Checks a number of a game with weights, given its nearest double.
fn validate_size(value: f64, place: impl FnOnce() -> String) -> Result<(), InputError> {
    if value.abs() <= MAX_MAGNITUDE {
        return Ok(());
    }
    let message = "a number in a security game or a Bayesian game must be at most 1e100 in size";
    Err(InputError::new("invalid_number", message).at(place()))
}

fn validate_weight(weight: &Rational, place: impl FnOnce() -> String) -> Result<(), InputError> {
    if *weight < Rational::ZERO {
        return Err(InputError::game(place(), "a weight cannot be negative"));
    }
    validate_size(number::nearest(weight), place)
}
