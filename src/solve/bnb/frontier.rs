//! The nodes that wait to be searched, best bound first, shared by the threads.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::{Condvar, Mutex, PoisonError};

use super::anchors::Anchors;
use super::path::Path;
use super::proof::{Archive, Leaf, Slot};
use crate::halt::Halted;
use crate::solve::Termination;
use crate::solve::run::{Run, lock};

/// About what a waiting task takes, with its share of the branchings above it.
const TASK_BYTES: usize = 400;

/// A node whose subtree is still to be searched.
pub(super) struct Task {
    pub bound: f64,
    pub anchor: usize,
    pub path: Path,
    /// The proof of `bound`.
    pub leaf: Leaf,
    pub slot: Slot,
}

/// How much to put into one task before its open nodes go back to the frontier.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub nodes: usize,
    /// A root whose bound falls below this can wait.
    pub patience: f64,
    /// The best bound of the nodes that are waiting.
    pub rival: f64,
}

struct State {
    waiting: BinaryHeap<Task>,
    /// How many anchors have been handed out.
    opened: usize,
    /// The bounds of the tasks being searched.
    running: Vec<f64>,
    idle_threads: usize,
}

pub(super) struct Frontier<'a> {
    run: &'a Run<'a>,
    anchors: &'a Anchors,
    archive: &'a Archive,
    state: Mutex<State>,
    changed: Condvar,
}

impl<'a> Frontier<'a> {
    pub fn new(run: &'a Run<'a>, anchors: &'a Anchors, archive: &'a Archive) -> Self {
        let state =
            State { waiting: BinaryHeap::new(), opened: 0, running: Vec::new(), idle_threads: 0 };
        Self { run, anchors, archive, state: Mutex::new(state), changed: Condvar::new() }
    }

    /// The next anchor, unless the incumbent is above its ceiling and so above all later ones.
    fn next_anchor(&self, state: &State) -> Option<(f64, usize)> {
        self.anchors.get(state.opened).filter(|(ceiling, _)| *ceiling >= self.run.floor())
    }

    fn best_waiting(&self, state: &State) -> f64 {
        let bounds = [
            state.waiting.peek().map(|task| task.bound),
            self.next_anchor(state).map(|next| next.0),
        ];
        bounds.into_iter().flatten().fold(f64::NEG_INFINITY, f64::max)
    }

    /// The best task, once there is one. None when the search is over or the run has stopped.
    pub fn take(&self) -> Option<(Task, Effort)> {
        let mut state = lock(&self.state);
        while self.run.stopped().is_none() {
            let task = match (self.next_anchor(&state), state.waiting.peek()) {
                (Some((bound, anchor)), top) if top.is_none_or(|top| top.bound < bound) => {
                    let slot = self.archive.open_anchor(anchor);
                    state.opened += 1;
                    Some(Task {
                        bound,
                        anchor,
                        path: Path::default(),
                        leaf: self.archive.ceiling(),
                        slot,
                    })
                }
                _ => state.waiting.pop(),
            };
            if let Some(task) = task {
                state.running.push(task.bound);
                let effort = self.effort(&state, task.bound);
                return Some((task, effort));
            }
            if state.running.is_empty() {
                break;
            }
            state.idle_threads += 1;
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.idle_threads -= 1;
        }
        None
    }

    /// Short dives lower the upper bound soonest; long ones waste least on restarting LPs and keep
    /// the frontier small. So they lengthen as the search ages and the frontier grows.
    fn effort(&self, state: &State, bound: f64) -> Effort {
        let crowding = (state.waiting.len() / 4096).pow(2);
        let nodes = 16 + (self.run.nodes() / 64).min(20_000) as usize + crowding;
        // Each time a root is put back, it has fallen at least four times as far from the top.
        let leader = self.run.view.leader();
        let (top, spread) = (self.run.view.range(leader).1, self.run.view.spread(leader));
        let further = top - 4.0 * (top - bound).max(spread / 1000.0);
        let rival = self.best_waiting(state);
        Effort { nodes, patience: further.min(rival), rival }
    }

    /// Replaces a task by the nodes that it left open, or puts it back if it was halted.
    pub fn finish(&self, task: Task, deferred: Result<Vec<Task>, Halted>) {
        let mut state = lock(&self.state);
        let at = state.running.iter().position(|&bound| bound == task.bound);
        state.running.swap_remove(at.expect("the task was running"));
        state.waiting.extend(deferred.unwrap_or_else(|Halted| vec![task]));
        if state.waiting.len() * TASK_BYTES > self.run.monitor.memory_limit {
            self.run.stop(Termination::MemoryLimit);
        }
        self.run.bound(state.running.iter().copied().fold(self.best_waiting(&state), f64::max));
        if state.idle_threads > 0 {
            self.changed.notify_all();
        }
    }

    /// Makes waiting threads look at the run again.
    pub fn wake(&self) {
        let _state = lock(&self.state);
        self.changed.notify_all();
    }

    /// Ends the proof. Fails if a node that could beat the incumbent is left.
    pub fn close(self) -> Result<(), Halted> {
        let mut state = lock(&self.state);
        let open = self.best_waiting(&state);
        let searched =
            if open == f64::NEG_INFINITY || open < self.run.floor() { Ok(()) } else { Err(Halted) };
        state.waiting.drain().for_each(|task| self.archive.fill(task.slot, &task.leaf));
        searched
    }
}

impl Ord for Task {
    fn cmp(&self, other: &Self) -> Ordering {
        // Among equal bounds the deepest goes first, so that a plateau is not searched in breadth.
        self.bound.total_cmp(&other.bound).then_with(|| self.path.depth().cmp(&other.path.depth()))
    }
}

impl PartialOrd for Task {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Task {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Task {}
