//! A bound on the memory that all requests hold at once.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use axum::body::{Body, Bytes};
use axum::http::StatusCode;

use super::Problem;

pub(super) struct Budget {
    free: AtomicUsize,
    /// No request is charged more. So one that is within the other limits can always run, and
    /// small ones can run beside it.
    most_for_one: usize,
}

impl Budget {
    pub(super) fn new(bytes: usize) -> Arc<Self> {
        Arc::new(Self { free: AtomicUsize::new(bytes), most_for_one: bytes - bytes / 8 })
    }

    /// An empty buffer for a new request.
    pub(super) fn buffer(self: &Arc<Self>) -> Buffer {
        Buffer { bytes: Vec::new(), charged: 0, budget: Arc::clone(self) }
    }
}

/// A request's bytes, and its share of the budget, which returns when this is dropped.
pub(super) struct Buffer {
    pub bytes: Vec<u8>,
    charged: usize,
    budget: Arc<Budget>,
}

pub(super) fn busy() -> Problem {
    let detail = "other requests hold all the memory that is set aside for them; try again";
    Problem::new(StatusCode::SERVICE_UNAVAILABLE, "busy", detail)
}

impl Buffer {
    /// Accounts for memory that is about to be used. It never waits, since requests that each hold
    /// a part would wait for one another.
    pub(super) fn charge(&mut self, bytes: usize) -> Result<(), Problem> {
        let more = bytes.min(self.budget.most_for_one - self.charged);
        let take = |free: usize| free.checked_sub(more);
        self.budget
            .free
            .fetch_update(Ordering::AcqRel, Ordering::Acquire, take)
            .map_err(|_| busy())?;
        self.charged += more;
        Ok(())
    }

    pub(super) fn push(&mut self, bytes: &[u8]) -> Result<(), Problem> {
        self.charge(bytes.len())?;
        self.bytes.try_reserve(bytes.len()).map_err(|_| busy())?;
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    /// A reply that keeps its share until it has been sent, and gives back the rest now.
    pub(super) fn into_body(mut self) -> Body {
        let spare = self.charged.saturating_sub(self.bytes.len());
        self.budget.free.fetch_add(spare, Ordering::AcqRel);
        self.charged -= spare;
        Bytes::from_owner(self).into()
    }
}

impl AsRef<[u8]> for Buffer {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

/// Fails only when the budget is spent.
impl io::Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.push(bytes).map(|()| bytes.len()).map_err(|_| io::ErrorKind::OutOfMemory.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        self.budget.free.fetch_add(self.charged, Ordering::AcqRel);
    }
}
