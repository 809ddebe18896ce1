//! The result of a solve.

use serde::{Deserialize, Serialize};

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

/// Something that the user of a result should know.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Warning {
    /// A stable name, such as `knife_edge`.
    pub code: String,
    /// The same for a person.
    pub message: String,
}

impl Warning {
    pub(crate) fn new(code: &str, message: impl Into<String>) -> Self {
        Self { code: code.to_owned(), message: message.into() }
    }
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
