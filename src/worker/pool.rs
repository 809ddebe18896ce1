//! Matching queued jobs with free solver threads.
//!
//! A claim takes longer than solving a small game. So while jobs are proving quick, the pool claims
//! some ahead of its free slots, and puts back those that it cannot start almost at once.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};
use tokio::task::JoinSet;
use tokio::time::{Instant, sleep, timeout, timeout_at};
use tokio_util::sync::CancellationToken;

use super::claimer::Claimer;
use super::slots::Slots;
use super::{Settings, attempt, persist};
use crate::store::{Claim, Lease, Room, Store};

/// How often an idle pool looks at the queue, in case a hint was lost.
const POLL: Duration = Duration::from_millis(500);

const MAX_AHEAD: u32 = 64;

/// How long jobs that were claimed ahead may wait for a slot.
const AHEAD_PATIENCE: Duration = Duration::from_millis(50);

/// How long running jobs get to be handed back before they are left to their leases.
const STOP_PATIENCE: Duration = Duration::from_secs(8);

struct Pool {
    store: Store,
    settings: Settings,
    stop: CancellationToken,
    slots: Arc<Semaphore>,
    /// Counted since the last claim.
    quick_jobs: Arc<AtomicU32>,
    tasks: JoinSet<()>,
}

/// Runs jobs until `stop`, and then hands back those that are unfinished.
pub(crate) async fn run_pool(store: Store, settings: Settings, stop: CancellationToken) {
    let slots = Arc::new(Semaphore::new(settings.slots as usize));
    let mut claimer = Claimer::new(store.clone(), settings.lease);
    let (quick_jobs, tasks) = Default::default();
    let mut pool = Pool { store, settings, stop, slots, quick_jobs, tasks };
    // A claim is never abandoned halfway, since that would spend an attempt of its jobs.
    while pool.stop.run_until_cancelled(pool.slots.acquire()).await.is_some() {
        if !pool.fill(&mut claimer).await {
            pool.await_change().await;
        }
    }
    let all_done = async {
        if let Err(error) = claimer.revoke_unanswered().await {
            tracing::warn!(%error, "cannot undo the last claim");
        }
        while pool.tasks.join_next().await.is_some() {}
    };
    if timeout(STOP_PATIENCE, all_done).await.is_err() {
        tracing::warn!("some jobs could not be handed back, and will be rescued");
    }
}

impl Pool {
    /// Claims and starts jobs, and tells whether there were enough for every free slot.
    async fn fill(&mut self, claimer: &mut Claimer) -> bool {
        self.forget_ended();
        // With a single attempt, a crash would fail jobs that were claimed and never started.
        let most_ahead = if self.settings.max_attempts > 1 { MAX_AHEAD } else { 0 };
        let room = Room {
            size: self.settings.slots,
            free: self.slots.available_permits() as u32,
            ahead: self.quick_jobs.swap(0, Ordering::Relaxed).saturating_mul(2).min(most_ahead),
        };
        let mut claims = claimer.claim(&room).await;
        let is_enough = claims.iter().map(|claim| claim.slots as u32).sum::<u32>() >= room.free;
        // Behind a backlog of quick jobs, the next claim is made while those of the last one start.
        let next = Room { free: 0, ..room };
        while next.ahead == MAX_AHEAD
            && claims.len() >= MAX_AHEAD as usize
            && !self.stop.is_cancelled()
        {
            let (all_started, more) = tokio::join!(self.start_all(claims), claimer.claim(&next));
            if !all_started {
                self.put_back(more).await;
                return true;
            }
            self.forget_ended();
            claims = more;
        }
        self.start_all(claims).await;
        is_enough
    }

    /// Starts jobs as slots come free. Returns false if some had to be put back.
    async fn start_all(&mut self, claims: Vec<Claim>) -> bool {
        let deadline = Instant::now() + AHEAD_PATIENCE.min(self.settings.lease / 4);
        let mut claims = claims.into_iter();
        while let Some(claim) = claims.next() {
            let permit = Arc::clone(&self.slots).acquire_many_owned(claim.slots as u32);
            let Ok(Ok(permit)) = timeout_at(deadline, permit).await else {
                self.put_back([claim].into_iter().chain(claims).collect()).await;
                return false;
            };
            self.start(claim, permit);
        }
        true
    }

    fn start(&mut self, claim: Claim, permit: OwnedSemaphorePermit) {
        let quick_jobs = Arc::clone(&self.quick_jobs);
        let slots = Slots::new(permit, quick_jobs);
        let (store, stop) = (self.store.clone(), self.stop.clone());
        self.tasks.spawn(attempt::run(store, self.settings, stop, claim, slots));
    }

    /// Waits until the jobs are queued again, or the next claim would pass over them. A stop ends
    /// the wait, and leaves the task to finish beside the others.
    async fn put_back(&mut self, claims: Vec<Claim>) {
        let leases: Vec<Lease> = claims.into_iter().map(|claim| claim.lease).collect();
        let (store, (running, ended)) = (self.store.clone(), oneshot::channel::<()>());
        self.tasks.spawn(async move {
            if let Err(error) = persist(|| store.unclaim(&leases)).await {
                tracing::error!(%error, "cannot put jobs back");
            }
            drop(running);
        });
        self.stop.run_until_cancelled(ended).await;
    }

    /// This comes before the free slots are counted, so that any later end wakes `await_change`.
    fn forget_ended(&mut self) {
        while self.tasks.try_join_next().is_some() {}
    }

    /// Either the queue is empty, or its head needs the slots of a job that is still running.
    async fn await_change(&mut self) {
        tokio::select! {
            () = self.store.queued() => {}
            Some(_) = self.tasks.join_next() => {}
            () = sleep(POLL) => {}
            () = self.stop.cancelled() => {}
        }
    }
}
