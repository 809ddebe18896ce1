//! A worker's hold on a job: claim, heartbeat and hand back.
//!
//! Every write is guarded by the job's id and the attempt's lease. The schema allows a lease only
//! on a running job, and each claim draws a new one, so a stale attempt matches no row.

use std::time::Duration;

use serde::Deserialize;
use serde_json::value::RawValue;
use sqlx::FromRow;
use uuid::Uuid;

use super::database::Query;
use super::group::column;
use super::records::Raw;
use super::{Parsed, Point, Result, Store, raw_json};
use crate::formats::Reading;

/// Names one attempt at one job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromRow)]
pub(crate) struct Lease {
    pub job_id: Uuid,
    /// None stands for no attempt: it matches a cancelled job that is not running.
    #[sqlx(rename = "lease")]
    pub token: Option<Uuid>,
}

/// A job, with all that is needed to take it up. No value in its row can fail the claim, which
/// would block every job behind it.
#[derive(FromRow)]
pub(crate) struct Claim {
    #[sqlx(flatten)]
    pub lease: Lease,
    pub attempts: i32,
    /// The solver threads set aside for it.
    pub slots: i32,
    pub options: Raw,
    /// None if it is too large to come with the claim.
    pub game: Option<Vec<u8>>,
    pub read_seconds: f64,
    pub progress: Option<Parsed<Point>>,
    pub exact_strategy: Option<Raw>,
    pub summary: Parsed<Summary>,
}

/// What a result needs from the summary of its game.
#[derive(Deserialize)]
pub(crate) struct Summary {
    pub leader: usize,
    /// Earlier releases stored none.
    #[serde(default)]
    pub reading: Reading,
}

impl Claim {
    /// How the job's file was read, unless its summary is damaged.
    pub(crate) fn reading(&self) -> Reading {
        self.summary.0.as_ref().map(|summary| summary.reading.clone()).unwrap_or_default()
    }
}

/// What a heartbeat stores.
pub(crate) struct Beat {
    pub point: Point,
    /// A new best strategy, in floats and in fractions.
    pub strategy: Option<[Box<RawValue>; 2]>,
    /// Whether `point` also goes into the history.
    pub record: bool,
}

/// What a pool can take.
pub(crate) struct Room {
    /// All its slots.
    pub size: u32,
    pub free: u32,
    /// Jobs that it expects to have slots for in a moment.
    pub ahead: u32,
}

/// Takes jobs from the head of the queue while they fit. A job that needs more slots than are free
/// is not passed over, or narrow jobs would starve it. Only untried jobs are taken ahead, so that a
/// crash never costs a job its last attempt before that has begun.
///
/// Counts that are out of range are brought into it, since they would fail the whole statement.
///
/// The commit need not reach the disk: if Postgres crashes and forgets it, the job is queued again
/// and the lease matches nothing.
const CLAIM: &str = "
    WITH head AS (
        SELECT job_id, turn, attempts, greatest(1, least(slots, $1)) AS slots FROM queue
        WHERE status = 'queued' AND NOT cancel_requested
        ORDER BY turn LIMIT $2::int4 + $3::int4 FOR UPDATE SKIP LOCKED
    ), fit AS (
        SELECT job_id, sum(slots) OVER so_far <= $2
            OR bool_and(attempts = 0 AND slots = 1) OVER so_far AS fits
        FROM head WINDOW so_far AS (ORDER BY turn, job_id)
    ), claimed AS (
        UPDATE queue SET status = 'running', lease = $4,
            attempts = greatest(0, least(attempts, 2147483646)) + 1,
            lease_until = now() + $5 * interval '1 second',
            started_at = coalesce(started_at, now())
        WHERE job_id = ANY (ARRAY(SELECT job_id FROM fit WHERE fits))
        RETURNING job_id, turn, lease, attempts, greatest(1, least(slots, $1)) AS slots, progress,
            exact_strategy
    )
    SELECT claimed.*, job.*, set_config('synchronous_commit', 'off', true)
    FROM (SELECT * FROM claimed ORDER BY turn, job_id) claimed, LATERAL (
        SELECT options, game, read_seconds, summary FROM jobs WHERE id = claimed.job_id LIMIT 1
    ) job
    ORDER BY turn, job_id";

