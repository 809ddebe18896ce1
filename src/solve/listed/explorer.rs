//! Bounds and splits the nodes below an anchor that is a whole profile.

use std::sync::Arc;

use super::anchors::Anchors;
use super::path::{Branching, Path};
use super::pools::{Pooled, Pooling, Pools};
use super::proof::{self, Evidence};
use super::region::{Mark, Optimum, Region};
use super::scout::Scout;
use crate::certificate::format::tag;
use crate::halt::Halted;
use crate::lp::{Multipliers, Status, Tableau};
use crate::number;
use crate::solve::run::{Run, Worth};
use crate::solve::search::{Explorer, Finding, Pen, Recorder, Standing, hair};
use crate::view::View;

/// About what a waiting node takes, with its share of the branchings above it.
const NODE_BYTES: usize = 400;

/// How deep floats may branch while there is no incumbent.
const BLIND_DEPTH: usize = 2;

/// A node whose children are being searched.
struct Fork {
    branching: Arc<Branching>,
    /// The node's own optimum, from which each child starts.
    tableau: Tableau,
    /// The region before the current child was entered.
    mark: Mark,
}

pub(super) struct Profiles<'a> {
    run: &'a Run<'a>,
    anchors: &'a Anchors,
    scout: Scout<'a>,
    pools: Option<Pools<'a>>,
    forks: Vec<Fork>,
    spare_tableaux: Vec<Tableau>,
    /// The current node, and its LP.
    anchor: usize,
    path: Path,
    region: Region<'a>,
    tableau: Tableau,
    status: Status,
    /// The bound from floats, and its proof.
    bound: f64,
    multipliers: Multipliers,
    /// The proof instead, if a pool has spared the LP.
    pooled: Option<Pooled>,
    /// The equilibria on one of which the node is to be split.
    spoilers: Vec<usize>,
}

impl<'a> Profiles<'a> {
    pub fn new(run: &'a Run<'a>, anchors: &'a Anchors, pooling: Option<&'a Pooling<'a>>) -> Self {
        Self {
            run,
            anchors,
            scout: Scout::new(run),
            pools: pooling.map(Pools::new),
            forks: Vec::new(),
            spare_tableaux: Vec::new(),
            anchor: 0,
            path: Path::default(),
            region: Region::new(run.view),
            tableau: Tableau::default(),
            status: Status::Unfinished,
            bound: f64::INFINITY,
            multipliers: Multipliers::new(),
            pooled: None,
            spoilers: Vec::new(),
        }
    }

    /// Whether the incumbent earns exactly the most that the anchor can pay, as is common with ties.
    fn ceiling_is_reached(&self) -> bool {
        let view = self.run.view;
        view.ceiling(self.anchor) <= self.run.floor() + view.leader_noise()
            && !self.run.wants(&Worth { value: view.exact_ceiling(self.anchor), attained: true })
    }

    /// Sets up the LP of the node at which a dive starts, once it is known to need one.
    fn enter_region(&mut self) {
        self.region.start(self.anchor, 0.0, &mut self.tableau);
        if self.anchors.summits {
            self.region.require_summit();
        }
        self.path.enter(&mut self.region);
    }

    /// Closes a root, or puts it off, by the LPs of other anchors.
    fn relax_by_pools(&mut self, standing: Standing, proof: &mut Recorder) -> Option<Finding> {
        let floor = self.run.floor();
        let pooled = self.pools.as_mut()?.bound(self.anchor, standing.patience.max(floor))?;
        if pooled.bound < floor {
            proof.record(|pen| pooled.write(pen));
            return Some(Finding::Spared);
        }
        (pooled.bound < standing.inherited.min(standing.rival)).then(|| {
            (self.bound, self.pooled) = (pooled.bound, Some(pooled));
            Finding::Waits
        })
    }

