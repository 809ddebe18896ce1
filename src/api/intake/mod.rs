//! Turning the envelopes of one request into jobs that are fit to be stored.
//!
//! Those with a game are checked as they are read. Revisions wait for a second turn, since only their
//! parents tell how much there is to read.

mod order;
mod revision;

use std::sync::{Arc, OnceLock};
use std::time::Instant;

use serde_json::value::RawValue;
use serde_json::{Map, Value};
use uuid::Uuid;

pub(super) use order::Order;
use revision::Revision;

use super::body::{Upload, content_size};
use super::caller::Owner;
use super::memory::Buffer;
use super::summary::GameSummary;
use super::turn::{Load, Turn};
use super::{Limits, Problem, Service, footprint, labels};
use crate::formats::{self, Envelope, Extras, ReadOptions, Reading, Subject};
use crate::solve::check_until;
use crate::store::{Idempotency, NewJob, NewWebhook, StoreError, Submitted, raw_json};
use crate::{Game, InputError, Options, webhook};

/// A payoff takes 8 bytes once read and 8 more once encoded, and at least one byte of the body.
const BYTES_A_PAYOFF: usize = 16;

pub(super) struct Intake {
    service: Arc<Service>,
    owner: Owner,
    order: Order,
    /// The options and the labels that a batch gives each of its jobs.
    shared: Option<(Map<String, Value>, Option<Value>)>,
    memory: Buffer,
    /// In the order given, with a gap for each of `revisions`.
    jobs: Vec<Option<NewJob>>,
    revisions: Vec<Revision>,
}

/// What an envelope asks for beside its game.
struct Wishes {
    options: Map<String, Value>,
    labels: Box<RawValue>,
    terms: Vec<String>,
    webhook: Option<NewWebhook>,
}

/// What a request turns out to be.
pub(super) enum Received<T, R> {
    /// Its jobs, what its reader found beside them, and its key.
    New(Box<Intake>, T, Option<Idempotency>),
    /// One whose key has been used.
    Earlier(Submitted<R>),
}

/// Adds the jobs in a body, and gives what else it holds.
type Reader<T> = fn(&mut Intake, Vec<u8>, &Turn) -> Result<T, Problem>;

