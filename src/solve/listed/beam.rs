//! A beam search for good strategies, in games whose tree is too large to reach them soon.
//!
//! It breaks one worse equilibrium after another, as the search does, but tries only the easiest
//! ways to break each and keeps only the most promising regions of each depth. Each pass is twice
//! as wide as the last. It proves nothing, so it cannot make an answer wrong.

use super::anchors::Anchors;
use super::branching::Brancher;
use super::climb::improve;
use super::region::{Condition, Region};
use crate::halt::Halted;
use crate::lp::{Status, Tableau};
use crate::solve::run::Run;
use crate::solve::search::{THIN, Tree};
use crate::view::{Candidate, Point, Scan};

/// Well above what a unit of width takes, so that the beam keeps to a part of the memory limit.
const WIDTH_BYTES: usize = 64 << 10;

/// The widest pass, and the most anchors that passes start from.
const MAX_WIDTH: usize = 8192;

/// The anchors that a pass starts from, for each unit of its width.
const ROOTS: usize = 500;

/// How many deviations are tried for each equilibrium.
const WAYS: usize = 4;

// As shares of the leader's spread: an equilibrium more than `TOLERATED` below the level, or below
// the incumbent, counts against a region. `HARMFUL` further down it counts in full, as `PENALTY`.
const TOLERATED: f64 = 0.2;
const HARMFUL: f64 = 0.05;
const PENALTY: f64 = 0.03;

/// A region that may hold a good strategy.
#[derive(Clone)]
struct Lead {
    promise: f64,
    anchor: usize,
    conditions: Vec<Condition>,
}

pub(super) struct Beam<'a> {
    run: &'a Run<'a>,
    anchors: &'a Anchors,
    region: Region<'a>,
    side_region: Region<'a>,
    brancher: Brancher<'a>,
    scan: Scan,
    centre: Point,
    tableau: Tableau,
    copy: Tableau,
    /// The roots of the first `rooted` anchors.
    roots: Vec<Lead>,
    rooted: usize,
    width: usize,
    /// The leads of this depth that are still to be followed, and those of the next.
    current: Vec<Lead>,
    next: Vec<Lead>,
    climbed_from: f64,
    /// The incumbent when this pass began, and how many passes in a row have not seen it improve.
    floor: f64,
    pub idle_passes: i32,
}

impl<'a> Beam<'a> {
    pub fn new(run: &'a Run<'a>, anchors: &'a Anchors) -> Self {
        Self {
            run,
            anchors,
            region: Region::new(run.view),
            side_region: Region::new(run.view),
            brancher: Brancher::new(run.view),
            scan: Scan::default(),
            centre: Point::default(),
            tableau: Tableau::default(),
            copy: Tableau::default(),
            roots: Vec::new(),
            rooted: 0,
            width: 1,
            current: Vec::new(),
            next: Vec::new(),
            climbed_from: f64::NEG_INFINITY,
            floor: f64::NEG_INFINITY,
            idle_passes: 0,
        }
    }

    /// Follows one lead. Returns how many LPs that took, or none when the last pass is over.
    pub fn step(&mut self) -> Result<Option<u64>, Halted> {
        self.run.halt()?;
        if let Some(lead) = self.current.pop() {
            return self.follow(&lead).map(Some);
        }
        if self.next.is_empty() {
            if let Some((_, anchor)) = self
                .anchors
                .root(self.rooted)
                .filter(|_| self.rooted < (ROOTS * self.width).min(MAX_WIDTH))
            {
                self.rooted += 1;
                self.start(anchor);
                let promise = self.promise()?;
                self.roots.extend(promise.map(|promise| Lead {
                    promise,
                    anchor,
                    conditions: Vec::new(),
                }));
                return Ok(Some(1));
            }
            if self.width >= MAX_WIDTH.min(self.run.monitor.memory_limit / WIDTH_BYTES) {
                return Ok(None);
            }
            self.idle_passes = if self.run.floor() > self.floor { 0 } else { self.idle_passes + 1 };
            (self.floor, self.width) = (self.run.floor(), 2 * self.width);
            self.next.clone_from(&self.roots);
        }
        self.next.sort_unstable_by(|a, b| b.promise.total_cmp(&a.promise));
        self.current.extend(self.next.drain(..).take(self.width).rev());
        Ok(Some(1))
    }

