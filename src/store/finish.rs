//! Moving a job from the queue to its ending.

use std::sync::Arc;

use serde_json::value::RawValue;

use super::batch::column;
use super::database::Link;
use super::{
    Blob, Brief, Database, Failure, Lease, Point, Result, Status, Store, StoreError, raw_json,
};
use crate::Solution;

/// A larger result is written by itself, so that it cannot hold up a batch.
const MAX_BATCHED: usize = 256 << 10;

type Text = Option<Box<RawValue>>;

/// How a job ended. Where `progress` and `strategy` are None, the last heartbeat's are kept.
pub(crate) struct Ending {
    pub lease: Lease,
    pub status: Status,
    progress: Text,
    strategy: Text,
    brief: Text,
    result: Text,
    error: Text,
    certificate: Option<Vec<u8>>,
}

impl Ending {
    /// An ending with neither result nor error.
    pub(crate) fn bare(lease: Lease, status: Status) -> Self {
        let (progress, strategy, brief, result, error) = Default::default();
        Self { lease, status, progress, strategy, brief, result, error, certificate: None }
    }

    pub(crate) fn failed(lease: Lease, failure: &Failure) -> Self {
        Self { error: Some(raw_json(failure)), ..Self::bare(lease, Status::Failed) }
    }

    pub(crate) fn solved(lease: Lease, status: Status, last: &Point, solution: Solution) -> Self {
        Self {
            progress: Some(raw_json(last)),
            strategy: Some(raw_json(&solution.strategy)),
            brief: Some(raw_json(&Brief::from(&solution))),
            result: Some(raw_json(&solution)),
            certificate: solution.certificate,
            ..Self::bare(lease, status)
        }
    }
}

const FINISH: &str = "
    WITH gone AS (
        DELETE FROM queue USING unnest($1::uuid[], $2::uuid[], $3::text[], $4::text[], $5::text[],
            $6::text[], $7::text[], $8::text[])
            AS new(job_id, lease, status, progress, strategy, brief, result, error)
        WHERE queue.job_id = ANY ($1) AND queue.job_id = new.job_id
            AND queue.lease IS NOT DISTINCT FROM new.lease
            AND (new.lease IS NOT NULL OR queue.cancel_requested)
        RETURNING new.job_id, new.lease, owner, new.status, attempts, started_at,
            coalesce(new.progress::json, queue.progress) AS progress,
            coalesce(new.strategy::json, queue.strategy) AS strategy, brief, result, error
    ), ended AS (
        INSERT INTO endings (job_id, owner, status, attempts, started_at, progress, strategy,
            brief, result, error)
        SELECT job_id, owner, status, attempts, started_at, progress, strategy,
            brief::json, result::json, error::json
        FROM gone
    )
    SELECT job_id, lease FROM gone";

pub(super) async fn finish_batch(database: Database, all: Vec<Arc<Ending>>) -> Result<Vec<bool>> {
    finish(&mut database.link().await?, &all).await
}

async fn finish(link: &mut Link, all: &[Arc<Ending>]) -> Result<Vec<bool>> {
    let texts = |field: fn(&Ending) -> &Text| {
        column(all, |ending| field(ending).as_deref().map(RawValue::get))
    };
    let query = sqlx::query(FINISH)
        .bind(column(all, |ending| ending.lease.job_id))
        .bind(column(all, |ending| ending.lease.token))
        .bind(column(all, |ending| ending.status.name()))
        .bind(texts(|ending| &ending.progress))
        .bind(texts(|ending| &ending.strategy))
        .bind(texts(|ending| &ending.brief))
        .bind(texts(|ending| &ending.result))
        .bind(texts(|ending| &ending.error));
    let held: Vec<Lease> = link.fetch(query).await?;
    Ok(column(all, |ending| held.contains(&ending.lease)))
}

impl Store {
    /// Ends a job, and tells whether the lease still held. Repeating the call changes nothing.
    pub(crate) async fn finish(&self, ending: &Arc<Ending>) -> Result<bool> {
        let size = ending.result.as_ref().map_or(0, |result| result.get().len());
        let held = if ending.certificate.is_some() || size > MAX_BATCHED {
            self.finish_alone(ending).await?
        } else {
            match self.endings.call(Arc::clone(ending)).await {
                // The fault may lie with another job of the batch.
                Err(StoreError::Failed(_)) => self.finish_alone(ending).await?,
                other => other?,
            }
        };
        if held {
            self.hints.changed(ending.lease.job_id);
        }
        Ok(held)
    }

    async fn finish_alone(&self, ending: &Arc<Ending>) -> Result<bool> {
        let mut transaction = self.database.begin().await?;
        // This locks the row, so the job cannot be rescued while its certificate is written.
        let held = finish(&mut transaction, std::slice::from_ref(ending)).await? == [true];
        if let Some(certificate) = ending.certificate.as_ref().filter(|_| held) {
            transaction.write_blob(ending.lease.job_id, Blob::Certificate, certificate).await?;
        }
        transaction.commit().await?;
        Ok(held)
    }
}
