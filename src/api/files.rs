//! Downloads: the game, the paper's models of it, and the certificate.

use axum::http::header::{ACCEPT, CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use uuid::Uuid;

use super::caller::Owner;
use super::extract::{Parameters, Target};
use super::memory::Buffer;
use super::schemas::{Binary, GameDocument, JobId};
use super::turn::{Load, Turn};
use super::{Problem, Service, State, footprint};
use crate::store::{Blob, JobHead};
use crate::{Game, Method, Monitor, Options, formats};

const BYTES: &str = "application/octet-stream";
const TEXT: &str = "text/plain; charset=utf-8";

/// A job's game on a blocking thread, with the reply that is being written.
pub(super) struct Loaded<'a> {
    pub game: &'a Game,
    pub options: Options,
    pub turn: &'a Turn,
    pub reply: &'a mut Buffer,
}

impl Service {
    /// Waits for a turn, and runs `work` in it. It has `beside` bytes to read beside the game.
    pub(super) async fn with_game(
        &self,
        owner: &Owner,
        job: JobHead,
        beside: usize,
        task: &str,
        work: impl FnOnce(Loaded) -> Result<(), Problem> + Send + 'static,
    ) -> Result<Buffer, Problem> {
        let size = job.game_bytes as usize;
        let turn = self.lanes.turn(owner, Load::Game(size.saturating_add(beside))).await?;
        let mut reply = self.memory.buffer();
        reply.charge(footprint::loaded(&job.game, size))?;
        let encoded = self.store.game(job.id).await?.ok_or_else(Problem::no_job)?;
        turn.run(task, move |turn| {
            let options = serde_json::from_str(job.options.get()).map_err(Problem::internal)?;
            let game = formats::decode(&encoded).map_err(Problem::internal)?;
            drop(encoded);
            work(Loaded { game: &game, options, turn, reply: &mut reply }).map(|()| reply)
        })
        .await
    }
}

/// Whether the client's first choice is this media type.
pub(super) fn accepts(headers: &HeaderMap, media_type: &str) -> bool {
    headers.get(ACCEPT).is_some_and(|accept| accept.as_bytes().starts_with(media_type.as_bytes()))
}

/// A reply that a browser saves as a file named after the job.
pub(super) fn download(id: Uuid, extension: &str, media_type: &str, bytes: Buffer) -> Response {
    let disposition = format!("attachment; filename=\"{id}.{extension}\"");
    let headers = [(CONTENT_TYPE, media_type), (CONTENT_DISPOSITION, &disposition)];
    (headers, bytes.into_body()).into_response()
}

/// Get the game
#[utoipa::path(
    get,
    path = "/v1/jobs/{id}/game",
    tag = "files",
    params(
        JobId,
        ("format" = Option<String>, Query, pattern = "^(json|nfg)$",
            description = "`json`, the default, or Gambit's `nfg`."),
    ),
    responses(
        (status = 200, description = "The game, with every number exact.",
            content((GameDocument = "application/json"), (String = "text/plain"))),
        (status = 422, description = "The format cannot hold this game, or the file is over a limit."),
    ),
)]
pub(super) async fn game(
    service: State,
    target: Target,
    mut parameters: Parameters,
) -> Result<Response, Problem> {
    let format = parameters.take_choice("format", &["json", "nfg"])?.unwrap_or("json");
    parameters.finish()?;
    let job = service.outline(&target).await?.head;
    let written = service.with_game(&target.owner, job, 0, "writing the game", move |loaded| {
        let Loaded { game, turn, reply, .. } = loaded;
        if format == "json" {
            return reply.fill(&turn.effort, |out| formats::write_json(game, out));
        }
        let table = formats::table::plain_table(game, format)?;
        reply.fill(&turn.effort, |out| formats::nfg::write(table, out))
    });
    let media_type = if format == "json" { "application/json" } else { TEXT };
    Ok(download(target.id, format, media_type, written.await?))
}

