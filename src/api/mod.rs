//! The HTTP API.

mod access;
mod analysis;
mod batches;
mod body;
mod caller;
mod connections;
mod coverage;
mod docs;
mod events;
mod examples;
mod extract;
mod files;
mod footprint;
mod generators;
mod intake;
mod jobs;
mod keys;
mod labels;
mod lane;
mod layers;
mod list;
mod memory;
mod operations;
mod patrol_schemas;
mod problem;
mod request_schemas;
mod schemas;
mod spec;
mod submit;
mod summary;
mod turn;

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::routing::{get, post};
use metrics_exporter_prometheus::PrometheusHandle;
use tokio_util::sync::CancellationToken;

pub(crate) use access::Access;
pub(crate) use connections::serve;
pub(crate) use keys::Keys;
pub(crate) use operations::install_metrics;

use crate::store::Store;
use crate::{formats, page, webhook, worker};
use memory::Budget;
use problem::Problem;
use turn::Lanes;

/// What one request or one owner may ask for.
pub(crate) struct Limits {
    pub input: formats::Limits,
    pub body: usize,
    pub request_memory: usize,
    pub request_time: Duration,
    pub client_timeout: Duration,
    pub labels: usize,
    pub queued: u32,
    pub batch: usize,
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
    pub webhook_hosts: webhook::Hosts,
    pub stop: CancellationToken,
}

/// What the handlers share.
struct Service {
    store: Store,
    workers: worker::Settings,
    webhook_hosts: webhook::Hosts,
    stop: CancellationToken,
    limits: Limits,
    memory: Arc<Budget>,
    lanes: Arc<Lanes>,
}

type State = axum::extract::State<Arc<Service>>;

/// The routes of `serve`.
pub(crate) fn router(process: Process, access: Access, limits: Limits) -> Router {
    let service = Arc::new(Service {
        store: process.store.clone(),
        workers: process.workers,
        webhook_hosts: process.webhook_hosts.clone(),
        stop: process.stop.clone(),
        memory: Budget::new(limits.request_memory),
        lanes: Lanes::new(limits.request_time),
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
        .route("/v1/jobs/{id}/coverage", get(coverage::coverage))
        .route("/v1/jobs/{id}/model", get(files::model))
        .route("/v1/jobs/{id}/certificate", get(files::certificate))
        .route("/v1/jobs/{id}/evaluate", post(analysis::evaluate))
        .route("/v1/jobs/{id}/samples", post(analysis::samples))
        .route("/v1/batches", post(batches::submit_batch))
        .route("/v1/batches/{id}", get(batches::get_batch).delete(batches::delete_batch))
        .route("/v1/batches/{id}/cancel", post(batches::cancel_batch))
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
