//! Descriptions, for the OpenAPI document, of what may stand around a game.

#![expect(dead_code, reason = "these types are described and never built")]

use serde_json::Value;
use utoipa::{IntoParams, ToSchema};
use uuid::Uuid;

use super::schemas::{GameDocument, Labels};
use crate::Options;

#[derive(IntoParams)]
#[into_params(parameter_in = Path)]
pub(super) struct BatchId {
    /// The id of the batch.
    id: Uuid,
}

/// A game with its options and labels, a game alone, or a revision of an earlier job.
#[derive(ToSchema)]
#[serde(untagged)]
pub(super) enum Submission {
    Envelope(Box<Envelope>),
    Bare(GameDocument),
    Revision(Box<Revision>),
}

#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Envelope {
    game: GameDocument,
    options: Option<Options>,
    labels: Option<Labels>,
    webhook: Option<Webhook>,
}

/// The game of an earlier job, with changes. It has that job's options unless others are given, and
/// starts from its strategy where that is still allowed.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Revision {
    /// The id of the earlier job.
    from: Uuid,
    /// A JSON Patch (RFC 6902) on that job's game, as `/game` gives it.
    patch: Option<Vec<PatchOperation>>,
    options: Option<Options>,
    labels: Option<Labels>,
    webhook: Option<Webhook>,
}

/// One change to a game.
#[derive(ToSchema)]
struct PatchOperation {
    #[schema(pattern = "^(add|remove|replace|move|copy|test)$")]
    op: String,
    /// A JSON pointer, in which a name may stand for an index: `/targets/main gate/uncovered`.
    path: String,
    /// For `move` and `copy`.
    #[schema(nullable = false)]
    from: Option<String>,
    /// For `add`, `replace` and `test`.
    #[schema(required = false)]
    value: Value,
}

/// Where to POST `{"type", "timestamp", "data"}` at the end, signed as the Standard Webhooks
/// specification says.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
struct Webhook {
    /// Its host must be among the server's `--webhook-hosts`.
    url: String,
    /// `whsec_` and then the key in base64. It is never given back.
    secret: String,
}

/// Jobs to store together.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct BatchRequest {
    #[schema(min_items = 1)]
    jobs: Vec<Submission>,
    /// For each job that does not set them itself.
    options: Option<Options>,
    /// For the batch, and for each job beside its own.
    labels: Option<Labels>,
    /// Called once, when every job has ended.
    webhook: Option<Webhook>,
}
