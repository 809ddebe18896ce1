//! The result of a solve.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::error::Warning;
use crate::game::Game;
use crate::halt::Halt;
use crate::number;
use crate::view::deployment::Namer;
use crate::view::{Deployment, Lottery, Prospect};

/// Why a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Termination {
    /// The supremum is known.
    Optimal,
    /// No commitment leaves the followers a pure equilibrium.
    NoEquilibrium,
    /// The bounds are within `gap` of each other.
    GapReached,
    /// The time ran out.
    TimeLimit,
    /// The nodes ran out.
    NodeLimit,
    /// The search outgrew its memory.
    MemoryLimit,
    /// The caller stopped it.
    Cancelled,
    /// A method that cannot prove optimality has finished.
    Restricted,
}

/// What the upper bound rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Proof {
    /// Exact arithmetic and rigorous error bounds.
    Exact,
    /// The tolerances of HiGHS.
    Numerical,
}

/// The numbers of a result, as fractions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct ExactResult {
    /// The supremum.
    pub value: Option<String>,
    /// The strategy to play.
    pub strategy: Option<Vec<String>>,
    /// What that strategy earns.
    pub strategy_value: Option<String>,
    /// The point that ever better strategies approach.
    pub limit_strategy: Option<Vec<String>>,
    /// The expected cost of the deployments.
    pub cost: Option<String>,
}

/// The names that go with a result's indices.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Names {
    /// The leader.
    pub leader: String,
    /// The leader's actions, or the targets.
    pub strategy: Vec<String>,
    /// The followers, in player order.
    pub followers: Vec<String>,
    /// The action or target that each follower takes.
    pub response: Option<Vec<String>>,
}

/// What a solve cost.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Stats {
    /// Nodes searched.
    pub nodes: u64,
    /// Time spent reading the game; set by whoever read it.
    pub read_seconds: f64,
    /// Time spent solving.
    pub solve_seconds: f64,
}

/// What a solve found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Solution {
    /// Why the solve ended.
    pub termination: Termination,
    /// What the upper bound rests on.
    pub proof: Proof,
    /// The leader's index. A defender comes after the attackers.
    pub leader: usize,
    /// The supremum; null unless `termination` is `optimal`.
    pub value: Option<f64>,
    /// Whether some strategy earns `value`; null unless `termination` is `optimal`.
    pub attained: Option<bool>,
    /// At most the supremum.
    pub lower_bound: Option<f64>,
    /// At least the supremum.
    pub upper_bound: Option<f64>,
    /// The upper bound minus the lower bound.
    pub gap: Option<f64>,
    /// The strategy to play: a probability for each action, or a coverage for each target.
    pub strategy: Option<Vec<f64>>,
    /// What that strategy earns.
    pub strategy_value: Option<f64>,
    /// The equilibrium that the concept picks at `strategy`, followers in player order.
    pub response: Option<Vec<usize>>,
    /// For each attacker or type, what it might do against `strategy`, and its margin to the next
    /// choice. Null in a normal-form game, or if a stopped run had no time to work it out.
    pub prospects: Option<Vec<Prospect>>,
    /// With kinds of resource, the expected cost. It has been taken off every value and bound.
    pub cost: Option<f64>,
    /// With kinds of resource, the lottery that gives exactly `strategy` and `cost`, likeliest first.
    pub deployments: Option<Vec<Deployment>>,
    /// The point that ever better strategies approach; null if the supremum is attained.
    pub limit_strategy: Option<Vec<f64>>,
    /// The same numbers as fractions.
    pub exact: ExactResult,
    /// The names that go with the indices.
    pub names: Names,
    /// What to know before using the result.
    pub warnings: Vec<Warning>,
    /// What the solve cost.
    pub stats: Stats,
    /// The compressed proof, if it was asked for and kept.
    #[serde(skip)]
    pub certificate: Option<Vec<u8>>,
}

/// How long the routes of a stopped run may take to trace.
const PATHS_TIME: Duration = Duration::from_secs(1);

impl Names {
    /// A game's names, with no response yet.
    pub(crate) fn of(game: &Game) -> Self {
        let (strategy, followers) = (game.strategy_names(), game.follower_names());
        Self { leader: game.leader_name().to_owned(), strategy, followers, response: None }
    }
}

impl Solution {
    /// A result with no bounds, no strategy and no names.
    pub(crate) fn blank(termination: Termination, proof: Proof, leader: usize) -> Self {
        Self {
            termination,
            proof,
            leader,
            value: None,
            attained: None,
            lower_bound: None,
            upper_bound: None,
            gap: None,
            strategy: None,
            strategy_value: None,
            response: None,
            prospects: None,
            cost: None,
            deployments: None,
            limit_strategy: None,
            exact: ExactResult::default(),
            names: Names::default(),
            warnings: Vec::new(),
            stats: Stats::default(),
            certificate: None,
        }
    }

    /// Sets the strategy, and with kinds of resource its deployments and their cost.
    #[cfg(feature = "server")]
    pub(crate) fn set_plan(&mut self, game: &Game, plan: &crate::view::Approach) {
        self.exact.strategy = Some(plan.limit.iter().map(ToString::to_string).collect());
        self.strategy = Some(plan.limit.iter().map(number::nearest).collect());
        let warning = self.set_lottery(game, plan.lottery.as_ref(), &|| Err(crate::halt::Halted));
        self.warnings.extend(warning);
    }

    /// The paths of routes get some time, and then as long as `halt` allows. Warns if they are left out.
    pub(super) fn set_lottery(
        &mut self,
        game: &Game,
        lottery: Option<&Lottery>,
        halt: Halt,
    ) -> Option<Warning> {
        self.cost = lottery.map(|own| number::nearest(&own.cost.value));
        self.exact.cost = lottery.map(|own| own.cost.value.to_string());
        let (lottery, started) = (lottery?, Instant::now());
        let halt = || if started.elapsed() < PATHS_TIME { Ok(()) } else { halt() };
        let namer = Namer::new(game, &lottery.tours(), &halt).unwrap_or(Namer::plain(game));
        self.deployments = Some(namer.deployments(lottery));
        (!namer.has_paths()).then(|| {
            let message = "the routes are too long to trace in time or to list, so they have their \
                           targets in order but no path; draws have it";
            Warning::new("paths_omitted", message)
        })
    }
}
