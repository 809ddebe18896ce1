//! Where an owner's submissions wait for that owner's batches.
//!
//! A batch holds its owner's row until it commits. Waiting for that in Postgres would take up a
//! connection, or the one task that stores all owners' single jobs.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use tokio::sync::{OwnedRwLockReadGuard, OwnedRwLockWriteGuard, RwLock};
use tokio::time::timeout;

use super::{Result, StoreError};

pub(super) struct Gates {
    /// Never pruned, since the owners are those of the API keys.
    by_owner: Mutex<HashMap<String, Arc<RwLock<()>>>>,
    patience: Duration,
}

impl Gates {
    pub(super) fn new(patience: Duration) -> Self {
        Self { by_owner: Mutex::default(), patience }
    }

    fn of(&self, owner: &str) -> Arc<RwLock<()>> {
        let mut gates = self.by_owner.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(gates.entry(owner.to_owned()).or_default())
    }

    /// Lets in a single job, beside any others.
    pub(super) async fn admit_job(&self, owner: &str) -> Result<OwnedRwLockReadGuard<()>> {
        let admitted = timeout(self.patience, self.of(owner).read_owned()).await;
        admitted.map_err(|_| StoreError::timed_out())
    }

    /// Lets in a batch, by itself.
    pub(super) async fn admit_batch(&self, owner: &str) -> Result<OwnedRwLockWriteGuard<()>> {
        let admitted = timeout(self.patience, self.of(owner).write_owned()).await;
        admitted.map_err(|_| StoreError::timed_out())
    }
}