impl Intake {
    /// Reads a body that may hold so many `games`. `earlier` looks up its key.
    ///
    /// A repeat gets what the first request made, though its parents may be gone, the queue full,
    /// or the service's settings stricter. For one plain job, storing it finds that out.
    pub async fn receive<T: Send + 'static, R, F>(
        service: &Arc<Service>,
        owner: &Owner,
        (order, upload): (Order, Upload),
        (games, read): (usize, Reader<T>),
        earlier: impl FnOnce(Idempotency) -> F,
    ) -> Result<Received<T, R>, Problem>
    where
        F: Future<Output = Result<Option<Submitted<R>>, StoreError>>,
    {
        let key = Arc::new(OnceLock::new());
        let begun =
            Self::begin(service, owner, (order, upload), (games, read), Arc::clone(&key)).await;
        let key = key.get().cloned();
        let is_plain =
            |(intake, _): &(Self, T)| intake.shared.is_none() && intake.revisions.is_empty();
        let found = match key.clone().filter(|_| !begun.as_ref().is_ok_and(is_plain)) {
            Some(key) => earlier(key).await,
            None => Ok(None),
        };
        if let Ok(Some(repeat @ Submitted::Repeated(_))) = found {
            return Ok(Received::Earlier(repeat));
        }
        let (intake, rest) = begun?;
        Ok(found?.map_or_else(|| Received::New(Box::new(intake), rest, key), Received::Earlier))
    }

    /// Unpacks the body, sets its `key` if it has one, and reads it.
    async fn begin<T: Send + 'static>(
        service: &Arc<Service>,
        owner: &Owner,
        (mut order, upload): (Order, Upload),
        (games, read): (usize, Reader<T>),
        key: Arc<OnceLock<Idempotency>>,
    ) -> Result<(Self, T), Problem> {
        let load = upload.plain_size().map_or(Load::Packed, Load::Upload);
        let turn = service.lanes.turn(owner, load).await?;
        let (service, owner) = (Arc::clone(service), owner.clone());
        turn.run("reading and checking the game", move |turn| {
            let (mut memory, limits) = (upload.unpack(&turn.effort)?, &service.limits);
            let size = content_size(&memory.bytes, limits.body, &turn.effort)?;
            memory.charge(size.min(limits.input.payoffs.saturating_mul(games)) * BYTES_A_PAYOFF)?;
            let bytes = std::mem::take(&mut memory.bytes);
            order.read.limits.effort = turn.effort.clone();
            if let Some(idempotency) = order.idempotency(&bytes) {
                key.get_or_init(|| idempotency);
            }
            let (shared, jobs, revisions) = Default::default();
            let mut intake = Self { service, owner, order, shared, memory, jobs, revisions };
            read(&mut intake, bytes, turn).map(|found| (intake, found))
        })
        .await
    }

    /// Checks what a batch has beside its jobs, and gives its labels and its webhook.
    pub fn share(
        &mut self,
        extras: Extras,
    ) -> Result<(Box<RawValue>, Option<NewWebhook>), Problem> {
        let given = extras.labels.clone();
        let Wishes { options, labels, webhook, .. } = self.wishes(extras)?;
        self.order.options(Options::default(), &options, &self.service.limits)?.validate()?;
        self.shared = Some((options, given));
        Ok((labels, webhook))
    }

    /// Adds the job that `read` gives.
    pub fn add(
        &mut self,
        turn: &Turn,
        read: impl FnOnce(&ReadOptions) -> Result<Envelope, InputError>,
    ) -> Result<(), Problem> {
        let (index, started) = (self.jobs.len(), Instant::now());
        let envelope = read(&self.order.read).map_err(|error| self.order.blame_query(error).into());
        let job = envelope.and_then(|Envelope { subject, extras }| {
            let (seconds, wishes) = (started.elapsed().as_secs_f64(), self.wishes(extras)?);
            match subject {
                Subject::Game(game, reading) => {
                    let job = self.check(&game, reading, Options::default(), wishes, turn)?;
                    Ok(Some(NewJob { read_seconds: seconds, ..job }))
                }
                Subject::Revision { from, patch } => {
                    self.revisions.push(Revision::new(index, &from, patch, wishes)?);
                    Ok(None)
                }
            }
        });
        self.jobs.push(job.map_err(|problem| self.place(index, problem))?);
        Ok(())
    }

    pub fn limits(&self) -> &Limits {
        &self.service.limits
    }

    /// Every job, and the memory to hold until they are stored.
    pub async fn finish(mut self) -> Result<(Vec<NewJob>, Buffer), Problem> {
        if !self.revisions.is_empty() {
            self = self.revise().await?;
        }
        // Lists go by id, so the ids are drawn in order, and as late as can be.
        let jobs = self.jobs.into_iter().flatten().map(|job| NewJob { id: Uuid::now_v7(), ..job });
        Ok((jobs.collect(), self.memory))
    }

    fn place(&self, index: usize, problem: Problem) -> Problem {
        if self.shared.is_some() { problem.in_job(index) } else { problem }
    }

    fn wishes(&mut self, extras: Extras) -> Result<Wishes, Problem> {
        let Extras { options: own, labels, webhook } = extras;
        let (mut options, shared_labels) = self.shared.clone().unwrap_or_default();
        options.extend(own);
        let labels = labels::choose(labels::join(shared_labels, labels)?, &self.order.labels)?;
        let terms = labels::terms(&labels, self.service.limits.labels)?;
        // A batch states its labels once. Each job then holds them, and the statement does again.
        let labels = raw_json(&labels);
        let texts = terms.iter().map(String::as_str).chain([labels.get()]);
        self.memory.charge(2 * texts.map(str::len).sum::<usize>())?;
        let admit = |given| webhook::admit(&given, &self.owner.0, &self.service.webhook_hosts);
        Ok(Wishes { options, labels, terms, webhook: webhook.map(admit).transpose()? })
    }

    /// Refuses what a worker would. `inherited` are the options where no others are given.
    fn check(
        &mut self,
        game: &Game,
        reading: Reading,
        inherited: Options,
        Wishes { options, labels, terms, webhook }: Wishes,
        turn: &Turn,
    ) -> Result<NewJob, Problem> {
        let limits = &self.service.limits;
        let options = self.order.options(inherited, &options, limits)?;
        formats::sums::admit(game, &[], &turn.effort)?;
        footprint::admit_result(game)?;
        let monitor = self.service.workers.monitor();
        let options = turn.search(|halt| check_until(game, &options, &monitor, halt))?;
        let summary = raw_json(&GameSummary::new(game, reading));
        self.memory.charge(2 * summary.get().len())?;
        let game = formats::encode(game);
        Ok(NewJob {
            id: Uuid::nil(),
            owner: self.owner.0.to_string(),
            max_queued: limits.queued,
            labels,
            terms,
            options: raw_json(&options),
            threads: options.threads,
            summary,
            game_bytes: game.len(),
            game: Some(game),
            read_seconds: 0.0,
            idempotency: None,
            parent: None,
            start: None,
            webhook,
        })
    }
}
