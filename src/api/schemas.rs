//! Descriptions, for the OpenAPI document, of input that `formats` reads by hand.

#![expect(dead_code, reason = "these types are described and never built")]

use std::collections::HashMap;

use serde_json::{Value, json};
use utoipa::{IntoParams, ToSchema};
use uuid::Uuid;

use crate::{Exact, Interaction, Options};

#[derive(IntoParams)]
#[into_params(parameter_in = Path)]
pub(super) struct JobId {
    /// The id of the job.
    id: Uuid,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Wait {
    /// Hold the reply until the job ends, for at most this many seconds, and at most an hour.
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

/// A game with its options and labels, or a game alone.
#[derive(ToSchema)]
#[serde(untagged)]
pub(super) enum Submission {
    Envelope(Box<Envelope>),
    Bare(GameDocument),
}

#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Envelope {
    game: GameDocument,
    options: Option<Options>,
    labels: Option<Labels>,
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
    /// The most that the coverage may sum to.
    resources: u64,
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
}

/// An attacker, with its own payoffs at each target.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
struct Attacker {
    name: Option<String>,
    covered: PerEntry,
    uncovered: PerEntry,
    /// Its payoff from not attacking, if it may do that.
    abstain: Option<Exact>,
    /// The factor on the defender's payoff from this attacker; 1 unless given.
    weight: Option<Exact>,
    /// Replaces the targets' `covered` against this attacker.
    defender_covered: Option<PerEntry>,
    /// Replaces the targets' `uncovered` against this attacker.
    defender_uncovered: Option<PerEntry>,
}

pub(super) const NFG_EXAMPLE: &str =
    "NFG 1 R \"Inspection\" { \"Driver\" \"Warden\" } { 2 2 }\n0 1 -4 2 0 3 2 -1\n";

pub(super) fn normal_form_example() -> Value {
    json!({
        "game": {
            "title": "Two carriers and a port",
            "players": [
                {"name": "North", "actions": ["early", "late"]},
                {"name": "South", "actions": ["early", "late"]},
                {"name": "Port", "actions": ["day shift", "night shift"]},
            ],
            "payoffs": [
                [[[4, 0], [1, 1]], [[2, 2], [2, 3]]],
                [[[4, 0], [2, 2]], [[1, 1], [2, 3]]],
                [[[9, 3], [2, 2]], [[2, 2], [4, 6]]],
            ],
        },
        "options": {"concept": "pessimistic", "certificate": true},
        "labels": {"source": "docs"},
    })
}

pub(super) fn security_example() -> Value {
    json!({
        "game": {
            "type": "security",
            "resources": 1,
            "targets": [
                {"name": "quay", "covered": 2, "uncovered": -8},
                {"name": "warehouse", "covered": 1, "uncovered": -4},
            ],
            "attackers": [{"name": "thief", "covered": [-3, -2], "uncovered": [7, 4]}],
        },
    })
}
