//! The tables: their migrations, and what a role must be allowed to do with them.

use std::time::Duration;

use chrono::{DateTime, Utc};
use sqlx::PgConnection;
use sqlx::migrate::{MigrateError, Migrator};
use tokio::time::sleep;

use super::Endpoint;
use crate::store::error::{has_code, within};
use crate::store::{ConnectError, StoreError};

type Result<T> = std::result::Result<T, ConnectError>;

/// Every table that holds jobs, each after those that it refers to, with the privileges that the
/// service uses. A table that is missing here is missing from backups.
pub(in crate::store) const TABLES: [(&str, &[&str]); 9] = [
    ("owners", &["SELECT", "INSERT", "UPDATE"]),
    ("jobs", &["SELECT", "INSERT", "UPDATE", "DELETE"]),
    ("queue", &["SELECT", "INSERT", "UPDATE", "DELETE"]),
    ("endings", &["SELECT", "INSERT"]),
    ("labels", &["SELECT", "INSERT"]),
    ("history", &["SELECT", "INSERT"]),
    ("blobs", &["SELECT", "INSERT"]),
    ("batches", &["SELECT", "INSERT", "UPDATE", "DELETE"]),
    ("webhooks", &["SELECT", "INSERT", "UPDATE"]),
];

/// No privilege, and no schema in which to create.
const DENIED: [&str; 2] = ["42501", "3F000"];

fn migrator() -> Migrator {
    let mut migrator = sqlx::migrate!();
    // Migrations that we do not know are a newer release's, and must not stop a rollout.
    migrator.set_ignore_missing(true);
    migrator
}

/// The number of this release's last migration.
pub(in crate::store) fn latest() -> i64 {
    migrator().iter().map(|migration| migration.version).max().unwrap_or(0)
}

/// The number of the last migration that the database has had, or 0.
pub(in crate::store) async fn version(
    connection: &mut PgConnection,
    deadline: Duration,
) -> Result<i64> {
    Ok(applied(connection, deadline).await?.last().map_or(0, |(version, _)| *version))
}

/// The number and the checksum of each migration that the database has had, in order.
async fn applied(connection: &mut PgConnection, deadline: Duration) -> Result<Vec<(i64, Vec<u8>)>> {
    let sql = "SELECT has_table_privilege(to_regclass('_sqlx_migrations'), 'SELECT')";
    match within(deadline, sqlx::query_scalar(sql).fetch_one(&mut *connection)).await? {
        None => Ok(Vec::new()),
        Some(false) => Err(lacks("SELECT on _sqlx_migrations")),
        Some(true) => {
            let sql = "SELECT version, checksum FROM _sqlx_migrations WHERE success ORDER BY 1";
            Ok(within(deadline, sqlx::query_as(sql).fetch_all(connection)).await?)
        }
    }
}

/// Applies the migrations up to `target`, and counts them. If there is none it only reads.
pub(in crate::store) async fn upgrade(
    endpoint: &Endpoint,
    connection: &mut PgConnection,
    target: i64,
) -> Result<usize> {
    let (migrator, applied) = (migrator(), applied(connection, endpoint.deadline).await?);
    let pending = (migrator.iter().filter(|migration| migration.version <= target))
        .filter(|migration| !applied.contains(&(migration.version, migration.checksum.to_vec())))
        .count();
    if pending == 0 {
        return Ok(0);
    }
    let sql = "SELECT pid, backend_start FROM pg_stat_activity WHERE pid = pg_backend_pid()";
    let backend =
        within(endpoint.deadline, sqlx::query_as(sql).fetch_one(&mut *connection)).await?;
    // The migrator holds an advisory lock, so processes may start together.
    tokio::select! {
        outcome = migrator.run_to(target, connection) => outcome.map(|()| pending).map_err(explain),
        () = fallen_silent(endpoint, backend) => Err(StoreError::timed_out().into()),
    }
}

/// A migration may rightly take any time, so it has no deadline. This returns once other
/// connections have twice in a row failed to find its backend at work.
async fn fallen_silent(endpoint: &Endpoint, (pid, since): (i32, DateTime<Utc>)) {
    let sql = "SELECT FROM pg_stat_activity WHERE pid = $1 AND backend_start = $2
        AND (state LIKE 'idle%' AND state_change < now() - $3 * interval '1 second') IS NOT TRUE";
    let at_work = async || {
        let query = sqlx::query(sql).bind(pid).bind(since).bind(endpoint.deadline.as_secs_f64());
        let mut observer = endpoint.connect().await.ok()?;
        within(endpoint.deadline, query.fetch_optional(&mut observer)).await.ok()?
    };
    let mut misses = 0;
    while misses < 2 {
        sleep(endpoint.deadline).await;
        misses = if at_work().await.is_some() { 0 } else { misses + 1 };
    }
}

fn explain(error: MigrateError) -> ConnectError {
    let (MigrateError::Execute(cause) | MigrateError::ExecuteMigration(cause, _)) = error else {
        return ConnectError::Unfit(format!("its schema cannot be brought up to date: {error}"));
    };
    if has_code(&cause, &DENIED) {
        return ConnectError::Unfit(format!(
            "its schema is not up to date, and this role may not change it ({cause}). Run \
             `firstmover migrate` as a role that owns the tables and has CREATE on their schema"
        ));
    }
    match cause.into() {
        away @ StoreError::Unavailable(_) => away.into(),
        other => ConnectError::Unfit(format!("its schema cannot be brought up to date: {other}")),
    }
}

/// Refuses a role that would take jobs and then fail to keep their results.
pub(super) async fn check_privileges(
    connection: &mut PgConnection,
    deadline: Duration,
) -> Result<()> {
    let (tables, privileges): (Vec<&str>, Vec<&str>) = (TABLES.iter())
        .flat_map(|&(table, used)| used.iter().map(move |&privilege| (table, privilege)))
        .unzip();
    let sql = "SELECT privilege || ' on ' || name
        FROM unnest($1::text[], $2::text[]) AS used(name, privilege)
        WHERE NOT has_table_privilege(name, privilege)";
    let query = sqlx::query_scalar(sql).bind(tables).bind(privileges);
    let missing: Vec<String> = within(deadline, query.fetch_all(connection)).await?;
    if missing.is_empty() { Ok(()) } else { Err(lacks(&missing.join(", "))) }
}

fn lacks(privileges: &str) -> ConnectError {
    ConnectError::Unfit(format!(
        "this role lacks {privileges}. As the tables' owner, GRANT SELECT, INSERT, UPDATE, DELETE \
         ON ALL TABLES IN SCHEMA to it, naming their schema"
    ))
}

impl Endpoint {
    /// Brings the schema up to date, and counts the migrations that this took.
    pub(crate) async fn migrate(&self) -> Result<usize> {
        self.patiently(async || upgrade(self, &mut self.open_to_write().await?, latest()).await)
            .await
    }
}
