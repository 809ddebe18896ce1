//! The pool that claims jobs and solves them, and the upkeep of the queue.

mod attempt;
mod cancelled;
mod resume;
mod task;
mod upkeep;

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::Semaphore;
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;

pub(crate) use cancelled::end_abandoned;
pub(crate) use upkeep::keep_up;

use crate::Monitor;
use crate::store::{Ending, Store, StoreError};

/// How often an idle pool looks at the queue, in case a hint was lost.
const POLL: Duration = Duration::from_millis(500);

/// How long running jobs get to be handed back before they are left to their leases.
const STOP_PATIENCE: Duration = Duration::from_secs(8);

/// How a process runs jobs.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// Solver threads.
    pub slots: u32,
    pub lease: Duration,
    pub max_attempts: u32,
    pub retention: Option<Duration>,
    pub search_memory: usize,
    pub certificate_size: usize,
}

impl Settings {
    /// A monitor with this process's limits.
    pub(crate) fn monitor(&self) -> Monitor {
        let monitor = Monitor::default().with_memory_limit(self.search_memory);
        monitor.with_certificate_limit(self.certificate_size)
    }
}

/// Runs jobs until `stop`, and then hands back those that are unfinished.
pub(crate) async fn run_pool(store: Store, settings: Settings, stop: CancellationToken) {
    let slots = Arc::new(Semaphore::new(settings.slots as usize));
    let mut attempts = JoinSet::new();
    // A claim is never abandoned halfway, since that would spend an attempt of its jobs.
    while !stop.is_cancelled() {
        while attempts.try_join_next().is_some() {}
        drop(stop.run_until_cancelled(slots.acquire()).await);
        let free = slots.available_permits() as u32;
        if free == 0 || stop.is_cancelled() {
            continue;
        }
        let claims =
            store.claim(free, settings.slots, settings.lease).await.unwrap_or_else(|error| {
                tracing::warn!(%error, "cannot claim jobs");
                Vec::new()
            });
        let mut unused = free;
        for claim in claims {
            let taken = Arc::clone(&slots).try_acquire_many_owned(claim.slots as u32);
            let taken = taken.expect("a claim fits the free slots, which only this loop takes");
            unused -= claim.slots as u32;
            attempts.spawn(attempt::run(store.clone(), settings, stop.clone(), claim, taken));
        }
        // Either the queue is empty, or its head needs the slots of a job that is still running.
        if unused > 0 {
            tokio::select! {
                () = store.queued() => {}
                Some(_) = attempts.join_next() => {}
                () = sleep(POLL) => {}
                () = stop.cancelled() => {}
            }
        }
    }
    if timeout(STOP_PATIENCE, attempts.join_all()).await.is_err() {
        tracing::warn!("some jobs could not be handed back, and will be rescued");
    }
}

/// Stores an ending, and accounts for it if it was the job's one ending.
async fn finish(store: &Store, ending: &Arc<Ending>) -> Result<bool, StoreError> {
    let held = store.finish(ending).await?;
    if held {
        let status = ending.status.name();
        metrics::counter!("firstmover_jobs_finished_total", "status" => status).increment(1);
        tracing::info!(job = %ending.lease.job_id, status, "job finished");
    }
    Ok(held)
}
