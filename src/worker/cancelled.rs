//! Ending a cancelled job that no worker holds.
//!
//! Any process may do this, with no lease and no count of attempts. So it must never take much
//! memory, or one job could bring down every process in turn.

use std::sync::Arc;

use tokio::sync::Semaphore;
use tokio::task::spawn_blocking;
use uuid::Uuid;

use super::task::{self, Task};
use crate::store::{Abandoned, Ending, Failure, Point, Status, Store, StoreError};
use crate::{Method, Names, Options, Proof, Solution, Termination, Warning};

/// The largest game that is loaded here: about a million payoffs.
const MAX_GAME_BYTES: i64 = 8 << 20;

/// A process loads one such game at a time.
static LOADING: Semaphore = Semaphore::const_new(1);

/// Ends such jobs, or `only` one of them, with whatever earlier attempts had found.
pub(crate) async fn end_abandoned(store: &Store, only: Option<Uuid>) -> Result<(), StoreError> {
    for job in store.abandoned(only).await? {
        if job.claim.progress.is_some() {
            salvage(store, job.claim.lease.job_id).await?;
        } else {
            super::finish(store, &Arc::new(bare(&job))).await?;
        }
    }
    Ok(())
}

async fn salvage(store: &Store, id: Uuid) -> Result<(), StoreError> {
    let permit = LOADING.acquire().await;
    // Whoever held the permit may have ended this very job.
    let Some(job) = store.abandoned(Some(id)).await?.pop() else { return Ok(()) };
    let game = if job.game_bytes <= MAX_GAME_BYTES { store.game(id).await? } else { None };
    // The thread holds the permit, since it runs on even if the caller goes away.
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
    let names = Names {
        leader: task.game.leader_name().to_owned(),
        strategy: task.game.strategy_names(),
        followers: task.game.follower_names(),
        response: None,
    };
    Ok(task.conclude(Solution { names, ..nothing(job, &task.options) }, 0.0))
}

/// The stored strategy and bounds, without anything that only the game can tell.
fn as_stored(job: &Abandoned) -> Option<Ending> {
    let earlier = task::checkpoint(&job.claim);
    let mut solution = nothing(job, &serde_json::from_str(job.claim.options.get()).ok()?);
    let Point { lower_bound, upper_bound, gap, nodes, elapsed_seconds } = earlier.point;
    (solution.lower_bound, solution.upper_bound, solution.gap) = (lower_bound, upper_bound, gap);
    (solution.stats.nodes, solution.stats.solve_seconds) = (nodes, elapsed_seconds);
    solution.exact.strategy =
        earlier.strategy.map(|shares| shares.iter().map(ToString::to_string).collect());
    solution.strategy = job.strategy.as_ref().map(|strategy| strategy.0.clone());
    solution.stats.read_seconds = job.claim.read_seconds;
    let message = "no worker held the job when it was cancelled, and its game was not loaded, so \
                   it has no names, response or strategy_value; evaluate the strategy";
    solution.warnings.push(Warning::new("not_evaluated", message));
    Some(Ending::solved(job.claim.lease, Status::Cancelled, &earlier.point, solution))
}

fn nothing(job: &Abandoned, options: &Options) -> Solution {
    Solution {
        termination: Termination::Cancelled,
        proof: if options.method == Method::Bnb { Proof::Exact } else { Proof::Numerical },
        leader: job.summary.leader,
        value: None,
        attained: None,
        lower_bound: None,
        upper_bound: None,
        gap: None,
        strategy: None,
        strategy_value: None,
        response: None,
        limit_strategy: None,
        exact: Default::default(),
        names: Names::default(),
        warnings: Vec::new(),
        stats: Default::default(),
        certificate: None,
    }
}
