//! Jobs that are made from earlier ones.

use std::collections::HashMap;
use std::time::Instant;

use futures_util::future::try_join_all;
use tokio::runtime::Handle;
use uuid::Uuid;

use super::{Intake, Wishes};
use crate::api::turn::{Load, Turn};
use crate::api::{Problem, footprint};
use crate::formats::{self, Patch, Reading};
use crate::store::{Job, NewJob, raw_json};
use crate::view::Legacy;
use crate::view::deployment::{self, Stated};
use crate::{Game, InputError, Options, Solution, number};

/// The most that a byte of a result takes once it is parsed.
const PARSED_BYTES: usize = 4;

pub(super) struct Revision {
    /// Its place among the request's jobs.
    index: usize,
    parent: Uuid,
    patch: Patch,
    wishes: Wishes,
}

/// What its revisions need of a job.
struct Parent {
    game: Game,
    /// The game as `/game` gives it, or nothing if no revision changes it.
    written: Vec<u8>,
    options: Options,
    legacy: Option<Legacy>,
}

/// The same whether the job never was, is gone, or is another owner's.
fn no_parent() -> Problem {
    Problem::not_found("job to revise").at("/from")
}

impl Revision {
    pub fn new(index: usize, from: &str, patch: Patch, wishes: Wishes) -> Result<Self, Problem> {
        Ok(Self { index, parent: from.parse().map_err(|_| no_parent())?, patch, wishes })
    }
}

impl Intake {
    /// Fills the gaps among the jobs. Each parent is loaded once, and one at a time.
    pub(super) async fn revise(mut self) -> Result<Self, Problem> {
        let mut families = HashMap::<_, Vec<_>>::new();
        self.revisions.drain(..).for_each(|own| families.entry(own.parent).or_default().push(own));
        let mut families: Vec<_> = families.into_values().collect();
        families.sort_by_key(|family| family[0].index);
        let (store, mut size) = (&self.service.store, 0usize);
        let outlines = families.iter().map(|family| store.outline(&self.owner.0, family[0].parent));
        for (family, found) in families.iter().zip(try_join_all(outlines).await?) {
            let head = found.ok_or_else(|| self.place(family[0].index, no_parent()))?.head;
            size = size.saturating_add((head.game_bytes as usize).saturating_mul(family.len()));
            size = size.saturating_add(family.iter().map(|own| own.patch.bytes()).sum());
        }
        let turn = self.service.lanes.turn(&self.owner, Load::Game(size)).await?;
        turn.run("revising and checking the game", move |turn| {
            self.order.read.limits.effort = turn.effort.clone();
            let mut stored = 0;
            for family in families {
                let before = self.memory.charged();
                let parent =
                    self.load(&family, turn).map_err(|e| self.place(family[0].index, e))?;
                let loaded = self.memory.charged() - before;
                for revision in family {
                    let index = revision.index;
                    let job = self.make(&parent, revision, &mut stored, turn);
                    self.jobs[index] = Some(job.map_err(|problem| self.place(index, problem))?);
                }
                self.memory.refund(loaded);
            }
            Ok(self)
        })
        .await
    }

    fn load(&mut self, family: &[Revision], turn: &Turn) -> Result<Parent, Problem> {
        let (id, store, runtime) = (family[0].parent, &self.service.store, Handle::current());
        let job = runtime.block_on(store.job(&self.owner.0, id))?.ok_or_else(no_parent)?;
        let result_bytes = job.result.as_ref().map_or(0, |result| result.get().len());
        let game_bytes = footprint::loaded(&job.head.game, job.head.game_bytes as usize);
        self.memory.charge(game_bytes.saturating_add(result_bytes * PARSED_BYTES))?;
        let encoded = runtime.block_on(store.game(id))?.ok_or_else(no_parent)?;
        let game = formats::decode(&encoded).map_err(Problem::internal)?;
        drop(encoded);
        let options = serde_json::from_str(job.head.options.get()).map_err(Problem::internal)?;
        if self.order.changes_game() || family.iter().any(|own| own.patch.len() > 0) {
            self.memory.fill(&turn.effort, |out| formats::write_json(&game, out))?;
        }
        let written = std::mem::take(&mut self.memory.bytes);
        Ok(Parent { legacy: self.legacy(&job, &game, turn)?, game, written, options })
    }

