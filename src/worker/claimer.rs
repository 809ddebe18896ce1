//! Taking jobs from the queue, for one pool.

use std::time::Duration;

use uuid::Uuid;

use crate::store::{Claim, Room, Store, StoreError};

/// Autovacuum comes once a minute, by when a busy queue's head is buried in dead rows.
const CLAIMS_BETWEEN_VACUUMS: usize = 5000;

pub(super) struct Claimer {
    store: Store,
    lease: Duration,
    unvacuumed: usize,
    /// The token of a claim that got no answer, and may hold jobs.
    unanswered: Option<Uuid>,
}

impl Claimer {
    pub fn new(store: Store, lease: Duration) -> Self {
        Self { store, lease, unvacuumed: 0, unanswered: None }
    }

    /// The jobs that fit, in the order in which they are to start. A failure is logged, and gives none.
    pub async fn claim(&mut self, room: &Room) -> Vec<Claim> {
        let claims = self.try_claim(room).await.unwrap_or_else(|error| {
            tracing::warn!(%error, "cannot claim jobs");
            Vec::new()
        });
        self.vacuum_if_due(claims.len());
        claims
    }

    async fn try_claim(&mut self, room: &Room) -> Result<Vec<Claim>, StoreError> {
        self.revoke_unanswered().await?;
        let token = Uuid::new_v4();
        let claims = self.store.claim(room, token, self.lease).await;
        self.unanswered = claims.is_err().then_some(token);
        claims
    }

    pub async fn revoke_unanswered(&mut self) -> Result<(), StoreError> {
        if let Some(token) = self.unanswered {
            self.store.revoke(token).await?;
            self.unanswered = None;
        }
        Ok(())
    }

    fn vacuum_if_due(&mut self, claimed: usize) {
        self.unvacuumed += claimed;
        if self.unvacuumed >= CLAIMS_BETWEEN_VACUUMS {
            self.unvacuumed = 0;
            let store = self.store.clone();
            // Autovacuum makes up for a failure.
            tokio::spawn(async move { store.vacuum_queue().await });
        }
    }
}
