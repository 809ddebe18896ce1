//! Adding jobs to the queue.

use std::collections::HashMap;

use chrono::{DateTime, Utc};
use serde_json::value::RawValue;
use sqlx::types::Json;
use uuid::Uuid;

use super::database::Link;
use super::group::column;
use super::records::Delivery;
use super::{Blob, Database, JobHead, Parsed, Result, Status, Store};

/// A larger game goes to `blobs`, in a transaction of its own.
const MAX_INLINE: usize = 256 << 10;

/// So do the games that would take one statement over this size.
const MAX_INLINE_TOGETHER: usize = 4 << 20;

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
    /// None once it has been written to `blobs`.
    pub game: Option<Vec<u8>>,
    pub game_bytes: usize,
    pub read_seconds: f64,
    pub idempotency: Option<Idempotency>,
    /// The job that it is a revision of.
    pub parent: Option<Uuid>,
    /// The strategy to start from, as a heartbeat would have stored it.
    pub start: Option<Box<RawValue>>,
    pub webhook: Option<NewWebhook>,
}

/// A webhook that has been checked. It has no `Debug`, so that its secret cannot be logged.
pub(crate) struct NewWebhook {
    /// The same for all of one owner's calls to one receiver.
    pub lane: String,
    pub url: String,
    pub secret: Vec<u8>,
}

/// A client's name for a request, and a digest of that request.
#[derive(Clone)]
pub(crate) struct Idempotency {
    pub key: String,
    pub fingerprint: Vec<u8>,
}

/// What came of a submission.
pub(crate) enum Submitted<T> {
    Created(Box<T>),
    /// The same request made this one earlier.
    Repeated(Uuid),
    /// Another request has used the key.
    KeyReused,
    QueueFull,
}

