//! What goes wrong with Postgres, and whether waiting can mend it.

use std::time::Duration;

use tokio::time::timeout;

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

    pub(super) fn read_only() -> Self {
        Self::Unavailable("the database is read-only".into())
    }
}

impl From<sqlx::Error> for StoreError {
    fn from(error: sqlx::Error) -> Self {
        use sqlx::Error::{Database, Io, PoolClosed, PoolTimedOut, Protocol, Tls};
        // Connection, read-only after a failover, deadlock, resources, lock, shutdown and I/O.
        const PASSING: [&str; 7] = ["08", "25", "40", "53", "55", "57", "58"];
        let passing = match &error {
            Database(_) => has_code(&error, &PASSING),
            other => matches!(other, Io(_) | Tls(_) | Protocol(_) | PoolTimedOut | PoolClosed),
        };
        if passing { Self::Unavailable(error.to_string()) } else { Self::Failed(error.to_string()) }
    }
}

/// Why a process or a command cannot begin its work on a database.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ConnectError {
    #[error("cannot connect to the database: {0}")]
    Connect(#[from] StoreError),
    /// The message says what to change.
    #[error("cannot use the database: {0}")]
    Unfit(String),
}

/// Whether Postgres gave one of these SQLSTATE codes, or a code of one of these classes.
pub(super) fn has_code(error: &sqlx::Error, codes: &[&str]) -> bool {
    let code = error.as_database_error().and_then(|error| error.code());
    code.is_some_and(|code| codes.iter().any(|wanted| code.starts_with(wanted)))
}

/// Bounds one exchange with Postgres. After an error its connection is of no further use.
pub(super) async fn within<T>(
    deadline: Duration,
    exchange: impl Future<Output = sqlx::Result<T>>,
) -> Result<T, StoreError> {
    Ok(timeout(deadline, exchange).await.map_err(|_| StoreError::timed_out())??)
}
