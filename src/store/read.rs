//! Reading one job.

use sqlx::FromRow;
use sqlx::types::Json;
use uuid::Uuid;

use super::batch::column;
use super::records::{JobProgress, Raw};
use super::{Database, Job, JobHead, Point, Result, Store};

/// An owner and one of its jobs.
pub(super) type Key = (String, Uuid);

/// Selects a [`JobHead`], `progress` and `$columns` for each row of `wanted`, which follows.
/// `LIMIT 1` pins each join to one look-up by primary key, whatever the statistics say.
macro_rules! select_jobs {
    ($columns:literal, $wanted:literal, $rest:literal) => {
        concat!(
            "SELECT j.id, j.labels, j.options, j.summary AS game, j.game_bytes, j.created_at,
                coalesce(e.status, q.status) AS status,
                coalesce(e.attempts, q.attempts) AS attempts,
                coalesce(e.started_at, q.started_at) AS started_at,
                coalesce(e.progress, q.progress) AS progress, e.finished_at, e.error, ",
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
struct Row {
    position: i64,
    #[sqlx(flatten)]
    head: JobHead,
    progress: Option<Json<Point>>,
    strategy: Option<Raw>,
    result: Option<Raw>,
}

pub(super) async fn read_batch(database: Database, keys: Vec<Key>) -> Result<Vec<Option<Job>>> {
    let query = sqlx::query(select_jobs!(
        "wanted.position, coalesce(e.strategy, q.strategy) AS strategy, e.result",
        "unnest($1::text[], $2::uuid[]) WITH ORDINALITY AS wanted(owner, id, position)",
        "WHERE j.owner = wanted.owner"
    ));
    let query = query.bind(column(&keys, |key| &*key.0)).bind(column(&keys, |key| key.1));
    let mut jobs = column(&keys, |_| None);
    for Row { position, head, progress, strategy, result } in database.fetch(query).await? {
        let progress = JobProgress { point: progress.unwrap_or_default().0, strategy };
        jobs[position as usize - 1] = Some(Job { head, progress, result });
    }
    Ok(jobs)
}

impl Store {
    /// The job, if it exists and is this owner's.
    pub(crate) async fn job(&self, owner: &str, id: Uuid) -> Result<Option<Job>> {
        self.reads.call((owner.to_owned(), id)).await
    }

    /// The recorded bounds, oldest first.
    pub(crate) async fn history(&self, id: Uuid) -> Result<Vec<Point>> {
        let sql = "SELECT progress FROM history WHERE job_id = $1 ORDER BY elapsed_seconds";
        let rows: Vec<(Json<Point>,)> = self.database.fetch(sqlx::query(sql).bind(id)).await?;
        Ok(rows.into_iter().map(|(point,)| point.0).collect())
    }
}
