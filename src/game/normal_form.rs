//! Games given as a table of payoffs.

use super::{Constraint, constraint};
use crate::error::InputError;
use crate::number::Numbers;

/// A player of a normal-form game.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Player {
    /// The player's name.
    pub name: String,
    /// The name of each action.
    pub actions: Vec<String>,
}

impl Player {
    /// A player with named actions.
    pub fn new(name: impl Into<String>, actions: Vec<String>) -> Self {
        Self { name: name.into(), actions }
    }

    /// The player at `index`, with it and its actions named by their indices.
    pub fn numbered(index: usize, actions: usize) -> Self {
        Self::new(format!("player {index}"), (0..actions).map(|a| format!("action {a}")).collect())
    }
}

/// A payoff for every player under every choice of actions.
#[derive(Clone, Debug, PartialEq)]
pub struct NormalForm {
    title: Option<String>,
    players: Vec<Player>,
    leader: usize,
    payoffs: Numbers,
    constraints: Vec<Constraint>,
}

impl NormalForm {
    /// A game led by its last player. `payoffs` is `payoffs[player][a0][a1]…` laid flat, so that
    /// the last player's action varies fastest.
    pub fn new(players: Vec<Player>, payoffs: Numbers) -> Result<Self, InputError> {
        if players.len() < 2 {
            let message = format!("a game needs at least 2 players, found {}", players.len());
            return Err(InputError::game("/payoffs", message));
        }
        if let Some(index) = players.iter().position(|player| player.actions.is_empty()) {
            let place = format!("/players/{index}/actions");
            return Err(InputError::game(place, "a player needs at least one action"));
        }
        let expected = (players.iter())
            .fold(players.len(), |count, player| count.saturating_mul(player.actions.len()));
        if payoffs.len() != expected {
            let message = format!("expected {expected} payoffs, found {}", payoffs.len());
            return Err(InputError::game("/payoffs", message));
        }
        let leader = players.len() - 1;
        Ok(Self { title: None, players, leader, payoffs, constraints: Vec::new() })
    }

    /// Like [`Self::new`], from the number of actions of each player.
    pub fn from_shape(shape: &[usize], payoffs: Numbers) -> Result<Self, InputError> {
        if shape.iter().any(|&actions| actions > payoffs.len()) {
            let message = format!("{} payoffs are too few for the shape {shape:?}", payoffs.len());
            return Err(InputError::game("/payoffs", message));
        }
        let players = shape.iter().enumerate().map(|(i, &actions)| Player::numbered(i, actions));
        Self::new(players.collect(), payoffs)
    }

    /// Sets the title.
    pub fn with_title(mut self, title: impl Into<String>) -> Self {
        self.title = Some(title.into());
        self
    }

    /// Makes another player the leader. Constraints are on the leader, so set them afterwards.
    pub fn with_leader(mut self, leader: usize) -> Result<Self, InputError> {
        let fault = |message: String| Err(InputError::new("invalid_leader", message).at("/leader"));
        if leader >= self.players.len() {
            let last = self.players.len() - 1;
            return fault(format!("there is no player {leader}: the indices are 0 to {last}"));
        }
        if leader != self.leader && !self.constraints.is_empty() {
            return fault(format!("the game's constraints are on player {}", self.leader));
        }
        self.leader = leader;
        Ok(self)
    }

    /// Restricts the leader's strategy.
    pub fn with_constraints(mut self, constraints: Vec<Constraint>) -> Result<Self, InputError> {
        constraint::validate(&constraints, self.players[self.leader].actions.len())?;
        self.constraints = constraints;
        Ok(self)
    }

    /// The title, if any.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// All players, the leader included.
    pub fn players(&self) -> &[Player] {
        &self.players
    }

    /// The players other than the leader, in order.
    pub fn followers(&self) -> impl Iterator<Item = &Player> {
        self.players[..self.leader].iter().chain(&self.players[self.leader + 1..])
    }

    /// The leader's index.
    pub fn leader(&self) -> usize {
        self.leader
    }

    /// The number of actions of each player.
    pub fn shape(&self) -> Vec<usize> {
        self.players.iter().map(|player| player.actions.len()).collect()
    }

    /// The payoffs, laid out as for [`Self::new`].
    pub fn payoffs(&self) -> &Numbers {
        &self.payoffs
    }

    /// The side constraints on the leader.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }
}
