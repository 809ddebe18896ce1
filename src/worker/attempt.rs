//! One attempt at a job: solve, keep the lease meanwhile, and store what came of it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use tokio::task::spawn_blocking;
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;

use super::slots::Slots;
use super::task::{self, Task};
use super::{Settings, persist, resume};
use crate::store::{
    Beat, Checkpoint, Claim, Ending, Failure, Lease, Point, Store, StoreError, raw_json,
};
use crate::view::Saved;
use crate::{Monitor, Termination};

const FIRST_BEAT: Duration = Duration::from_millis(25);
const BEAT: Duration = Duration::from_millis(200);

/// How long a stopping process waits for a solver, before it hands the job back regardless.
const SOLVER_PATIENCE: Duration = Duration::from_secs(1);

/// Each point of the history is this much later than the last, so its length is logarithmic.
const HISTORY_SPACING: f64 = 1.03;

struct Attempt {
    store: Store,
    lease: Lease,
    term: Duration,
    monitor: Monitor,
    earlier: Point,
    started: Instant,
    /// Whether the job itself is cancelled. The solver is also stopped to hand the job back.
    cancelled: AtomicBool,
    /// Whether only the storing is left, so that there is nothing new to report.
    solved: AtomicBool,
}

pub(super) async fn run(
    store: Store,
    settings: Settings,
    stop: CancellationToken,
    claim: Claim,
    slots: Slots,
) {
    let job = claim.lease.job_id;
    tracing::debug!(%job, attempt = claim.attempts, "job claimed");
    if let Err(failure) = task::check_row(&claim) {
        drop(slots);
        let ending = Arc::new(failed(claim.lease, &failure));
        if let Err(error) = persist(|| super::finish(&store, &ending)).await {
            tracing::error!(%job, %error, "attempt dropped: it cannot be stored");
        }
        return;
    }
    let earlier = task::checkpoint(&claim);
    let monitor = settings.monitor();
    let attempt = Arc::new(Attempt {
        store,
        lease: claim.lease,
        term: settings.lease,
        monitor,
        earlier: earlier.point,
        started: Instant::now(),
        cancelled: AtomicBool::new(false),
        solved: AtomicBool::new(false),
    });
    let work = async {
        let mut solving = std::pin::pin!(attempt.solve(claim, earlier, slots));
        let ending = match stop.run_until_cancelled(&mut solving).await {
            Some(ending) => ending,
            None => {
                attempt.monitor.cancel();
                timeout(SOLVER_PATIENCE, solving).await.ok().flatten()
            }
        };
        attempt.let_go(ending).await;
    };
    tokio::select! {
        biased;
        () = work => {}
        () = attempt.keep_lease() => {}
    }
}

fn failed(lease: Lease, failure: &Failure) -> Ending {
    tracing::error!(job = %lease.job_id, code = failure.code, "job failed");
    Ending::failed(lease, failure)
}

impl Attempt {
    /// The job's ending, or None if the solver was stopped for a reason that does not end the job.
    async fn solve(
        self: &Arc<Self>,
        mut claim: Claim,
        earlier: Checkpoint,
        slots: Slots,
    ) -> Option<Ending> {
        let game = match claim.game.take() {
            Some(game) => game,
            None => match persist(|| self.store.game(self.lease.job_id)).await {
                Ok(Some(game)) => game,
                // If the job was deleted, this ending changes nothing.
                Ok(None) => return Some(self.unreadable("parts of the stored game are missing")),
                Err(error) => return Some(self.unreadable(&error.to_string())),
            },
        };
        let attempt = Arc::clone(self);
        let solving = spawn_blocking(move || {
            // The thread holds the slots, so they are not free while it runs, whatever the lease.
            let _slots = slots;
            task::guarded(|| attempt.solve_blocking(&Task::read(&claim, game, earlier)?))
        });
        solving.await.ok()?.unwrap_or_else(|failure| Some(failed(self.lease, &failure)))
    }

    fn unreadable(&self, detail: &str) -> Ending {
        failed(self.lease, &Failure::new("unreadable_job", detail))
    }

    fn solve_blocking(&self, task: &Task) -> Result<Option<Ending>, Failure> {
        let solution = task.solve(&self.monitor)?;
        if solution.termination == Termination::Cancelled && !self.cancelled.load(Ordering::SeqCst)
        {
            return Ok(None);
        }
        let termination = raw_json(&solution.termination).get().trim_matches('"').to_owned();
        metrics::histogram!("firstmover_solve_seconds", "termination" => termination)
            .record(solution.stats.solve_seconds);
        Ok(Some(task.conclude(solution, self.started.elapsed().as_secs_f64())))
    }

