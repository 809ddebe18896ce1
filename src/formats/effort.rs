//! Bounds on the time that reading takes, for a service that reads on behalf of others.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::InputError;

/// How much work a reader may do. Clones of a bounded one are stopped together.
#[derive(Clone, Debug)]
pub(crate) struct Effort {
    stopped: Option<Arc<AtomicBool>>,
}

impl PartialEq for Effort {
    fn eq(&self, other: &Self) -> bool {
        self.stopped.as_ref().map(Arc::as_ptr) == other.stopped.as_ref().map(Arc::as_ptr)
    }
}

impl Eq for Effort {}

#[cfg(feature = "server")]
impl Effort {
    pub(crate) fn bounded() -> Self {
        Self { stopped: Some(Arc::default()) }
    }

    pub(crate) fn stop(&self) {
        self.stopped.iter().for_each(|stopped| stopped.store(true, Ordering::Relaxed));
    }
}

impl Effort {
    pub(super) const UNBOUNDED: Self = Self { stopped: None };

    pub(super) fn is_bounded(&self) -> bool {
        self.stopped.is_some()
    }

    #[inline]
    pub(crate) fn is_stopped(&self) -> bool {
        self.stopped.as_ref().is_some_and(|stopped| stopped.load(Ordering::Relaxed))
    }

    /// Readers call this between steps. Whoever stopped them has no use for the error.
    #[inline]
    pub(super) fn proceed(&self) -> Result<(), InputError> {
        if self.is_stopped() { Err(stopped()) } else { Ok(()) }
    }
}

#[cold]
fn stopped() -> InputError {
    InputError::new("stopped", "reading was stopped")
}
