//! Connections on which nothing waits for ever.

mod admission;
mod link;
mod pool;
pub(super) mod schema;

use std::time::Duration;

use sqlx::FromRow;
use sqlx::postgres::{PgConnectOptions, PgRow};
use tokio::time::timeout;

pub(crate) use admission::Endpoint;
pub(super) use link::{Link, Query};

use super::{ConnectError, Result, StoreError};
use pool::Pool;

/// Moving a large game takes this many times the usual deadline.
pub(super) const BULK_PATIENCE: u32 = 12;

/// A pool of connections.
#[derive(Clone)]
pub(crate) struct Database {
    pool: Pool,
    pub(super) deadline: Duration,
}

impl Database {
    /// Waits for a database that takes writes, and brings its schema up to date.
    pub(crate) async fn connect(
        endpoint: Endpoint,
        connections: u32,
    ) -> std::result::Result<Self, ConnectError> {
        let prepare = async || {
            let mut connection = endpoint.open_to_write().await?;
            schema::upgrade(&endpoint, &mut connection, schema::latest()).await?;
            schema::check_privileges(&mut connection, endpoint.deadline).await
        };
        endpoint.patiently(prepare).await?;
        let Endpoint { options, deadline, .. } = endpoint;
        Ok(Self { pool: pool::new(options, connections, deadline), deadline })
    }

    pub(super) fn options(&self) -> PgConnectOptions {
        self.pool.manager().options.clone()
    }

    pub(super) async fn link(&self) -> Result<Link> {
        let acquired = timeout(self.deadline / 2, self.pool.get()).await;
        // Whatever keeps us from connecting, such as a changed password, may yet be mended.
        let acquired = acquired.map_err(|_| StoreError::timed_out())?;
        let session = acquired.map_err(|error| StoreError::Unavailable(error.to_string()))?;
        Ok(Link::new(session, self.deadline))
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
        self.link().await?.begin(self.deadline * BULK_PATIENCE).await
    }

    /// Whether Postgres takes writes.
    pub(super) async fn is_writable(&self) -> Result<bool> {
        let mut link = self.link().await?;
        let query = sqlx::query("SELECT current_setting('transaction_read_only') = 'off'");
        let writable = link.fetch::<(bool,)>(query).await? == [(true,)];
        if !writable {
            // After a failover, only new connections reach the new primary.
            link.retire_all();
        }
        Ok(writable)
    }
}