    fn start(&mut self, anchor: usize) {
        self.region.start(anchor, THIN, &mut self.copy);
        if self.anchors.summits {
            self.region.require_summit();
        }
    }

    /// Solves the region from `self.copy`, and lists the worse equilibria at its optimum. Returns the
    /// level, unless that is no better than the incumbent.
    fn solve(&mut self) -> Result<Option<f64>, Halted> {
        let (run, noise) = (self.run, self.run.view.noise(self.run.view.leader()));
        if self.region.solve(&mut self.copy, run.floor() + noise, &|| run.halt())?
            != Status::Optimal
        {
            return Ok(None);
        }
        let level = self.region.level(&self.copy);
        run.view.scan(&self.region.point, level - noise, &mut self.scan, &|| run.halt())?;
        Ok(Some(level))
    }

    /// The region's level, less what breaking its worse equilibria is likely to cost.
    fn promise(&mut self) -> Result<Option<f64>, Halted> {
        let Some(level) = self.solve()? else { return Ok(None) };
        let spread = self.run.view.spread(self.run.view.leader());
        let aim = self.run.floor().max(level - TOLERATED * spread);
        let harm =
            |spoiler: &Candidate| ((aim - spoiler.value) / (HARMFUL * spread)).clamp(0.0, 1.0);
        Ok(Some(level - PENALTY * spread * self.scan.candidates.iter().map(harm).sum::<f64>()))
    }

    fn follow(&mut self, Lead { anchor, conditions, .. }: &Lead) -> Result<u64, Halted> {
        let run = self.run;
        self.start(*anchor);
        conditions.iter().for_each(|&condition| self.region.push(condition, 0));
        let Some(level) = self.solve()? else { return Ok(1) };
        let found = &mut self.scan.candidates;
        let worst = found.iter().min_by(|a, b| a.value.total_cmp(&b.value));
        let (worst, value) = worst.map_or((*anchor, level), |worst| (worst.profile, worst.value));
        if value > run.floor().max(self.climbed_from) {
            self.climbed_from = value;
            improve(run, &mut self.side_region, (worst, &self.region.point), f64::INFINITY)?;
        }
        let handled = |profile, condition: &Condition| matches!(*condition, Condition::Pays(p) | Condition::Gains(p, _) if p == profile);
        found.retain(|candidate| {
            !conditions.iter().any(|condition| handled(candidate.profile, condition))
        });
        // An equilibrium that pays more than the incumbent can wait until the others are broken.
        if found.iter().any(|candidate| candidate.value < run.floor()) {
            found.retain(|candidate| candidate.value < run.floor());
        }
        self.region.centre(&self.copy, run.floor(), &mut self.centre);
        let [profile, ..] = self.brancher.firmest_first(found, &self.centre, run.floor())[..]
        else {
            return Ok(1);
        };
        let easiest =
            self.brancher.deviations(profile, &self.region, &self.centre).into_iter().take(WAYS);
        self.tableau.copy_from(&self.copy);
        let mut solves = 1;
        for condition in easiest
            .map(|deviation| Condition::Gains(profile, deviation))
            .chain([Condition::Pays(profile)])
        {
            let mark = self.region.mark();
            self.region.push(condition, 0);
            self.copy.copy_from(&self.tableau);
            if let Some(promise) = self.promise()? {
                self.next.push(Lead {
                    promise,
                    anchor: *anchor,
                    conditions: [conditions, &[condition][..]].concat(),
                });
            }
            self.region.restore(mark);
            solves += 1;
        }
        Ok(solves)
    }
}
