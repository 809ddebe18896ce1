//! Using a job's game: what a strategy is worth, and draws from the job's own.

use std::io::{BufWriter, Write};

use axum::extract::Request;
use axum::http::StatusCode;
use axum::http::header::{ACCEPT, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use super::body::Upload;
use super::extract::{Parameters, Target};
use super::files::download;
use super::memory::{self, Buffer};
use super::schemas::{JobId, PerEntry};
use super::{Problem, State};
use crate::game::number;
use crate::{Evaluation, InputError, Rational, Samples, Solution, formats};

/// Room for a strategy of long fractions over many thousands of targets.
const MAX_BODY: usize = 16 << 20;

/// The most that a byte of JSON takes once it is parsed into a tree.
const TREE_BYTES: usize = 32;

/// A strategy to evaluate.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"strategy": [0.6, 0.4]})))]
pub(super) struct EvaluateRequest {
    /// A probability for each action of the leader, or a coverage for each target.
    #[schema(value_type = PerEntry)]
    strategy: Value,
}

/// How to draw.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"count": 7})))]
pub(super) struct SamplesRequest {
    /// How many draws; 1 unless given.
    #[schema(minimum = 1, maximum = 100_000)]
    count: Option<usize>,
    /// Makes the draws repeatable, and so predictable to whoever knows it.
    seed: Option<u64>,
}

/// Reads a JSON object. An empty body counts as one without fields.
fn parse<T: DeserializeOwned>(upload: Upload, memory: &mut Buffer) -> Result<T, Problem> {
    let body = upload.unpack()?;
    memory.charge(body.bytes.len() * TREE_BYTES)?;
    let text =
        body.bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&body.bytes).trim_ascii_end();
    let text = if text.is_empty() { b"{}" } else { text };
    if !text.trim_ascii_start().starts_with(b"{") {
        return Err(InputError::new("invalid_json", "the body must be a JSON object").into());
    }
    let mut reader = serde_json::Deserializer::from_slice(text);
    let parsed = serde_path_to_error::deserialize(&mut reader).map_err(|error| {
        let cause = error.inner().to_string();
        let code = match error.inner().is_data() {
            true if cause.starts_with("unknown field") => "unknown_field",
            true if cause.starts_with("missing field") => "missing_field",
            true => "invalid_option",
            false => "invalid_json",
        };
        match error.path().iter().next() {
            Some(field) if error.inner().is_data() => {
                InputError::new(code, cause).at(format!("/{field}"))
            }
            _ => InputError::new(code, cause),
        }
    })?;
    reader.end().map_err(|error| InputError::new("invalid_json", error.to_string()))?;
    Ok(parsed)
}

pub(super) fn write_json(value: &impl Serialize, reply: &mut Buffer) -> Result<(), Problem> {
    let mut writer = BufWriter::new(reply);
    serde_json::to_writer(&mut writer, value).map_err(|_| memory::busy())?;
    writer.flush().map_err(|_| memory::busy())
}

pub(super) fn json_reply(reply: Buffer) -> Response {
    ([(CONTENT_TYPE, "application/json")], reply.into_body()).into_response()
}

/// Evaluate a strategy
///
/// Finds the followers' equilibria under any strategy for the job's game, with the job's
/// `follower_tolerance`. The job need not have ended.
#[utoipa::path(
    post,
    path = "/v1/jobs/{id}/evaluate",
    tag = "planning",
    params(JobId),
    request_body = EvaluateRequest,
    responses((status = 200, description = "What the strategy is worth.", body = Evaluation)),
)]
pub(super) async fn evaluate(
    service: State,
    target: Target,
    parameters: Parameters,
    request: Request,
) -> Result<Response, Problem> {
    parameters.finish()?;
    let job = service.outline(&target).await?.head;
    let upload = service.receive(request, MAX_BODY.min(service.limits.body)).await?;
    let written = service.with_game(&job, move |game, options, reply| {
        let EvaluateRequest { strategy } = parse(upload, reply)?;
        let strategy = formats::read_strategy(game, &strategy)?;
        write_json(&crate::evaluate(game, &strategy, &options.follower_tolerance.0)?, reply)
    });
    written.await.map(json_reply)
}

/// Draw from the strategy
///
/// Actions, or deployments of at most `resources` distinct targets, whose frequencies are those of
/// the result's strategy. Side constraints hold on average, not in each draw.
#[utoipa::path(
    post,
    path = "/v1/jobs/{id}/samples",
    tag = "planning",
    params(
        JobId,
        ("format" = Option<String>, Query, pattern = "^(json|csv)$",
            description = "`json` or `csv`. `Accept: text/csv` works too."),
    ),
    request_body = Option<SamplesRequest>,
    responses(
        (status = 200, description = "The draws.",
            content((Samples = "application/json"), (String = "text/csv"))),
        (status = 409, description = "The job has not ended, or has no strategy."),
    ),
)]
pub(super) async fn samples(
    service: State,
    target: Target,
    mut parameters: Parameters,
    request: Request,
) -> Result<Response, Problem> {
    let accept = request.headers().get(ACCEPT);
    let accepts_csv = accept.is_some_and(|accept| accept.as_bytes().starts_with(b"text/csv"));
    let csv =
        parameters.take_choice("format", &["json", "csv"])?.map_or(accepts_csv, |f| f == "csv");
    parameters.finish()?;
    let mut job = service.job(&target).await?;
    if !job.head.status.is_final() {
        return Err(Problem::not_finished());
    }
    let result = job.result.take().ok_or_else(no_strategy)?;
    let upload = service.receive(request, MAX_BODY.min(service.limits.body)).await?;
    let written = service.with_game(&job.head, move |game, _, reply| {
        let SamplesRequest { count, seed } = parse(upload, reply)?;
        let solution = serde_json::from_str(result.get()).map_err(Problem::internal)?;
        let strategy = strategy(&solution).ok_or_else(no_strategy)?;
        let samples = crate::sample(game, &strategy, count.unwrap_or(1), seed)?;
        if csv {
            formats::write_samples_csv(&samples, reply).map_err(|_| memory::busy())
        } else {
            write_json(&samples, reply)
        }
    });
    let reply = written.await?;
    Ok(if csv {
        download(target.id, "csv", "text/csv; charset=utf-8", reply)
    } else {
        json_reply(reply)
    })
}

fn no_strategy() -> Problem {
    Problem::new(StatusCode::CONFLICT, "no_strategy", "the job ended without a strategy")
}

/// The exact strategy, or its floats where the fractions were too long to keep.
fn strategy(solution: &Solution) -> Option<Vec<Rational>> {
    let exact = solution.exact.strategy.as_ref();
    let exact = exact.and_then(|all| all.iter().map(|share| number::parse(share).ok()).collect());
    exact.or_else(|| {
        Some(solution.strategy.as_ref()?.iter().copied().map(number::decimal).collect())
    })
}
