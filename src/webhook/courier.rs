//! Making the calls that are due, until each is taken. No call holds a connection to Postgres.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::Semaphore;
use tokio::task::{AbortHandle, JoinSet};
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;

use super::sender::Miss;
use super::{Sender, message};
use crate::store::{Call, CallOutcome, Store};
use crate::worker::persist;

/// The calls of one process: in all, and for one owner to one receiver.
pub(crate) const AT_ONCE: usize = 256;
const IN_A_LANE: usize = 16;

/// How often the table is looked at without a hint, which also finds the retries.
const POLL: Duration = Duration::from_millis(500);

/// Calls that end within this time share the next claim.
const GATHER: Duration = Duration::from_millis(5);

/// Beside a call's own time, for reading its body and recording its outcome.
const MARGIN: Duration = Duration::from_secs(5);

/// The pauses double from a second to an hour, so these attempts take over three days.
const MAX_ATTEMPTS: i32 = 85;
const LONGEST_PAUSE: Duration = Duration::from_secs(3600);

/// The bytes that large bodies may hold together. A batch of small jobs takes about 1 KiB a job.
const MEMORY: usize = 256 << 20;
const MAX_UNCHARGED: usize = 256 << 10;

/// How long a stopping process waits for its calls. Any that it drops are made again.
const STOP_PATIENCE: Duration = Duration::from_secs(1);

struct Courier {
    store: Store,
    sender: Sender,
    /// Leaves the pool's other connections to requests and heartbeats.
    reading: Semaphore,
    memory: Semaphore,
}

/// Calls webhooks until `stop`, if the process may call any.
pub(crate) async fn deliver(store: Store, sender: Sender, stop: CancellationToken) {
    if sender.hosts.is_empty() {
        return;
    }
    let (mut watch, term) = (store.watch_webhooks(), sender.timeout + MARGIN);
    let (reading, memory) = (Semaphore::new(2), Semaphore::new(MEMORY));
    let courier = Arc::new(Courier { store, sender, reading, memory });
    let (mut calls, mut lanes) = (JoinSet::new(), Vec::<(AbortHandle, String)>::new());
    while !stop.is_cancelled() {
        lanes.retain(|(task, _)| !task.is_finished());
        let busy: Vec<&str> = lanes.iter().map(|(_, lane)| &**lane).collect();
        let claim = courier.store.claim_calls(&busy, IN_A_LANE, AT_ONCE - busy.len(), term);
        match stop.run_until_cancelled(claim).await.unwrap_or(Ok(Vec::new())) {
            Ok(due) => due.into_iter().for_each(|call| {
                let lane = call.lane.clone();
                lanes.push((calls.spawn(Arc::clone(&courier).attempt(call)), lane));
            }),
            Err(error) => tracing::debug!(%error, "cannot look for webhooks"),
        }
        tokio::select! {
            () = watch.wait(POLL) => {}
            Some(_) = calls.join_next() => sleep(GATHER).await,
            () = stop.cancelled() => {}
        }
        while calls.try_join_next().is_some() {}
    }
    let _ = timeout(STOP_PATIENCE, async { while calls.join_next().await.is_some() {} }).await;
}

impl Courier {
    async fn attempt(self: Arc<Self>, call: Call) {
        let Call { id, attempts, ref lane, .. } = call;
        let Some(sent) = self.send(&call).await.transpose() else { return };
        let retry = sent.as_ref().err().and_then(|miss| pause(attempts, miss));
        let error = sent.err().map(|miss| miss.cause);
        let name = match (&error, retry) {
            (None, _) => "delivered",
            (_, Some(_)) => "retried",
            (_, None) => "failed",
        };
        let outcome = CallOutcome { id, attempts, error, retry };
        metrics::counter!("firstmover_webhook_calls_total", "outcome" => name).increment(1);
        match &outcome.error {
            None => tracing::info!(%id, lane, attempts, "webhook delivered"),
            Some(error) => {
                tracing::warn!(%id, lane, attempts, error, outcome = name, "webhook missed")
            }
        }
        if let Err(error) = persist(|| self.store.record_call(outcome.clone())).await {
            tracing::error!(%id, %error, "cannot record the call of a webhook");
        }
    }

    /// None if there is no longer anything to tell of.
    async fn send(&self, call: &Call) -> Result<Option<()>, Miss> {
        let turn = self.reading.acquire().await;
        let body = message::body(&self.store, call).await;
        drop(turn);
        let body = body.map_err(|_| "the service could not read its database".to_owned())?;
        let Some(body) = body else { return Ok(None) };
        let charge = if body.len() > MAX_UNCHARGED { body.len().min(MEMORY / 2) } else { 0 };
        let _share = (self.memory.try_acquire_many(charge as u32))
            .map_err(|_| "other large calls held all the memory for them".to_owned())?;
        self.sender.send(call, body).await.map(Some)
    }
}

/// The pause after so many attempts, if another follows. Chance spreads out those that failed together.
fn pause(attempts: i32, miss: &Miss) -> Option<Duration> {
    let doubled = Duration::from_secs(1 << (attempts - 1).clamp(0, 12));
    let pause = doubled.max(miss.pause).min(LONGEST_PAUSE).mul_f64(rand::random_range(1.0..1.1));
    (attempts < MAX_ATTEMPTS && !miss.is_final).then_some(pause)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pauses_grow_to_an_hour_and_last_over_three_days() {
        let miss = Miss::from(String::new());
        let pauses: Vec<_> = (1..).map_while(|attempts| pause(attempts, &miss)).collect();
        assert!(pauses[..13].is_sorted() && pauses[0] < Duration::from_secs(2));
        assert!(pauses[12..].iter().all(|pause| (3600..3961).contains(&pause.as_secs())));
        assert!(pauses.iter().sum::<Duration>() > 72 * LONGEST_PAUSE);
        let asked = Miss { pause: Duration::MAX, ..miss };
        assert!((3600..3961).contains(&pause(1, &asked).unwrap().as_secs()));
    }
}