    /// Ends the job or hands it back. A result outlasts an outage here, in memory.
    async fn let_go(self: &Arc<Self>, ending: Option<Ending>) {
        self.solved.store(true, Ordering::SeqCst);
        let job = self.lease.job_id;
        let held = if let Some(ending) = ending.map(Arc::new) {
            tracing::debug!(%job, "job solved");
            self.store_ending(&ending).await
        } else {
            let (beat, _) = self.beat(None).await;
            let held = persist(|| self.store.hand_back(self.lease, &beat)).await;
            if matches!(held, Ok(true)) {
                tracing::info!(%job, "job handed back");
            }
            held
        };
        match held {
            Ok(true) => {}
            Ok(false) => tracing::warn!(%job, "attempt dropped: the job is no longer ours"),
            Err(error) => tracing::error!(%job, %error, "attempt dropped: it cannot be stored"),
        }
    }

    /// A result that Postgres refuses fails its job, since every attempt would end the same way.
    async fn store_ending(&self, ending: &Arc<Ending>) -> Result<bool, StoreError> {
        let error = match persist(|| super::finish(&self.store, ending)).await {
            Ok(held) => return Ok(held),
            Err(error) => error,
        };
        tracing::error!(job = %self.lease.job_id, %error, "cannot store a result");
        let detail = "the database refused the result; the worker's log has the cause";
        let ending = Arc::new(failed(self.lease, &Failure::new("unstorable_result", detail)));
        persist(|| super::finish(&self.store, &ending)).await
    }

    /// Never returns. While Postgres is away the solver carries on, as its lease may yet hold.
    async fn keep_lease(self: &Arc<Self>) {
        let mut watch = self.store.watch(self.lease.job_id);
        let (mut pause, mut stored, mut recorded) = (FIRST_BEAT, None, self.earlier);
        let mut renewed = self.started;
        loop {
            pause = pause.min(BEAT).min(self.term / 4);
            watch.wait(pause).await;
            pause *= 2;
            // Needless heartbeats would come just when Postgres is slow to take results.
            if self.solved.load(Ordering::SeqCst) && renewed.elapsed() < self.term / 4 {
                continue;
            }
            let (mut beat, strategy) = self.beat(stored.as_ref()).await;
            let Point { lower_bound, upper_bound, elapsed_seconds, .. } = beat.point;
            beat.record = (lower_bound, upper_bound)
                != (recorded.lower_bound, recorded.upper_bound)
                && elapsed_seconds >= recorded.elapsed_seconds * HISTORY_SPACING;
            match self.store.heartbeat(self.lease, &beat, self.term).await {
                Ok(Some(cancel)) => {
                    (stored, renewed) = (strategy, Instant::now());
                    if beat.record {
                        recorded = beat.point;
                    }
                    if cancel {
                        self.cancelled.store(true, Ordering::SeqCst);
                        self.monitor.cancel();
                    }
                }
                Ok(None) => break,
                Err(error) => tracing::debug!(job = %self.lease.job_id, %error, "no heartbeat"),
            }
        }
        self.monitor.cancel();
        std::future::pending().await
    }

    /// The present bounds, with the solver's strategy if it is the best and is not the `stored`
    /// one. Also gives that strategy, to pass as `stored` once the beat is written.
    async fn beat(self: &Arc<Self>, stored: Option<&Vec<f64>>) -> (Beat, Option<Vec<f64>>) {
        let (attempt, stored) = (Arc::clone(self), stored.cloned());
        // Printing thousands of long fractions is too slow for an async thread.
        let beat = spawn_blocking(move || {
            let (now, exact) = attempt.monitor.plan();
            let seconds = attempt.started.elapsed().as_secs_f64();
            let point = resume::join(&attempt.earlier, &now, seconds);
            let improves = now.lower_bound >= attempt.earlier.lower_bound && now.strategy != stored;
            let strategy = exact.filter(|_| improves);
            let strategy =
                strategy.map(|plan| [raw_json(&now.strategy), raw_json(&Saved::of(&plan))]);
            let stored = if strategy.is_some() { now.strategy } else { stored };
            (Beat { point, strategy, record: false }, stored)
        });
        beat.await.expect("describing progress does not panic")
    }
}
