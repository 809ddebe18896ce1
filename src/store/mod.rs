//! Jobs in Postgres: all the SQL, and the private cluster.

mod batch;
mod blobs;
pub(crate) mod cluster;
mod database;
mod finish;
mod hints;
mod lease;
mod list;
mod read;
mod records;
mod stop;
mod submit;
mod upkeep;

use std::sync::Arc;

use tokio::sync::Semaphore;

pub(crate) use blobs::Blob;
pub(crate) use database::{Database, StoreError};
pub(crate) use finish::Ending;
pub(crate) use hints::Watch;
pub(crate) use lease::{Beat, Claim, Lease, Room};
pub(crate) use list::Filter;
pub(crate) use read::Outline;
pub(crate) use records::{
    Brief, Checkpoint, Failure, Job, JobHead, JobSummary, Point, Status, raw_json,
};
pub(crate) use stop::Abandoned;
pub(crate) use submit::{Idempotency, NewJob, Submitted};

use batch::Batcher;
use hints::Hints;

type Result<T> = std::result::Result<T, StoreError>;

/// The queue and everything kept about its jobs. Clones share their connections.
#[derive(Clone)]
pub(crate) struct Store {
    database: Database,
    hints: Arc<Hints>,
    submissions: Batcher<NewJob, Option<JobHead>>,
    endings: Batcher<Arc<Ending>, bool>,
    reads: Batcher<read::Key, Option<read::Row>>,
    large_reads: Arc<Semaphore>,
}

impl Store {
    /// Starts the tasks that batch statements and pass on hints.
    pub(crate) fn new(database: Database) -> Self {
        Self {
            hints: Hints::start(&database),
            submissions: Batcher::start(&database, submit::same_owner, submit::insert_batch),
            endings: Batcher::start(&database, |_, _| true, finish::finish_batch),
            reads: Batcher::start(&database, |_, _| true, read::read_batch),
            large_reads: Arc::new(Semaphore::new(read::LARGE_AT_ONCE)),
            database,
        }
    }

    /// Succeeds if Postgres answers.
    pub(crate) async fn ping(&self) -> Result<()> {
        self.database.fetch::<(i32,)>(sqlx::query("SELECT 1")).await.map(drop)
    }
}
