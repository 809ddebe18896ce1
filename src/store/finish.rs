//! Moving a job from the queue to its ending.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use serde_json::value::RawValue;
use sqlx::FromRow;
use sqlx::types::Json;

use super::database::Link;
use super::group::column;
use super::records::{Job, JobProgress};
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

/// If a stray row of the queue has run a job that had ended, the first ending stands.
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
        FROM gone ON CONFLICT (job_id) DO NOTHING RETURNING job_id, finished_at
    )
    SELECT job_id, lease, attempts, finished_at,
        CASE WHEN started_at BETWEEN 'epoch' AND '9999-01-01' THEN started_at END AS started_at
    FROM gone LEFT JOIN ended USING (job_id)";

/// Keeps a job from being rescued while its certificate is written.
const HOLD: &str = "SELECT FROM queue WHERE job_id = $1 AND lease = $2 FOR UPDATE";

/// What the database added to an ending whose lease held.
#[derive(Clone, Copy, FromRow)]
pub(super) struct Stamp {
    #[sqlx(flatten)]
    lease: Lease,
    attempts: i32,
    started_at: Option<DateTime<Utc>>,
    /// None if an earlier ending stands.
    finished_at: Option<DateTime<Utc>>,
}

/// An ending that this process has stored. It spares whoever waits for it a read.
#[derive(Clone)]
pub(super) struct Stored(Arc<Ending>, Stamp);

impl Stored {
    /// Makes a job what a read would now give, and tells whether this is enough for that.
    pub(super) fn conclude(&self, job: &mut Job) -> bool {
        let Self(ending, Stamp { attempts, started_at, finished_at, .. }) = self;
        let point = ending.progress.as_ref().and_then(|raw| serde_json::from_str(raw.get()).ok());
        let (Some(point), Some(_), None) = (point, finished_at, &job.head.webhook) else {
            return false;
        };
        let head = &mut job.head;
        (head.status, head.attempts) = (ending.status, *attempts);
        (head.started_at, head.finished_at) = (*started_at, *finished_at);
        job.progress = JobProgress { point, strategy: ending.strategy.clone().map(Json) };
        job.result = ending.result.clone().map(Json);
        true
    }
}

pub(super) async fn finish_batch(
    database: Database,
    all: Vec<Arc<Ending>>,
) -> Result<Vec<Option<Stamp>>> {
    finish(&mut database.link().await?, &all).await
}

async fn finish(link: &mut Link, given: &[Arc<Ending>]) -> Result<Vec<Option<Stamp>>> {
    // Cancelling or deleting a batch locks its rows in this order too.
    let mut all = given.to_vec();
    all.sort_unstable_by_key(|ending| ending.lease.job_id);
    let all = &all[..];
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
    let mut held: Vec<Stamp> = link.fetch(query).await?;
    // Two callers may end one cancelled job at once, and only one of them is told that it did.
    let claim = |ending: &Arc<Ending>| {
        held.iter().position(|stamp| stamp.lease == ending.lease).map(|at| held.swap_remove(at))
    };
    Ok(given.iter().map(claim).collect())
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
        if let Some(stamp) = held {
            let stored = (size <= MAX_BATCHED).then(|| Stored(Arc::clone(ending), stamp));
            self.hints.tell(ending.lease.job_id, stored);
        }
        Ok(held.is_some())
    }

    async fn finish_alone(&self, ending: &Arc<Ending>) -> Result<Option<Stamp>> {
        let mut transaction = self.database.begin().await?;
        // The ending comes last, since it locks the webhook that the other jobs of a batch share.
        if let Some(certificate) = &ending.certificate {
            let Lease { job_id, token } = ending.lease;
            if transaction.fetch::<()>(sqlx::query(HOLD).bind(job_id).bind(token)).await?.is_empty()
            {
                return transaction.commit().await.map(|()| None);
            }
            transaction.write_blob(job_id, Blob::Certificate, certificate).await?;
        }
        let held = finish(&mut transaction, std::slice::from_ref(ending)).await?.pop().flatten();
        transaction.commit().await?;
        Ok(held)
    }
}
