//! `GET /v1/jobs`.

use axum::Extension;
use axum::response::Response;
use serde::Serialize;
use utoipa::ToSchema;
use uuid::Uuid;

use super::caller::Owner;
use super::extract::Parameters;
use super::{Problem, State};
use crate::store::{Filter, JobSummary, Status};

const DEFAULT_LIMIT: usize = 50;
const MAX_LIMIT: usize = 1000;
const MAX_TERMS: usize = 8;

/// A page of jobs, newest first.
#[derive(Serialize, ToSchema)]
pub(super) struct JobList {
    jobs: Vec<JobSummary>,
    /// Pass this as `cursor` for the next page. Null on the last.
    #[schema(value_type = Option<String>)]
    next_cursor: Option<Uuid>,
}

/// List jobs
#[utoipa::path(
    get,
    path = "/v1/jobs",
    tag = "jobs",
    params(
        ("status" = Option<Status>, Query, description = "Only jobs with this status."),
        ("label" = Option<Vec<String>>, Query, max_items = 8,
            description = "Only jobs with all these labels: `key`, `key=value` or `key:value`."),
        ("limit" = Option<u32>, Query, minimum = 1, maximum = 1000,
            description = "The most jobs on the page; 50 unless given."),
        ("cursor" = Option<String>, Query, description = "The `next_cursor` of the page before."),
    ),
    responses((status = 200, description = "The caller's jobs.", body = JobList)),
)]
pub(super) async fn list(
    service: State,
    Extension(owner): Extension<Owner>,
    mut parameters: Parameters,
) -> Result<Response, Problem> {
    let statuses = "queued, running, completed, cancelled or failed";
    let status = parameters
        .take_with("status", statuses, |text| serde_json::from_value(text.into()).ok())?;
    let in_range = |text: &str| text.parse().ok().filter(|limit| (1..=MAX_LIMIT).contains(limit));
    let limit = parameters.take_with("limit", "from 1 to 1000", in_range)?.unwrap_or(DEFAULT_LIMIT);
    let before = parameters.take("cursor", "the next_cursor of an earlier page")?;
    let terms = parameters.take_all("label");
    parameters.finish()?;
    if terms.len() > MAX_TERMS {
        return Err(Problem::parameter("label", format_args!("is given over {MAX_TERMS} times")));
    }
    // One more than the page shows whether another follows.
    let filter = Filter { status, terms, before, limit: limit + 1 };
    let mut jobs = service.store.list(&owner.0, &filter).await?;
    let next_cursor = (jobs.len() > limit).then(|| jobs[limit - 1].head.id);
    jobs.truncate(limit);
    service.memory.reply_with(&JobList { jobs, next_cursor })
}
