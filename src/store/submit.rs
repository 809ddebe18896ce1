//! Adding jobs to the queue.

use chrono::{DateTime, Utc};
use serde_json::value::RawValue;
use sqlx::types::Json;
use uuid::Uuid;

use super::batch::column;
use super::database::Link;
use super::{Blob, Database, JobHead, Result, Status, Store};

/// A larger game goes to `blobs`, in a transaction of its own.
const MAX_INLINE: usize = 256 << 10;

/// A job that has been checked.
pub(crate) struct NewJob {
    pub id: Uuid,
    pub owner: String,
    /// The most jobs that the owner may have queued.
    pub max_queued: u32,
    pub labels: Box<RawValue>,
    /// The `label` filters that the job answers to, each once.
    pub terms: Vec<String>,
    pub options: Box<RawValue>,
    pub threads: usize,
    pub summary: Box<RawValue>,
    pub game: Vec<u8>,
    pub read_seconds: f64,
    pub idempotency: Option<Idempotency>,
}

/// A client's name for a request, and a digest of that request.
#[derive(Clone)]
pub(crate) struct Idempotency {
    pub key: String,
    pub fingerprint: Vec<u8>,
}

/// What came of a submission.
pub(crate) enum Submitted {
    Created(Box<JobHead>),
    /// The same request made this job earlier.
    Repeated(Uuid),
    /// Another request has used the key.
    KeyReused,
    QueueFull,
}

/// Owners take turns. Each gets one job a turn, and one with none waiting joins just before the
/// head of the queue, so a backlog delays nobody but its owner.
///
/// The same rule bounds an owner's waiting jobs by the turns from the head to its last, so they
/// need counting only near the limit. The lock on the owner's row keeps turns distinct.
///
/// Cancelled, deleted and repeated submissions leave turns unused. So the owner's last turn falls
/// back to that of its last waiting job, unless another submission has just moved it. It stops
/// at the head, or owners who submit one job at a time could keep a backlog waiting for ever.
const INSERT: &str = "
    WITH head AS MATERIALIZED (
        SELECT (SELECT turn FROM queue WHERE status = 'queued' AND NOT cancel_requested
            ORDER BY turn LIMIT 1) AS turn
    ), room AS MATERIALIZED (
        SELECT coalesce(head.turn - 1, (SELECT max(last_turn) FROM owners), 0) AS first_turn,
            least(cardinality($3::uuid[]), CASE
                WHEN coalesce((SELECT last_turn FROM owners WHERE name = $1) - head.turn + 1, 0)
                    + cardinality($3) <= $2 THEN $2
                ELSE greatest(0, $2 - (SELECT count(*) FROM queue
                    WHERE owner = $1 AND status = 'queued' AND NOT cancel_requested))
            END) AS places
        FROM head
    ), used AS MATERIALIZED (
        SELECT last_turn AS seen, least(last_turn, greatest(head.turn, (
            SELECT turn FROM queue WHERE status = 'queued' AND NOT cancel_requested
                AND turn BETWEEN head.turn AND last_turn AND owner = $1
            ORDER BY turn DESC LIMIT 1
        ))) AS turn
        FROM owners, head WHERE name = $1
    ), turns AS (
        INSERT INTO owners SELECT $1, first_turn + places - 1 FROM room WHERE places > 0
        ON CONFLICT (name) DO UPDATE
        SET last_turn = greatest(excluded.last_turn, (SELECT places FROM room)
            + coalesce((SELECT turn FROM used WHERE seen = owners.last_turn), owners.last_turn))
        RETURNING last_turn
    ), created AS (
        INSERT INTO jobs (id, labels, options, summary, read_seconds, game_bytes, game,
            idempotency_key, fingerprint, owner)
        SELECT id, labels::json, options::json, summary::json, read_seconds, game_bytes, game,
            key, fingerprint, $1
        FROM turns, room, unnest($3, $4::text[], $5::text[], $6::text[], $7::float8[], $8::int8[],
            $9::bytea[], $10::text[], $11::bytea[]) WITH ORDINALITY AS new(id, labels, options,
            summary, read_seconds, game_bytes, game, key, fingerprint, position)
        WHERE position <= places
        ON CONFLICT (owner, idempotency_key) WHERE idempotency_key IS NOT NULL DO NOTHING
        RETURNING id, created_at
    ), queued AS (
        INSERT INTO queue (job_id, owner, turn, slots)
        SELECT id, $1, last_turn - places + position, ($12::int4[])[position]
        FROM turns, room, created, array_position($3, id) AS position
    ), labelled AS (
        INSERT INTO labels (job_id, owner, term)
        SELECT id, $1, term FROM unnest($13::uuid[], $14::bytea[]) AS new(id, term)
        WHERE id IN (SELECT id FROM created)
    )
    SELECT id, created_at FROM created";

