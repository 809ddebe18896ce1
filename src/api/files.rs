//! Downloads: the game, the paper's models of it, and the certificate.

use std::io::{BufWriter, Write};
use std::sync::Arc;

use axum::http::StatusCode;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use uuid::Uuid;

use super::extract::{Parameters, Target};
use super::memory::{self, Buffer};
use super::schemas::{Binary, GameDocument, JobId};
use super::{Problem, Service, State, blocking};
use crate::store::{Blob, JobHead};
use crate::{Game, InputError, Method, Monitor, Options, formats};

const TEXT: &str = "text/plain; charset=utf-8";

impl Service {
    /// Runs `work` on a job's game and options, on a blocking thread. It writes the reply.
    pub(super) async fn with_game(
        &self,
        job: &JobHead,
        work: impl FnOnce(&Game, Options, &mut Buffer) -> Result<(), Problem> + Send + 'static,
    ) -> Result<Buffer, Problem> {
        let options = serde_json::from_str(job.options.get()).map_err(Problem::internal)?;
        let core = Arc::clone(&self.cores).acquire_owned().await.map_err(Problem::internal)?;
        let mut reply = self.memory.buffer();
        reply.charge(2 * job.game_bytes as usize)?;
        let encoded = self.store.game(job.id).await?.ok_or_else(Problem::no_job)?;
        blocking(move || {
            let _core = core;
            let game = formats::decode(&encoded).map_err(Problem::internal)?;
            drop(encoded);
            work(&game, options, &mut reply).map(|()| reply)
        })
        .await
    }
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
        (status = 422, description = "The format cannot hold this game."),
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
    let written = service.with_game(&job, move |game, _, reply| {
        let mut writer = BufWriter::new(reply);
        if format == "json" {
            formats::write_json(game, &mut writer).map_err(|_| memory::busy())?;
        } else {
            let spent = |error: &InputError| error.code == "write_failed";
            formats::write_nfg(game, &mut writer)
                .map_err(|error| if spent(&error) { memory::busy() } else { error.into() })?;
        }
        writer.flush().map_err(|_| memory::busy())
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
        (status = 422, description = "The model does not fit this game, or is too large."),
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
    // As many models are built at once as there are cores, and each must keep to its share.
    let share = service.limits.request_memory / service.core_count;
    let monitor = Monitor::default().with_memory_limit(share.min(service.workers.search_memory));
    let written = service.with_game(&job, move |game, mut options, reply| {
        for (name, text) in [("method", method), ("big_m", big_m.as_deref())] {
            text.map_or(Ok(()), |text| options.set_text(name, text))?;
        }
        if !matches!(options.method, Method::Qcqp | Method::RestrictedMilp) {
            return Err(Problem::parameter("method", "must be given, as qcqp or restricted-milp"));
        }
        // These are about the job's own search, and have no bearing on a model.
        (options.certificate, options.threads) = (false, 1);
        reply.bytes = export_model(game, &options, &monitor)?;
        reply.charge(reply.bytes.len())
    });
    Ok(download(target.id, "lp", TEXT, written.await?))
}

#[cfg(feature = "paper")]
use crate::export_model;

#[cfg(not(feature = "paper"))]
fn export_model(_: &Game, _: &Options, _: &Monitor) -> Result<Vec<u8>, InputError> {
    Err(InputError::new("unsupported", "this server was built without the feature `paper`"))
}

/// Get the certificate
///
/// The proof of a job submitted with `certificate: true`, for `firstmover verify`.
#[utoipa::path(
    get,
    path = "/v1/jobs/{id}/certificate",
    tag = "files",
    params(JobId),
    responses(
        (status = 200, description = "The proof.", body = Binary, content_type = "application/zstd"),
        (status = 404, description = "There is no such job, or it has no certificate."),
        (status = 409, description = "The job has not ended."),
    ),
)]
pub(super) async fn certificate(
    service: State,
    target: Target,
    parameters: Parameters,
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
    Ok(download(target.id, "certificate.zst", "application/zstd", reply))
}
