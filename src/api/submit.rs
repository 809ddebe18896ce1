//! `POST /v1/jobs`.

use axum::extract::Request;
use axum::http::StatusCode;
use axum::http::header::LOCATION;
use axum::response::{IntoResponse, Response};
use axum::{Extension, Json};

use super::caller::Owner;
use super::extract::{Parameters, Target};
use super::intake::{Intake, Order, Received};
use super::request_schemas::Submission;
use super::turn::Turn;
use super::{Problem, State, examples, schemas};
use crate::formats;
use crate::store::{Job, NewJob, Submitted, raw_json};

fn read(intake: &mut Intake, bytes: Vec<u8>, turn: &Turn) -> Result<(), Problem> {
    // The bytes go as soon as they are read.
    intake.add(turn, move |options| formats::read_submission(&{ bytes }, options))
}

/// Submit a game
///
/// The body is `{"game", "options", "labels"}`, or a bare game file: JSON, a sheet of targets, a
/// matrix, Gambit's `.nfg` or `.gbt`, GAMUT output, GameTracer's `.gam`, NumPy's `.npy` or `.npz`,
/// or types in text, plain or packed with gzip or zstd. Its content tells its format, whatever the
/// `Content-Type`, and the job's `game.reading` says how it was understood. Options in the query
/// override those in the body.
///
/// With `from` in the place of `game`, the job is a revision of an earlier one, whose game `patch`
/// changes. With `webhook`, the service calls that URL when the job ends.
#[utoipa::path(
    post,
    path = "/v1/jobs",
    tag = "jobs",
    params(
        schemas::Wait,
        ("leader" = Option<String>, Query, description = "The leader, by index or by name."),
        ("resources" = Option<u64>, Query, description = "The resources of a security game."),
        ("sheet" = Option<String>, Query, description = "The sheet of a workbook to read, by name."),
        ("columns" = Option<String>, Query,
            description = "What the columns of a sheet of targets hold, as `HEADING=ROLE` with commas between, or as a JSON object."),
        ("label" = Option<Vec<String>>, Query, description = "Labels, each as `key=value`."),
        ("Idempotency-Key" = Option<String>, Header, nullable = false, min_length = 1, max_length = 255,
            description = "Repeating a request with its key gives the same job."),
    ),
    request_body(content(
        (Submission = "application/json", examples(
            ("normal form" = (value = json!(examples::normal_form()))),
            ("security" = (value = json!(examples::security()))),
            ("security with intervals" = (value = json!(examples::intervals()))),
            ("types in tables" = (value = json!(examples::bayesian()))),
        )),
        (schemas::Binary = "application/octet-stream"),
    )),
    responses(
        (status = 200, description = "The job ended within `wait`.", body = Job,
            headers(("Location" = String, description = "The path of the job."))),
        (status = 202, description = "The job is stored, and will end exactly once.", body = Job,
            headers(("Location" = String, description = "The path of the job."))),
        (status = 404, description = "The caller has no job that `from` names."),
        (status = 429, description = "The owner has too many jobs queued."),
    ),
)]
pub(super) async fn submit(
    service: State,
    Extension(owner): Extension<Owner>,
    mut parameters: Parameters,
    request: Request,
) -> Result<Response, Problem> {
    let wait = parameters.take_wait()?;
    let order = Order::new(&service.limits, parameters, request.headers())?;
    let upload = service.receive(request, service.limits.body).await?;
    let (store, name) = (&service.store, &*owner.0);
    let earlier = |key| async move { store.earlier_job(name, Some(&key)).await };
    let received = Intake::receive(&service, &owner, (order, upload), (1, read), earlier).await?;
    let (submitted, watch) = match received {
        Received::Earlier(earlier) => (earlier, None),
        Received::New(intake, (), idempotency) => {
            let (mut jobs, _memory) = intake.finish().await?;
            let job = NewJob { idempotency, ..jobs.remove(0) };
            // Watching from before the job exists, no hint of its end can be missed.
            let watch = service.store.watch(job.id);
            (service.store.submit(job).await?, Some(watch))
        }
    };
    let is_new = matches!(submitted, Submitted::Created(_));
    let (mut job, mut watch) = match submitted {
        Submitted::Created(head) => {
            metrics::counter!("firstmover_jobs_submitted_total").increment(1);
            (Job::from(*head), watch.expect("a new job is watched"))
        }
        Submitted::Repeated(id) => {
            let watch = service.store.watch(id);
            (service.job(&Target { owner: owner.clone(), id }).await?, watch)
        }
        Submitted::KeyReused => return Err(Problem::key_reused()),
        Submitted::QueueFull => return Err(Problem::queue_full(service.limits.queued)),
    };
    let target = Target { owner, id: job.head.id };
    // The job is accepted, and the client must learn its id even if the database has since gone,
    // or there is no memory for the result.
    let receipt = is_new.then(|| raw_json(&job));
    let _ = service.await_end(&target, &mut watch, &mut job, wait).await;
    let ended = !wait.is_zero() && job.head.status.is_final();
    let (status, reply) = match service.memory.reply_with(&job) {
        Ok(reply) => (if ended { StatusCode::OK } else { StatusCode::ACCEPTED }, reply),
        Err(busy) => (StatusCode::ACCEPTED, Json(receipt.ok_or(busy)?).into_response()),
    };
    Ok((status, [(LOCATION, format!("/v1/jobs/{}", target.id))], reply).into_response())
}
