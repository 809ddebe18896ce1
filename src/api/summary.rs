//! What a job shows of its game.

use serde::Serialize;
use utoipa::ToSchema;

use crate::formats::Reading;
use crate::game::Fleet;
use crate::{Game, Interaction};

/// A game without its payoffs.
#[derive(Serialize, ToSchema)]
pub(super) struct GameSummary {
    #[serde(flatten)]
    kind: Kind,
    title: Option<String>,
    /// The number of players, the leader included.
    players: usize,
    /// The leader's index. It comes after attackers or types.
    leader: usize,
    /// The number of side constraints.
    constraints: usize,
    /// How the file was understood. A job from an earlier release has none.
    #[schema(required = false)]
    reading: Reading,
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
        /// With kinds of resource, the units of all kinds.
        resources: usize,
        /// With kinds of resource, how many schedules they have in all; otherwise left out.
        #[serde(skip_serializing_if = "Option::is_none")]
        schedules: Option<usize>,
        interaction: Interaction,
        /// True if some payoff is an interval, and otherwise left out.
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        intervals: bool,
    },
    Bayesian {
        /// The number of the leader's actions.
        actions: usize,
        types: usize,
        /// The number of actions of all types together.
        choices: usize,
    },
}

impl GameSummary {
    pub(super) fn new(game: &Game, reading: Reading) -> Self {
        let kind = match game {
            Game::NormalForm(game) => Kind::NormalForm { shape: game.shape() },
            Game::Security(game) => Kind::Security {
                targets: game.targets().len(),
                attackers: game.attackers().len(),
                resources: game.fleet().map_or(game.resources(), Fleet::units),
                schedules: game.fleet().map(|fleet| fleet.tours.len()),
                interaction: game.interaction(),
                intervals: game.has_intervals(),
            },
            Game::Bayesian(game) => Kind::Bayesian {
                actions: game.actions().len(),
                types: game.types().len(),
                choices: game.types().iter().map(|kind| kind.actions.len()).sum(),
            },
        };
        Self {
            kind,
            title: game.title().map(str::to_owned),
            players: game.follower_actions().len() + 1,
            leader: game.leader(),
            constraints: game.constraints().len(),
            reading,
        }
    }
}
