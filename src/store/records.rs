//! What is kept about a job, in the shape in which the API shows it.

use chrono::{DateTime, Utc};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use sqlx::error::BoxDynError;
use sqlx::postgres::{PgTypeInfo, PgValueRef};
use sqlx::types::Json;
use sqlx::{Decode, FromRow, Postgres, Type};
use utoipa::ToSchema;
use utoipa::openapi::Ref;
use uuid::Uuid;

use crate::view::Saved;
use crate::{Options, Proof, Solution, Termination};

/// JSON that goes between Postgres and a client without being parsed.
pub(crate) type Raw = Json<Box<RawValue>>;

/// A column of JSON, or why it is not a `T`. Decoding never fails: a statement reads many jobs.
pub(crate) struct Parsed<T>(pub Result<T, String>);

impl<T> Parsed<T> {
    /// The value of a column that is neither null nor damaged.
    pub(crate) fn sound(column: &Option<Self>) -> Option<&T> {
        column.as_ref()?.0.as_ref().ok()
    }
}

/// A damaged value shows as null.
impl<T: Serialize> Serialize for Parsed<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.as_ref().ok().serialize(serializer)
    }
}

impl<T> Type<Postgres> for Parsed<T> {
    fn type_info() -> PgTypeInfo {
        Json::<T>::type_info()
    }

    fn compatible(found: &PgTypeInfo) -> bool {
        Json::<T>::compatible(found)
    }
}

impl<T: DeserializeOwned> Decode<'_, Postgres> for Parsed<T> {
    fn decode(value: PgValueRef<'_>) -> Result<Self, BoxDynError> {
        let raw = Raw::decode(value)?;
        Ok(Self(serde_json::from_str(raw.get()).map_err(|error| error.to_string())))
    }
}

pub(crate) fn raw_json(value: &impl Serialize) -> Box<RawValue> {
    serde_json::value::to_raw_value(value).expect("these types have only strings as keys")
}

/// Where a job stands. The last three are final, and reaching a limit is `completed`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, sqlx::Type)]
#[serde(rename_all = "snake_case")]
#[sqlx(type_name = "text", rename_all = "snake_case")]
pub(crate) enum Status {
    Queued,
    Running,
    Completed,
    Cancelled,
    Failed,
}

impl Status {
    pub(crate) fn is_final(self) -> bool {
        !matches!(self, Self::Queued | Self::Running)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Queued => "queued",
            Self::Running => "running",
            Self::Completed => "completed",
            Self::Cancelled => "cancelled",
            Self::Failed => "failed",
        }
    }
}

/// The bounds at one moment. They enclose the supremum; null means none yet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct Point {
    pub lower_bound: Option<f64>,
    pub upper_bound: Option<f64>,
    pub gap: Option<f64>,
    /// Nodes searched, over all attempts.
    pub nodes: u64,
    /// Time spent solving, over all attempts.
    pub elapsed_seconds: f64,
}

impl Point {
    /// What to show of a stored point: no bounds, if there is none or it is damaged.
    pub(super) fn shown(column: &Option<Parsed<Self>>) -> Self {
        Parsed::sound(column).copied().unwrap_or_default()
    }
}

/// The bounds and the best strategy so far.
#[derive(Default, Serialize, ToSchema)]
pub(crate) struct JobProgress {
    #[serde(flatten)]
    pub point: Point,
    #[schema(value_type = Option<Vec<f64>>)]
    pub strategy: Option<Raw>,
}

/// What an attempt leaves for the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Checkpoint {
    pub point: Point,
    pub strategy: Option<Saved>,
}

/// Why a job failed.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub(crate) struct Failure {
    /// A stable name, such as `too_many_attempts`.
    pub code: String,
    /// The cause, for a person.
    pub detail: String,
}

impl Failure {
    pub(crate) fn new(code: &str, detail: impl Into<String>) -> Self {
        Self { code: code.to_owned(), detail: detail.into() }
    }
}

