//! Jobs that were submitted together.

use chrono::{DateTime, Utc};
use serde::Serialize;
use serde_json::value::RawValue;
use sqlx::FromRow;
use utoipa::ToSchema;
use uuid::Uuid;

use super::group::column;
use super::list::Listed;
use super::read::{delivery, select_jobs};
use super::records::{Delivery, Raw, labels_schema};
use super::submit::{self, Idempotency, NewJob, NewWebhook, Submitted};
use super::{JobHead, JobSummary, Parsed, Point, Result, Status, Store};

/// A batch that has been checked. It has at least one job, and all are one owner's.
pub(crate) struct NewBatch {
    pub id: Uuid,
    pub labels: Box<RawValue>,
    pub jobs: Vec<NewJob>,
    pub webhook: Option<NewWebhook>,
    pub idempotency: Option<Idempotency>,
}

/// Jobs that were submitted together.
#[derive(Serialize, ToSchema)]
pub(crate) struct Batch {
    pub id: Uuid,
    /// `queued` while every job is, and `running` until all have ended. Then `failed` if any job is,
    /// or else `cancelled` if any is or all have been deleted, or else `completed`.
    pub status: Status,
    counts: Counts,
    #[schema(schema_with = labels_schema)]
    labels: Raw,
    created_at: DateTime<Utc>,
    /// When its last job ended.
    pub finished_at: Option<DateTime<Utc>>,
    #[schema(value_type = Option<Delivery>)]
    webhook: Option<Parsed<Delivery>>,
    /// In the order given, without any that have been deleted.
    pub jobs: Vec<JobSummary>,
}

/// How many jobs of a batch have each status.
#[derive(Serialize, ToSchema)]
#[schema(as = BatchCounts)]
struct Counts {
    queued: usize,
    running: usize,
    completed: usize,
    cancelled: usize,
    failed: usize,
}

#[derive(FromRow)]
struct Head {
    id: Uuid,
    labels: Raw,
    created_at: DateTime<Utc>,
    webhook: Option<Parsed<Delivery>>,
}

impl Batch {
    fn new(Head { id, labels, created_at, webhook }: Head, jobs: Vec<JobSummary>) -> Self {
        use Status::{Cancelled, Completed, Failed, Queued, Running};
        let [queued, running, completed, cancelled, failed] =
            [Queued, Running, Completed, Cancelled, Failed]
                .map(|status| jobs.iter().filter(|job| job.head.status == status).count());
        let status = match (queued + running, failed, cancelled) {
            (1.., ..) if queued == jobs.len() => Queued,
            (1.., ..) => Running,
            (_, 1.., _) => Failed,
            (_, _, 1..) => Cancelled,
            _ if jobs.is_empty() => Cancelled,
            _ => Completed,
        };
        let last = jobs.iter().filter_map(|job| job.head.finished_at).max();
        let finished_at = status.is_final().then(|| last.unwrap_or(created_at));
        let counts = Counts { queued, running, completed, cancelled, failed };
        Self { id, status, counts, labels, created_at, finished_at, webhook, jobs }
    }
}

/// An owner's batches take the lock in turn, so each counts the queue with the others' jobs in it.
const INSERT: &str = "
    WITH created AS (
        INSERT INTO batches (id, owner, labels, job_ids, idempotency_key, fingerprint)
        SELECT $1, $2, $3::json, $4, $5, $6
        FROM pg_advisory_xact_lock(hashtext('firstmover batches'), hashtext($2))
        ON CONFLICT (owner, idempotency_key) WHERE idempotency_key IS NOT NULL DO NOTHING
        RETURNING id, labels, created_at
    ), hooked AS (
        INSERT INTO webhooks (id, batch_id, owner, lane, url, secret, awaited)
        SELECT id, id, $2, $7, $8, $9, cardinality($4::uuid[]) FROM created WHERE $8::text IS NOT NULL
        RETURNING *
    )";

/// The ids of the jobs of batch `$1`, if it is `$2`'s.
macro_rules! members {
    () => {
        "(SELECT job_ids FROM batches WHERE id = $1 AND owner = $2)::uuid[]"
    };
}

/// The same of those that are unfinished. Workers lock several rows of the queue in this order too.
macro_rules! unfinished {
    () => {
        concat!(
            "ARRAY(SELECT job_id FROM queue WHERE job_id = ANY (",
            members!(),
            ") ORDER BY job_id FOR UPDATE)"
        )
    };
}

