//! Reading, cancelling and deleting a job.

use std::time::Duration;

use axum::http::StatusCode;
use axum::response::Response;
use tokio::time::{Instant, timeout_at};

use super::extract::{Parameters, Target};
use super::memory::MAX_UNCHARGED;
use super::schemas::{JobId, Wait};
use super::{Problem, Service, State};
use crate::store::{Job, Status, Watch};
use crate::worker;

/// How often a waiting request looks at its job, in case a hint was lost.
pub(super) const POLL: Duration = Duration::from_secs(1);

/// How long a cancel waits for the worker.
pub(super) const CANCEL_WAIT: Duration = Duration::from_secs(3);

impl Service {
    /// Keeps `job` fresh until it ends, `wait` has passed, or the process stops.
    pub(super) async fn await_end(
        &self,
        target: &Target,
        watch: &mut Watch,
        job: &mut Job,
        wait: Duration,
    ) -> Result<(), Problem> {
        let deadline = Instant::now() + wait;
        let left = || deadline.saturating_duration_since(Instant::now());
        let waits =
            |status: Status| !(status.is_final() || self.stop.is_cancelled() || left().is_zero());
        while waits(job.head.status) {
            // A large strategy is neither held nor read again until the wait is over.
            let large =
                job.progress.strategy.take_if(|raw| raw.get().len() > MAX_UNCHARGED).is_some();
            loop {
                self.stop.run_until_cancelled(watch.wait(left().min(POLL))).await;
                if !large || !waits(self.outline(target).await?.head.status) {
                    break;
                }
            }
            if !watch.conclude(job) {
                *job = self.job(target).await?;
            }
        }
        Ok(())
    }

    async fn job_within(&self, target: &Target, wait: Duration) -> Result<Job, Problem> {
        let mut watch = self.store.watch(target.id);
        let mut job = self.job(target).await?;
        self.await_end(target, &mut watch, &mut job, wait).await?;
        Ok(job)
    }
}

/// Get a job
#[utoipa::path(
    get,
    path = "/v1/jobs/{id}",
    tag = "jobs",
    params(JobId, Wait),
    responses((status = 200, description = "The job, ended or not.", body = Job)),
)]
pub(super) async fn get(
    service: State,
    target: Target,
    mut parameters: Parameters,
) -> Result<Response, Problem> {
    let wait = parameters.take_wait()?;
    parameters.finish()?;
    let job = service.job_within(&target, wait).await?;
    service.memory.reply_with(&job)
}

/// Cancel a job
///
/// The job keeps its best strategy and its bounds. One that has ended already stays as it is.
#[utoipa::path(
    post,
    path = "/v1/jobs/{id}/cancel",
    tag = "jobs",
    params(JobId),
    responses(
        (status = 200, description = "The job has ended.", body = Job),
        (status = 202, description = "The job will end, but its worker has not answered yet.",
            body = Job),
    ),
)]
pub(super) async fn cancel(
    service: State,
    target: Target,
    parameters: Parameters,
) -> Result<(StatusCode, Response), Problem> {
    parameters.finish()?;
    let deadline = Instant::now() + CANCEL_WAIT;
    if service.store.request_cancel(&target.owner.0, target.id).await? {
        // If this takes too long, the upkeep of some process ends the job.
        let ending = worker::end_abandoned(&service.store, Some(std::slice::from_ref(&target.id)));
        timeout_at(deadline, ending).await.unwrap_or(Ok(()))?;
    }
    let left = deadline.saturating_duration_since(Instant::now());
    let job = service.job_within(&target, left).await?;
    let status = if job.head.status.is_final() { StatusCode::OK } else { StatusCode::ACCEPTED };
    // The cancel is stored even if this is refused, and repeating it does no harm.
    Ok((status, service.memory.reply_with(&job)?))
}

/// Delete a job
///
/// Stops it, and removes its game, result, history and certificate.
#[utoipa::path(
    delete,
    path = "/v1/jobs/{id}",
    tag = "jobs",
    params(JobId),
    responses((status = 204, description = "The job is gone.")),
)]
pub(super) async fn delete(
    service: State,
    target: Target,
    parameters: Parameters,
) -> Result<StatusCode, Problem> {
    parameters.finish()?;
    let deleted = service.store.delete(&target.owner.0, target.id).await?;
    deleted.then_some(StatusCode::NO_CONTENT).ok_or_else(Problem::no_job)
}
