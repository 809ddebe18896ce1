//! Turning the envelopes of one request into jobs that are fit to be stored.
//!
//! Those with a game are checked as they are read. Revisions wait for a second turn, since only their
//! parents tell how much there is to read.

mod order;
mod revision;

use std::sync::Arc;
use std::time::Instant;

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
use crate::store::{Idempotency, NewJob, NewWebhook, raw_json};
use crate::{Game, InputError, Options, webhook};

/// A payoff takes 8 bytes once read and 8 more once encoded, and at least one byte of the body.
const BYTES_A_PAYOFF: usize = 16;

pub(super) struct Intake {
    service: Arc<Service>,
    owner: Owner,
    order: Order,
    pub idempotency: Option<Idempotency>,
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
    labels: Value,
    terms: Vec<String>,
    webhook: Option<NewWebhook>,
}

impl Intake {
    /// Unpacks a body, and has `read` add its jobs. It may hold so many `games`.
    pub async fn begin<T: Send + 'static>(
        service: &Arc<Service>,
        owner: &Owner,
        mut order: Order,
        upload: Upload,
        games: usize,
        read: fn(&mut Self, Vec<u8>, &Turn) -> Result<T, Problem>,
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
            let idempotency = order.idempotency(&bytes);
            let (shared, jobs, revisions) = Default::default();
            let mut intake =
                Self { service, owner, order, idempotency, shared, memory, jobs, revisions };
            read(&mut intake, bytes, turn).map(|found| (intake, found))
        })
        .await
    }

    /// Checks what a batch has beside its jobs, and gives its labels and its webhook.
    pub fn share(&mut self, extras: Extras) -> Result<(Value, Option<NewWebhook>), InputError> {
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

    pub fn has_revisions(&self) -> bool {
        !self.revisions.is_empty()
    }

    /// Every job, and the memory to hold until they are stored.
    pub async fn finish(mut self) -> Result<(Vec<NewJob>, Buffer), Problem> {
        if self.has_revisions() {
            self = self.revise().await?;
        }
        // Lists go by id, so the ids are drawn in order, and as late as can be.
        let jobs = self.jobs.into_iter().flatten().map(|job| NewJob { id: Uuid::now_v7(), ..job });
        Ok((jobs.collect(), self.memory))
    }

    fn place(&self, index: usize, problem: Problem) -> Problem {
        if self.shared.is_some() { problem.in_job(index) } else { problem }
    }

    fn wishes(&mut self, extras: Extras) -> Result<Wishes, InputError> {
        let Extras { options: own, labels, webhook } = extras;
        let (mut options, shared_labels) = self.shared.clone().unwrap_or_default();
        options.extend(own);
        let labels = labels::choose(labels::join(shared_labels, labels)?, &self.order.labels)?;
        let terms = labels::terms(&labels, self.service.limits.labels)?;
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
        let (labels, summary) = (raw_json(&labels), raw_json(&GameSummary::new(game, reading)));
        // A batch states its labels once. Each job then holds them, and the statement does again.
        let texts = terms.iter().map(String::as_str).chain([labels.get(), summary.get()]);
        self.memory.charge(2 * texts.map(str::len).sum::<usize>())?;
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
