//! Ending a cancelled job that no worker holds.
//!
//! Any process may do this, with no lease and no count of attempts. So it must never take much
//! memory or time, or one job could bring down every process in turn.

use std::sync::Arc;

use futures_util::future::join_all;
use tokio::sync::Semaphore;
use tokio::task::spawn_blocking;
use uuid::Uuid;

use super::task::{self, Task};
use crate::store::{Abandoned, Ending, Failure, Parsed, Point, Status, Store, StoreError};
use crate::{Method, Names, Options, Proof, Solution, Termination, Warning};

/// The largest game that is loaded here: about a million payoffs.
const MAX_GAME_BYTES: i64 = 8 << 20;

/// A process loads one such game at a time.
static LOADING: Semaphore = Semaphore::const_new(1);

/// Ends such jobs, or `only` some of them, with whatever earlier attempts had found.
pub(crate) async fn end_abandoned(store: &Store, only: Option<&[Uuid]>) -> Result<(), StoreError> {
    loop {
        let jobs = store.abandoned(only).await?;
        if jobs.is_empty() {
            return Ok(());
        }
        // Those that need no evaluation share a commit, and do not wait for those that do.
        let (tried, untried): (Vec<_>, Vec<_>) = (jobs.into_iter())
            .partition(|job| job.claim.progress.is_some() && task::check_row(&job.claim).is_ok());
        let endings: Vec<_> = untried.iter().map(|job| Arc::new(bare(job))).collect();
        let ended = join_all(endings.iter().map(|ending| super::finish(store, ending))).await;
        ended.into_iter().try_for_each(|ended| ended.map(drop))?;
        for job in tried {
            salvage(store, job.claim.lease.job_id).await?;
        }
    }
}

async fn salvage(store: &Store, id: Uuid) -> Result<(), StoreError> {
    let permit = LOADING.acquire().await;
    // Whoever held the permit may have ended this very job.
    let Some(job) = store.abandoned(Some(&[id])).await?.pop() else { return Ok(()) };
    let game = if job.game_bytes <= MAX_GAME_BYTES { store.game(id).await? } else { None };
    // The thread holds the permit, since it may run on for two seconds if the caller goes away.
    let concluded = spawn_blocking(move || {
        let evaluated = game.and_then(|game| task::guarded(|| evaluated(&job, game)).ok());
        (evaluated.or_else(|| as_stored(&job)).unwrap_or_else(|| bare(&job)), permit)
    });
    // This fails only when the process is stopping, and then another ends the job.
    let Ok((ending, _permit)) = concluded.await else { return Ok(()) };
    super::finish(store, &Arc::new(ending)).await.map(drop)
}

fn bare(job: &Abandoned) -> Ending {
    Ending::bare(job.claim.lease, Status::Cancelled)
}

/// The ending of an attempt that found nothing new.
fn evaluated(job: &Abandoned, game: Vec<u8>) -> Result<Ending, Failure> {
    let task = Task::read(&job.claim, game, task::checkpoint(&job.claim))?;
    let names = Names::of(&task.game);
    let solution = nothing(task.game.leader(), &task.options);
    Ok(task.conclude(Solution { names, ..solution }, 0.0))
}

/// The stored strategy and bounds, without anything that only the game can tell.
fn as_stored(job: &Abandoned) -> Option<Ending> {
    let earlier = task::checkpoint(&job.claim);
    let leader = job.claim.summary.0.as_ref().ok()?.leader;
    let mut solution = nothing(leader, &serde_json::from_str(job.claim.options.get()).ok()?);
    let Point { lower_bound, upper_bound, gap, nodes, elapsed_seconds } = earlier.point;
    (solution.lower_bound, solution.upper_bound, solution.gap) = (lower_bound, upper_bound, gap);
    (solution.stats.nodes, solution.stats.solve_seconds) = (nodes, elapsed_seconds);
    solution.strategy = Parsed::sound(&job.strategy).cloned();
    // Without the floats, it is only what a revision was to start from.
    let own = earlier.strategy.filter(|_| job.strategy.is_some());
    solution.exact.strategy = own.map(|saved| saved.shares().to_vec());
    solution.stats.read_seconds = job.claim.read_seconds;
    solution.warnings = job.claim.reading().warnings;
    let message = "no worker held the job when it was cancelled, and its game was not loaded, so \
                   it has no names, response or strategy_value; evaluate the strategy";
    solution.warnings.push(Warning::new("not_evaluated", message));
    Some(Ending::solved(job.claim.lease, Status::Cancelled, &earlier.point, solution))
}

fn nothing(leader: usize, options: &Options) -> Solution {
    let proof = if options.method == Method::Bnb { Proof::Exact } else { Proof::Numerical };
    Solution::blank(Termination::Cancelled, proof, leader)
}