    /// Solves in floats, until the level is optimal or below `cutoff`.
    fn solve(&mut self, cutoff: f64) -> Result<(), Halted> {
        self.status = self.region.solve(&mut self.tableau, cutoff, &|| self.run.halt())?;
        self.bound = self.region.bound(&self.tableau, self.status, &mut self.multipliers);
        Ok(())
    }

    fn close(&self, evidence: Evidence, proof: &mut Recorder) -> Finding {
        proof.record(|pen| proof::leaf(pen, &self.region, evidence));
        Finding::Closed
    }

    /// Exact arithmetic is slow, and a better node may yet spare this one the need for it.
    fn can_wait(&self, standing: Standing) -> bool {
        self.bound + 2.0 * self.run.view.leader_noise() < standing.inherited.min(standing.rival)
    }

    fn is_promising(&self) -> bool {
        self.status == Status::Optimal
            && self.region.level(&self.tableau)
                > self.run.floor() + 2.0 * self.run.view.leader_noise()
    }
}

impl Explorer for Profiles<'_> {
    type Node = (usize, Path);

    /// Each holds a tableau of up to 8 bytes times the corners squared.
    fn depth_within(&self, bytes: usize) -> usize {
        bytes / (16 * self.run.view.polytope.corners().pow(2))
    }

    fn start(&mut self, (anchor, path): &Self::Node) {
        (self.anchor, self.path) = (*anchor, path.clone());
        self.pooled = None;
        self.forks.clear();
    }

    fn relax(&mut self, standing: Standing, proof: &mut Recorder) -> Result<Finding, Halted> {
        if standing.depth == 0 && self.ceiling_is_reached() {
            proof.record(|pen| pen.tag(tag::CEILING));
            return Ok(Finding::Closed);
        }
        let is_root = self.path.depth() == 0;
        if is_root && let Some(finding) = self.relax_by_pools(standing, proof) {
            return Ok(finding);
        }
        if standing.depth == 0 {
            self.enter_region();
        }
        let (view, floor) = (self.run.view, self.run.floor());
        let hopeless = floor - view.leader_noise() - 1e-7 * view.leader_spread();
        // Without an incumbent, every root would wait to the very end of its LP.
        let is_patient = is_root && floor.is_finite() && self.pools.is_none();
        let patience = if is_patient { standing.patience.max(hopeless) } else { hopeless };
        self.solve(patience)?;
        // Scouting among attackers who share is dear, so after the first root the best go first.
        let pools = self.pools.as_mut().filter(|_| is_root);
        let is_one_of_many =
            pools.is_some_and(|own| own.learn(&self.region, &self.multipliers) > 1);
        if self.status == Status::Cutoff && self.bound >= floor && patience > hopeless {
            if self.bound < standing.inherited.min(f64::midpoint(patience, standing.inherited)) {
                return Ok(Finding::Waits);
            }
            self.solve(hopeless)?;
        }
        Ok(if self.bound < floor || self.bound == f64::NEG_INFINITY {
            self.close(Evidence::Floats(&self.multipliers), proof)
        } else if let Status::Empty(_) = self.status
            && let Some(rows) = self.region.cycle(&self.multipliers)
        {
            self.close(Evidence::Cycle(&rows), proof)
        } else if is_one_of_many && self.can_wait(standing) {
            Finding::Waits
        } else if self.is_promising() {
            Finding::Promising
        } else if self.can_wait(standing) && self.region.is_costly(&self.tableau) {
            Finding::Waits
        } else {
            Finding::Doubtful
        })
    }

    fn scout(&mut self, standing: Standing, proof: &mut Recorder) -> Result<Finding, Halted> {
        let (run, can_wait) = (self.run, self.can_wait(standing));
        // Floats that have found no strategy by now may be seeing spoilers that are not there. The
        // exact optimum is one, unless the node is empty.
        if self.path.depth() >= BLIND_DEPTH && run.floor() == f64::NEG_INFINITY {
            return Ok(Finding::Doubtful);
        }
        let node = (self.anchor, &self.path);
        self.spoilers = self.scout.spoilers(&mut self.region, &self.tableau, node, can_wait)?;
        // The incumbent may have risen meanwhile.
        Ok(if self.bound < run.floor() {
            self.close(Evidence::Floats(&self.multipliers), proof)
        } else if can_wait && self.region.level(&self.tableau) < run.floor() + hair(run.view) {
            Finding::Waits
        } else if !self.spoilers.is_empty() && self.is_promising() {
            Finding::Splits
        } else {
            Finding::Doubtful
        })
    }

    /// The optimum either is worth its level, and becomes the incumbent, or has a worse
    /// equilibrium. That one is new on the path, since the others there are broken or pay at least
    /// the level; so the search ends.
    fn settle(&mut self, proof: &mut Recorder) -> Result<Finding, Halted> {
        let (run, view) = (self.run, self.run.view);
        let settled =
            self.region
                .settle(&self.tableau, self.status, |worth| run.wants(worth), &|| run.halt())?;
        if let Some(Optimum { approach, level }) = &settled.optimum {
            let outcome = run.offer(approach)?.expect("the anchor is an equilibrium in its region");
            if run.wants(&Worth::of(level)) {
                assert!(outcome.payoff < *level, "an optimum that earns its level is adopted");
                self.region.point = view.polytope.point(&approach.limit);
                self.scout.centre.clone_from(&self.region.point);
                self.spoilers = vec![view.profiles.number(&outcome.response)];
                // Ties that floats cannot see would otherwise be broken one at a time.
                if self.path.depth() == 0 && self.region.is_costly(&self.tableau) {
                    self.scout.approach(self.anchor, number::nearest(&level.value))?;
                }
                return Ok(Finding::Splits);
            }
        }
        Ok(self.close(Evidence::Exact(&settled.multipliers), proof))
    }

    fn split(&mut self, proof: &mut Recorder) -> usize {
        let Self { scout, spoilers, region, tableau, path, .. } = self;
        let branching = Arc::new(scout.branching(spoilers, region, tableau, path));
        let Branching { profile, deviations, by_best, .. } = &*branching;
        proof.record(|pen| proof::branching(pen, self.run.view, *profile, deviations, *by_best));
        let children =
            deviations.len() + usize::from(!self.anchors.precedes(*profile, self.anchor));
        let tableau =
            std::mem::replace(&mut self.tableau, self.spare_tableaux.pop().unwrap_or_default());
        self.forks.push(Fork { branching, tableau, mark: self.region.mark() });
        children
    }

    fn enter(&mut self, child: usize) {
        let fork = self.forks.last_mut().expect("a node was split");
        fork.mark = self.region.mark();
        fork.branching.enter(child, &mut self.region);
        self.tableau.copy_from(&fork.tableau);
        match &mut self.path.0 {
            Some((last, taken)) if Arc::ptr_eq(last, &fork.branching) => *taken = child,
            path => *path = Some((fork.branching.clone(), child)),
        }
    }

    fn leave(&mut self, child: usize, closed: bool) {
        let fork = self.forks.last().expect("a node was split");
        self.region.restore(fork.mark);
        // A child that closed at once holds nothing of use, so its siblings need no row against it.
        if !closed {
            fork.branching.pass(child, &mut self.region);
        }
    }

    fn join(&mut self) {
        self.spare_tableaux.extend(self.forks.pop().map(|fork| fork.tableau));
    }

    fn bound(&self) -> f64 {
        self.bound
    }

    fn justify(&self, pen: &mut Pen) {
        match self.pooled {
            Some(pooled) => pooled.write(pen),
            None => proof::leaf(pen, &self.region, Evidence::Floats(&self.multipliers)),
        }
    }

    fn snapshot(&self) -> (Self::Node, usize) {
        ((self.anchor, self.path.clone()), NODE_BYTES)
    }
}
