//! The first connection: waiting for Postgres, and refusing one that jobs are not safe in.

use std::io::ErrorKind;
use std::time::Duration;

use sqlx::postgres::PgConnectOptions;
use sqlx::{AssertSqlSafe, ConnectOptions, PgConnection, Row};
use tokio::time::{Instant, sleep, timeout};

use super::BULK_PATIENCE;
use super::pool::KEEPALIVE;
use crate::store::error::within;
use crate::store::{ConnectError, StoreError};

type Result<T> = std::result::Result<T, ConnectError>;

const OLDEST_MAJOR: u32 = 13;

/// Where a database is, and how long to wait for it.
pub(crate) struct Endpoint {
    pub(super) options: PgConnectOptions,
    /// For one statement.
    pub(super) deadline: Duration,
    /// For the database to be there at all.
    patience: Duration,
}

impl Endpoint {
    pub(crate) fn new(options: PgConnectOptions, deadline: Duration, patience: Duration) -> Self {
        let name = options.get_application_name().unwrap_or("firstmover").to_owned();
        // PgBouncer refuses `extra_float_digits`, and statements move floats in binary.
        let options = options.application_name(&name).extra_float_digits(None);
        Self { options: options.disable_statement_logging(), deadline, patience }
    }

    /// The deadline of a statement that moves megabytes.
    pub(in crate::store) fn bulk_deadline(&self) -> Duration {
        self.deadline * BULK_PATIENCE
    }

    /// Tries again while Postgres is away, until patience ends.
    pub(in crate::store) async fn patiently<T>(
        &self,
        attempt: impl AsyncFn() -> Result<T>,
    ) -> Result<T> {
        let started = Instant::now();
        loop {
            match attempt().await {
                Err(ConnectError::Connect(error @ StoreError::Unavailable(_)))
                    if started.elapsed() < self.patience =>
                {
                    tracing::warn!(%error, "waiting for the database");
                    sleep(Duration::from_millis(500)).await;
                }
                settled => return settled,
            }
        }
    }

    /// A connection with a session of its own, on which Postgres cuts no work short.
    pub(in crate::store) async fn open_to_read(&self) -> Result<PgConnection> {
        let mut connection = self.connect().await?;
        // This comes before anything that would outlast a transaction.
        if self.shares_sessions(&mut connection).await? {
            return Err(ConnectError::Unfit(
                "its connections are pooled by transaction or by statement, and firstmover needs \
                 a session of its own for its settings and prepared statements. In PgBouncer, \
                 give this database pool_mode=session, or connect to Postgres directly"
                    .into(),
            ));
        }
        let sql = format!(
            "{KEEPALIVE}; SET statement_timeout = 0; SET idle_in_transaction_session_timeout = 0"
        );
        within(self.deadline, sqlx::raw_sql(AssertSqlSafe(sql)).execute(&mut connection)).await?;
        Ok(connection)
    }

    /// The same, to a database that can hold every job.
    pub(in crate::store) async fn open_to_write(&self) -> Result<PgConnection> {
        let mut connection = self.open_to_read().await?;
        let major = connection.server_version_num().map(|version| version / 10_000);
        if let Some(major) = major.filter(|&major| major < OLDEST_MAJOR) {
            let reason = format!("it is Postgres {major}, and firstmover needs {OLDEST_MAJOR}");
            return Err(ConnectError::Unfit(reason));
        }
        let encoding = self.ask(&mut connection, "SHOW server_encoding").await?;
        if encoding != "UTF8" {
            return Err(ConnectError::Unfit(format!(
                "its encoding is {encoding}, and names in any language need UTF8. Make one with \
                 CREATE DATABASE name ENCODING 'UTF8' LOCALE 'C' TEMPLATE template0; `firstmover \
                 backup` and `firstmover restore` move the jobs there"
            )));
        }
        if self.ask(&mut connection, "SHOW transaction_read_only").await? == "on" {
            return Err(StoreError::read_only().into());
        }
        Ok(connection)
    }

    pub(super) async fn connect(&self) -> Result<PgConnection> {
        let answer = timeout(self.deadline, self.options.connect()).await;
        answer.map_err(|_| StoreError::timed_out())?.map_err(|error| match error {
            sqlx::Error::Tls(cause) => refused_tls(&cause),
            // This is how rustls reports a certificate that it does not accept.
            sqlx::Error::Io(cause) if cause.kind() == ErrorKind::InvalidData => refused_tls(&cause),
            other => StoreError::from(other).into(),
        })
    }

    /// Whether a pooler moves its clients between backends. One that lends the backend it got back
    /// last gives both clients the same, and one that goes round gives a client two in a row.
    async fn shares_sessions(&self, first: &mut PgConnection) -> Result<bool> {
        // A backend's number alone could recur on another server behind the same address.
        const BACKEND: &str = "SELECT concat(pg_backend_pid(), ' ', pg_postmaster_start_time())";
        let mut second = self.connect().await?;
        let own = [self.ask(first, BACKEND).await?, self.ask(&mut second, BACKEND).await?];
        for client in [1, 0, 0, 1, 1, 0] {
            let connection = if client == 0 { &mut *first } else { &mut second };
            if self.ask(connection, BACKEND).await? != own[client] {
                return Ok(true);
            }
        }
        Ok(own[0] == own[1])
    }

    /// One text, by the simple protocol, which leaves no prepared statement behind.
    async fn ask(&self, connection: &mut PgConnection, sql: &'static str) -> Result<String> {
        let rows = within(self.deadline, sqlx::raw_sql(sql).fetch_all(connection)).await?;
        let row = rows.first().ok_or(sqlx::Error::RowNotFound);
        Ok(row.and_then(|row| row.try_get(0)).map_err(StoreError::from)?)
    }
}

fn refused_tls(cause: &dyn std::fmt::Display) -> ConnectError {
    ConnectError::Unfit(format!("TLS failed: {cause}. Check sslmode, sslrootcert and the host"))
}
