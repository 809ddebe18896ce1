//! The pool that claims jobs and solves them, and the upkeep of the queue.

mod attempt;
mod cancelled;
mod claimer;
mod pool;
mod resume;
mod slots;
mod task;
mod upkeep;

use std::sync::Arc;
use std::time::Duration;

use tokio::time::sleep;

pub(crate) use cancelled::end_abandoned;
pub(crate) use pool::run_pool;
pub(crate) use upkeep::keep_up;

use crate::Monitor;
use crate::store::{Ending, Store, StoreError};

const RETRY: Duration = Duration::from_millis(250);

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

/// Repeats a call for as long as Postgres is away.
pub(crate) async fn persist<T, F>(call: impl Fn() -> F) -> Result<T, StoreError>
where
    F: Future<Output = Result<T, StoreError>>,
{
    loop {
        match call().await {
            Err(StoreError::Unavailable(_)) => sleep(RETRY).await,
            settled => return settled,
        }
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
