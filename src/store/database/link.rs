//! A connection on loan from the pool.

use std::time::{Duration, Instant};

use sqlx::postgres::{PgArguments, PgRow};
use sqlx::{FromRow, Postgres};
use tokio::time::timeout;

use super::pool::{Pooled, server_limit};
use crate::store::{Result, StoreError};

pub(in crate::store) type Query<'a> = sqlx::query::Query<'a, Postgres, PgArguments>;

/// One connection, for as long as it is held.
pub(in crate::store) struct Link {
    session: Option<Pooled>,
    deadline: Duration,
    answered: bool,
    in_transaction: bool,
}

impl Link {
    pub(super) fn new(session: Pooled, deadline: Duration) -> Self {
        Self { session: Some(session), deadline, answered: true, in_transaction: false }
    }

    pub(in crate::store) async fn fetch<T>(&mut self, query: Query<'_>) -> Result<Vec<T>>
    where
        T: for<'r> FromRow<'r, PgRow>,
    {
        let session = self.session.as_deref_mut().expect("held until the link is dropped");
        self.answered = false;
        let Ok(rows) = timeout(self.deadline, query.fetch_all(&mut session.connection)).await
        else {
            // Postgres stops a slow statement sooner than this, so the connection is silent.
            session.end_era();
            return Err(StoreError::timed_out());
        };
        let rows = rows?;
        (self.answered, session.last_used) = (true, Instant::now());
        rows.iter().map(|row| Ok(T::from_row(row)?)).collect()
    }

    pub(in crate::store) async fn execute(&mut self, query: Query<'_>) -> Result<()> {
        self.fetch::<()>(query).await.map(drop)
    }

    /// Starts a transaction whose statements each get `deadline`.
    pub(super) async fn begin(mut self, deadline: Duration) -> Result<Self> {
        self.in_transaction = true;
        self.execute(sqlx::query("BEGIN")).await?;
        let query = sqlx::query("SELECT set_config('statement_timeout', $1, true)");
        self.execute(query.bind(server_limit(deadline).to_string())).await?;
        self.deadline = deadline;
        Ok(self)
    }

    pub(in crate::store) async fn commit(mut self) -> Result<()> {
        self.execute(sqlx::query("COMMIT")).await?;
        self.in_transaction = false;
        Ok(())
    }

    /// Has the pool replace this connection, and all that are as old.
    pub(super) fn retire_all(self) {
        self.session.iter().for_each(|session| session.end_era());
    }
}

impl Drop for Link {
    /// The next user would wait for the rest of an abandoned answer, which a cut network never
    /// sends. Closing the socket frees the place at once, and rolls back any transaction.
    fn drop(&mut self) {
        if !self.answered || self.in_transaction {
            drop(self.session.take().map(Pooled::take));
        }
    }
}
