//! Health, readiness and metrics.

use std::time::Duration;

use axum::extract::State;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use axum::routing::get;
use axum::{Json, Router};
use metrics::{counter, describe_counter, describe_gauge, describe_histogram, gauge};
use metrics_exporter_prometheus::{PrometheusBuilder, PrometheusHandle};
use serde::Serialize;
use utoipa::ToSchema;

use super::{Problem, Process};

const SOLVE_BUCKETS: [f64; 10] = [0.001, 0.01, 0.1, 0.5, 1.0, 5.0, 15.0, 60.0, 600.0, 3600.0];

pub(super) fn routes(process: Process) -> Router {
    Router::new()
        .route("/healthz", get(health))
        .route("/readyz", get(readiness))
        .route("/metrics", get(metrics))
        .with_state(process)
}

/// Sets up the process's metrics. Counters start at zero, so that a first rise shows as one.
pub(crate) fn install_metrics() -> PrometheusHandle {
    let builder = PrometheusBuilder::new().set_buckets(&SOLVE_BUCKETS);
    let handle = builder.and_then(PrometheusBuilder::install_recorder).expect("installed once");
    for (name, meaning) in [
        ("firstmover_jobs_submitted_total", "Jobs that this process accepted."),
        ("firstmover_batches_submitted_total", "Batches that this process accepted."),
        ("firstmover_rescues_total", "Jobs that this process took back from silent workers."),
        ("firstmover_jobs_pruned_total", "Old jobs that this process deleted."),
    ] {
        describe_counter!(name, meaning);
        counter!(name).increment(0);
    }
    for status in ["completed", "cancelled", "failed"] {
        counter!("firstmover_jobs_finished_total", "status" => status).increment(0);
    }
    for outcome in ["delivered", "retried", "failed"] {
        counter!("firstmover_webhook_calls_total", "outcome" => outcome).increment(0);
    }
    describe_counter!("firstmover_webhook_calls_total", "Webhook calls that this process made.");
    describe_gauge!("firstmover_webhooks_pending", "Webhooks that are owed, in the whole service.");
    describe_gauge!("firstmover_webhooks_oldest_age_seconds", "How long the oldest has been owed.");
    describe_counter!("firstmover_jobs_finished_total", "Jobs that this process ended.");
    describe_counter!("firstmover_http_requests_total", "Requests that this process answered.");
    describe_histogram!("firstmover_solve_seconds", "Time that solves took, by termination.");
    describe_gauge!("firstmover_queue_depth", "Queued jobs, in the whole service.");
    describe_gauge!("firstmover_queue_oldest_age_seconds", "Age of the oldest queued job.");
    describe_gauge!("firstmover_jobs_running", "Running jobs, in the whole service.");
    describe_gauge!("firstmover_solver_threads", "Size of this process's pool.");
    describe_gauge!("firstmover_database_up", "Whether Postgres answered this scrape.");
    // Observations pile up until they are folded in, and nobody may be scraping.
    let upkeep = handle.clone();
    tokio::spawn(async move {
        loop {
            tokio::time::sleep(Duration::from_secs(5)).await;
            upkeep.run_upkeep();
        }
    });
    handle
}

/// The answer of a probe that passes.
#[derive(Serialize, ToSchema)]
pub(super) struct Health {
    /// Always `ok`.
    status: &'static str,
    /// The release of firstmover.
    version: &'static str,
}

const HEALTHY: Health = Health { status: "ok", version: env!("CARGO_PKG_VERSION") };

/// Check that the process is alive
#[utoipa::path(
    get,
    path = "/healthz",
    tag = "operations",
    responses((status = 200, description = "It is, with or without its database.", body = Health)),
)]
pub(super) async fn health() -> Json<Health> {
    Json(HEALTHY)
}

/// Check that the process can take work
#[utoipa::path(
    get,
    path = "/readyz",
    tag = "operations",
    responses(
        (status = 200, description = "It can.", body = Health),
        (status = 503, description = "The database is away, or the process is stopping."),
    ),
)]
pub(super) async fn readiness(State(process): State<Process>) -> Result<Json<Health>, Problem> {
    if process.stop.is_cancelled() {
        let detail = "the process is stopping";
        return Err(Problem::new(StatusCode::SERVICE_UNAVAILABLE, "stopping", detail));
    }
    if !process.store.is_writable().await? {
        let detail = "the database is read-only";
        return Err(Problem::new(StatusCode::SERVICE_UNAVAILABLE, "database_unavailable", detail));
    }
    Ok(Json(HEALTHY))
}

/// Get metrics for Prometheus
#[utoipa::path(
    get,
    path = "/metrics",
    tag = "operations",
    responses((status = 200, description = "The metrics.", body = String, content_type = "text/plain")),
)]
pub(super) async fn metrics(State(process): State<Process>) -> impl IntoResponse {
    let depth = process.store.depth().await;
    gauge!("firstmover_database_up").set(u8::from(depth.is_ok()));
    gauge!("firstmover_solver_threads").set(process.workers.slots);
    if let Ok(depth) = depth {
        gauge!("firstmover_queue_depth").set(depth.queued as f64);
        gauge!("firstmover_queue_oldest_age_seconds").set(depth.oldest_seconds);
        gauge!("firstmover_jobs_running").set(depth.running as f64);
        if let Ok(backlog) = process.store.backlog().await {
            gauge!("firstmover_webhooks_pending").set(backlog.pending as f64);
            gauge!("firstmover_webhooks_oldest_age_seconds").set(backlog.oldest_seconds);
        }
    }
    ([(CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], process.metrics.render())
}
