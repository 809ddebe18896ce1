//! Exact numbers, the kinds of game, the leader's polytope and the equilibria at a strategy.

mod constraint;
mod error;
pub(crate) mod evaluation;
mod judge;
mod normal_form;
pub(crate) mod number;
mod numbers;
mod polytope;
mod profiles;
mod sample;
mod security;
mod view;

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

pub(crate) use judge::{Approach, Germ, Judge, Outcome};
pub(crate) use polytope::{Point, Polytope, sum};
pub(crate) use profiles::{Deviation, Profiles};
pub(crate) use view::{Candidate, Scan, Shares, View};

const MAX_ATTACKERS: usize = 32;
const MAX_TARGETS: usize = 100_000;
const MAX_PROFILES: usize = 4_000_000;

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

    /// Refuses a security game whose attackers have too many profiles to visit. A normal-form
    /// game lists its profiles, so its size was paid for by whoever built it.
    pub(crate) fn check_size(&self) -> Result<(), InputError> {
        let Self::Security(game) = self else { return Ok(()) };
        let (attackers, targets) = (game.attackers().len(), game.targets().len());
        let profiles = self.follower_actions().into_iter().fold(1, usize::saturating_mul);
        if attackers <= MAX_ATTACKERS && targets <= MAX_TARGETS && profiles <= MAX_PROFILES {
            return Ok(());
        }
        let message = format!(
            "{attackers} attackers and {targets} targets are too many: the limits are \
             {MAX_ATTACKERS} attackers, {MAX_TARGETS} targets, and {MAX_PROFILES} joint choices \
             of the attackers (targets to the power of attackers)"
        );
        let place = if targets > MAX_TARGETS { "/targets" } else { "/attackers" };
        Err(InputError::new("game_too_large", message).at(place))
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
