//! `POST /v1/jobs`.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Instant;

use axum::extract::Request;
use axum::http::header::LOCATION;
use axum::http::{HeaderMap, HeaderName, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::{Extension, Json};
use serde_json::{Map, Value};
use sha2::{Digest, Sha256};
use uuid::Uuid;

use super::access::Owner;
use super::extract::{Parameters, Target};
use super::memory::Buffer;
use super::schemas::{self, Submission};
use super::summary::GameSummary;
use super::{Limits, Problem, Service, State, blocking, labels};
use crate::formats::{self, ReadOptions};
use crate::store::{Idempotency, Job, NewJob, Submitted, raw_json};
use crate::{InputError, Options};

pub(super) const IDEMPOTENCY_KEY: HeaderName = HeaderName::from_static("idempotency-key");

/// A payoff takes 8 bytes once read and 8 more once encoded, and at least one byte of the body.
const BYTES_A_PAYOFF: usize = 16;

/// Submit a game
///
/// The body is `{"game", "options", "labels"}`, or a bare game file: JSON, Gambit `.nfg`, GAMUT
/// output, NumPy `.npy` or a CSV of targets, plain or packed with gzip or zstd. Its content tells
/// its format, whatever the `Content-Type`. Options in the query override those in the body.
#[utoipa::path(
    post,
    path = "/v1/jobs",
    tag = "jobs",
    params(
        schemas::Wait,
        ("leader" = Option<String>, Query, description = "The leader, by index or by name."),
        ("resources" = Option<u64>, Query, description = "The resources of a security game."),
        ("label" = Option<Vec<String>>, Query, description = "Labels, each as `key=value`."),
        ("Idempotency-Key" = Option<String>, Header, nullable = false, min_length = 1, max_length = 255,
            description = "Repeating a request with its key gives the same job."),
    ),
    request_body(content(
        (Submission = "application/json", examples(
            ("normal form" = (value = json!(schemas::normal_form_example()))),
            ("security" = (value = json!(schemas::security_example()))),
        )),
        (String = "text/plain", example = json!(schemas::NFG_EXAMPLE)),
        (schemas::Binary = "application/octet-stream"),
    )),
    responses(
        (status = 200, description = "The job ended within `wait`.", body = Job,
            headers(("Location" = String, description = "The path of the job."))),
        (status = 202, description = "The job is stored, and will end exactly once.", body = Job,
            headers(("Location" = String, description = "The path of the job."))),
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
    let (shared, submitter) = (Arc::clone(&service), owner.clone());
    let threads = if upload.is_small() { &service.small_uploads } else { &service.cores };
    let thread = Arc::clone(threads).acquire_owned().await.map_err(Problem::internal)?;
    let (job, memory) = blocking(move || {
        let _thread = thread;
        let mut body = upload.unpack()?;
        Ok((order.prepare(&shared, &submitter, &mut body)?, body))
    })
    .await?;
    let mut target = Target { owner, id: job.id };
    // Watching from before the job exists, no hint of its end can be missed.
    let mut watch = service.store.watch(job.id);
    let submitted = service.store.submit(job).await?;
    drop(memory);
    let mut job = match submitted {
        Submitted::Created(head) => {
            metrics::counter!("firstmover_jobs_submitted_total").increment(1);
            Job::from(*head)
        }
        Submitted::Repeated(id) => {
            (target.id, watch) = (id, service.store.watch(id));
            service.job(&target).await?
        }
        Submitted::KeyReused => {
            let detail = "this Idempotency-Key was used with another body or other parameters";
            let status = StatusCode::UNPROCESSABLE_ENTITY;
            return Err(
                Problem::new(status, "idempotency_key_reused", detail).at("Idempotency-Key")
            );
        }
        Submitted::QueueFull => {
            let detail = format!("the limit of {} queued jobs is reached", service.limits.queued);
            return Err(Problem::new(StatusCode::TOO_MANY_REQUESTS, "queue_full", detail));
        }
    };
    // The job is accepted, and the client must learn its id even if the database has since gone.
    let _ = service.await_end(&target, &mut watch, &mut job, wait).await;
    let ended = !wait.is_zero() && job.head.status.is_final();
    let status = if ended { StatusCode::OK } else { StatusCode::ACCEPTED };
    Ok((status, [(LOCATION, format!("/v1/jobs/{}", target.id))], Json(job)).into_response())
}

/// What a submission says outside its body.
struct Order {
    read: ReadOptions,
    labels: Vec<String>,
    options: Vec<(String, String)>,
    /// The idempotency key, and the parameters in a fixed order.
    idempotency: Option<(String, String)>,
}

impl Order {
    fn new(limits: &Limits, mut query: Parameters, headers: &HeaderMap) -> Result<Self, Problem> {
        let idempotency = headers.get(IDEMPOTENCY_KEY).map(|key| {
            let key = key.to_str().ok().filter(|key| (1..=255).contains(&key.len()));
            let fault =
                || Problem::parameter("Idempotency-Key", "must be 1 to 255 ASCII characters");
            let parameters = raw_json(&query.0.iter().collect::<BTreeSet<_>>());
            key.map(|key| (key.to_owned(), parameters.get().to_owned())).ok_or_else(fault)
        });
        let read = ReadOptions {
            leader: query.take("leader", "an index or a name")?,
            resources: query.take("resources", "a whole number")?,
            limits: limits.input.clone(),
        };
        let labels = query.take_all("label");
        let mut seen = BTreeSet::new();
        for (name, text) in &query.0 {
            if !seen.insert(name) {
                return Err(Problem::parameter(name, "is given more than once"));
            }
            // A slip in the query is refused before the body is sent.
            Options::default().set_text(name, text).map_err(|error| error.at(name))?;
        }
        Ok(Self { read, labels, options: query.0, idempotency: idempotency.transpose()? })
    }

    /// Reads and checks the job, and leaves `body` empty.
    fn prepare(
        self,
        service: &Service,
        owner: &Owner,
        body: &mut Buffer,
    ) -> Result<NewJob, Problem> {
        let limits = &service.limits;
        body.charge(body.bytes.len().min(limits.input.payoffs) * BYTES_A_PAYOFF)?;
        let bytes = std::mem::take(&mut body.bytes);
        let started = Instant::now();
        let formats::Request { game, options, labels } =
            formats::read(&bytes, &self.read).map_err(|error| self.blame_query(error))?;
        let read_seconds = started.elapsed().as_secs_f64();
        let options = self.options(&options, limits)?;
        let idempotency = self.idempotency.map(|(key, parameters)| {
            let digest = Sha256::new().chain_update(parameters).chain_update(&bytes).finalize();
            Idempotency { key, fingerprint: digest.to_vec() }
        });
        drop(bytes);
        let labels = labels::choose(labels, &self.labels)?;
        let terms = labels::terms(&labels, limits.labels)?;
        let options = crate::check(&game, &options, &service.workers.monitor())?;
        Ok(NewJob {
            owner: owner.0.to_string(),
            max_queued: limits.queued,
            labels: raw_json(&labels),
            terms,
            options: raw_json(&options),
            threads: options.threads,
            summary: raw_json(&GameSummary::from(&game)),
            game: formats::encode(&game),
            read_seconds,
            idempotency,
            id: Uuid::now_v7(),
        })
    }

    /// Readers name places in the body only, even where the query gave the faulty value.
    fn blame_query(&self, error: InputError) -> InputError {
        match (error.code, error.place.as_deref()) {
            ("invalid_leader", None) if self.read.leader.is_some() => error.at("leader"),
            ("invalid_option", None) | (_, Some("/resources" | "/game/resources"))
                if self.read.resources.is_some() =>
            {
                error.at("resources")
            }
            _ => error,
        }
    }

    fn options(&self, given: &Map<String, Value>, limits: &Limits) -> Result<Options, InputError> {
        let mut options = Options::default();
        given.iter().try_for_each(|(name, value)| options.set(name, value))?;
        self.options.iter().try_for_each(|(name, text)| options.set_text(name, text))?;
        let most = limits.time.as_secs_f64();
        let seconds =
            *options.time_limit.get_or_insert(limits.default_time.as_secs_f64().min(most));
        let exceeded = |name: &str, most: f64| {
            let message = format!("{name} is over this server's limit of {most}");
            Err(InputError::new("limit_exceeded", message).at(format!("/options/{name}")))
        };
        if seconds > most {
            return exceeded("time_limit", most);
        }
        if options.threads > limits.threads {
            return exceeded("threads", limits.threads as f64);
        }
        Ok(options)
    }
}