/// Undoes the claim of the running jobs that meet `$condition`.
macro_rules! unclaim {
    ($condition:literal) => {
        concat!(
            "UPDATE queue SET status = 'queued', attempts = attempts - 1, lease = NULL,
                lease_until = NULL, started_at = CASE WHEN progress IS NOT NULL THEN started_at END
            WHERE ",
            $condition
        )
    };
}

/// Stores a [`Beat`], and also sets `$change`. A beat that was held up on its way may arrive after
/// a later one, and then leaves the bounds and the strategy alone.
macro_rules! store_beat {
    ($change:literal) => {
        concat!(
            "WITH held AS (
                UPDATE queue SET (progress, strategy, exact_strategy) = (
                    SELECT CASE WHEN late THEN progress ELSE $3::json END,
                        coalesce(CASE WHEN NOT late THEN $4::json END, strategy),
                        coalesce(CASE WHEN NOT late THEN $5::json END, exact_strategy)
                    FROM coalesce((progress->>'elapsed_seconds')::float8 > $6, false) AS late
                ), ",
            $change,
            " WHERE job_id = $1 AND lease = $2 RETURNING job_id, cancel_requested
            ), recorded AS (
                INSERT INTO history SELECT job_id, $6, $3::json FROM held WHERE $7
                ON CONFLICT DO NOTHING
            )
            SELECT cancel_requested FROM held"
        )
    };
}

impl Store {
    /// Claims jobs, in the order in which they are to start. After an error they may have been
    /// claimed all the same, so pass `token` to [`Store::revoke`].
    pub(crate) async fn claim(
        &self,
        room: &Room,
        token: Uuid,
        term: Duration,
    ) -> Result<Vec<Claim>> {
        let query = sqlx::query(CLAIM).bind(room.size as i32).bind(room.free as i32);
        let query = query.bind(room.ahead as i32).bind(token).bind(term.as_secs_f64());
        self.database.fetch(query).await
    }

    /// Undoes the claim of jobs that were never started.
    pub(crate) async fn unclaim(&self, leases: &[Lease]) -> Result<()> {
        let sql = unclaim!("job_id = ANY ($1) AND lease = ANY ($2)");
        let query = sqlx::query(sql).bind(column(leases, |lease| lease.job_id));
        self.database.fetch::<()>(query.bind(column(leases, |lease| lease.token))).await?;
        self.hints.queued();
        Ok(())
    }

    /// Undoes a claim whose answer never came.
    pub(crate) async fn revoke(&self, token: Uuid) -> Result<()> {
        let sql = unclaim!("status = 'running' AND lease = $1");
        self.database.fetch::<()>(sqlx::query(sql).bind(token)).await?;
        self.hints.queued();
        Ok(())
    }

    /// Renews the lease and tells whether the job is to be cancelled. None if the lease is lost.
    pub(crate) async fn heartbeat(
        &self,
        lease: Lease,
        beat: &Beat,
        term: Duration,
    ) -> Result<Option<bool>> {
        let sql = store_beat!("lease_until = now() + $8 * interval '1 second'");
        let query = bind_beat(sql, lease, beat).bind(term.as_secs_f64());
        Ok(self.database.fetch(query).await?.pop().map(|(cancel,)| cancel))
    }

    /// Puts the job back in the queue, in its old place, without spending an attempt.
    pub(crate) async fn hand_back(&self, lease: Lease, beat: &Beat) -> Result<bool> {
        let sql = store_beat!(
            "status = 'queued', attempts = attempts - 1, lease = NULL, lease_until = NULL"
        );
        let held = !self.database.fetch::<()>(bind_beat(sql, lease, beat)).await?.is_empty();
        if held {
            self.hints.queued();
        }
        Ok(held)
    }
}

fn bind_beat<'a>(sql: &'static str, lease: Lease, beat: &Beat) -> Query<'a> {
    let strategy = |index: usize| beat.strategy.as_ref().map(|forms| forms[index].get());
    sqlx::query(sql)
        .bind(lease.job_id)
        .bind(lease.token)
        .bind(raw_json(&beat.point).get())
        .bind(strategy(0))
        .bind(strategy(1))
        .bind(beat.point.elapsed_seconds)
        .bind(beat.record)
}