    /// The job's strategy, or its best so far.
    fn legacy(&self, job: &Job, game: &Game, turn: &Turn) -> Result<Option<Legacy>, Problem> {
        let (mut shares, mut deployments) = (None, None);
        if let Some(result) = &job.result {
            let solution: Solution =
                serde_json::from_str(result.get()).map_err(Problem::internal)?;
            let exact = solution.exact.strategy;
            shares =
                exact.and_then(|all| all.iter().map(|text| number::parse(text).ok()).collect());
            deployments = solution.deployments;
        } else if let Some(saved) =
            Handle::current().block_on(self.service.store.best_so_far(job.head.id))?
            && let Some(plan) = saved.plan(game)
        {
            let describe =
                |lottery| turn.search(|halt| deployment::describe(game, lottery, halt).map(Ok));
            deployments = plan.lottery.as_ref().map(describe).transpose()?;
            shares = Some(plan.limit);
        }
        let floats = || {
            let floats: Vec<f64> =
                serde_json::from_str(job.progress.strategy.as_ref()?.get()).ok()?;
            Some(floats.into_iter().map(number::decimal).collect())
        };
        let deployments = deployments.and_then(|all| Stated::all(&all).ok());
        let names = game.strategy_names();
        Ok(shares.or_else(floats).map(|shares| Legacy { names, shares, deployments }))
    }

    /// `stored` counts the bytes of the request's revisions, which its body does not bound.
    fn make(
        &mut self,
        parent: &Parent,
        Revision { parent: id, patch, wishes, .. }: Revision,
        stored: &mut usize,
        turn: &Turn,
    ) -> Result<NewJob, Problem> {
        let (started, before) = (Instant::now(), self.memory.charged());
        let changed = (patch.len() > 0 || self.order.changes_game())
            .then(|| self.patched(parent, &patch))
            .transpose()?;
        let (game, reading) = match &changed {
            Some((game, reading)) => (game, reading.clone()),
            None => (&parent.game, Reading::default().concluded(&parent.game)),
        };
        let (read_seconds, scratch) =
            (started.elapsed().as_secs_f64(), self.memory.charged() - before);
        let job = self.check(game, reading, parent.options.clone(), wishes, turn)?;
        let is_cheap =
            |legacy: &&Legacy| formats::sums::admit(game, &legacy.shares, &turn.effort).is_ok();
        let start =
            parent.legacy.as_ref().filter(is_cheap).and_then(|legacy| legacy.start_in(game));
        let start = start.map(|saved| raw_json(&saved));
        let kept = job.game_bytes + start.as_ref().map_or(0, |start| start.get().len());
        *stored += kept;
        let most = self.service.limits.body;
        if self.shared.is_some() && *stored > most {
            let message = format!("the revised games of one batch may take {most} bytes together");
            return Err(InputError::new("limit_exceeded", message).into());
        }
        self.memory.refund(scratch);
        self.memory.charge(kept)?;
        Ok(NewJob { read_seconds, parent: Some(id), start, ..job })
    }

    fn patched(&mut self, parent: &Parent, patch: &Patch) -> Result<(Game, Reading), Problem> {
        let (most, mut used, mut refusal) = (self.service.limits.request_memory, 0usize, None);
        let mut room = |bytes| {
            used = used.saturating_add(bytes);
            refusal = self.memory.charge(bytes).err();
            if used <= most && refusal.is_none() {
                return Ok(());
            }
            let message =
                format!("patching takes over this server's --request-memory of {most} bytes");
            Err(InputError::new("limit_exceeded", message))
        };
        let patched = formats::patched(&parent.written, patch, &self.order.read, &mut room);
        patched.map_err(|error| refusal.unwrap_or_else(|| self.order.blame_query(error).into()))
    }
}