impl Store {
    /// Queues every job of a batch, or none. They are committed before this returns.
    pub(crate) async fn submit_batch(&self, batch: NewBatch) -> Result<Submitted<Batch>> {
        let NewBatch { id, labels, mut jobs, webhook, idempotency } = batch;
        let owner = jobs[0].owner.clone();
        let _admitted = self.gates.admit_batch(&owner).await?;
        let mut transaction = self.database.begin().await?;
        submit::set_games_aside(&mut transaction, &mut jobs).await?;
        let select = concat!(" SELECT id, labels, created_at, ", delivery!("hooked", "created.id"));
        let query = sqlx::query(sqlx::AssertSqlSafe(format!("{INSERT}{select} FROM created")))
            .bind(id)
            .bind(&owner)
            .bind(labels.get())
            .bind(column(&jobs, |job| job.id))
            .bind(idempotency.as_ref().map(|given| &given.key))
            .bind(idempotency.as_ref().map(|given| &given.fingerprint))
            .bind(webhook.as_ref().map(|webhook| &webhook.lane))
            .bind(webhook.as_ref().map(|webhook| &webhook.url))
            .bind(webhook.as_ref().map(|webhook| &webhook.secret));
        let Some(head) = transaction.fetch::<Head>(query).await?.pop() else {
            drop(transaction);
            let earlier = self.earlier_batch(&owner, idempotency.as_ref()).await?;
            // If that batch has just been deleted, a retry will succeed.
            return Ok(earlier.unwrap_or(Submitted::QueueFull));
        };
        let heads = submit::insert(&mut transaction, jobs, Some((id, webhook.is_some()))).await?;
        let Some(heads) = heads.into_iter().collect::<Option<Vec<JobHead>>>() else {
            return Ok(Submitted::QueueFull);
        };
        transaction.commit().await?;
        self.hints.queued();
        let queued = |head| JobSummary { head, progress: Point::default(), result: None };
        Ok(Submitted::Created(Box::new(Batch::new(head, heads.into_iter().map(queued).collect()))))
    }

    /// What an earlier request with this key means for this one, if there was any.
    pub(crate) async fn earlier_batch(
        &self,
        owner: &str,
        idempotency: Option<&Idempotency>,
    ) -> Result<Option<Submitted<Batch>>> {
        let sql =
            "SELECT id, fingerprint = $3 FROM batches WHERE owner = $1 AND idempotency_key = $2";
        self.earlier(sql, owner, idempotency).await
    }

    /// The batch, if it exists and is this owner's.
    pub(crate) async fn batch(&self, owner: &str, id: Uuid) -> Result<Option<Batch>> {
        let mut link = self.database.link().await?;
        let sql = select_jobs!(
            "e.brief",
            concat!("unnest(", members!(), ") WITH ORDINALITY AS wanted(id, position)"),
            "ORDER BY wanted.position"
        );
        let jobs: Vec<Listed> = link.fetch(sqlx::query(sql).bind(id).bind(owner)).await?;
        // In this order, a batch that is deleted meanwhile never shows as one without jobs.
        let sql = concat!(
            "SELECT id, labels, created_at, ",
            delivery!("webhooks", "$1"),
            " FROM batches WHERE id = $1 AND owner = $2"
        );
        let head = link.fetch(sqlx::query(sql).bind(id).bind(owner)).await?.pop();
        Ok(head.map(|head| Batch::new(head, jobs.into_iter().map(Into::into).collect())))
    }

    /// The job that a batch is likely to wait for longest, unless it has ended or is gone.
    pub(crate) async fn last_unfinished(&self, owner: &str, id: Uuid) -> Result<Option<Uuid>> {
        let sql = concat!(
            "SELECT wanted.id FROM unnest(",
            members!(),
            ") WITH ORDINALITY AS wanted(id, position)
            WHERE EXISTS (SELECT FROM queue WHERE job_id = wanted.id OFFSET 0)
            ORDER BY position DESC LIMIT 1"
        );
        let found = self.database.fetch(sqlx::query(sql).bind(id).bind(owner)).await?.pop();
        Ok(found.map(|(job,)| job))
    }

    /// Marks every unfinished job of a batch as cancelled, and lists them.
    pub(crate) async fn request_batch_cancel(&self, owner: &str, id: Uuid) -> Result<Vec<Uuid>> {
        let sql = concat!(
            "UPDATE queue SET cancel_requested = true WHERE job_id = ANY (",
            unfinished!(),
            ") RETURNING job_id, status = 'running'"
        );
        let jobs: Vec<(Uuid, bool)> =
            self.database.fetch(sqlx::query(sql).bind(id).bind(owner)).await?;
        jobs.iter().filter(|(_, runs)| *runs).for_each(|(job, _)| self.hints.changed(*job));
        Ok(column(&jobs, |(job, _)| *job))
    }

    /// Removes a batch, its jobs and all their data.
    pub(crate) async fn delete_batch(&self, owner: &str, id: Uuid) -> Result<bool> {
        let mut transaction = self.database.begin().await?;
        let query = |sql| sqlx::query(sql).bind(id).bind(owner);
        // Pruning too locks a batch before its jobs.
        let sql = "SELECT FROM batches WHERE id = $1 AND owner = $2 FOR UPDATE";
        transaction.execute(query(sql)).await?;
        let sql =
            concat!("DELETE FROM queue WHERE job_id = ANY (", unfinished!(), ") RETURNING job_id");
        let stopped: Vec<(Uuid,)> = transaction.fetch(query(sql)).await?;
        let sql = concat!("DELETE FROM jobs WHERE id = ANY (", members!(), ")");
        transaction.execute(query(sql)).await?;
        let sql = "DELETE FROM batches WHERE id = $1 AND owner = $2 RETURNING id";
        let deleted = transaction.fetch::<()>(query(sql)).await?;
        transaction.commit().await?;
        stopped.into_iter().for_each(|(job,)| self.hints.changed(job));
        Ok(!deleted.is_empty())
    }
}
