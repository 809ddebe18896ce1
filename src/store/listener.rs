//! The connection that receives notifications.

use std::time::Duration;

use sqlx::postgres::{PgListener, PgPoolOptions};
use tokio::time::timeout;

use super::error::within;
use super::{Database, Result, StoreError};

pub(super) struct Listener {
    inner: Option<PgListener>,
    deadline: Duration,
}

impl Listener {
    pub(super) async fn connect(database: &Database, channel: &str) -> Result<Self> {
        let deadline = database.deadline;
        let pool = PgPoolOptions::new().max_connections(1).acquire_timeout(deadline);
        let pool = pool.idle_timeout(None).max_lifetime(None).connect_lazy_with(database.options());
        let mut listener = Self { inner: Some(PgListener::connect_with(&pool).await?), deadline };
        listener.inner().eager_reconnect(false);
        within(deadline, listener.inner().listen(channel)).await?;
        Ok(listener)
    }

    /// The next payload. A cut connection is as quiet as an idle one, so a quiet one is tested.
    pub(super) async fn receive(&mut self) -> Result<String> {
        let deadline = self.deadline;
        loop {
            if let Ok(received) = timeout(deadline, self.inner().try_recv()).await {
                let closed = || StoreError::Unavailable("the connection was closed".into());
                return Ok(received?.ok_or_else(closed)?.payload().to_owned());
            }
            within(deadline, sqlx::query("SELECT 1").execute(self.inner())).await?;
        }
    }

    fn inner(&mut self) -> &mut PgListener {
        self.inner.as_mut().expect("held until the listener is dropped")
    }
}

impl Drop for Listener {
    /// A `PgListener` leaves behind a task that holds its socket until Postgres answers `UNLISTEN`,
    /// which a silent one never does. So that task goes to a runtime that discards it.
    fn drop(&mut self) {
        if let Ok(runtime) = tokio::runtime::Builder::new_current_thread().build() {
            let entered = runtime.enter();
            self.inner = None;
            drop(entered);
            runtime.shutdown_background();
        }
    }
}
