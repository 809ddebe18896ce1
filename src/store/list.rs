//! Pages of an owner's jobs.

use sqlx::types::Json;
use sqlx::{AssertSqlSafe, FromRow};
use uuid::Uuid;

use super::read::select_jobs;
use super::records::Raw;
use super::{JobHead, JobSummary, Point, Result, Status, Store};

/// Which jobs to list.
pub(crate) struct Filter {
    pub status: Option<Status>,
    /// A job must answer to every one.
    pub terms: Vec<String>,
    /// Only jobs older than this one.
    pub before: Option<Uuid>,
    pub limit: usize,
}

#[derive(FromRow)]
struct Row {
    #[sqlx(flatten)]
    head: JobHead,
    progress: Option<Json<Point>>,
    brief: Option<Raw>,
}

impl Filter {
    /// The ids on the page. The narrowest index that is in their order drives the search.
    fn page(&self) -> String {
        let with_status = |status: Status| {
            let table = if status.is_final() { "endings" } else { "queue" };
            format!("{table} WHERE status = '{}' AND owner = $1", status.name())
        };
        let with_term =
            |index| format!("labels WHERE term = ($3::bytea[])[{index}] AND owner = $1");
        let mut sources: Vec<String> = (1..=self.terms.len()).map(with_term).collect();
        if let Some(status) = self.status {
            // Most jobs are completed, and any other status is rarer than a label tends to be.
            let place = if status == Status::Completed { sources.len() } else { 0 };
            sources.insert(place, with_status(status));
        }
        let all = "(SELECT id AS job_id, owner FROM jobs) owned WHERE owner = $1";
        let driver = sources.first().map_or(all, String::as_str);
        let others: String = (sources.iter().skip(1))
            .map(|source| format!(" AND EXISTS (SELECT FROM {source} AND job_id = page.job_id)"))
            .collect();
        format!(
            "SELECT job_id AS id FROM (SELECT job_id FROM {driver}) page
            WHERE job_id < $2{others} ORDER BY job_id DESC LIMIT {}",
            self.limit
        )
    }
}

impl Store {
    /// The newest jobs that pass the filter.
    pub(crate) async fn list(&self, owner: &str, filter: &Filter) -> Result<Vec<JobSummary>> {
        let select = select_jobs!("e.brief", "wanted", "ORDER BY wanted.id DESC");
        // Only numbers and our own words are in the text. What users wrote is bound.
        let sql = AssertSqlSafe(format!("WITH wanted AS ({}) {select}", filter.page()));
        let query = (sqlx::query(sql).persistent(false).bind(owner))
            .bind(filter.before.unwrap_or(Uuid::max()))
            .bind(filter.terms.iter().map(String::as_bytes).collect::<Vec<_>>());
        let summary = |Row { head, progress, brief }| JobSummary {
            head,
            progress: progress.unwrap_or_default().0,
            result: brief,
        };
        Ok(self.database.fetch(query).await?.into_iter().map(summary).collect())
    }
}
