//! What a job shows of its game.

use serde::Serialize;
use utoipa::ToSchema;

use crate::{Game, Interaction};

/// A game without its payoffs.
#[derive(Serialize, ToSchema)]
pub(super) struct GameSummary {
    #[serde(flatten)]
    kind: Kind,
    title: Option<String>,
    /// The number of players, the leader included.
    players: usize,
    /// The leader's index. A defender comes after the attackers.
    leader: usize,
    /// The number of side constraints.
    constraints: usize,
}

#[derive(Serialize, ToSchema)]
#[serde(tag = "type", rename_all = "snake_case")]
#[schema(as = GameSize)]
enum Kind {
    NormalForm {
        /// The number of actions of each player.
        shape: Vec<usize>,
    },
    Security {
        targets: usize,
        attackers: usize,
        resources: usize,
        interaction: Interaction,
    },
}

impl From<&Game> for GameSummary {
    fn from(game: &Game) -> Self {
        let kind = match game {
            Game::NormalForm(game) => Kind::NormalForm { shape: game.shape() },
            Game::Security(game) => Kind::Security {
                targets: game.targets().len(),
                attackers: game.attackers().len(),
                resources: game.resources(),
                interaction: game.interaction(),
            },
        };
        Self {
            kind,
            title: game.title().map(str::to_owned),
            players: game.follower_actions().len() + 1,
            leader: game.leader(),
            constraints: game.constraints().len(),
        }
    }
}
