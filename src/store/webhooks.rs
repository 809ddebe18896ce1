//! The calls that are owed to receivers. A trigger on the queue makes them due.

use std::time::Duration;

use sqlx::FromRow;
use uuid::Uuid;

use super::group::column;
use super::{Database, Result, Store};

/// One attempt at one webhook. It has no `Debug`, so that its secret cannot be logged.
#[derive(FromRow)]
pub(crate) struct Call {
    /// That of its job or its batch.
    pub id: Uuid,
    pub of_batch: bool,
    pub owner: String,
    pub lane: String,
    pub url: String,
    pub secret: Vec<u8>,
    /// This one included.
    pub attempts: i32,
}

/// What came of a [`Call`].
#[derive(Clone)]
pub(crate) struct CallOutcome {
    pub id: Uuid,
    pub attempts: i32,
    /// None if the receiver took it.
    pub error: Option<String>,
    /// The pause before the next attempt, if there is to be one.
    pub retry: Option<Duration>,
}

/// The webhooks of all owners that are due, or will be again.
#[derive(Default, FromRow)]
pub(crate) struct Backlog {
    pub pending: i64,
    pub oldest_seconds: f64,
}

/// Steps from lane to lane in the index, so one receiver's backlog is never read for another's call.
/// The lanes with the fewest calls under way go first.
const CLAIM: &str = "
    WITH RECURSIVE lanes(lane) AS (
        SELECT min(lane) FROM webhooks WHERE due_at IS NOT NULL
        UNION ALL
        SELECT (SELECT min(lane) FROM webhooks WHERE due_at IS NOT NULL AND lane > lanes.lane)
        FROM lanes WHERE lane IS NOT NULL
    ), due AS (
        SELECT id FROM lanes, cardinality(array_positions($1::text[], lanes.lane)) AS busy, LATERAL (
            SELECT id, due_at FROM webhooks WHERE lane = lanes.lane AND due_at <= now()
            ORDER BY due_at LIMIT greatest(0, $2::int4 - busy) FOR UPDATE SKIP LOCKED
        ) next
        ORDER BY busy + row_number() OVER (PARTITION BY lanes.lane ORDER BY due_at), due_at
        LIMIT $3::int4
    )
    UPDATE webhooks SET attempts = greatest(0, least(attempts, 2147483646)) + 1,
        last_attempt_at = now(), due_at = now() + $4 * interval '1 second'
    WHERE id = ANY (ARRAY(SELECT id FROM due))
    RETURNING id, batch_id IS NOT NULL AS of_batch, owner, lane, url, secret, attempts";

/// A delivery counts however late it is told of. A failure counts unless another attempt has begun.
const RECORD: &str = "
    UPDATE webhooks SET last_error = new.error, due_at = now() + new.pause * interval '1 second',
        status = CASE WHEN new.error IS NULL THEN 'delivered'
            WHEN new.pause IS NULL THEN 'failed' ELSE 'pending' END
    FROM unnest($1::uuid[], $2::int4[], $3::text[], $4::float8[]) AS new(id, attempts, error, pause)
    WHERE webhooks.id = ANY ($1) AND webhooks.id = new.id
        AND (new.error IS NULL OR status = 'pending' AND webhooks.attempts = new.attempts)";

pub(super) async fn record_group(database: Database, all: Vec<CallOutcome>) -> Result<Vec<()>> {
    let query = sqlx::query(RECORD)
        .bind(column(&all, |outcome| outcome.id))
        .bind(column(&all, |outcome| outcome.attempts))
        .bind(column(&all, |outcome| outcome.error.as_deref()))
        .bind(column(&all, |outcome| outcome.retry.map(|pause| pause.as_secs_f64())));
    database.fetch::<()>(query).await.map(|_| vec![(); all.len()])
}

impl Store {
    /// Takes up to `most` calls that are due, and no more than fill their lanes. `busy` has the lane
    /// of each call under way. One that is not recorded within `term` is due again.
    pub(crate) async fn claim_calls(
        &self,
        busy: &[&str],
        in_a_lane: usize,
        most: usize,
        term: Duration,
    ) -> Result<Vec<Call>> {
        let query = sqlx::query(CLAIM).bind(busy).bind(in_a_lane as i32).bind(most as i32);
        self.database.fetch(query.bind(term.as_secs_f64())).await
    }

    pub(crate) async fn record_call(&self, outcome: CallOutcome) -> Result<()> {
        self.calls.call(outcome).await
    }

    pub(crate) async fn backlog(&self) -> Result<Backlog> {
        let sql = "SELECT count(*) AS pending,
            coalesce(extract(epoch FROM now() - min(queued_at)), 0)::float8 AS oldest_seconds
            FROM webhooks WHERE due_at IS NOT NULL";
        Ok(self.database.fetch(sqlx::query(sql)).await?.pop().unwrap_or_default())
    }
}
