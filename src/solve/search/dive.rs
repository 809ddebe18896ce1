//! The depth-first search below one node of the frontier.

use super::archive::Archive;
use super::frontier::{Effort, Task};
use super::recorder::Recorder;
use super::{Explorer, Finding, Standing};
use crate::halt::Halted;
use crate::solve::run::Run;
use crate::view::View;

/// A dive hands deeper nodes back to the frontier, so that its recursion fits any stack.
const MAX_DEPTH: usize = 64;

/// A dive ends once the nodes that it has put off take the memory limit divided by this.
const MEMORY_PARTS: usize = 64;

/// One thread's means of searching.
pub(super) struct Diver<'a, V, E: Explorer> {
    run: &'a Run<'a, V>,
    explorer: E,
    recorder: Recorder<'a>,
    /// How many children have been visited since this was last reset.
    pub children: u64,
    max_depth: usize,
    /// What is left of the current dive's effort, and the nodes that it has put off.
    effort: Effort,
    deferred: Vec<Task<E::Node>>,
    deferred_bytes: usize,
}

impl<'a, V: View, E: Explorer> Diver<'a, V, E> {
    pub fn new(run: &'a Run<'a, V>, explorer: E, archive: &'a Archive) -> Self {
        let memory = run.monitor.memory_limit / run.options.threads;
        Self {
            run,
            max_depth: explorer.depth_within(memory).clamp(1, MAX_DEPTH),
            explorer,
            recorder: Recorder::new(archive),
            children: 0,
            effort: Effort { nodes: 0, patience: f64::NEG_INFINITY, rival: f64::NEG_INFINITY },
            deferred: Vec::new(),
            deferred_bytes: 0,
        }
    }

    /// Searches below a task, and returns the nodes that are left open.
    pub fn dive(
        &mut self,
        task: &Task<E::Node>,
        effort: Effort,
    ) -> Result<Vec<Task<E::Node>>, Halted> {
        (self.effort, self.deferred_bytes) = (effort, 0);
        self.deferred.clear();
        self.recorder.begin();
        self.run.halt()?;
        if task.bound < self.run.floor() {
            self.recorder.repeat(&task.leaf);
        } else {
            self.explorer.start(&task.node);
            self.explore(task, 0)?;
        }
        self.recorder.end(task.slot);
        Ok(std::mem::take(&mut self.deferred))
    }

    /// Searches the explorer's node. Returns whether it closed without a split.
    fn explore(&mut self, task: &Task<E::Node>, depth: usize) -> Result<bool, Halted> {
        match self.examine(task, depth)? {
            Finding::Closed | Finding::Spared => return Ok(true),
            Finding::Splits => {
                for child in 0..self.explorer.split(&mut self.recorder) {
                    self.children += 1;
                    self.explorer.enter(child);
                    let closed = self.explore(task, depth + 1)?;
                    self.explorer.leave(child, closed);
                }
                self.explorer.join();
            }
            _ => self.defer(task, depth),
        }
        Ok(false)
    }

    /// Asks floats first, and exact arithmetic only what they leave in doubt. A dive that is spent
    /// looks into no more nodes, so a node that is neither closed nor split waits.
    fn examine(&mut self, task: &Task<E::Node>, depth: usize) -> Result<Finding, Halted> {
        let Effort { nodes, rival, patience } = self.effort;
        let standing = Standing { depth, inherited: task.bound, rival, patience };
        let is_spent = depth > 0 && (nodes == 0 || depth >= self.max_depth);
        let mut finding = self.explorer.relax(standing, &mut self.recorder)?;
        let is_scouted = finding == Finding::Promising && !is_spent;
        if is_scouted {
            self.spend()?;
            finding = self.explorer.scout(standing, &mut self.recorder)?;
        }
        if finding == Finding::Doubtful {
            finding = self.explorer.settle(&mut self.recorder)?;
        }
        match finding {
            Finding::Splits if is_spent => return Ok(Finding::Waits),
            Finding::Splits if !is_scouted => self.spend()?,
            Finding::Closed if !is_scouted && task.depth + depth == 0 => self.run.count_node()?,
            _ => {}
        }
        Ok(finding)
    }

    fn spend(&mut self) -> Result<(), Halted> {
        self.effort.nodes = self.effort.nodes.saturating_sub(1);
        self.run.count_node()
    }

    /// Hands the node back, with the better of its own bound and the task's.
    fn defer(&mut self, task: &Task<E::Node>, depth: usize) {
        let (bound, leaf) = match self.explorer.bound() {
            bound if bound < task.bound => {
                (bound, self.recorder.set_aside(|pen| self.explorer.justify(pen)))
            }
            _ => (task.bound, task.leaf.clone()),
        };
        let ((node, bytes), slot) = (self.explorer.snapshot(), self.recorder.hole());
        let bytes = bytes + leaf.0.len();
        self.deferred.push(Task { bound, node, depth: task.depth + depth, bytes, leaf, slot });
        self.deferred_bytes += bytes;
        if self.deferred_bytes > self.run.monitor.memory_limit / MEMORY_PARTS {
            self.effort.nodes = 0;
        }
    }
}