/// Owners take turns. Each gets one job a turn, and one with none waiting joins just before the
/// head of the queue, so a backlog delays nobody but its owner.
///
/// A job that has run and come back keeps its turn, which may be long past, and so is not the head.
///
/// The same rule bounds an owner's waiting jobs by the turns from the oldest to its last, so they
/// need counting only near the limit. The lock on the owner's row keeps turns distinct.
///
/// Cancelled, deleted and repeated submissions leave turns unused. So the owner's last turn falls
/// back to that of its last waiting job, unless another submission has just moved it. It stops
/// at the head, or owners who submit one job at a time could keep a backlog waiting for ever.
///
/// `IS TRUE` has each id looked up in a hash table, where a join would compare every pair.
const INSERT: &str = "
    WITH head AS MATERIALIZED (
        SELECT (SELECT turn FROM queue WHERE status = 'queued' AND NOT cancel_requested
                AND started_at IS NULL ORDER BY turn LIMIT 1) AS turn,
            (SELECT turn FROM queue WHERE status = 'queued' AND NOT cancel_requested
                ORDER BY turn LIMIT 1) AS oldest
    ), room AS MATERIALIZED (
        SELECT coalesce(head.turn - 1, (SELECT max(last_turn) FROM owners), 0) AS first_turn,
            least(cardinality($3::uuid[]), CASE
                WHEN coalesce((SELECT last_turn FROM owners WHERE name = $1) - head.oldest + 1, 0)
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
    ), new AS MATERIALIZED (
        SELECT new.*, last_turn - places + position AS turn
        FROM turns, room, unnest($3, $4::text[], $5::text[], $6::text[], $7::float8[], $8::int8[],
            $9::bytea[], $10::text[], $11::bytea[], $12::int4[], $13::uuid[], $14::text[],
            $15::text[], $16::text[], $17::bytea[]) WITH ORDINALITY AS new(id, labels, options,
            summary, read_seconds, game_bytes, game, key, fingerprint, slots, parent_id, start,
            lane, url, secret, position)
        WHERE position <= places
    ), created AS (
        INSERT INTO jobs (id, labels, options, summary, read_seconds, game_bytes, game,
            idempotency_key, fingerprint, owner, parent_id, batch_id)
        SELECT id, labels::json, options::json, summary::json, read_seconds, game_bytes, game,
            key, fingerprint, $1, parent_id, $20
        FROM new
        ON CONFLICT (owner, idempotency_key) WHERE idempotency_key IS NOT NULL DO NOTHING
        RETURNING id, created_at
    ), queued AS (
        INSERT INTO queue (job_id, owner, turn, slots, exact_strategy, awaited_by)
        SELECT id, $1, turn, slots, start::json,
            nullif(array_remove(ARRAY[CASE WHEN url IS NOT NULL THEN id END, $21::uuid], NULL), '{}')
        FROM new WHERE (id IN (SELECT id FROM created)) IS TRUE
    ), hooked AS (
        INSERT INTO webhooks (id, job_id, owner, lane, url, secret, awaited)
        SELECT id, id, $1, lane, url, secret, 1
        FROM new WHERE url IS NOT NULL AND (id IN (SELECT id FROM created)) IS TRUE
    ), labelled AS (
        INSERT INTO labels (job_id, owner, term)
        SELECT id, $1, term FROM unnest($18::uuid[], $19::bytea[]) AS new(id, term)
        WHERE (id IN (SELECT id FROM created)) IS TRUE
    )
    SELECT id, created_at FROM created";

pub(super) fn same_owner(first: &NewJob, second: &NewJob) -> bool {
    first.owner == second.owner
}

pub(super) async fn insert_batch(
    database: Database,
    jobs: Vec<NewJob>,
) -> Result<Vec<Option<JobHead>>> {
    insert(&mut database.link().await?, jobs, None).await
}

/// Inserts jobs of one owner. One whose key is taken, or that finds no room, is left out. `batch` is
/// the id of their batch, and whether that has a webhook.
pub(super) async fn insert(
    link: &mut Link,
    jobs: Vec<NewJob>,
    batch: Option<(Uuid, bool)>,
) -> Result<Vec<Option<JobHead>>> {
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
        .bind(column(&jobs, |job| job.game_bytes as i64))
        .bind(column(&jobs, |job| job.game.as_deref()))
        .bind(column(&jobs, |job| job.idempotency.as_ref().map(|given| &*given.key)))
        .bind(column(&jobs, |job| job.idempotency.as_ref().map(|given| &*given.fingerprint)))
        .bind(column(&jobs, |job| job.threads as i32))
        .bind(column(&jobs, |job| job.parent))
        .bind(column(&jobs, |job| job.start.as_deref().map(RawValue::get)))
        .bind(column(&jobs, |job| job.webhook.as_ref().map(|webhook| &*webhook.lane)))
        .bind(column(&jobs, |job| job.webhook.as_ref().map(|webhook| &*webhook.url)))
        .bind(column(&jobs, |job| job.webhook.as_ref().map(|webhook| &*webhook.secret)))
        .bind(labelled)
        .bind(terms)
        .bind(batch.map(|(id, _)| id))
        .bind(batch.and_then(|(id, has_webhook)| has_webhook.then_some(id)));
    let created: HashMap<Uuid, DateTime<Utc>> = link.fetch(query).await?.into_iter().collect();
    let head = |job: NewJob| {
        Some(JobHead {
            id: job.id,
            status: Status::Queued,
            labels: Json(job.labels),
            options: Json(job.options),
            game: Json(job.summary),
            created_at: *created.get(&job.id)?,
            started_at: None,
            finished_at: None,
            attempts: 0,
            error: None,
            from: job.parent,
            batch: batch.map(|(id, _)| id),
            webhook: job.webhook.map(|webhook| Parsed(Ok(Delivery::waiting(webhook.url)))),
            game_bytes: job.game_bytes as i64,
        })
    };
    Ok(jobs.into_iter().map(head).collect())
}

/// Writes to `blobs` the games that are not to go into their jobs' rows.
pub(super) async fn set_games_aside(transaction: &mut Link, jobs: &mut [NewJob]) -> Result<()> {
    let mut room = MAX_INLINE_TOGETHER;
    for job in jobs {
        match job.game.take_if(|game| game.len() > MAX_INLINE.min(room)) {
            Some(game) => transaction.write_blob(job.id, Blob::Game, &game).await?,
            None => room -= job.game_bytes,
        }
    }
    Ok(())
}

impl Store {
    /// Queues a job. It is committed before this returns.
    pub(crate) async fn submit(&self, job: NewJob) -> Result<Submitted<JobHead>> {
        let (owner, idempotency) = (job.owner.clone(), job.idempotency.clone());
        let start_bytes = job.start.as_ref().map_or(0, |start| start.get().len());
        let _admitted = self.gates.admit_job(&owner).await?;
        let created = if job.game_bytes + start_bytes <= MAX_INLINE {
            self.submissions.call(job).await?
        } else {
            self.submit_large(job).await?
        };
        if let Some(head) = created {
            self.hints.queued();
            return Ok(Submitted::Created(Box::new(head)));
        }
        // An insert that loses a race waits for the winner to commit, so this sees the winner.
        Ok(self.earlier_job(&owner, idempotency.as_ref()).await?.unwrap_or(Submitted::QueueFull))
    }

    /// What an earlier request with this key means for this one, if there was any.
    pub(crate) async fn earlier_job(
        &self,
        owner: &str,
        idempotency: Option<&Idempotency>,
    ) -> Result<Option<Submitted<JobHead>>> {
        let sql = "SELECT id, fingerprint = $3 FROM jobs WHERE owner = $1 AND idempotency_key = $2";
        self.earlier(sql, owner, idempotency).await
    }

    pub(super) async fn earlier<T>(
        &self,
        sql: &'static str,
        owner: &str,
        idempotency: Option<&Idempotency>,
    ) -> Result<Option<Submitted<T>>> {
        let Some(Idempotency { key, fingerprint }) = idempotency else { return Ok(None) };
        let query = sqlx::query(sql).bind(owner).bind(key).bind(fingerprint);
        let found = self.database.fetch(query).await?.pop();
        Ok(found
            .map(|(id, same)| if same { Submitted::Repeated(id) } else { Submitted::KeyReused }))
    }

    async fn submit_large(&self, job: NewJob) -> Result<Option<JobHead>> {
        let (mut transaction, mut jobs) = (self.database.begin().await?, vec![job]);
        set_games_aside(&mut transaction, &mut jobs).await?;
        let created = insert(&mut transaction, jobs, None).await?.pop().flatten();
        if created.is_some() {
            transaction.commit().await?;
        }
        Ok(created)
    }
}