/// A result without its strategies.
#[derive(Serialize, ToSchema)]
pub(crate) struct Brief {
    termination: Termination,
    proof: Proof,
    value: Option<f64>,
    attained: Option<bool>,
    lower_bound: Option<f64>,
    upper_bound: Option<f64>,
    gap: Option<f64>,
}

impl From<&Solution> for Brief {
    fn from(solution: &Solution) -> Self {
        let Solution { termination, proof, value, attained, lower_bound, upper_bound, gap, .. } =
            *solution;
        Self { termination, proof, value, attained, lower_bound, upper_bound, gap }
    }
}

/// Where a webhook stands: `waiting` for the end, `pending` until the receiver takes it, and then
/// `delivered`, or `failed` if the service has given up.
#[derive(Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum DeliveryStatus {
    Waiting,
    Pending,
    Delivered,
    Failed,
}

/// How the delivery of a webhook stands.
#[derive(Serialize, Deserialize, ToSchema)]
pub(crate) struct Delivery {
    url: String,
    status: DeliveryStatus,
    /// The calls that have been begun.
    attempts: i32,
    last_attempt_at: Option<DateTime<Utc>>,
    /// Null unless `status` is `pending`.
    next_attempt_at: Option<DateTime<Utc>>,
    /// Why the last call that ended was no delivery.
    last_error: Option<String>,
}

impl Delivery {
    pub(super) fn waiting(url: String) -> Self {
        let (last_attempt_at, next_attempt_at, last_error) = Default::default();
        let status = DeliveryStatus::Waiting;
        Self { url, status, attempts: 0, last_attempt_at, next_attempt_at, last_error }
    }
}

/// What a job and its entry in a list have in common.
#[derive(Serialize, FromRow, ToSchema)]
pub(crate) struct JobHead {
    pub id: Uuid,
    pub status: Status,
    #[schema(schema_with = labels_schema)]
    pub labels: Raw,
    /// With defaults filled in.
    #[schema(value_type = Options)]
    pub options: Raw,
    #[schema(schema_with = summary_schema)]
    pub game: Raw,
    pub created_at: DateTime<Utc>,
    /// When the first attempt began.
    pub started_at: Option<DateTime<Utc>>,
    pub finished_at: Option<DateTime<Utc>>,
    /// How often a worker has taken the job, not counting those that handed it back.
    pub attempts: i32,
    /// Null unless `status` is `failed`.
    #[schema(value_type = Option<Failure>)]
    pub error: Option<Raw>,
    /// The job that this one is a revision of, which may since have been deleted.
    #[sqlx(rename = "parent_id")]
    pub from: Option<Uuid>,
    /// The batch that it was submitted in.
    #[sqlx(rename = "batch_id")]
    pub batch: Option<Uuid>,
    #[schema(value_type = Option<Delivery>)]
    pub webhook: Option<Parsed<Delivery>>,
    #[serde(skip)]
    pub game_bytes: i64,
}

pub(super) fn labels_schema() -> Ref {
    Ref::from_schema_name("Labels")
}

fn summary_schema() -> Ref {
    Ref::from_schema_name("GameSummary")
}

/// A game that was submitted, and what has come of it.
#[derive(Serialize, ToSchema)]
pub(crate) struct Job {
    #[serde(flatten)]
    pub head: JobHead,
    pub progress: JobProgress,
    /// Null until the job ends, and also if it failed or was cancelled before it started.
    #[schema(value_type = Option<Solution>)]
    pub result: Option<Raw>,
}

impl From<JobHead> for Job {
    fn from(head: JobHead) -> Self {
        Self { head, progress: JobProgress::default(), result: None }
    }
}

/// A job without its strategies.
#[derive(Serialize, ToSchema)]
pub(crate) struct JobSummary {
    #[serde(flatten)]
    pub head: JobHead,
    pub progress: Point,
    #[schema(value_type = Option<Brief>)]
    pub result: Option<Raw>,
}
