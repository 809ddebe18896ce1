//! Many jobs in one request.

use std::time::Duration;

use axum::Extension;
use axum::extract::Request;
use axum::http::StatusCode;
use axum::http::header::LOCATION;
use axum::response::{IntoResponse, Response};
use serde_json::value::RawValue;
use tokio::time::{Instant, timeout_at};
use uuid::Uuid;

use super::caller::Owner;
use super::extract::{Parameters, Target};
use super::intake::{Intake, Order, Received};
use super::jobs::{CANCEL_WAIT, POLL};
use super::request_schemas::{BatchId, BatchRequest};
use super::schemas::Wait;
use super::turn::Turn;
use super::{Problem, Service, State, examples};
use crate::store::{Batch, NewBatch, NewWebhook, Submitted, Watch};
use crate::{InputError, formats, worker};

/// A batch's id has the form of a job's, and is likewise not found if it has not.
type Named = Result<Target, Problem>;

fn no_batch() -> Problem {
    Problem::not_found("batch")
}

impl Service {
    async fn batch(&self, target: &Target) -> Result<Batch, Problem> {
        self.store.batch(&target.owner.0, target.id).await?.ok_or_else(no_batch)
    }

    /// The batch once it has ended, `wait` has passed, or the process stops. Jobs start in order, so
    /// watching the last that is unfinished takes few looks, however many there are.
    async fn batch_within(&self, target: &Target, wait: Duration) -> Result<Batch, Problem> {
        let (deadline, mut watch) = (Instant::now() + wait, None::<Watch>);
        while Instant::now() < deadline
            && !self.stop.is_cancelled()
            && let Some(job) = self.store.last_unfinished(&target.owner.0, target.id).await?
        {
            match watch.as_mut().filter(|watch| watch.id() == job) {
                Some(watch) => {
                    let left = deadline.saturating_duration_since(Instant::now());
                    self.stop.run_until_cancelled(watch.wait(left.min(POLL))).await;
                }
                // The job may have ended before this, so it is looked at again.
                None => watch = Some(self.store.watch(job)),
            }
        }
        self.batch(target).await
    }
}

/// Adds the jobs of a batch, and gives its own labels and webhook.
fn read(
    intake: &mut Intake,
    bytes: Vec<u8>,
    turn: &Turn,
) -> Result<(Box<RawValue>, Option<NewWebhook>), Problem> {
    let text = formats::text::decode(&bytes)?;
    let input = formats::Limits { effort: turn.effort.clone(), ..intake.limits().input.clone() };
    let (jobs, extras) = formats::read_batch(&text, &input, intake.limits().batch)?;
    let most = intake.limits().queued;
    if jobs.len() > most as usize {
        let message = format!("the batch could never fit: an owner may have {most} jobs queued");
        return Err(InputError::new("limit_exceeded", message).at("/jobs").into());
    }
    let own = intake.share(extras)?;
    for job in jobs {
        intake.add(turn, |options| formats::read_envelope(job, options))?;
    }
    Ok(own)
}

