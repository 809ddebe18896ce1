//! The HTTP API.

mod access;
mod analysis;
mod body;
mod connections;
mod docs;
mod events;
mod extract;
mod files;
mod jobs;
mod keys;
mod labels;
mod layers;
mod list;
mod memory;
mod operations;
mod page;
mod problem;
mod schemas;
mod spec;
mod submit;
mod summary;

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::routing::{get, post};
use metrics_exporter_prometheus::PrometheusHandle;
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;

pub(crate) use access::Access;
pub(crate) use connections::serve;
pub(crate) use keys::Keys;
pub(crate) use operations::install_metrics;

use crate::store::Store;
use crate::{formats, worker};
use memory::Budget;
use problem::Problem;

/// Heartbeats need blocking threads too. These two together leave some of the 256 that the runtime
/// has beside the solvers'.
const MAX_CORES: usize = 128;
const SMALL_UPLOADS: usize = 32;

/// What one request or one owner may ask for.
pub(crate) struct Limits {
    pub input: formats::Limits,
    pub body: usize,
    pub request_memory: usize,
    pub client_timeout: Duration,
    pub labels: usize,
    pub queued: u32,
    pub threads: usize,
    pub default_time: Duration,
    pub time: Duration,
}

/// What every process has, whether or not it takes jobs over HTTP.
#[derive(Clone)]
pub(crate) struct Process {
    pub store: Store,
    pub metrics: PrometheusHandle,
    pub workers: worker::Settings,
    pub stop: CancellationToken,
}

/// What the handlers share.
struct Service {
    store: Store,
    workers: worker::Settings,
    stop: CancellationToken,
    limits: Limits,
    memory: Arc<Budget>,
    /// Bounds the threads that work on stored games, or on large or packed uploads.
    cores: Arc<Semaphore>,
    /// Bounds those that read small uploads, which so never wait behind large ones.
    small_uploads: Arc<Semaphore>,
    core_count: usize,
}

type State = axum::extract::State<Arc<Service>>;

/// The routes of `serve`.
pub(crate) fn router(process: Process, access: Access, limits: Limits) -> Router {
    let cores =
        std::thread::available_parallelism().map_or(2, |cores| cores.get().clamp(2, MAX_CORES));
    let service = Arc::new(Service {
        store: process.store.clone(),
        workers: process.workers,
        stop: process.stop.clone(),
        memory: Budget::new(limits.request_memory),
        cores: Arc::new(Semaphore::new(cores)),
        small_uploads: Arc::new(Semaphore::new(SMALL_UPLOADS)),
        core_count: cores,
        limits,
    });
    let cors = access.cors();
    let jobs = Router::new()
        .route("/v1/jobs", post(submit::submit).get(list::list))
        .route("/v1/jobs/{id}", get(jobs::get).delete(jobs::delete))
        .route("/v1/jobs/{id}/cancel", post(jobs::cancel))
        .route("/v1/jobs/{id}/progress", get(events::progress))
        .route("/v1/jobs/{id}/events", get(events::events))
        .route("/v1/jobs/{id}/game", get(files::game))
        .route("/v1/jobs/{id}/model", get(files::model))
        .route("/v1/jobs/{id}/certificate", get(files::certificate))
        .route("/v1/jobs/{id}/evaluate", post(analysis::evaluate))
        .route("/v1/jobs/{id}/samples", post(analysis::samples))
        .route_layer(axum::middleware::from_fn_with_state(Arc::new(access), access::admit))
        .with_state(service);
    // These hold nobody's data, so they need no key.
    let public = operations::routes(process).merge(docs::routes()).merge(page::routes());
    layers::wrap(jobs.merge(public), cors)
}

/// The routes of `worker`.
pub(crate) fn worker_router(process: Process) -> Router {
    layers::wrap(operations::routes(process), None)
}

/// Runs work that is too slow for an async thread.
async fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, Problem> + Send + 'static,
) -> Result<T, Problem> {
    tokio::task::spawn_blocking(work).await.map_err(Problem::internal)?
}
