//! The depth-first search below one node of the frontier.

use std::sync::Arc;

use super::anchors::Anchors;
use super::frontier::{Effort, Task};
use super::path::Path;
use super::proof::{Archive, Evidence, Recorder};
use super::scout::Scout;
use crate::game::number;
use crate::halt::Halted;
use crate::lp::{Multipliers, Status, Tableau};
use crate::solve::climb::hair;
use crate::solve::incumbent::Worth;
use crate::solve::region::{Optimum, Region};
use crate::solve::run::Run;

/// A dive hands deeper nodes back to the frontier, so that its recursion fits any stack.
const MAX_DEPTH: usize = 64;

/// What is known of a node after its LP.
enum Verdict {
    /// Nothing in it beats the incumbent, and the proof is recorded.
    Closed,
    /// This equilibrium spoils its optimum.
    Branch(usize),
    /// It is back in the frontier.
    Deferred,
}

/// One thread's means of searching.
pub(super) struct Diver<'a> {
    run: &'a Run<'a>,
    anchors: &'a Anchors,
    region: Region<'a>,
    scout: Scout<'a>,
    recorder: Recorder<'a>,
    /// How many children have been solved since this was last reset.
    pub children: u64,
    multipliers: Multipliers,
    spare_tableaux: Vec<Tableau>,
    /// How deep a dive may go.
    max_depth: usize,
    /// What is left of the current dive's effort, and the nodes that it has put off.
    effort: Effort,
    deferred: Vec<Task>,
}

impl<'a> Diver<'a> {
    pub fn new(run: &'a Run<'a>, anchors: &'a Anchors, archive: &'a Archive) -> Self {
        Self {
            run,
            anchors,
            region: Region::new(run.view),
            scout: Scout::new(run),
            recorder: Recorder::new(run.view, archive),
            children: 0,
            multipliers: Multipliers::new(),
            spare_tableaux: Vec::new(),
            // Each level holds a tableau of up to 8 bytes times the corners squared.
            max_depth: (run.monitor.memory_limit
                / run.options.threads
                / (16 * run.view.polytope.corners().pow(2)))
            .clamp(1, MAX_DEPTH),
            effort: Effort { nodes: 0, patience: f64::NEG_INFINITY, rival: f64::NEG_INFINITY },
            deferred: Vec::new(),
        }
    }

    /// Searches below a task, and returns the nodes that are left open.
    pub fn dive(&mut self, task: &Task, effort: Effort) -> Result<Vec<Task>, Halted> {
        self.effort = effort;
        self.deferred.clear();
        self.recorder.begin();
        self.run.halt()?;
        if task.bound < self.run.floor() {
            self.recorder.repeat(&task.leaf);
        } else if self.ceiling_is_reached(task.anchor) {
            self.recorder.ceiling();
        } else {
            let mut tableau = self.spare_tableaux.pop().unwrap_or_default();
            self.region.start(task.anchor, 0.0, &mut tableau);
            if self.anchors.summits {
                self.region.require_summit();
            }
            task.path.enter(&mut self.region);
            self.explore(task, &task.path, &mut tableau)?;
            self.spare_tableaux.push(tableau);
        }
        self.recorder.end(task.slot);
        Ok(std::mem::take(&mut self.deferred))
    }

    /// Whether the incumbent earns exactly the most that an anchor can pay, as is common with ties.
    fn ceiling_is_reached(&self, anchor: usize) -> bool {
        let view = self.run.view;
        view.ceiling(anchor) <= self.run.floor() + view.noise(view.leader())
            && !self.run.wants(&Worth { value: view.exact_ceiling(anchor), attained: true })
    }

    /// Searches a node whose conditions are in the region. Returns whether it closed at once.
    fn explore(&mut self, task: &Task, path: &Path, tableau: &mut Tableau) -> Result<bool, Halted> {
        let profile = match self.examine(task, path, tableau)? {
            Verdict::Closed => return Ok(true),
            Verdict::Deferred => return Ok(false),
            Verdict::Branch(profile) => profile,
        };
        let branching = Arc::new(self.scout.branching(profile, &self.region, path));
        let children =
            branching.deviations.len() + usize::from(!self.anchors.precedes(profile, task.anchor));
        self.recorder.branch(profile, &branching.deviations, branching.by_best);
        self.children += children as u64;
        let mut copy = self.spare_tableaux.pop().unwrap_or_default();
        let mut below = Path(Some((branching.clone(), 0)));
        for child in 0..children {
            let mark = self.region.mark();
            branching.enter(child, &mut self.region);
            copy.copy_from(tableau);
            below.0.iter_mut().for_each(|step| step.1 = child);
            let closed = self.explore(task, &below, &mut copy)?;
            self.region.restore(mark);
            // A child that closed at once holds nothing of use, so its siblings need no row against it.
            if !closed {
                branching.pass(child, &mut self.region);
            }
        }
        self.spare_tableaux.push(copy);
        Ok(false)
    }