pub(super) fn same_owner(first: &NewJob, second: &NewJob) -> bool {
    first.owner == second.owner
}

pub(super) async fn insert_batch(
    database: Database,
    jobs: Vec<NewJob>,
) -> Result<Vec<Option<JobHead>>> {
    insert(&mut database.link().await?, jobs).await
}

/// Inserts jobs of one owner. One whose key is taken, or that finds no room, is left out.
async fn insert(link: &mut Link, jobs: Vec<NewJob>) -> Result<Vec<Option<JobHead>>> {
    let (labelled, terms): (Vec<Uuid>, Vec<&[u8]>) =
        jobs.iter().flat_map(|job| job.terms.iter().map(|term| (job.id, term.as_bytes()))).unzip();
    let query = sqlx::query(INSERT)
        .bind(&jobs[0].owner)
        .bind(i64::from(jobs[0].max_queued))
        .bind(column(&jobs, |job| job.id))
        .bind(column(&jobs, |job| job.labels.get()))
        .bind(column(&jobs, |job| job.options.get()))
        .bind(column(&jobs, |job| job.summary.get()))
        .bind(column(&jobs, |job| job.read_seconds))
        .bind(column(&jobs, |job| job.game.len() as i64))
        .bind(column(&jobs, |job| (job.game.len() <= MAX_INLINE).then_some(&*job.game)))
        .bind(column(&jobs, |job| job.idempotency.as_ref().map(|given| &*given.key)))
        .bind(column(&jobs, |job| job.idempotency.as_ref().map(|given| &*given.fingerprint)))
        .bind(column(&jobs, |job| job.threads as i32))
        .bind(labelled)
        .bind(terms);
    let created: Vec<(Uuid, DateTime<Utc>)> = link.fetch(query).await?;
    let head = |job: NewJob| {
        let &(id, created_at) = created.iter().find(|(id, _)| *id == job.id)?;
        Some(JobHead {
            id,
            status: Status::Queued,
            labels: Json(job.labels),
            options: Json(job.options),
            game: Json(job.summary),
            created_at,
            started_at: None,
            finished_at: None,
            attempts: 0,
            error: None,
            game_bytes: job.game.len() as i64,
        })
    };
    Ok(jobs.into_iter().map(head).collect())
}

impl Store {
    /// Queues a job. It is committed before this returns.
    pub(crate) async fn submit(&self, job: NewJob) -> Result<Submitted> {
        let (owner, idempotency) = (job.owner.clone(), job.idempotency.clone());
        let created = if job.game.len() <= MAX_INLINE {
            self.submissions.call(job).await?
        } else {
            self.submit_large(job).await?
        };
        if let Some(head) = created {
            self.hints.queued();
            return Ok(Submitted::Created(Box::new(head)));
        }
        let Some(Idempotency { key, fingerprint }) = idempotency else {
            return Ok(Submitted::QueueFull);
        };
        // An insert that loses a race waits for the winner to commit, so this sees the winner.
        let sql = "SELECT id, fingerprint = $3 FROM jobs WHERE owner = $1 AND idempotency_key = $2";
        let query = sqlx::query(sql).bind(owner).bind(key).bind(fingerprint);
        Ok(match self.database.fetch(query).await?.pop() {
            Some((id, true)) => Submitted::Repeated(id),
            Some((_, false)) => Submitted::KeyReused,
            None => Submitted::QueueFull,
        })
    }

    async fn submit_large(&self, job: NewJob) -> Result<Option<JobHead>> {
        let mut transaction = self.database.begin().await?;
        transaction.write_blob(job.id, Blob::Game, &job.game).await?;
        let created = insert(&mut transaction, vec![job]).await?.pop().flatten();
        if created.is_some() {
            transaction.commit().await?;
        }
        Ok(created)
    }
}
