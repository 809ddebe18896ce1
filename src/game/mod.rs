//! Exact numbers, the kinds of game, the leader's polytope and the equilibria at a strategy.

mod constraint;
mod error;
mod evaluation;
mod normal_form;
pub(crate) mod number;
mod numbers;
mod sample;
mod security;

pub use constraint::Constraint;
pub use error::InputError;
pub use evaluation::{Equilibrium, Evaluation, evaluate};
pub use normal_form::{NormalForm, Player};
pub use number::{Exact, Rational};
pub use numbers::Numbers;
#[cfg(feature = "cli")]
pub(crate) use sample::MAX_SAMPLES;
pub use sample::{Samples, sample};
pub use security::{Attacker, Interaction, Security, Target};

/// A game of either kind.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Game {
    /// A table of payoffs.
    NormalForm(NormalForm),
    /// Targets, resources and attackers.
    Security(Security),
}

impl Game {
    /// The game's title, if it has one.
    pub fn title(&self) -> Option<&str> {
        match self {
            Self::NormalForm(game) => game.title(),
            Self::Security(game) => game.title(),
        }
    }

    /// The side constraints on the leader.
    pub fn constraints(&self) -> &[Constraint] {
        match self {
            Self::NormalForm(game) => game.constraints(),
            Self::Security(game) => game.constraints(),
        }
    }

    /// The leader's index among the players. A defender comes after the attackers.
    pub fn leader(&self) -> usize {
        match self {
            Self::NormalForm(game) => game.leader(),
            Self::Security(game) => game.attackers().len(),
        }
    }

    /// The leader's name.
    pub fn leader_name(&self) -> &str {
        match self {
            Self::NormalForm(game) => &game.players()[game.leader()].name,
            Self::Security(_) => "Defender",
        }
    }

    /// What the entries of a strategy stand for: the leader's actions, or the targets.
    pub fn strategy_names(&self) -> Vec<String> {
        match self {
            Self::NormalForm(game) => game.players()[game.leader()].actions.clone(),
            Self::Security(game) => game.targets().iter().map(|t| t.name.clone()).collect(),
        }
    }

    /// The followers' names, in player order.
    pub fn follower_names(&self) -> Vec<String> {
        match self {
            Self::NormalForm(game) => game.followers().map(|p| p.name.clone()).collect(),
            Self::Security(game) => game.attackers().iter().map(|a| a.name.clone()).collect(),
        }
    }

    /// How many actions each follower has, in player order.
    pub fn follower_actions(&self) -> Vec<usize> {
        match self {
            Self::NormalForm(game) => game.followers().map(|p| p.actions.len()).collect(),
            Self::Security(game) => {
                let targets = game.targets().len();
                let count = |attacker: &Attacker| targets + usize::from(attacker.abstain.is_some());
                game.attackers().iter().map(count).collect()
            }
        }
    }

    /// The names of the actions in a response, which has one action for each follower.
    pub(crate) fn response_names(&self, response: &[usize]) -> Vec<String> {
        match self {
            Self::NormalForm(game) => (game.followers().zip(response))
                .map(|(player, &action)| player.actions[action].clone())
                .collect(),
            Self::Security(game) => (response.iter())
                .map(|&action| game.targets().get(action).map_or("abstain", |t| &t.name).to_owned())
                .collect(),
        }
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