    /// Solves a node's LP, in floats and then exactly if those leave the matter open.
    fn examine(
        &mut self,
        task: &Task,
        path: &Path,
        tableau: &mut Tableau,
    ) -> Result<Verdict, Halted> {
        let (run, view) = (self.run, self.run.view);
        let (floor, noise) = (run.floor(), view.noise(view.leader()));
        let hopeless = floor - noise - 1e-7 * view.spread(view.leader());
        let is_root = path.depth() == 0;
        // Without an incumbent, every root would wait to the very end of its LP.
        let patience = if is_root && floor.is_finite() { self.effort.patience } else { hopeless };
        let mut status = self.region.solve(tableau, hopeless.max(patience), &|| run.halt())?;
        let mut bound = self.region.bound(tableau, status, &mut self.multipliers);
        if status == Status::Cutoff && bound >= floor && patience > hopeless {
            if bound < task.bound.min(patience + (task.bound - patience) / 2.0) {
                return Ok(self.defer(task, path, bound, None));
            }
            status = self.region.solve(tableau, hopeless, &|| run.halt())?;
            bound = self.region.bound(tableau, status, &mut self.multipliers);
        }
        if bound < floor || bound == f64::NEG_INFINITY {
            self.recorder.leaf(&self.region, Evidence::Floats(&self.multipliers));
            return if is_root {
                run.count_node().map(|()| Verdict::Closed)
            } else {
                Ok(Verdict::Closed)
            };
        }
        if let Status::Empty(_) = status
            && let Some(rows) = self.region.cycle(&self.multipliers)
        {
            self.recorder.leaf(&self.region, Evidence::Cycle(&rows));
            return Ok(Verdict::Closed);
        }
        let level = self.region.level(tableau);
        // Exact arithmetic is slow, and a better node may yet spare this one the need for it.
        let can_wait = bound + 2.0 * noise < task.bound.min(self.effort.rival);
        if status == Status::Optimal && level > floor + 2.0 * noise {
            if self.is_spent(task, path) {
                return Ok(self.defer(task, path, bound, None));
            }
            self.spend()?;
            let spoiler =
                self.scout.spoiler(&mut self.region, tableau, (task.anchor, path), can_wait)?;
            // The incumbent may have risen meanwhile.
            if bound < run.floor() {
                self.recorder.leaf(&self.region, Evidence::Floats(&self.multipliers));
                return Ok(Verdict::Closed);
            }
            if can_wait && level < run.floor() + hair(view) {
                return Ok(self.defer(task, path, bound, None));
            }
            if let Some(profile) = spoiler.filter(|_| level > run.floor() + 2.0 * noise) {
                return Ok(Verdict::Branch(profile));
            }
        } else if can_wait && self.region.is_costly(tableau) {
            return Ok(self.defer(task, path, bound, None));
        }
        self.settle(task, path, tableau, status)
    }

    fn is_spent(&self, task: &Task, path: &Path) -> bool {
        let depth = path.depth() - task.path.depth();
        depth > 0 && (self.effort.nodes == 0 || depth >= self.max_depth)
    }

    fn spend(&mut self) -> Result<(), Halted> {
        self.effort.nodes = self.effort.nodes.saturating_sub(1);
        self.run.count_node()
    }

    /// Decides a node exactly. Its optimum either is worth its level, and becomes the incumbent, or
    /// has a worse equilibrium. That one is new on the path, since the others there are broken or
    /// pay at least the level; so the search ends.
    fn settle(
        &mut self,
        task: &Task,
        path: &Path,
        tableau: &Tableau,
        status: Status,
    ) -> Result<Verdict, Halted> {
        let run = self.run;
        let settled =
            self.region.settle(tableau, status, |worth| run.wants(worth), &|| run.halt())?;
        let evidence = Evidence::Exact(&settled.multipliers);
        if let Some(Optimum { approach, level }) = &settled.optimum {
            let outcome = run.offer(approach)?.expect("the anchor is an equilibrium in its region");
            if run.wants(&Worth::of(level)) {
                assert!(outcome.payoff < *level, "an optimum that earns its level is adopted");
                if self.is_spent(task, path) {
                    return Ok(self.defer(
                        task,
                        path,
                        number::round_up(&level.value),
                        Some(evidence),
                    ));
                }
                self.spend()?;
                self.region.point = run.view.polytope.point(&approach.limit);
                self.scout.centre.clone_from(&self.region.point);
                return Ok(Verdict::Branch(outcome.profile));
            }
        }
        self.recorder.leaf(&self.region, evidence);
        Ok(Verdict::Closed)
    }

    /// Hands a node back with the better of its own bound and the task's. Without `evidence`, the
    /// last float multipliers prove `bound`.
    fn defer(
        &mut self,
        task: &Task,
        path: &Path,
        bound: f64,
        evidence: Option<Evidence>,
    ) -> Verdict {
        let evidence = evidence.unwrap_or(Evidence::Floats(&self.multipliers));
        let (bound, leaf) = if bound < task.bound {
            (bound, self.recorder.set_aside(&self.region, evidence))
        } else {
            (task.bound, task.leaf.clone())
        };
        let slot = self.recorder.hole();
        self.deferred.push(Task { bound, anchor: task.anchor, path: path.clone(), leaf, slot });
        Verdict::Deferred
    }
}
