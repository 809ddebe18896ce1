//! Descriptions, for the OpenAPI document, of input that `formats` reads by hand.

#![expect(dead_code, reason = "these types are described and never built")]

use std::collections::HashMap;

use serde_json::Value;
use utoipa::openapi::{ArrayBuilder, Ref, RefOr, Schema};
use utoipa::{IntoParams, PartialSchema, ToSchema};
use uuid::Uuid;

use super::patrol_schemas::{Edge, Resources};
use crate::{Exact, Interaction};

#[derive(IntoParams)]
#[into_params(parameter_in = Path)]
pub(super) struct JobId {
    /// The id of the job.
    id: Uuid,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Wait {
    /// Hold the reply until the job or batch ends, for at most this many seconds, and at most an hour.
    #[param(minimum = 0, example = 10)]
    wait: Option<f64>,
}

/// The bytes of a file.
#[derive(ToSchema)]
#[schema(value_type = String, format = Binary)]
pub(super) struct Binary(Vec<u8>);

/// One server-sent event.
#[derive(ToSchema)]
pub(super) struct JobEvent {
    #[schema(pattern = "^(progress|finished|deleted)$")]
    event: String,
    /// The job as JSON, or a problem if it was deleted.
    data: String,
}

/// The caller's own notes on a job, given back as they were sent.
#[derive(ToSchema)]
#[serde(untagged)]
pub(super) enum Labels {
    Object(HashMap<String, String>),
    List(Vec<String>),
}

#[derive(ToSchema)]
#[serde(untagged)]
#[schema(as = Game)]
pub(super) enum GameDocument {
    NormalForm(NormalFormGame),
    Security(SecurityGame),
    Bayesian(BayesianGame),
}

/// A table of payoffs. Everyone maximises.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct NormalFormGame {
    #[schema(pattern = "^normal_form$")]
    r#type: Option<String>,
    title: Option<String>,
    players: Option<Vec<Player>>,
    /// The last player unless given.
    leader: Option<Leader>,
    /// `payoffs[p][a0][a1]…` is the payoff of player `p`, with one axis for each player. A payoff
    /// is a number, or a string such as "1/3".
    #[schema(min_items = 2)]
    payoffs: Vec<Vec<Vec<Value>>>,
    constraints: Option<Vec<Constraint>>,
}

#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
struct Player {
    name: Option<String>,
    actions: Option<Vec<String>>,
}

/// A player, by index or by name.
#[derive(ToSchema)]
#[serde(untagged)]
enum Leader {
    Index(u32),
    Name(String),
}

/// `min ≤ coefficients · strategy ≤ max`, with one or both ends.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
struct Constraint {
    coefficients: PerEntry,
    min: Option<Exact>,
    max: Option<Exact>,
}

/// A number for each target or action of the leader: a list, or an object keyed by name.
#[derive(ToSchema)]
#[serde(untagged)]
pub(super) enum PerEntry {
    List(Vec<Exact>),
    ByName(HashMap<String, Exact>),
}

/// A defender who spreads resources over targets, against attackers who each pick one.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct SecurityGame {
    #[schema(pattern = "^security$")]
    r#type: String,
    title: Option<String>,
    resources: Resources,
    /// The map for kinds that have routes.
    edges: Option<Vec<Edge>>,
    interaction: Option<Interaction>,
    #[schema(min_items = 1)]
    targets: Vec<Target>,
    #[schema(min_items = 1)]
    attackers: Vec<Attacker>,
    constraints: Option<Vec<Constraint>>,
}

/// A target, with the defender's payoffs from an attack on it.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
struct Target {
    name: Option<String>,
    covered: Exact,
    uncovered: Exact,
    min_coverage: Option<Exact>,
    max_coverage: Option<Exact>,
    /// `[x, y]`, for pictures only.
    #[schema(min_items = 2, max_items = 2)]
    position: Option<Vec<f64>>,
}

/// An attacker, with its own payoffs at each target.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
struct Attacker {
    name: Option<String>,
    covered: AttackerPayoffs,
    uncovered: AttackerPayoffs,
    /// Its payoff from not attacking, if it may do that.
    abstain: Option<AttackerPayoff>,
    /// The factor on the defender's payoff from this attacker; 1 unless given.
    weight: Option<Exact>,
    /// Replaces the targets' `covered` against this attacker.
    defender_covered: Option<PerEntry>,
    /// Replaces the targets' `uncovered` against this attacker.
    defender_uncovered: Option<PerEntry>,
}

/// An attacker's payoff at each target: a list, or an object keyed by name.
#[derive(ToSchema)]
#[serde(untagged)]
enum AttackerPayoffs {
    List(Vec<AttackerPayoff>),
    ByName(HashMap<String, AttackerPayoff>),
}

/// A number, or `[low, high]` if it is known only to lie between the two.
#[derive(ToSchema)]
#[serde(untagged)]
enum AttackerPayoff {
    Known(Exact),
    Interval(Interval),
}

struct Interval;

impl PartialSchema for Interval {
    fn schema() -> RefOr<Schema> {
        let ends = ArrayBuilder::new().items(Ref::from_schema_name("Exact"));
        ends.min_items(Some(2))
            .max_items(Some(2))
            .description(Some("The low end and the high end."))
            .into()
    }
}

impl ToSchema for Interval {}

/// A leader who gets the weighted sum of its payoffs against several types of follower.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct BayesianGame {
    #[schema(pattern = "^bayesian$")]
    r#type: Option<String>,
    title: Option<String>,
    /// The names of the leader's actions.
    actions: Option<Vec<String>>,
    #[schema(min_items = 1)]
    types: Vec<FollowerType>,
    constraints: Option<Vec<Constraint>>,
}

/// A follower whose payoff does not depend on the others. Both tables have a row for each action of
/// the leader, and a column for each of its own.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
struct FollowerType {
    name: Option<String>,
    /// The factor on the leader's payoff from this type; 1 unless given. Weights are not rescaled.
    weight: Option<Exact>,
    /// The names of its actions.
    actions: Option<Vec<String>>,
    /// Its own payoffs.
    #[schema(min_items = 1)]
    payoffs: Vec<Vec<Exact>>,
    /// The leader's payoffs against it.
    #[schema(min_items = 1)]
    leader_payoffs: Vec<Vec<Exact>>,
}