/// Submit a batch
///
/// Every job is stored, or none, and the `place` of an error names the job. The batch's `options` and
/// `labels` go to each job, whose own override them. It may have 1,000 jobs, or the server's
/// `--max-batch`.
#[utoipa::path(
    post,
    path = "/v1/batches",
    tag = "batches",
    params(
        Wait,
        ("Idempotency-Key" = Option<String>, Header, nullable = false, min_length = 1, max_length = 255,
            description = "Repeating a request with its key gives the same batch."),
    ),
    request_body(content = BatchRequest, example = json!(examples::batch())),
    responses(
        (status = 200, description = "Every job ended within `wait`.", body = Batch,
            headers(("Location" = String, description = "The path of the batch."))),
        (status = 202, description = "Every job is stored.", body = Batch,
            headers(("Location" = String, description = "The path of the batch."))),
        (status = 404, description = "The caller has no job that some `from` names."),
        (status = 429, description = "The owner would have too many jobs queued."),
    ),
)]
pub(super) async fn submit_batch(
    service: State,
    Extension(owner): Extension<Owner>,
    mut parameters: Parameters,
    request: Request,
) -> Result<Response, Problem> {
    let wait = parameters.take_wait()?;
    parameters.finish()?;
    let order = Order::new(&service.limits, Parameters(Vec::new()), request.headers())?;
    let upload = service.receive(request, service.limits.body).await?;
    let (store, name, most) = (&service.store, &*owner.0, service.limits.batch);
    let earlier = |key| async move { store.earlier_batch(name, Some(&key)).await };
    let received =
        Intake::receive(&service, &owner, (order, upload), (most, read), earlier).await?;
    let submitted = match received {
        Received::Earlier(earlier) => earlier,
        Received::New(intake, (labels, webhook), idempotency) => {
            let ((jobs, _memory), id) = (intake.finish().await?, Uuid::now_v7());
            service.store.submit_batch(NewBatch { id, labels, jobs, webhook, idempotency }).await?
        }
    };
    let (id, receipt) = match submitted {
        Submitted::Created(batch) => {
            metrics::counter!("firstmover_batches_submitted_total").increment(1);
            metrics::counter!("firstmover_jobs_submitted_total").increment(batch.jobs.len() as u64);
            (batch.id, Some(service.memory.receipt(&batch)))
        }
        Submitted::Repeated(id) => (id, None),
        Submitted::KeyReused => return Err(Problem::key_reused()),
        Submitted::QueueFull => return Err(Problem::queue_full(service.limits.queued)),
    };
    let fresh = async {
        let batch = service.batch_within(&Target { owner, id }, wait).await?;
        let ended = !wait.is_zero() && batch.status.is_final();
        let status = if ended { StatusCode::OK } else { StatusCode::ACCEPTED };
        Ok::<_, Problem>((status, service.memory.reply_with(&batch)?))
    };
    // The batch is accepted, and the client must learn its id even if the database has since gone.
    let (status, reply) = match receipt {
        Some(receipt) if wait.is_zero() => (StatusCode::ACCEPTED, receipt),
        Some(receipt) => fresh.await.unwrap_or((StatusCode::ACCEPTED, receipt)),
        None => fresh.await?,
    };
    Ok((status, [(LOCATION, format!("/v1/batches/{id}"))], reply).into_response())
}

/// Get a batch
#[utoipa::path(
    get,
    path = "/v1/batches/{id}",
    tag = "batches",
    params(BatchId, Wait),
    responses((status = 200, description = "The batch, ended or not.", body = Batch)),
)]
pub(super) async fn get_batch(
    service: State,
    target: Named,
    mut parameters: Parameters,
) -> Result<Response, Problem> {
    let wait = parameters.take_wait()?;
    parameters.finish()?;
    service.memory.reply_with(&service.batch_within(&target.map_err(|_| no_batch())?, wait).await?)
}

/// Cancel a batch
///
/// Cancels each of its jobs. Those that have ended already stay as they are.
#[utoipa::path(
    post,
    path = "/v1/batches/{id}/cancel",
    tag = "batches",
    params(BatchId),
    responses(
        (status = 200, description = "Every job has ended.", body = Batch),
        (status = 202, description = "Every job will end, but some have not yet.", body = Batch),
    ),
)]
pub(super) async fn cancel_batch(
    service: State,
    target: Named,
    parameters: Parameters,
) -> Result<(StatusCode, Response), Problem> {
    parameters.finish()?;
    let (target, deadline) = (target.map_err(|_| no_batch())?, Instant::now() + CANCEL_WAIT);
    let jobs = service.store.request_batch_cancel(&target.owner.0, target.id).await?;
    // If this takes too long, the upkeep of some process ends the rest.
    let ending = worker::end_abandoned(&service.store, Some(&jobs));
    timeout_at(deadline, ending).await.unwrap_or(Ok(()))?;
    let left = deadline.saturating_duration_since(Instant::now());
    let batch = service.batch_within(&target, left).await?;
    let status = if batch.status.is_final() { StatusCode::OK } else { StatusCode::ACCEPTED };
    Ok((status, service.memory.reply_with(&batch)?))
}

/// Delete a batch
///
/// Stops each of its jobs, and removes them with all their data.
#[utoipa::path(
    delete,
    path = "/v1/batches/{id}",
    tag = "batches",
    params(BatchId),
    responses((status = 204, description = "The batch and its jobs are gone.")),
)]
pub(super) async fn delete_batch(
    service: State,
    target: Named,
    parameters: Parameters,
) -> Result<StatusCode, Problem> {
    parameters.finish()?;
    let target = target.map_err(|_| no_batch())?;
    let deleted = service.store.delete_batch(&target.owner.0, target.id).await?;
    deleted.then_some(StatusCode::NO_CONTENT).ok_or_else(no_batch)
}
