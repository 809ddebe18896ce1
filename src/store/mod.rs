//! Jobs in Postgres: all the SQL, and the private cluster.

mod address;
mod backup;
mod batches;
mod blobs;
pub(crate) mod cluster;
mod database;
mod error;
mod finish;
mod gates;
mod group;
mod hints;
mod lease;
mod list;
mod listener;
mod read;
mod records;
mod stop;
mod submit;
mod upkeep;
mod webhooks;

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::Semaphore;

pub(crate) use address::Address;
pub(crate) use backup::{Backup, BackupError};
pub(crate) use batches::{Batch, NewBatch};
pub(crate) use blobs::Blob;
pub(crate) use database::{Database, Endpoint};
pub(crate) use error::{ConnectError, StoreError};
pub(crate) use finish::Ending;
pub(crate) use hints::Watch;
pub(crate) use lease::{Beat, Claim, Lease, Room};
pub(crate) use list::Filter;
pub(crate) use read::Outline;
pub(crate) use records::{
    Brief, Checkpoint, Failure, Job, JobHead, JobSummary, Parsed, Point, Status, raw_json,
};
pub(crate) use stop::Abandoned;
pub(crate) use submit::{Idempotency, NewJob, NewWebhook, Submitted};
pub(crate) use webhooks::{Call, CallOutcome};

use gates::Gates;
use group::Batcher;
use hints::Hints;

type Result<T> = std::result::Result<T, StoreError>;

/// A pause holds up a client's next submission, but no worker's next job. Reads get none.
const SUBMISSION_PAUSE: Duration = Duration::from_micros(200);
const ENDING_PAUSE: Duration = Duration::from_micros(500);

/// The queue and everything kept about its jobs. Clones share their connections.
#[derive(Clone)]
pub(crate) struct Store {
    database: Database,
    hints: Arc<Hints>,
    gates: Arc<Gates>,
    submissions: Batcher<NewJob, Option<JobHead>>,
    endings: Batcher<Arc<Ending>, Option<finish::Stamp>>,
    reads: Batcher<read::Key, Option<read::Row>>,
    calls: Batcher<CallOutcome, ()>,
    large_reads: Arc<Semaphore>,
}

impl Store {
    /// Starts the tasks that batch statements and pass on hints.
    pub(crate) fn new(database: Database) -> Self {
        Self {
            hints: Hints::start(&database),
            gates: Arc::new(Gates::new(database.deadline * database::BULK_PATIENCE)),
            submissions: Batcher::start(
                &database,
                SUBMISSION_PAUSE,
                submit::same_owner,
                submit::insert_batch,
            ),
            endings: Batcher::start(&database, ENDING_PAUSE, |_, _| true, finish::finish_batch),
            reads: Batcher::start(&database, Duration::ZERO, |_, _| true, read::read_batch),
            calls: Batcher::start(&database, Duration::ZERO, |_, _| true, webhooks::record_group),
            large_reads: Arc::new(Semaphore::new(read::LARGE_AT_ONCE)),
            database,
        }
    }

    /// Whether Postgres takes writes. It is an error if it does not answer.
    pub(crate) async fn is_writable(&self) -> Result<bool> {
        self.database.is_writable().await
    }

    /// Succeeds if a worker could renew its lease.
    pub(crate) async fn ping(&self) -> Result<()> {
        if self.is_writable().await? { Ok(()) } else { Err(StoreError::read_only()) }
    }
}
