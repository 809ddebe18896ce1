//! The caller's handle on a running solve.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};

use serde::{Deserialize, Serialize};

use super::run::lock;
use crate::number::Rational;
use crate::view::Approach;

/// How far a solve has come.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Progress {
    /// At most the supremum. Until that is known, it is what `strategy` earns.
    pub lower_bound: Option<f64>,
    /// At least the supremum.
    pub upper_bound: Option<f64>,
    /// The upper bound minus the lower bound.
    pub gap: Option<f64>,
    /// Nodes searched.
    pub nodes: u64,
    /// Time spent solving.
    pub elapsed_seconds: f64,
    /// The best strategy so far.
    pub strategy: Option<Vec<f64>>,
}

type Observer = Box<dyn Fn(&Progress) + Send + Sync>;

/// Watches, bounds and stops one solve. Share it with the thread that solves.
pub struct Monitor {
    cancelled: Arc<AtomicBool>,
    latest: Mutex<(Progress, Option<Approach>)>,
    observer: Option<Observer>,
    start_from: Mutex<Option<Approach>>,
    pub(super) memory_limit: usize,
    pub(super) certificate_limit: usize,
}

impl Default for Monitor {
    fn default() -> Self {
        Self {
            cancelled: Arc::default(),
            latest: Mutex::default(),
            observer: None,
            start_from: Mutex::default(),
            memory_limit: 2 << 30,
            certificate_limit: 256 << 20,
        }
    }
}

impl Monitor {
    /// Calls `observer` from a solving thread whenever the bounds are reported.
    pub fn with_observer(mut self, observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.observer = Some(Box::new(observer));
        self
    }

    /// Starts from a strategy found earlier. It is evaluated afresh, and ignored if unusable.
    pub fn with_start(self, strategy: Vec<Rational>) -> Self {
        self.start_at(strategy.into());
        self
    }

    /// The same, with the strategy's lottery if it has one.
    pub(crate) fn start_at(&self, plan: Approach) {
        *lock(&self.start_from) = Some(plan);
    }

    pub(super) fn start(&self) -> Option<Approach> {
        lock(&self.start_from).clone()
    }

    /// Bounds the bytes that the search or a model may take, beside the game. The default is 2 GiB.
    pub fn with_memory_limit(mut self, bytes: usize) -> Self {
        self.memory_limit = bytes;
        self
    }

    /// Drops a proof that passes this many bytes before compression. The default, 256 MiB, is also
    /// the most that the format allows.
    pub fn with_certificate_limit(mut self, bytes: usize) -> Self {
        self.certificate_limit = bytes;
        self
    }

    /// Makes the solve end as `cancelled`, with the best that it has found.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// The latest report.
    pub fn progress(&self) -> Progress {
        self.latest().0.clone()
    }

    /// The latest report with its strategy in fractions, as [`Self::with_start`] takes it.
    pub fn checkpoint(&self) -> (Progress, Option<Vec<Rational>>) {
        let (progress, plan) = self.plan();
        (progress, plan.map(|plan| plan.limit))
    }

    /// The same, as [`Self::start_at`] takes it.
    pub(crate) fn plan(&self) -> (Progress, Option<Approach>) {
        self.latest().clone()
    }

    /// Changes the latest report. The observer is called under the lock, so it sees them in order.
    pub(super) fn report(&self, change: impl FnOnce(&mut Progress, &mut Option<Approach>)) {
        let (progress, strategy) = &mut *self.latest();
        change(progress, strategy);
        if let Some(observer) = &self.observer {
            observer(progress);
        }
    }

    /// A monitor for a solve within this one's. It reports to nobody, and is cancelled with this one.
    pub(super) fn inner(&self) -> Self {
        Self {
            cancelled: self.cancelled.clone(),
            memory_limit: self.memory_limit,
            ..Self::default()
        }
    }

    /// Forgets the reports of any earlier solve.
    pub(super) fn reset(&self) {
        *self.latest() = Default::default();
    }

    fn latest(&self) -> MutexGuard<'_, (Progress, Option<Approach>)> {
        lock(&self.latest)
    }
}
