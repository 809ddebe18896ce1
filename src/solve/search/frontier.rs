//! The nodes that wait to be searched, best bound first, shared by the threads.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::{Condvar, Mutex, PoisonError};

use super::Tree;
use super::archive::{Archive, Leaf, Slot};
use crate::halt::Halted;
use crate::solve::Termination;
use crate::solve::run::{Run, lock};
use crate::view::View;

/// While the waiting tasks take less than this, they do not lengthen the dives.
const ROOMY_BYTES: usize = 1600 << 10;

/// A node whose subtree is still to be searched.
pub(super) struct Task<N> {
    pub bound: f64,
    pub node: N,
    /// How many branchings are above it.
    pub depth: usize,
    /// About the memory that it takes.
    pub bytes: usize,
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

struct State<N> {
    waiting: BinaryHeap<Task<N>>,
    waiting_bytes: usize,
    /// How many roots have been handed out.
    opened: usize,
    /// The bounds of the tasks being searched.
    running: Vec<f64>,
    idle_threads: usize,
}

pub(super) struct Frontier<'a, V, T: Tree> {
    run: &'a Run<'a, V>,
    tree: &'a T,
    archive: &'a Archive,
    state: Mutex<State<T::Node>>,
    changed: Condvar,
}

impl<'a, V: View, T: Tree> Frontier<'a, V, T> {
    pub fn new(run: &'a Run<'a, V>, tree: &'a T, archive: &'a Archive) -> Self {
        let state = State {
            waiting: BinaryHeap::new(),
            waiting_bytes: 0,
            opened: 0,
            running: Vec::new(),
            idle_threads: 0,
        };
        Self { run, tree, archive, state: Mutex::new(state), changed: Condvar::new() }
    }

    /// The next root, unless the incumbent is above its ceiling and so above all later ones.
    fn next_root(&self, state: &State<T::Node>) -> Option<(f64, usize)> {
        self.tree.root(state.opened).filter(|(ceiling, _)| *ceiling >= self.run.floor())
    }

    fn best_waiting(&self, state: &State<T::Node>) -> f64 {
        let bounds =
            [state.waiting.peek().map(|task| task.bound), self.next_root(state).map(|next| next.0)];
        bounds.into_iter().flatten().fold(f64::NEG_INFINITY, f64::max)
    }

    /// The best task, once there is one. None when the search is over or the run has stopped.
    pub fn take(&self) -> Option<(Task<T::Node>, Effort)> {
        let mut state = lock(&self.state);
        while self.run.stopped().is_none() {
            let task = match (self.next_root(&state), state.waiting.peek()) {
                (Some((bound, number)), top) if top.is_none_or(|top| top.bound < bound) => {
                    let slot = self.archive.open_root(number);
                    state.opened += 1;
                    Some(Task {
                        bound,
                        node: self.tree.node(number),
                        depth: 0,
                        bytes: 0,
                        leaf: self.tree.leaf(self.archive),
                        slot,
                    })
                }
                _ => state.waiting.pop(),
            };
            if let Some(task) = task {
                state.waiting_bytes -= task.bytes;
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
    fn effort(&self, state: &State<T::Node>, bound: f64) -> Effort {
        let crowding = (state.waiting_bytes / ROOMY_BYTES).pow(2);
        let nodes = 16 + (self.run.nodes() / 64).min(20_000) as usize + crowding;
        // Each time a root is put back, it has fallen at least four times as far from the top.
        let (top, spread) = (self.run.view.top(), self.run.view.leader_spread());
        let further = top - 4.0 * (top - bound).max(spread / 1000.0);
        let rival = self.best_waiting(state);
        Effort { nodes, patience: further.min(rival), rival }
    }

    /// Replaces a task by the nodes that it left open, or puts it back if it was halted.
    pub fn finish(&self, task: Task<T::Node>, deferred: Result<Vec<Task<T::Node>>, Halted>) {
        let mut state = lock(&self.state);
        let at = state.running.iter().position(|&bound| bound == task.bound);
        state.running.swap_remove(at.expect("the task was running"));
        let deferred = deferred.unwrap_or_else(|Halted| vec![task]);
        state.waiting_bytes += deferred.iter().map(|task| task.bytes).sum::<usize>();
        state.waiting.extend(deferred);
        if state.waiting_bytes > self.run.monitor.memory_limit {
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

impl<N> Ord for Task<N> {
    fn cmp(&self, other: &Self) -> Ordering {
        // Among equal bounds the deepest goes first, so that a plateau is not searched in breadth.
        self.bound.total_cmp(&other.bound).then_with(|| self.depth.cmp(&other.depth))
    }
}

impl<N> PartialOrd for Task<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<N> PartialEq for Task<N> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<N> Eq for Task<N> {}
