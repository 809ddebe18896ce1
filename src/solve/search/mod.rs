//! The branch and bound that every kind of game shares.
//!
//! Threads take the node with the best bound from a [frontier](frontier), [dive](dive) below it for
//! a while, and hand back what they leave open. What a node is, and how it is bounded and split, is
//! up to a [`Tree`] and its [`Explorer`].

mod archive;
mod dive;
mod frontier;
mod recorder;

pub(super) use archive::{Archive, Leaf};
pub(super) use recorder::{Pen, Recorder};

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Termination;
use super::run::Run;
use crate::halt::Halted;
use crate::view::View;
use dive::Diver;
use frontier::Frontier;

/// The margin of a climb that looks for an incumbent: enough for floats to see, and no more.
pub(super) const THIN: f64 = 1e-7;

/// Rounding to this many decimals keeps a thin margin.
pub(super) const DECIMALS: u32 = 9;

/// About the most that a thin margin costs the leader.
pub(super) fn hair(view: &impl View) -> f64 {
    1e2 * THIN * view.leader_spread()
}

/// Where anchors come from. The roots' trees together cover every strategy with an equilibrium.
pub(super) trait Tree: Sync {
    /// All that it takes to search a node from cold.
    type Node: Send;

    /// A bound on the root of this rank and on all later ones, and the number that names the root.
    fn root(&self, rank: usize) -> Option<(f64, usize)>;

    /// The root with this number.
    fn node(&self, number: usize) -> Self::Node;

    /// The proof of a root's bound.
    fn leaf(&self, archive: &Archive) -> Leaf {
        archive.ceiling()
    }
}

/// What is known of the current node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Finding {
    /// Nothing in it beats the incumbent, and the proof is recorded.
    Closed,
    /// The same, by what is known from other nodes. It takes no LP, and is not counted.
    Spared,
    /// Floats put its optimum clearly above the incumbent.
    Promising,
    /// Floats cannot tell what to do with it.
    Doubtful,
    /// The explorer has chosen how to split it.
    Splits,
    /// Other nodes should go first, since they may spare it the work.
    Waits,
}

/// How the current node stands among the others.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    /// How many branchings are between the start of the dive and the node.
    pub depth: usize,
    /// The bound that the dive started with.
    pub inherited: f64,
    /// The best bound of the nodes that are waiting.
    pub rival: f64,
    /// A root whose bound falls below this can wait.
    pub patience: f64,
}

/// One thread's place in a tree. Each step records whatever it proves.
pub(super) trait Explorer {
    type Node;

    /// How many nodes on a path fit in so much memory.
    fn depth_within(&self, bytes: usize) -> usize;

    /// Goes to a node.
    fn start(&mut self, node: &Self::Node);

    /// Bounds the node in floats.
    fn relax(&mut self, standing: Standing, proof: &mut Recorder) -> Result<Finding, Halted>;

    /// Looks around a promising optimum, for incumbents and for a way to split the node.
    fn scout(&mut self, standing: Standing, proof: &mut Recorder) -> Result<Finding, Halted>;

    /// Solves the node exactly. It then closes or splits.
    fn settle(&mut self, proof: &mut Recorder) -> Result<Finding, Halted>;

    /// Splits the node as was chosen, and returns the number of its children.
    fn split(&mut self, proof: &mut Recorder) -> usize;

    /// Goes down to a child of the last node that was split. Children are entered in order.
    fn enter(&mut self, child: usize);

    /// Comes back from a child, which may have closed without a split.
    fn leave(&mut self, child: usize, closed: bool);

    /// Forgets the last split, once all its children have been left.
    fn join(&mut self);

    /// The bound that [`Self::relax`] found.
    fn bound(&self) -> f64;

    /// Writes the leaf that proves [`Self::bound`].
    fn justify(&self, pen: &mut Pen);

    /// The current node, and about the memory that keeping it takes.
    fn snapshot(&self) -> (Self::Node, usize);
}

/// Searches a tree until nothing in it can beat the incumbent, or the run is halted.
///
/// After each of its dives, the first thread calls `between` with the number of nodes that all
/// threads have visited since the last call. That is the place for heuristics.
pub(super) fn search<V: View, T: Tree, E: Explorer<Node = T::Node>>(
    run: &Run<V>,
    (tree, explorer): (&T, impl Fn() -> E + Sync),
    archive: &Archive,
    mut between: impl FnMut(u64) -> Result<(), Halted>,
) -> Result<(), Halted> {
    let (frontier, visited) = (Frontier::new(run, tree, archive), AtomicU64::new(0));
    let work = |between: &mut dyn FnMut() -> Result<(), Halted>| {
        let _guard = WakeOthers(run, &frontier);
        let mut diver = Diver::new(run, explorer(), archive);
        while let Some((task, effort)) = frontier.take() {
            let deferred = diver.dive(&task, effort);
            frontier.finish(task, deferred);
            visited.fetch_add(std::mem::take(&mut diver.children), Relaxed);
            if between().is_err() {
                break;
            }
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..run.options.threads {
            // A thread that the system refuses leaves its share to the others.
            drop(std::thread::Builder::new().spawn_scoped(scope, || work(&mut || Ok(()))));
        }
        work(&mut || between(visited.swap(0, Relaxed)));
    });
    frontier.close()
}

/// Keeps the other threads from waiting for one that has ended, even by a panic.
struct WakeOthers<'a, V: View, T: Tree>(&'a Run<'a, V>, &'a Frontier<'a, V, T>);

impl<V: View, T: Tree> Drop for WakeOthers<'_, V, T> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.stop(Termination::Cancelled);
        }
        self.1.wake();
    }
}
