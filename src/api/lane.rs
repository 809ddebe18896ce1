//! A number of places that owners share fairly.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use futures_util::FutureExt;
use metrics::Gauge;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::caller::Owner;

/// An owner's requests first queue among themselves, so a thousand of them delay another owner no
/// more than a few would. There is one more place than any owner may hold.
pub(super) struct Lane {
    places: Arc<Semaphore>,
    for_one_owner: usize,
    /// Owners come from the keys, so this stays small.
    owners: Mutex<HashMap<Arc<str>, Arc<Semaphore>>>,
    taken: Gauge,
}

/// Free again once it is dropped.
pub(super) struct Place {
    _permits: [OwnedSemaphorePermit; 2],
    taken: Gauge,
}

impl Lane {
    pub(super) fn new(name: &'static str, for_one_owner: usize) -> Self {
        let series = "firstmover_request_computations";
        metrics::describe_gauge!(series, "Requests that are computing in this process, by lane.");
        Self {
            places: Arc::new(Semaphore::new(for_one_owner + 1)),
            for_one_owner,
            owners: Mutex::default(),
            taken: metrics::gauge!(series, "lane" => name),
        }
    }

    pub(super) async fn take(&self, owner: &Owner) -> Place {
        let permit = async |of: Arc<Semaphore>| of.acquire_owned().await.expect("never closed");
        let own = permit(self.share(owner)).await;
        let shared = permit(Arc::clone(&self.places)).await;
        self.taken.increment(1);
        Place { _permits: [own, shared], taken: self.taken.clone() }
    }

    pub(super) fn try_take(&self, owner: &Owner) -> Option<Place> {
        self.take(owner).now_or_never()
    }

    fn share(&self, owner: &Owner) -> Arc<Semaphore> {
        let mut owners = self.owners.lock().unwrap_or_else(PoisonError::into_inner);
        let share = owners.entry(Arc::clone(&owner.0));
        Arc::clone(share.or_insert_with(|| Arc::new(Semaphore::new(self.for_one_owner))))
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        self.taken.decrement(1);
    }
}
