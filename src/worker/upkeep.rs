//! Rescuing jobs from dead workers, and pruning old ones. Every process takes part.

use std::time::Duration;

use tokio::time::{Instant, sleep};

use super::{Settings, end_abandoned};
use crate::store::{Store, StoreError};

const PAUSE: Duration = Duration::from_secs(1);
const MAX_PRUNE_PAUSE: Duration = Duration::from_secs(60);

/// Runs until it is dropped.
pub(crate) async fn keep_up(store: Store, settings: Settings) {
    tokio::join!(
        rescue_always(&store, &settings),
        end_always(&store),
        prune_always(&store, &settings)
    );
}

async fn rescue_always(store: &Store, settings: &Settings) {
    // No worker can renew a lease during an outage. So after one, each gets a whole term to do so.
    // A process that has just started cannot know that there was none.
    let mut not_before = Instant::now() + settings.lease;
    loop {
        let outcome = if Instant::now() >= not_before {
            rescue(store, settings.max_attempts).await
        } else {
            store.ping().await
        };
        if let Err(error) = outcome {
            tracing::warn!(%error, "cannot look for lost jobs");
            not_before = Instant::now() + settings.lease + PAUSE;
        }
        sleep(PAUSE.min(settings.lease / 4)).await;
    }
}

async fn rescue(store: &Store, max_attempts: u32) -> Result<(), StoreError> {
    for rescued in store.rescue(max_attempts).await? {
        let job = rescued.job_id;
        if rescued.spent {
            metrics::counter!("firstmover_jobs_finished_total", "status" => "failed").increment(1);
            tracing::error!(%job, status = "failed", "job finished: it has no attempt left");
        } else {
            metrics::counter!("firstmover_rescues_total").increment(1);
            tracing::warn!(%job, "job rescued: its lease ran out");
        }
    }
    Ok(())
}

/// Catches jobs whose worker died, or handed them back, between a cancel and its next heartbeat.
async fn end_always(store: &Store) {
    loop {
        if let Err(error) = end_abandoned(store, None).await {
            tracing::debug!(%error, "cannot end cancelled jobs");
        }
        sleep(PAUSE).await;
    }
}

async fn prune_always(store: &Store, settings: &Settings) {
    let Some(retention) = settings.retention else { return };
    loop {
        match store.prune(retention).await {
            Ok(None) => {}
            Ok(Some(jobs)) => {
                metrics::counter!("firstmover_jobs_pruned_total").increment(jobs as u64);
                continue;
            }
            Err(error) => tracing::warn!(%error, "cannot prune old jobs"),
        }
        sleep((retention / 4).min(MAX_PRUNE_PAUSE)).await;
    }
}
