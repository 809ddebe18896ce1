//! Like [`schemas`](super::schemas), for kinds of resource.

#![expect(dead_code, reason = "these types are described and never built")]

use utoipa::ToSchema;

use crate::Exact;

/// The most that the coverage may sum to, or a list of kinds of resource.
#[derive(ToSchema)]
#[serde(untagged)]
pub(super) enum Resources {
    Count(u64),
    Kinds(Vec<ResourceKind>),
}

/// Units that each take one schedule, or stay idle. Give at most one of `schedules`, `targets` and
/// `routes`. With none, a unit covers any one target.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct ResourceKind {
    name: Option<String>,
    /// How many units there are; 1 unless given.
    count: Option<u64>,
    schedules: Option<Vec<Schedule>>,
    /// Each of these targets alone is a schedule.
    targets: Option<Vec<String>>,
    routes: Option<Routes>,
}

/// Targets that one unit covers together: just their names, or with a name and a cost.
#[derive(ToSchema)]
#[serde(untagged)]
enum Schedule {
    Named(NamedSchedule),
    Bare(Vec<String>),
}

#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
struct NamedSchedule {
    name: Option<String>,
    targets: Vec<String>,
    /// What it takes off the defender's payoff; 0 unless given.
    cost: Option<Exact>,
}

/// A set of targets is a schedule if the shortest round trip through them, with `dwell` for each, is
/// at most `length`.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
struct Routes {
    base: Base,
    length: Exact,
    /// 0 unless given.
    dwell: Option<Exact>,
    /// The cost of each unit of travel; 0 unless given.
    cost: Option<Exact>,
}

/// The place where a trip starts and ends, or several of which a unit picks one.
#[derive(ToSchema)]
#[serde(untagged)]
enum Base {
    One(String),
    Several(Vec<String>),
}

/// A way between two places, in both directions. They need not be targets.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Edge {
    from: String,
    to: String,
    length: Exact,
}

/// A deployment with one of its two probabilities, or both.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct StatedDeployment {
    probability: Option<Exact>,
    exact_probability: Option<String>,
    /// One for each unit that is not idle.
    assignments: Vec<StatedAssignment>,
}

/// A unit's schedule, by its name or its targets. `unit`, `cost` and `path` are not read.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
struct StatedAssignment {
    resource: String,
    schedule: Option<String>,
    targets: Option<Vec<String>>,
    unit: Option<u64>,
    cost: Option<f64>,
    path: Option<Vec<String>>,
}
