//! Group commit: calls that arrive while a statement runs share the next one.
//!
//! A lone call waits for nothing, and under load the cost of a statement and its commit is spread
//! over many jobs. Starting a statement costs Postgres as much as several of its rows, so after a
//! large group the next is given a moment to fill.

use std::time::Duration;

use tokio::sync::{mpsc, oneshot};
use tokio::time::{sleep, timeout};

use super::{Database, Result, StoreError};

const MAX_BATCH: usize = 64;

/// A pause that would be shorter is not made, so a few calls never wait.
const MIN_PAUSE: Duration = Duration::from_millis(2);
const MAX_PAUSE: Duration = Duration::from_millis(8);

type Call<T, R> = (T, oneshot::Sender<Result<R>>);

pub(super) struct Batcher<T, R> {
    calls: mpsc::UnboundedSender<Call<T, R>>,
    deadline: Duration,
}

impl<T, R> Clone for Batcher<T, R> {
    fn clone(&self) -> Self {
        Self { calls: self.calls.clone(), deadline: self.deadline }
    }
}

impl<T: Send + 'static, R: Send + 'static> Batcher<T, R> {
    /// `run` gives one answer for each item, in order. Its items all go `together` with the first.
    /// After a group comes `pause_a_call` for each call in it or behind it.
    pub(super) fn start<F>(
        database: &Database,
        pause_a_call: Duration,
        together: fn(&T, &T) -> bool,
        run: fn(Database, Vec<T>) -> F,
    ) -> Self
    where
        F: Future<Output = Result<Vec<R>>> + Send + 'static,
    {
        let (calls, mut inbox) = mpsc::unbounded_channel::<Call<T, R>>();
        let (database, deadline) = (database.clone(), database.deadline * 3 / 2);
        tokio::spawn(async move {
            let mut waiting = Vec::new();
            while !waiting.is_empty() || inbox.recv_many(&mut waiting, MAX_BATCH).await > 0 {
                waiting.retain(|(_, reply)| !reply.is_closed());
                if waiting.is_empty() {
                    continue;
                }
                let first = waiting.remove(0);
                let rest: Vec<_> =
                    waiting.extract_if(.., |(item, _)| together(&first.0, item)).collect();
                let (items, replies) = [first].into_iter().chain(rest).unzip();
                let size = Vec::len(&replies);
                answer(replies, run(database.clone(), items).await);
                let pause = MAX_PAUSE.min(pause_a_call * (size + inbox.len()) as u32);
                if pause >= MIN_PAUSE && waiting.is_empty() && inbox.len() < MAX_BATCH / 2 {
                    sleep(pause).await;
                }
            }
        });
        Self { calls, deadline }
    }

    pub(super) async fn call(&self, item: T) -> Result<R> {
        let (reply, answer) = oneshot::channel();
        // If the task is gone the reply is dropped with the call, which shows below.
        let _ = self.calls.send((item, reply));
        let answer = timeout(self.deadline, answer).await.map_err(|_| StoreError::timed_out())?;
        answer.map_err(|_| StoreError::Unavailable("the service is stopping".into()))?
    }
}

fn answer<R>(replies: Vec<oneshot::Sender<Result<R>>>, answers: Result<Vec<R>>) {
    let mut answers = answers.map(Vec::into_iter);
    for reply in replies {
        let answer = match &mut answers {
            Ok(answers) => Ok(answers.next().expect("each item has an answer")),
            Err(error) => Err(error.clone()),
        };
        let _ = reply.send(answer);
    }
}

/// One field of every item, to bind as an array.
pub(super) fn column<'a, T, C>(items: &'a [T], field: impl FnMut(&'a T) -> C) -> Vec<C> {
    items.iter().map(field).collect()
}
