//! Connections, deadlines and migrations.

use std::time::Duration;

use sqlx::migrate::MigrateError;
use sqlx::pool::PoolConnection;
use sqlx::postgres::{PgArguments, PgConnectOptions, PgPoolOptions, PgRow};
use sqlx::{AssertSqlSafe, ConnectOptions, Connection, FromRow, PgConnection, PgPool, Postgres};
use tokio::time::{Instant, sleep, timeout};

use super::Result;

pub(super) type Query<'a> = sqlx::query::Query<'a, Postgres, PgArguments>;

/// Every statement here is written for one index, and the queue changes size faster than its
/// statistics do. So each is planned once, and never as a scan that suits an empty table.
const SESSION: &str = "SET plan_cache_mode = force_generic_plan; SET jit = off; \
    SET enable_seqscan = off; SET enable_bitmapscan = off; \
    SET default_transaction_isolation = 'read committed'; \
    SET idle_in_transaction_session_timeout = '30s'";

/// A connection that has been idle for longer may have outlived its server.
const TRUSTED_IDLE: Duration = Duration::from_millis(50);

/// Transactions move large games, so their statements get this many times the usual deadline.
const TRANSACTION_PATIENCE: u32 = 12;

/// Why a statement gave no answer.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum StoreError {
    /// Trying again may help. A write may or may not have been committed.
    #[error("Postgres is unavailable: {0}")]
    Unavailable(String),
    /// Trying again will not help.
    #[error("a statement failed: {0}")]
    Failed(String),
}

impl StoreError {
    pub(super) fn timed_out() -> Self {
        Self::Unavailable("no answer in time".into())
    }
}

impl From<sqlx::Error> for StoreError {
    fn from(error: sqlx::Error) -> Self {
        use sqlx::Error::{Database, Io, PoolClosed, PoolTimedOut, Protocol, Tls};
        // Connection, read-only after a failover, deadlock, resources, lock, shutdown and I/O.
        const PASSING: [&str; 7] = ["08", "25", "40", "53", "55", "57", "58"];
        let passing = match &error {
            Database(error) => {
                error.code().is_some_and(|code| PASSING.iter().any(|class| code.starts_with(class)))
            }
            other => matches!(other, Io(_) | Tls(_) | Protocol(_) | PoolTimedOut | PoolClosed),
        };
        if passing { Self::Unavailable(error.to_string()) } else { Self::Failed(error.to_string()) }
    }
}

