//! A job's strategy as a sheet.

use axum::response::Response;
use serde::Deserialize;

use super::analysis::{ended, no_strategy};
use super::extract::{Parameters, Target};
use super::files::{Loaded, download};
use super::schemas::JobId;
use super::{Problem, State};
use crate::formats;

/// The part of a result that the sheet holds.
#[derive(Deserialize)]
struct Outcome {
    strategy: Option<Vec<f64>>,
}

/// Get the coverage as CSV
///
/// A row for each target with its coverage, and its position if it has one. In other games, a row
/// for each of the leader's actions with its probability.
#[utoipa::path(
    get,
    path = "/v1/jobs/{id}/coverage",
    tag = "files",
    params(JobId),
    responses(
        (status = 200, description = "The sheet.", body = String, content_type = "text/csv"),
        (status = 409, description = "The job has not ended, or has no strategy."),
    ),
)]
pub(super) async fn coverage(
    service: State,
    target: Target,
    parameters: Parameters,
) -> Result<Response, Problem> {
    parameters.finish()?;
    let (head, result, share) = ended(&service, &target).await?;
    let size = result.get().len();
    let written =
        service.with_game(&target.owner, head, size, "writing the sheet", move |loaded| {
            let (Loaded { game, turn, reply, .. }, _share) = (loaded, share);
            let Outcome { strategy } =
                serde_json::from_str(result.get()).map_err(Problem::internal)?;
            let strategy = strategy.ok_or_else(no_strategy)?;
            reply.fill(&turn.effort, |out| formats::write_coverage_csv(game, &strategy, out))
        });
    Ok(download(target.id, "coverage.csv", "text/csv; charset=utf-8", written.await?))
}
