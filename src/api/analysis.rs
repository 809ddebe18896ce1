//! Using a job's game: what a strategy is worth, and draws from the job's own.

use axum::extract::Request;
use axum::http::StatusCode;
use axum::response::Response;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;
use utoipa::ToSchema;

use super::body::Upload;
use super::extract::{Parameters, Target};
use super::files::{Loaded, accepts, download};
use super::memory::Buffer;
use super::patrol_schemas::StatedDeployment;
use super::schemas::{JobId, PerEntry};
use super::turn::Turn;
use super::{Problem, Service, State, footprint};
use crate::number;
use crate::solve::Plan;
use crate::store::{Job, JobHead};
use crate::view::deployment::Stated;
use crate::{Evaluation, Game, InputError, Samples, Solution, formats};

/// Room for a strategy of long fractions over many thousands of targets.
const MAX_BODY: usize = 16 << 20;

/// The most that a byte of JSON takes once it is parsed into a tree.
const TREE_BYTES: usize = 32;

/// A strategy to evaluate, or with kinds of resource a lottery. Give one of the two.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"strategy": [0.6, 0.4]})))]
pub(super) struct EvaluateRequest {
    /// A probability for each action of the leader, or a coverage for each target. With kinds of
    /// resource, the coverage is realised at the least cost, or refused.
    #[schema(value_type = Option<PerEntry>, nullable = false)]
    strategy: Option<Value>,
    /// A lottery over deployments, as a result has it.
    #[schema(value_type = Option<Vec<StatedDeployment>>, nullable = false)]
    deployments: Option<Value>,
}

impl EvaluateRequest {
    fn plan(self, game: &Game, turn: &Turn) -> Result<Plan, InputError> {
        match (self.strategy, self.deployments) {
            (Some(strategy), None) => {
                let shares = formats::read_strategy_within(game, &strategy, &turn.effort)?;
                formats::sums::admit(game, &shares, &turn.effort).map(|()| Plan::Shares(shares))
            }
            (None, Some(deployments)) => {
                formats::sums::admit(game, &[], &turn.effort)?;
                formats::deployments::stated(&deployments, &turn.effort).map(Plan::Deployments)
            }
            (None, None) => Err(InputError::new("missing_field", "missing field `strategy`")),
            _ => {
                let message = "give \"strategy\" or \"deployments\", not both";
                Err(InputError::new("invalid_strategy", message).at("/deployments"))
            }
        }
    }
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
fn parse<T: DeserializeOwned>(
    upload: Upload,
    turn: &Turn,
    memory: &mut Buffer,
) -> Result<T, Problem> {
    let body = upload.unpack(&turn.effort)?;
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

fn write_json(value: &impl Serialize, turn: &Turn, reply: &mut Buffer) -> Result<(), Problem> {
    reply.fill(&turn.effort, |out| Ok(serde_json::to_writer(out, value)?))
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
    let (size, task) = (upload.plain_size().unwrap_or(usize::MAX), "evaluating the strategy");
    let written = service.with_game(&target.owner, job, size, task, move |loaded| {
        let Loaded { game, options, turn, reply } = loaded;
        let plan = parse::<EvaluateRequest>(upload, turn, reply)?.plan(game, turn)?;
        reply.reserve_reply(footprint::evaluation(game))?;
        let tolerance = &options.follower_tolerance.0;
        let evaluation = turn.search(|halt| plan.evaluate(game, tolerance, halt))?;
        write_json(&evaluation, turn, reply)
    });
    written.await.map(Buffer::into_json)
}

/// Draw from the strategy
///
/// Actions, or deployments of at most `resources` distinct targets, whose frequencies are those of
/// the result's strategy. Side constraints hold on average, not in each draw. With kinds of resource
/// the draws are a roster, from the result's `deployments`.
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
    let accepts_csv = accepts(request.headers(), "text/csv");
    let csv =
        parameters.take_choice("format", &["json", "csv"])?.map_or(accepts_csv, |f| f == "csv");
    parameters.finish()?;
    let (head, result, share) = ended(&service, &target).await?;
    let upload = service.receive(request, MAX_BODY.min(service.limits.body)).await?;
    let size = upload.plain_size().map_or(usize::MAX, |size| size + result.get().len());
    let written = service.with_game(&target.owner, head, size, "drawing", move |loaded| {
        let (Loaded { game, turn, reply, .. }, _share) = (loaded, share);
        let SamplesRequest { count, seed } = parse(upload, turn, reply)?;
        let solution = serde_json::from_str(result.get()).map_err(Problem::internal)?;
        let plan = plan(&solution).ok_or_else(no_strategy)?;
        formats::sums::admit(game, &[], &turn.effort)?;
        let count = count.unwrap_or(1);
        let samples = turn.search(|halt| plan.sample(game, count, seed, halt))?;
        if csv {
            reply.fill(&turn.effort, |out| formats::write_samples_csv(&samples, out))
        } else {
            write_json(&samples, turn, reply)
        }
    });
    let reply = written.await?;
    Ok(if csv {
        download(target.id, "csv", "text/csv; charset=utf-8", reply)
    } else {
        reply.into_json()
    })
}

/// A job that has ended with a result, and the memory that is held for that result.
pub(super) async fn ended(
    service: &Service,
    target: &Target,
) -> Result<(JobHead, Box<RawValue>, Buffer), Problem> {
    let Job { head, result, .. } = service.job(target).await?;
    if !head.status.is_final() {
        return Err(Problem::not_finished());
    }
    let result = result.ok_or_else(no_strategy)?.0;
    let share = service.memory.share_for_jobs(result.get().len())?;
    Ok((head, result, share))
}

pub(super) fn no_strategy() -> Problem {
    Problem::new(StatusCode::CONFLICT, "no_strategy", "the job ended without a strategy")
}

/// The deployments, else the exact strategy, or its floats where the fractions were too long to keep.
fn plan(solution: &Solution) -> Option<Plan> {
    if let Some(deployments) = &solution.deployments {
        return Stated::all(deployments).ok().map(Plan::Deployments);
    }
    let exact = solution.exact.strategy.as_ref();
    let exact = exact.and_then(|all| all.iter().map(|share| number::parse(share).ok()).collect());
    let floats =
        || Some(solution.strategy.as_ref()?.iter().copied().map(number::decimal).collect());
    exact.or_else(floats).map(Plan::Shares)
}