/// Why the service cannot start on a database.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ConnectError {
    #[error("cannot connect to the database: {0}")]
    Connect(#[from] StoreError),
    #[error("cannot bring the schema up to date: {0}")]
    Migrate(#[from] MigrateError),
}

/// A pool of connections on which nothing waits for ever.
#[derive(Clone)]
pub(crate) struct Database {
    pool: PgPool,
    pub(super) deadline: Duration,
}

impl Database {
    /// Waits up to `patience` for Postgres to answer, and applies the migrations.
    pub(crate) async fn connect(
        options: PgConnectOptions,
        connections: u32,
        deadline: Duration,
        patience: Duration,
    ) -> std::result::Result<Self, ConnectError> {
        let options = options.application_name("firstmover").disable_statement_logging();
        let mut first = first_connection(&options, deadline, patience).await?;
        // The migrator holds an advisory lock, so processes may start together. Migrations that it
        // does not know are a newer release's, and must not stop this one during a rollout.
        sqlx::migrate!().set_ignore_missing(true).run(&mut first).await?;
        first.close().await.map_err(StoreError::from)?;
        let pool = PgPoolOptions::new()
            .max_connections(connections)
            .acquire_timeout(deadline / 2)
            .test_before_acquire(false)
            .after_connect(move |connection, _| {
                let sql = format!("{SESSION}; SET statement_timeout = {}", server_limit(deadline));
                Box::pin(async move {
                    sqlx::raw_sql(AssertSqlSafe(sql)).execute(connection).await.map(drop)
                })
            })
            .before_acquire(|connection, state| {
                Box::pin(async move {
                    Ok(state.idle_for < TRUSTED_IDLE || connection.ping().await.is_ok())
                })
            })
            .connect_lazy_with(options);
        Ok(Self { pool, deadline })
    }

    pub(super) fn options(&self) -> PgConnectOptions {
        (*self.pool.connect_options()).clone()
    }

    pub(super) async fn link(&self) -> Result<Link> {
        // Whatever keeps us from connecting, such as a changed password, may yet be mended.
        let acquired = self.pool.acquire().await;
        let connection =
            Some(acquired.map_err(|error| StoreError::Unavailable(error.to_string()))?);
        Ok(Link { connection, deadline: self.deadline, answered: true, in_transaction: false })
    }

    /// Runs one statement as its own transaction.
    pub(super) async fn fetch<T>(&self, query: Query<'_>) -> Result<Vec<T>>
    where
        T: for<'r> FromRow<'r, PgRow>,
    {
        self.link().await?.fetch(query).await
    }

    /// Starts a transaction, which is rolled back unless [`Link::commit`] is called.
    pub(super) async fn begin(&self) -> Result<Link> {
        let mut link = self.link().await?;
        link.in_transaction = true;
        link.execute(sqlx::query("BEGIN")).await?;
        let patience = self.deadline * TRANSACTION_PATIENCE;
        let query = sqlx::query("SELECT set_config('statement_timeout', $1, true)");
        link.execute(query.bind(server_limit(patience).to_string())).await?;
        link.deadline = patience;
        Ok(link)
    }
}

/// Postgres's own limit on a statement, in milliseconds. It comes just before ours, or a statement
/// that we had given up on could still commit, long after.
fn server_limit(deadline: Duration) -> u128 {
    (deadline.as_millis() * 9 / 10).clamp(1, i32::MAX as u128)
}

async fn first_connection(
    options: &PgConnectOptions,
    deadline: Duration,
    patience: Duration,
) -> Result<PgConnection> {
    let started = Instant::now();
    loop {
        let error = match timeout(deadline, options.connect()).await {
            Ok(Ok(connection)) => return Ok(connection),
            Ok(Err(error)) => error.into(),
            Err(_) => StoreError::timed_out(),
        };
        if matches!(error, StoreError::Failed(_)) || started.elapsed() >= patience {
            return Err(error);
        }
        tracing::warn!(%error, "waiting for the database");
        sleep(Duration::from_millis(500)).await;
    }
}

/// One connection, for as long as it is held.
pub(super) struct Link {
    connection: Option<PoolConnection<Postgres>>,
    deadline: Duration,
    answered: bool,
    in_transaction: bool,
}

impl Link {
    pub(super) async fn fetch<T>(&mut self, query: Query<'_>) -> Result<Vec<T>>
    where
        T: for<'r> FromRow<'r, PgRow>,
    {
        let connection = self.connection.as_deref_mut().expect("held until the link is dropped");
        self.answered = false;
        let answer = timeout(self.deadline, query.fetch_all(connection)).await;
        let rows = answer.map_err(|_| StoreError::timed_out())??;
        self.answered = true;
        rows.iter().map(|row| Ok(T::from_row(row)?)).collect()
    }

    pub(super) async fn execute(&mut self, query: Query<'_>) -> Result<()> {
        self.fetch::<()>(query).await.map(drop)
    }

    pub(super) async fn commit(mut self) -> Result<()> {
        self.execute(sqlx::query("COMMIT")).await?;
        self.in_transaction = false;
        Ok(())
    }
}

impl Drop for Link {
    /// The pool would wait for the rest of an abandoned answer, which a cut network never sends.
    /// Closing the socket frees the place at once, and rolls back any transaction.
    fn drop(&mut self) {
        if !self.answered || self.in_transaction {
            drop(self.connection.take().map(PoolConnection::detach));
        }
    }
}
