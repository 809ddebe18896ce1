//! Statements about the queue as a whole. Any number of processes may run them at once.

use std::time::Duration;

use sqlx::FromRow;
use uuid::Uuid;

use super::{Failure, Result, Store, raw_json};

/// A job that kills its process takes its neighbours' attempts with it. So a job's last attempt
/// gets a whole pool, and only the guilty one reaches the cap.
///
/// A stray row, whose job is gone or has ended, is dropped: it would fail every other rescue.
const RESCUE: &str = "
    WITH expired AS (
        SELECT job_id, attempts >= $1 AND NOT cancel_requested AS spent FROM queue
        WHERE status = 'running' AND lease_until < now() FOR UPDATE SKIP LOCKED
    ), requeued AS (
        UPDATE queue SET status = 'queued', lease = NULL, lease_until = NULL,
            slots = CASE WHEN attempts >= $1 - 1 THEN 2147483647 ELSE slots END
        WHERE job_id = ANY (ARRAY(SELECT job_id FROM expired WHERE NOT spent))
    ), gone AS (
        DELETE FROM queue WHERE job_id = ANY (ARRAY(SELECT job_id FROM expired WHERE spent))
        RETURNING *
    ), failed AS (
        INSERT INTO endings (job_id, owner, status, attempts, started_at, progress, strategy, error)
        SELECT job_id, owner, 'failed', attempts, started_at, progress, strategy, $2::json FROM gone
        WHERE EXISTS (SELECT FROM jobs WHERE id = gone.job_id OFFSET 0)
        ON CONFLICT (job_id) DO NOTHING
    )
    SELECT job_id, spent FROM expired";

/// A batch goes as a whole, once each of its jobs would. One whose webhook is owed stays.
const PRUNE_BATCH: &str = "
    WITH gone AS (
        DELETE FROM batches WHERE id = (
            SELECT id FROM batches WHERE created_at < now() - $1 * interval '1 second'
                AND NOT EXISTS (SELECT FROM queue WHERE job_id = ANY (job_ids) OFFSET 0)
                AND NOT EXISTS (SELECT FROM endings WHERE job_id = ANY (job_ids)
                    AND finished_at >= now() - $1 * interval '1 second' OFFSET 0)
                AND NOT EXISTS (SELECT FROM webhooks WHERE id = ANY (job_ids || batches.id)
                    AND status = 'pending' OFFSET 0)
            ORDER BY created_at LIMIT 1 FOR UPDATE SKIP LOCKED
        ) RETURNING job_ids
    ), pruned AS (
        DELETE FROM jobs WHERE id = ANY ((SELECT job_ids FROM gone)::uuid[]) RETURNING id
    )
    SELECT (SELECT count(*) FROM pruned) FROM gone";

const PRUNE: &str = "
    DELETE FROM jobs WHERE id = ANY (ARRAY(
        SELECT id FROM (
            SELECT job_id FROM endings WHERE finished_at < now() - $1 * interval '1 second'
                AND (SELECT batch_id FROM jobs WHERE id = endings.job_id) IS NULL
                AND NOT EXISTS (SELECT FROM webhooks WHERE id = endings.job_id
                    AND status = 'pending' OFFSET 0)
            ORDER BY finished_at LIMIT 200
        ) old, LATERAL (SELECT id FROM jobs WHERE id = old.job_id FOR UPDATE SKIP LOCKED) job
    ))
    RETURNING id";

/// The oldest job of each owner is within the first turns, so the age needs no more rows.
const DEPTH: &str = "
    SELECT (SELECT count(*) FROM queue WHERE status = 'queued' AND NOT cancel_requested) AS queued,
        (SELECT count(*) FROM queue WHERE status = 'running') AS running,
        (SELECT coalesce(extract(epoch FROM now() - min(created_at)), 0)::float8 FROM (
            SELECT job_id FROM queue WHERE status = 'queued' AND NOT cancel_requested
            ORDER BY turn LIMIT 1000
        ) head, LATERAL (SELECT created_at FROM jobs WHERE id = head.job_id LIMIT 1) job)
        AS oldest_seconds";

/// A job whose lease had run out.
#[derive(FromRow)]
pub(crate) struct Rescued {
    pub job_id: Uuid,
    /// Whether it had no attempt left, and so failed.
    pub spent: bool,
}

/// The unfinished jobs of all owners.
#[derive(Default, FromRow)]
pub(crate) struct Depth {
    pub queued: i64,
    pub running: i64,
    pub oldest_seconds: f64,
}

impl Store {
    /// Queues again each job whose lease has run out, or fails it at the cap on attempts.
    pub(crate) async fn rescue(&self, max_attempts: u32) -> Result<Vec<Rescued>> {
        let detail = format!(
            "the worker died or fell silent in each of {max_attempts} attempts; \
             the job may need more memory than a worker has"
        );
        let failure = raw_json(&Failure::new("too_many_attempts", detail));
        let query = sqlx::query(RESCUE).bind(i64::from(max_attempts)).bind(failure.get());
        let rescued: Vec<Rescued> = self.database.fetch(query).await?;
        for job in &rescued {
            if job.spent { self.hints.changed(job.job_id) } else { self.hints.queued() }
        }
        Ok(rescued)
    }

    /// Deletes some of the jobs that ended longer ago than `retention`, and counts them. None if
    /// there was nothing to delete.
    pub(crate) async fn prune(&self, retention: Duration) -> Result<Option<usize>> {
        let mut transaction = self.database.begin().await?;
        let query = |sql| sqlx::query(sql).bind(retention.as_secs_f64());
        // Batches go first, since the search for other jobs has to pass over theirs.
        let pruned = match transaction.fetch::<(i64,)>(query(PRUNE_BATCH)).await?.pop() {
            Some((jobs,)) => Some(jobs as usize),
            None => Some(transaction.fetch::<()>(query(PRUNE)).await?.len()).filter(|&n| n > 0),
        };
        transaction.commit().await?;
        Ok(pruned)
    }

    /// Clears the rows that finished jobs have left in the queue.
    pub(crate) async fn vacuum_queue(&self) -> Result<()> {
        let sql = "VACUUM (SKIP_LOCKED, INDEX_CLEANUP ON) queue";
        self.database.fetch::<()>(sqlx::query(sql)).await.map(drop)
    }

    pub(crate) async fn depth(&self) -> Result<Depth> {
        Ok(self.database.fetch(sqlx::query(DEPTH)).await?.pop().unwrap_or_default())
    }
}
