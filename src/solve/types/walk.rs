//! A random walk uphill, for a good strategy in games whose tree is slow to reach one.
//!
//! It needs no LP, and each step takes time linear in the game. It proves nothing, so it cannot make
//! an answer wrong.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Run;
use super::cast::Cast;
use super::climb::Climb;
use super::relaxation::Relaxation;
use super::survey::Survey;
use crate::halt::Halted;
use crate::solve::search::{DECIMALS, THIN, hair};
use crate::view::{Approach, Point};

/// With fewer types than this and no doubt, the root's LP is quick and leads to better plans.
const MANY_TYPES: usize = 24;

/// The payoffs that the walk may look at before the search starts, and its least and most steps.
const FIRST_WORK: usize = 20_000_000;
const FIRST_STEPS: (usize, usize) = (16, 2000);

/// The nodes that the tree visits before the walk goes on, and then for each of its steps.
const HEAD_START: f64 = 4000.0;
const NODES_PER_STEP: f64 = 2.0;

/// The steps that it takes at a time.
const STRIDE: usize = 256;

pub(super) struct Walk<'a> {
    run: &'a Run<'a>,
    survey: Survey<'a>,
    rng: ChaCha8Rng,
    /// Every entry of the strategy, and what it seems to earn.
    point: Point,
    value: f64,
    /// In steps. Counting nodes, not time, keeps a single thread reproducible.
    credit: f64,
    /// How many strides in a row have found nothing.
    idle: i32,
}

impl<'a> Walk<'a> {
    /// Takes the first steps, if the tree will be slow to give a good strategy.
    pub fn start(cast: &'a Cast<'a>) -> Result<Self, Halted> {
        let run = cast.run;
        let (point, rng) = (Point::default(), ChaCha8Rng::seed_from_u64(0));
        let (survey, credit) = (Survey::new(cast), -HEAD_START / NODES_PER_STEP);
        let mut walk = Self { run, survey, rng, point, value: f64::NEG_INFINITY, credit, idle: 0 };
        if cast.len() >= MANY_TYPES || cast.is_wary() {
            let payoffs: usize = cast.members.iter().map(|member| member.actions).sum();
            let per_step = payoffs
                * if cast.view.stakes().is_some() { 1 } else { run.view.polytope.entries() };
            walk.stride((FIRST_WORK / per_step).min(payoffs).clamp(FIRST_STEPS.0, FIRST_STEPS.1))?;
        }
        Ok(walk)
    }

    /// Takes the steps that `nodes` more nodes of the tree have earned it. Each stride that finds
    /// nothing lessens its share.
    pub fn catch_up(
        &mut self,
        nodes: u64,
        climb: &mut Climb<impl Relaxation>,
    ) -> Result<(), Halted> {
        self.credit += nodes as f64 / NODES_PER_STEP * 0.8f64.powi(self.idle.min(16));
        while self.credit > 0.0 {
            self.credit -= STRIDE as f64;
            self.idle += 1;
            if self.stride(STRIDE)? {
                self.idle = 0;
                climb.improve(&self.point)?;
            }
        }
        Ok(())
    }

    /// Walks from the incumbent, and offers where it ends if that seems better. Returns whether so.
    fn stride(&mut self, steps: usize) -> Result<bool, Halted> {
        let (run, polytope) = (self.run, &self.run.view.polytope);
        let Some(strategy) = run.monitor.progress().strategy else { return Ok(false) };
        self.point.entries = strategy.into_iter().enumerate().collect();
        self.value = self.survey.total(&self.point, |survey| survey.assurance(THIN / 4.0));
        for _ in 0..steps {
            run.halt()?;
            self.step();
        }
        let is_better = self.value > run.floor() + hair(run.view);
        if is_better {
            run.offer(&Approach::at(polytope.rounded(&self.point, DECIMALS)))?;
        }
        Ok(is_better)
    }

    /// Moves some share from one corner to another, and stays there unless that is worse.
    fn step(&mut self) {
        let polytope = &self.run.view.polytope;
        let [from, to] = [(); 2].map(|()| self.rng.random_range(0..polytope.corners()));
        let wanted = 0.5f64.powf(self.rng.random_range(0.0..10.0));
        let moved = wanted.min(polytope.movable(&self.point, from, to));
        if from == to || moved <= 0.0 {
            return;
        }
        let mut trial = self.point.clone();
        for (corner, change) in [(from, -moved), (to, moved)] {
            trial.entries.get_mut(corner).into_iter().for_each(|entry| entry.1 += change);
        }
        if polytope.seems_to_keep_constraints(&trial)
            && let value = self.survey.total(&trial, |survey| survey.assurance(THIN / 4.0))
            && value >= self.value
        {
            (self.point, self.value) = (trial, value);
        }
    }
}
