//! Ending a cancelled job that no worker holds.

use std::sync::Arc;

use uuid::Uuid;

use super::task::{self, Task};
use crate::store::{Claim, Ending, Status, Store, StoreError};
use crate::{Method, Names, Proof, Solution, Termination};

/// Ends such jobs, or `only` one of them, with whatever earlier attempts had found.
pub(crate) async fn end_abandoned(store: &Store, only: Option<Uuid>) -> Result<(), StoreError> {
    for claim in store.abandoned(only).await? {
        let bare = Ending::bare(claim.lease, Status::Cancelled);
        let game = match claim.progress {
            Some(_) => store.game(claim.lease.job_id).await?,
            None => None,
        };
        let salvaged = match game {
            Some(game) => tokio::task::spawn_blocking(move || salvage(&claim, game)).await.ok(),
            None => None,
        };
        super::finish(store, &Arc::new(salvaged.flatten().unwrap_or(bare))).await?;
    }
    Ok(())
}

/// The ending of an attempt that found nothing new.
fn salvage(claim: &Claim, game: Vec<u8>) -> Option<Ending> {
    let task = Task::read(claim, game, task::checkpoint(claim)).ok()?;
    let names = Names {
        leader: task.game.leader_name().to_owned(),
        strategy: task.game.strategy_names(),
        followers: task.game.follower_names(),
        response: None,
    };
    let nothing = Solution {
        termination: Termination::Cancelled,
        proof: if task.options.method == Method::Bnb { Proof::Exact } else { Proof::Numerical },
        leader: task.game.leader(),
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
        names,
        warnings: Vec::new(),
        stats: Default::default(),
        certificate: None,
    };
    Some(task.conclude(nothing, 0.0))
}