/// Get one of the paper's models
///
/// The single-level QCQP or the restricted MILP, as an LP-format file for another solver.
#[utoipa::path(
    get,
    path = "/v1/jobs/{id}/model",
    tag = "files",
    params(
        JobId,
        ("method" = Option<String>, Query, pattern = "^(qcqp|restricted-milp)$",
            description = "`qcqp` or `restricted-milp`. Needed unless it is the job's method."),
        ("big_m" = Option<f64>, Query, description = "In place of the job's `big_m`."),
    ),
    responses(
        (status = 200, description = "The model.", body = String, content_type = "text/plain"),
        (status = 422, description = "The model does not fit this game, or is over a limit."),
    ),
)]
pub(super) async fn model(
    service: State,
    target: Target,
    mut parameters: Parameters,
) -> Result<Response, Problem> {
    let method = parameters.take_choice("method", &["qcqp", "restricted-milp"])?;
    let big_m: Option<String> = parameters.take("big_m", "a number")?;
    parameters.finish()?;
    let job = service.outline(&target).await?.head;
    // About as many large models are built at once as there are cores, and each must keep to its share.
    let share = service.limits.request_memory / service.lanes.cores;
    let monitor = Monitor::default().with_memory_limit(share.min(service.workers.search_memory));
    let written = service.with_game(&target.owner, job, 0, "building the model", move |loaded| {
        let Loaded { game, mut options, turn, reply } = loaded;
        for (name, text) in [("method", method), ("big_m", big_m.as_deref())] {
            text.map_or(Ok(()), |text| options.set_text(name, text))?;
        }
        if !matches!(options.method, Method::Qcqp | Method::RestrictedMilp) {
            return Err(Problem::parameter("method", "must be given, as qcqp or restricted-milp"));
        }
        // These are about the job's own search, and have no bearing on a model.
        (options.certificate, options.threads) = (false, 1);
        reply.bytes = turn.search(|halt| export_model_until(game, &options, &monitor, halt))?;
        reply.charge(reply.bytes.len())
    });
    Ok(download(target.id, "lp", TEXT, written.await?))
}

#[cfg(feature = "paper")]
use crate::solve::export_model_until;

#[cfg(not(feature = "paper"))]
fn export_model_until(
    _: &Game,
    _: &Options,
    _: &Monitor,
    _: crate::halt::Halt,
) -> Result<Result<Vec<u8>, crate::InputError>, crate::halt::Halted> {
    Ok(Err(crate::InputError::new(
        "unsupported",
        "this server was built without the feature `paper`",
    )))
}

/// Get the certificate
///
/// The proof of a job submitted with `certificate: true`, for `firstmover verify`. It is the same
/// zstd file under either media type.
#[utoipa::path(
    get,
    path = "/v1/jobs/{id}/certificate",
    tag = "files",
    params(JobId),
    responses(
        (status = 200, description = "The proof.", 
            content((Binary = "application/zstd"), (Binary = "application/octet-stream"))),
        (status = 404, description = "There is no such job, or it has no certificate."),
        (status = 409, description = "The job has not ended."),
    ),
)]
pub(super) async fn certificate(
    service: State,
    target: Target,
    parameters: Parameters,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    parameters.finish()?;
    if !service.outline(&target).await?.head.status.is_final() {
        return Err(Problem::not_finished());
    }
    let size = service.store.certificate_size(target.id).await?.ok_or_else(|| {
        let detail = "the job has no certificate: either it was submitted without the option \
                      certificate, or its result or error says why none was kept";
        Problem::new(StatusCode::NOT_FOUND, "no_certificate", detail)
    })?;
    let mut reply = service.memory.buffer();
    reply.charge(size)?;
    let stored = service.store.blob(target.id, Blob::Certificate, size).await?;
    reply.bytes = stored.ok_or_else(Problem::no_job)?;
    let media_type = if accepts(&headers, BYTES) { BYTES } else { "application/zstd" };
    Ok(download(target.id, "certificate.zst", media_type, reply))
}
