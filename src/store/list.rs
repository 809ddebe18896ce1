//! Pages of an owner's jobs.

use sqlx::{AssertSqlSafe, FromRow};
use uuid::Uuid;

use super::read::select_jobs;
use super::records::Raw;
use super::{JobHead, JobSummary, Parsed, Point, Result, Status, Store};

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
pub(super) struct Listed {
    #[sqlx(flatten)]
    head: JobHead,
    progress: Option<Parsed<Point>>,
    brief: Option<Raw>,
}

impl From<Listed> for JobSummary {
    fn from(Listed { head, progress, brief }: Listed) -> Self {
        Self { head, progress: Point::shown(&progress), result: brief }
    }
}

/// The rows of `table` that are the owner's and have `value` in `column`.
struct Source {
    table: &'static str,
    column: &'static str,
    value: String,
}

impl Source {
    fn with_status(status: Status) -> Self {
        let table = if status.is_final() { "endings" } else { "queue" };
        Self { table, column: "status", value: format!("'{}'", status.name()) }
    }

    fn with_term(index: usize) -> Self {
        Self { table: "labels", column: "term", value: format!("($3::bytea[])[{index}]") }
    }

    /// Its jobs before the cursor that also pass `others`, newest first.
    ///
    /// With a plain equality the planner may walk the primary key through every job, hoping for
    /// early matches. Written as a range, the order is one that only the right index has.
    fn scan(&self, others: &str) -> String {
        let Self { table, column, value } = self;
        let owned = if *column == "owner" { "" } else { "owner = $1 AND" };
        // The queue is small, and its partial indexes need the equality.
        let at_least = if *table == "queue" { "=" } else { ">=" };
        format!(
            "SELECT job_id AS id FROM {table} page WHERE {owned} {column} {at_least} {value}
                AND ({column}, job_id) < ({value}, $2){others}
            ORDER BY {column} DESC, job_id DESC"
        )
    }

    fn probe(&self) -> String {
        let Self { table, column, value } = self;
        format!(
            " AND EXISTS (SELECT FROM {table}
                WHERE owner = $1 AND {column} = {value} AND job_id = page.job_id OFFSET 0)"
        )
    }
}

impl Filter {
    /// The ids on the page. The source that is likely to be the narrowest drives the search.
    fn page(&self) -> String {
        let mut sources: Vec<Source> = (1..=self.terms.len()).map(Source::with_term).collect();
        if let Some(status) = self.status {
            // Most jobs are completed, and any other status is rarer than a label tends to be.
            let place = if status == Status::Completed { sources.len() } else { 0 };
            sources.insert(place, Source::with_status(status));
        }
        let table = "(SELECT id AS job_id, owner FROM jobs)";
        let all = Source { table, column: "owner", value: "$1".into() };
        let others: String = sources.iter().skip(1).map(Source::probe).collect();
        format!("{} LIMIT {}", sources.first().unwrap_or(&all).scan(&others), self.limit)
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
        Ok(self.database.fetch::<Listed>(query).await?.into_iter().map(Into::into).collect())
    }

    /// One job as a list shows it, whoever owns it.
    pub(crate) async fn summary(&self, id: Uuid) -> Result<Option<JobSummary>> {
        let query = sqlx::query(select_jobs!("e.brief", "(SELECT $1::uuid AS id) wanted", ""));
        Ok(self.database.fetch::<Listed>(query.bind(id)).await?.pop().map(Into::into))
    }
}
