//! Opening connections for the pool, and deciding which may be used again.
//!
//! sqlx's own pool pings each connection that comes back, without a deadline, and so loses the
//! place of one that has fallen silent. This one takes a connection back without a word to it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use deadpool::managed::{self, Metrics, QueueMode, RecycleError, RecycleResult};
use sqlx::postgres::PgConnectOptions;
use sqlx::{AssertSqlSafe, ConnectOptions, Connection, PgConnection};
use tokio::time::timeout;

/// Every statement here is written for one index, and the queue changes size faster than its
/// statistics do. So each is planned once, and never as a scan that suits an empty table.
const PLANNING: &str = "SET plan_cache_mode = force_generic_plan; SET jit = off; \
    SET enable_seqscan = off; SET enable_bitmapscan = off; \
    SET default_transaction_isolation = 'read committed'; \
    SET idle_in_transaction_session_timeout = '30s'";

/// Within a minute, Postgres frees the place and the locks of a connection whose path is gone.
pub(super) const KEEPALIVE: &str =
    "SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3";

/// A connection that has been idle for longer may have outlived its server.
const TRUSTED_IDLE: Duration = Duration::from_millis(50);

/// A backend's caches only grow.
const LIFETIME: Duration = Duration::from_secs(30 * 60);

pub(super) type Pool = managed::Pool<Connector>;
pub(super) type Pooled = managed::Object<Connector>;

pub(super) fn new(options: PgConnectOptions, connections: u32, deadline: Duration) -> Pool {
    let builder = Pool::builder(Connector { options, deadline, era: Arc::default() });
    let builder = builder.max_size(connections as usize).queue_mode(QueueMode::Lifo);
    builder.build().expect("it has no timeout that needs a runtime")
}

/// Postgres's own limit on a statement, in milliseconds. It comes just before ours, or a statement
/// that we had given up on could still commit, long after.
pub(super) fn server_limit(deadline: Duration) -> u128 {
    (deadline.as_millis() * 9 / 10).clamp(1, i32::MAX as u128)
}

pub(super) struct Connector {
    pub options: PgConnectOptions,
    deadline: Duration,
    /// Connections from an earlier era are not used again.
    era: Arc<AtomicU64>,
}

pub(super) struct Session {
    pub connection: PgConnection,
    pub last_used: Instant,
    born: u64,
    era: Arc<AtomicU64>,
}

impl Session {
    /// Gives up this connection and those of its era. They lead to the same server by the same
    /// path, and finding each one silent in turn would cost a request apiece.
    pub(super) fn end_era(&self) {
        self.era.fetch_max(self.born + 1, Ordering::Relaxed);
    }
}

impl managed::Manager for Connector {
    type Type = Session;
    type Error = sqlx::Error;

    async fn create(&self) -> sqlx::Result<Session> {
        let born = self.era.load(Ordering::Relaxed);
        let mut connection = self.options.connect().await?;
        let limit = server_limit(self.deadline);
        let sql = format!("{PLANNING}; {KEEPALIVE}; SET statement_timeout = {limit}");
        sqlx::raw_sql(AssertSqlSafe(sql)).execute(&mut connection).await?;
        Ok(Session { connection, last_used: Instant::now(), born, era: Arc::clone(&self.era) })
    }

    async fn recycle(&self, session: &mut Session, life: &Metrics) -> RecycleResult<sqlx::Error> {
        if session.born < self.era.load(Ordering::Relaxed) || life.age() > LIFETIME {
            return Err(RecycleError::message("retired"));
        }
        if session.last_used.elapsed() < TRUSTED_IDLE {
            return Ok(());
        }
        // The caller waits twice as long, which leaves it time for a new connection.
        let Ok(answer) = timeout(self.deadline / 4, session.connection.ping()).await else {
            session.end_era();
            return Err(RecycleError::message("silent"));
        };
        Ok(answer?)
    }
}
