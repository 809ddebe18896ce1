//! A job's hold on solver threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};

use tokio::sync::OwnedSemaphorePermit;

/// A job that gives its slots back within this time is quick.
const QUICK: Duration = Duration::from_millis(10);

/// The solver threads that one job holds.
pub(super) struct Slots {
    _permit: OwnedSemaphorePermit,
    since: Instant,
    quick_jobs: Arc<AtomicU32>,
}

impl Slots {
    /// If they are soon given back, that adds 1 to `quick_jobs`.
    pub fn new(permit: OwnedSemaphorePermit, quick_jobs: Arc<AtomicU32>) -> Self {
        Self { _permit: permit, since: Instant::now(), quick_jobs }
    }
}

impl Drop for Slots {
    fn drop(&mut self) {
        self.quick_jobs.fetch_add(u32::from(self.since.elapsed() < QUICK), Ordering::Relaxed);
    }
}
