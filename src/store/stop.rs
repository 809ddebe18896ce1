//! Cancelling and deleting.

use sqlx::FromRow;
use uuid::Uuid;

use super::{Claim, Parsed, Result, Store};

/// A cancelled job that no worker holds.
#[derive(FromRow)]
pub(crate) struct Abandoned {
    #[sqlx(flatten)]
    pub claim: Claim,
    pub game_bytes: i64,
    pub strategy: Option<Parsed<Vec<f64>>>,
}

impl Store {
    /// Marks an unfinished job as cancelled. Its worker then ends it, and no other claims it.
    /// Tells whether there was such a job.
    pub(crate) async fn request_cancel(&self, owner: &str, id: Uuid) -> Result<bool> {
        let sql = "UPDATE queue SET cancel_requested = true WHERE job_id = $1 AND owner = $2
            RETURNING job_id";
        let marked = self.database.fetch::<()>(sqlx::query(sql).bind(id).bind(owner)).await?;
        self.hints.changed(id);
        Ok(!marked.is_empty())
    }

    /// Some of the cancelled jobs that have no worker to end them, or only of those that are named.
    /// Nothing changes such a job but its ending, so it needs no lease.
    pub(crate) async fn abandoned(&self, only: Option<&[Uuid]>) -> Result<Vec<Abandoned>> {
        let sql = "
            SELECT job_id, lease, attempts, 0 AS slots, progress, strategy, exact_strategy, job.*
            FROM queue, LATERAL (
                SELECT options, NULL::bytea AS game, game_bytes, summary, read_seconds
                FROM jobs WHERE id = queue.job_id LIMIT 1
            ) job
            WHERE cancel_requested AND status = 'queued'
                AND ($1::uuid[] IS NULL OR job_id = ANY ($1))
            LIMIT 64";
        self.database.fetch(sqlx::query(sql).bind(only)).await
    }

    /// Removes a job and all its data. Its worker stops when a heartbeat finds no row.
    pub(crate) async fn delete(&self, owner: &str, id: Uuid) -> Result<bool> {
        let mut transaction = self.database.begin().await?;
        // Workers lock the queue's row and then the job's. The other order could deadlock.
        let sql = "DELETE FROM queue WHERE job_id = $1 AND owner = $2";
        transaction.execute(sqlx::query(sql).bind(id).bind(owner)).await?;
        let sql = "DELETE FROM jobs WHERE id = $1 AND owner = $2 RETURNING id";
        let deleted = transaction.fetch::<()>(sqlx::query(sql).bind(id).bind(owner)).await?;
        transaction.commit().await?;
        self.hints.changed(id);
        Ok(!deleted.is_empty())
    }
}
