//! Wake-ups: at once within the process, and through `NOTIFY` to the others.
//!
//! A hint can be lost, so whoever waits for one also polls.

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::{Notify, mpsc, watch};
use tokio::time::{sleep, timeout};
use uuid::Uuid;

use super::finish::Stored;
use super::listener::Listener;
use super::{Database, Job, Result, Store};

const CHANNEL: &str = "firstmover";

/// As many ids as fit in the 8,000 bytes of a notification.
const MAX_HINTS: usize = 200;

/// `NOTIFY` takes a lock on the whole database, so a busy process gathers hints for this long.
const GATHER: Duration = Duration::from_millis(10);

/// In place of a job's id, this says that some job has been queued.
const QUEUED: Uuid = Uuid::nil();

/// This one says that some webhook is due. The database's own trigger sends it.
const WEBHOOK_DUE: Uuid = Uuid::max();

pub(super) struct Hints {
    process: String,
    queued: Notify,
    watchers: Mutex<HashMap<Uuid, watch::Sender<Option<Stored>>>>,
    outbox: mpsc::Sender<Uuid>,
}

impl Hints {
    pub(super) fn start(database: &Database) -> Arc<Self> {
        let (outbox, unsent) = mpsc::channel(16 * MAX_HINTS);
        let process = Uuid::new_v4().to_string();
        let hints =
            Arc::new(Self { process, queued: Notify::new(), watchers: Mutex::default(), outbox });
        tokio::spawn(Arc::clone(&hints).send(database.clone(), unsent));
        tokio::spawn(Arc::clone(&hints).receive(database.clone()));
        hints
    }

    /// There is a job to claim.
    pub(super) fn queued(&self) {
        self.changed(QUEUED);
    }

    /// This job has ended, is gone, or is to be cancelled.
    pub(super) fn changed(&self, id: Uuid) {
        self.tell(id, None);
    }

    /// The same, with the job's ending for those who watch it in this process.
    pub(super) fn tell(&self, id: Uuid, ending: Option<Stored>) {
        self.wake(id, ending);
        let _ = self.outbox.try_send(id);
    }

    fn wake(&self, id: Uuid, ending: Option<Stored>) {
        if id == QUEUED {
            self.queued.notify_one();
        } else if let Some(watchers) = self.watchers().get(&id) {
            watchers.send_replace(ending);
        }
    }

    fn watchers(&self) -> MutexGuard<'_, HashMap<Uuid, watch::Sender<Option<Stored>>>> {
        self.watchers.lock().unwrap_or_else(PoisonError::into_inner)
    }

    async fn send(self: Arc<Self>, database: Database, mut unsent: mpsc::Receiver<Uuid>) {
        let mut ids = Vec::new();
        while unsent.recv_many(&mut ids, MAX_HINTS).await > 0 {
            let busy = ids.len() > 2 && unsent.is_empty();
            ids.sort_unstable();
            ids.dedup();
            let words: String = ids.drain(..).map(|id| format!(" {id}")).collect();
            let query = sqlx::query("SELECT pg_notify($1, $2)").bind(CHANNEL);
            let _ = database.fetch::<()>(query.bind(format!("{}{words}", self.process))).await;
            if busy {
                sleep(GATHER).await;
            }
        }
    }

    async fn receive(self: Arc<Self>, database: Database) {
        loop {
            let Err(error) = self.listen(&database).await;
            tracing::debug!(%error, "cannot listen for hints");
            sleep(Duration::from_millis(500)).await;
        }
    }

    async fn listen(&self, database: &Database) -> Result<Infallible> {
        let mut listener = Listener::connect(database, CHANNEL).await?;
        loop {
            let payload = listener.receive().await?;
            let mut words = payload.split(' ');
            if words.next() != Some(&self.process) {
                words.filter_map(|word| word.parse().ok()).for_each(|id| self.wake(id, None));
            }
        }
    }
}

/// Collects the hints about one job, from the moment that it is made.
pub(crate) struct Watch {
    hints: Arc<Hints>,
    id: Uuid,
    receiver: Option<watch::Receiver<Option<Stored>>>,
}

impl Watch {
    pub(crate) fn id(&self) -> Uuid {
        self.id
    }

    /// Brings the job to its end without a read, if the last hint is enough for that.
    pub(crate) fn conclude(&self, job: &mut Job) -> bool {
        let ending = self.receiver.as_ref().and_then(|receiver| receiver.borrow().clone());
        ending.is_some_and(|ending| ending.conclude(job))
    }

    /// Returns at a hint that has not been seen, or after `patience`.
    pub(crate) async fn wait(&mut self, patience: Duration) {
        if let Some(receiver) = &mut self.receiver {
            let _ = timeout(patience, receiver.changed()).await;
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        // Under the lock, so that the last of two that leave together sees that it is the last.
        let mut watchers = self.hints.watchers();
        self.receiver = None;
        if watchers.get(&self.id).is_some_and(watch::Sender::is_closed) {
            watchers.remove(&self.id);
        }
    }
}

impl Store {
    pub(crate) fn watch(&self, id: Uuid) -> Watch {
        let receiver = Some(self.hints.watchers().entry(id).or_default().subscribe());
        Watch { hints: Arc::clone(&self.hints), id, receiver }
    }

    pub(crate) fn watch_webhooks(&self) -> Watch {
        self.watch(WEBHOOK_DUE)
    }

    /// Returns once a job has been queued since the last call. Only the pool may call it.
    pub(crate) async fn queued(&self) {
        self.hints.queued.notified().await;
    }
}
