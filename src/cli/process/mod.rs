//! The life of a `serve` or `worker` process, from its first log line to its last.

mod arguments;
mod database;
mod limits;
pub(super) mod units;

use std::net::SocketAddr;

use axum::Router;
use nix::sys::resource::{Resource, getrlimit, setrlimit};
use sqlx::postgres::PgConnectOptions;
use tokio::net::TcpListener;
use tokio::signal::unix::{SignalKind, signal};
use tokio_util::sync::CancellationToken;
use tracing_subscriber::EnvFilter;

pub(super) use arguments::Arguments;
pub(super) use database::{ClusterFlags, DatabaseFlags, Source};
pub(super) use limits::Limits;

use super::Failure;
use crate::api::{self, Process};
use crate::store::cluster::Cluster;
use crate::store::{Database, Store};
use crate::webhook::{self, Sender};
use crate::worker;

/// As much as the main thread of `solve` has, so that the same games fit.
const STACK: usize = 8 << 20;

impl Arguments {
    /// Serves `routes` and runs jobs until SIGTERM or SIGINT.
    pub(super) fn run(
        &self,
        listen: SocketAddr,
        source: Source,
        sender: Sender,
        routes: impl FnOnce(Process) -> Router,
    ) -> Result<(), Failure> {
        start_logging(&self.log)?;
        let connections = u64::from(self.max_connections) + u64::from(self.database_connections);
        allow_files(connections + webhook::AT_ONCE as u64 + 64);
        let mut runtime = tokio::runtime::Builder::new_multi_thread();
        runtime.enable_all().thread_stack_size(STACK);
        // A webhook takes a thread while it looks up its host.
        runtime.max_blocking_threads(self.for_workers().slots as usize + webhook::AT_ONCE + 256);
        let runtime = runtime.build().map_err(Failure::other)?;
        let outcome = runtime.block_on(async {
            let stop = stop_on_signal().map_err(Failure::other)?;
            let listener = TcpListener::bind(listen).await.map_err(|error| {
                Failure::other(format!("cannot listen on {listen}: {error}; try another --listen"))
            })?;
            match source {
                Source::Given(address) => {
                    address.warnings.iter().for_each(|warning| tracing::warn!("{warning}"));
                    self.run_on(address.options, listener, sender, routes, stop).await
                }
                Source::Private { data_dir, bin } => {
                    let cluster = Cluster::start(&data_dir, bin.as_deref()).await;
                    let mut cluster = cluster.map_err(Failure::other)?;
                    let (data_dir, database_url) = (data_dir.display(), cluster.url());
                    tracing::info!(%data_dir, database_url, "started a private Postgres");
                    let outcome = tokio::select! {
                        outcome = self.run_on(cluster.options(), listener, sender, routes, stop) => outcome,
                        never = cluster.keep_running() => never,
                    };
                    cluster.stop().await;
                    outcome
                }
            }
        });
        // A solver that has not noticed its cancel yet holds no job, and need not be waited for.
        runtime.shutdown_background();
        outcome
    }

    async fn run_on(
        &self,
        options: PgConnectOptions,
        listener: TcpListener,
        sender: Sender,
        routes: impl FnOnce(Process) -> Router,
        stop: CancellationToken,
    ) -> Result<(), Failure> {
        let connect = Database::connect(self.database.endpoint(options), self.database_connections);
        let Some(database) = stop.run_until_cancelled(connect).await else { return Ok(()) };
        let (store, workers) = (Store::new(database.map_err(Failure::other)?), self.for_workers());
        let metrics = api::install_metrics();
        let webhook_hosts = sender.hosts.clone();
        let routes = routes(Process {
            store: store.clone(),
            metrics,
            workers,
            webhook_hosts,
            stop: stop.clone(),
        });
        let address = listener.local_addr().map_err(Failure::other)?;
        tracing::info!(%address, workers = workers.slots, "listening on http://{address}");
        let Self { max_connections, client_timeout, .. } = *self;
        let serving = api::serve(listener, routes, max_connections, client_timeout, stop.clone());
        let serving = tokio::spawn(serving);
        let pool = tokio::spawn(worker::run_pool(store.clone(), workers, stop.clone()));
        let webhooks = tokio::spawn(webhook::deliver(store.clone(), sender, stop.clone()));
        let upkeep = stop.run_until_cancelled_owned(worker::keep_up(store, workers));
        // If a part dies, so does the process: a service that takes jobs and runs none is worse.
        tokio::try_join!(serving, pool, webhooks, tokio::spawn(upkeep)).map_err(Failure::other)?;
        tracing::info!("stopped");
        Ok(())
    }
}

/// One JSON object a line, on standard error. JSON keeps users' text from forging a line.
fn start_logging(filter: &str) -> Result<(), Failure> {
    let filter = EnvFilter::try_new(filter).map_err(|e| Failure::input(format!("--log: {e}")))?;
    let format = tracing_subscriber::fmt().json().flatten_event(true).with_span_list(false);
    format.with_env_filter(filter).with_writer(std::io::stderr).log_internal_errors(false).init();
    std::panic::set_hook(Box::new(|panic| tracing::error!(%panic, "panic")));
    Ok(())
}

/// Clients that used up a low soft limit on open files would leave none for the database.
fn allow_files(wanted: u64) {
    if let Ok((soft, hard)) = getrlimit(Resource::RLIMIT_NOFILE) {
        let _ = setrlimit(Resource::RLIMIT_NOFILE, wanted.clamp(soft, hard), hard);
    }
}

fn stop_on_signal() -> std::io::Result<CancellationToken> {
    let stop = CancellationToken::new();
    for kind in [SignalKind::terminate(), SignalKind::interrupt()] {
        let (mut signals, stop) = (signal(kind)?, stop.clone());
        tokio::spawn(async move {
            signals.recv().await;
            tracing::info!("stopping");
            stop.cancel();
        });
    }
    Ok(stop)
}
