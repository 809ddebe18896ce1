//! Reading one job.

use sqlx::FromRow;
use tokio::time::timeout;
use uuid::Uuid;

use super::group::column;
use super::records::{JobProgress, Raw};
use super::{Database, Job, JobHead, Parsed, Point, Result, Store, StoreError};
use crate::view::Saved;

/// A strategy and a result that take more bytes on disk are read by themselves, so that they cannot
/// hold up a batch.
const MAX_BATCHED: i64 = 32 << 10;

/// How many connections such reads may hold.
pub(super) const LARGE_AT_ONCE: usize = 2;

/// A job to read.
pub(super) struct Key {
    owner: String,
    id: Uuid,
    /// Its strategy and its result are left out if they take more bytes on disk.
    most_bytes: i64,
}

/// A job without its strategy and its result.
pub(crate) struct Outline {
    pub head: JobHead,
    pub point: Point,
}

/// The column `webhook`: how the one in `$table` with this `$id` stands, and never its secret.
macro_rules! delivery {
    ($table:literal, $id:literal) => {
        concat!(
            "(SELECT json_build_object('url', url, 'status', w.status, 'attempts', w.attempts,
                'last_attempt_at', last_attempt_at, 'next_attempt_at', due_at,
                'last_error', last_error) FROM ",
            $table,
            " w WHERE w.id = ",
            $id,
            ") AS webhook"
        )
    };
}
pub(super) use delivery;

/// Selects a [`JobHead`], `progress` and `$columns` for each row of `wanted`, which follows.
/// `LIMIT 1` pins each join to one look-up by primary key, whatever the statistics say.
///
/// A damaged job must not fail the others' read. One that is neither queued nor ended, as a partial
/// restore leaves it, shows as failed, and a time that chrono cannot hold shows as none.
macro_rules! select_jobs {
    ($columns:literal, $wanted:expr, $rest:literal) => {
        concat!(
            "SELECT j.id, j.labels, j.options, j.summary AS game, j.game_bytes, j.created_at,
                coalesce(e.status, q.status, 'failed') AS status,
                coalesce(e.attempts, q.attempts, 0) AS attempts,
                CASE WHEN coalesce(e.started_at, q.started_at) BETWEEN 'epoch' AND '9999-01-01'
                    THEN coalesce(e.started_at, q.started_at) END AS started_at,
                coalesce(e.progress, q.progress) AS progress,
                CASE WHEN q.job_id IS NULL THEN coalesce(e.finished_at, j.created_at)
                    END AS finished_at,
                CASE WHEN coalesce(e.job_id, q.job_id) IS NOT NULL THEN e.error
                    ELSE json_build_object('code', 'unreadable_job', 'detail',
                        'the database has lost the state of this job; submit it again')
                    END AS error, j.parent_id, j.batch_id, ",
            crate::store::read::delivery!("webhooks", "j.id"),
            ", ",
            $columns,
            " FROM ",
            $wanted,
            " CROSS JOIN LATERAL (SELECT * FROM jobs WHERE id = wanted.id LIMIT 1) j
            LEFT JOIN LATERAL (SELECT * FROM endings WHERE job_id = j.id LIMIT 1) e ON true
            LEFT JOIN LATERAL (
                SELECT * FROM queue WHERE job_id = j.id AND e.job_id IS NULL LIMIT 1
            ) q ON true ",
            $rest
        )
    };
}
pub(super) use select_jobs;

#[derive(FromRow)]
pub(super) struct Row {
    position: i64,
    #[sqlx(flatten)]
    head: JobHead,
    progress: Option<Parsed<Point>>,
    /// Whether the next two are as they are stored.
    whole: bool,
    strategy: Option<Raw>,
    result: Option<Raw>,
}

impl From<Row> for Job {
    fn from(Row { head, progress, strategy, result, .. }: Row) -> Self {
        let progress = JobProgress { point: Point::shown(&progress), strategy };
        Self { head, progress, result }
    }
}

pub(super) async fn read_batch(database: Database, keys: Vec<Key>) -> Result<Vec<Option<Row>>> {
    let query = sqlx::query(select_jobs!(
        "wanted.position, whole, CASE WHEN whole THEN e.result END AS result,
            CASE WHEN whole THEN coalesce(e.strategy, q.strategy) END AS strategy",
        "unnest($1::text[], $2::uuid[], $3::int8[])
            WITH ORDINALITY AS wanted(owner, id, most_bytes, position)",
        "CROSS JOIN LATERAL (
            SELECT coalesce(pg_column_size(e.result), 0)::int8
                + coalesce(pg_column_size(coalesce(e.strategy, q.strategy)), 0)
                <= most_bytes AS whole
        ) size
        WHERE j.owner = wanted.owner"
    ));
    let query = query.bind(column(&keys, |key| &*key.owner)).bind(column(&keys, |key| key.id));
    let mut rows = column(&keys, |_| None);
    for row in database.fetch::<Row>(query.bind(column(&keys, |key| key.most_bytes))).await? {
        let index = row.position as usize - 1;
        rows[index] = Some(row);
    }
    Ok(rows)
}

impl Store {
    /// The job, if it exists and is this owner's.
    pub(crate) async fn job(&self, owner: &str, id: Uuid) -> Result<Option<Job>> {
        let key = |most_bytes| Key { owner: owner.to_owned(), id, most_bytes };
        let mut row = self.reads.call(key(MAX_BATCHED)).await?;
        if row.as_ref().is_some_and(|row| !row.whole) {
            let turn = timeout(self.database.deadline, self.large_reads.acquire()).await;
            let _turn = turn.map_err(|_| StoreError::timed_out())?;
            row = read_batch(self.database.clone(), vec![key(i64::MAX)]).await?.pop().flatten();
        }
        Ok(row.map(Job::from))
    }

    /// The same, at a cost that does not grow with the result.
    pub(crate) async fn outline(&self, owner: &str, id: Uuid) -> Result<Option<Outline>> {
        let row = self.reads.call(Key { owner: owner.to_owned(), id, most_bytes: 0 }).await?;
        Ok(row.map(|row| Outline { head: row.head, point: Point::shown(&row.progress) }))
    }

    /// The best strategy of a job that has not ended, if it has one that can be read.
    pub(crate) async fn best_so_far(&self, id: Uuid) -> Result<Option<Saved>> {
        let query = sqlx::query("SELECT exact_strategy FROM queue WHERE job_id = $1").bind(id);
        let row = self.database.fetch::<(Option<Parsed<Saved>>,)>(query).await?.pop();
        Ok(row.and_then(|(saved,)| saved?.0.ok()))
    }

    /// The recorded bounds, oldest first.
    pub(crate) async fn history(&self, id: Uuid) -> Result<Vec<Point>> {
        let sql = "SELECT progress FROM history WHERE job_id = $1 ORDER BY elapsed_seconds";
        let rows: Vec<(Parsed<Point>,)> = self.database.fetch(sqlx::query(sql).bind(id)).await?;
        Ok(rows.into_iter().filter_map(|(point,)| point.0.ok()).collect())
    }
}
