//! What bounds all the anchors of a node at once.
//!
//! A relaxation lets each type play a mixture of its pieces, which gives one LP. It is exact where
//! every type has one piece left.

use super::node::Node;
use super::rows::{Row, Weighted};
use crate::halt::{Halt, Halted};
use crate::solve::run::Worth;
use crate::solve::search::{Pen, Recorder};
use crate::view::{Approach, Germ, Point};

/// How far inside a strict row floats stay, as a share of the type's spread. A node that only its
/// boundary keeps from being empty then looks empty.
pub(super) const INSIDE: f64 = 1e-9;

/// Where a solve in floats stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Optimal,
    /// The value fell below the cutoff, or the rows seem to leave nothing.
    Hopeless,
    /// The pivots allowed were used up.
    Unfinished,
}

/// An optimum in floats.
#[derive(Default)]
pub(super) struct Estimate {
    pub point: Point,
    pub value: f64,
    /// What the relaxation counts on from each type.
    pub yields: Vec<f64>,
}

/// How one type falls short of an estimate.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    /// How much more the estimate counts on from it than any of its pieces gives there.
    pub excess: f64,
    /// How many of its firm replies have no ruling and pay less than its yield, and by how much at
    /// most.
    pub spoilers: usize,
    pub spoilt: f64,
}

/// An exact optimum.
pub(super) struct Optimum {
    /// Lies in the polytope for small steps.
    pub approach: Approach,
    /// Its slope is 0 exactly if the relaxation attains its supremum.
    pub value: Germ,
    pub yields: Vec<Germ>,
}

pub(super) struct Settled {
    /// None if the node is empty or its supremum is not wanted.
    pub optimum: Option<Optimum>,
    /// Weights that prove the emptiness or bound the value.
    pub sums: Vec<Weighted>,
}

/// How a node is split in two.
#[derive(Clone)]
pub(super) enum Split<H> {
    /// The type's anchor is one of these actions, or none of them.
    Anchor(usize, Vec<usize>),
    /// The type's action is out, or is kept.
    Spoiler(usize, usize),
    /// The relaxation's own space is halved.
    Halving(H),
}

pub(super) trait Relaxation {
    /// The number of its space in a certificate.
    const SPACE: usize;
    /// The part of that space that a node covers.
    type Shape: Clone + Send + Sync;
    type Halving: Clone;
    /// What a child's LP starts from.
    type Warm: Clone;

    fn whole(&self) -> Node<Self::Shape>;

    /// About the most memory that a [`Self::Warm`] takes.
    fn warm_bytes(&self) -> usize;

    fn warm(&mut self) -> &mut Self::Warm;

    /// Forgets earlier nodes. Until the next start, each node must lie within the one whose LP it
    /// starts from.
    fn start(&mut self, node: &Node<Self::Shape>);

    /// Makes the next solve start from cold, if the nodes above can spare what that discards.
    /// Returns whether it did.
    fn forget_basis(&mut self) -> bool {
        false
    }

    /// Takes out of a node what can be ruled out without an LP.
    fn tighten(&mut self, node: &mut Node<Self::Shape>, proof: &mut Recorder);

    /// Solves in floats, with strict rows kept by `margin`, until the value is optimal or below
    /// `cutoff`.
    fn solve(
        &mut self,
        node: &Node<Self::Shape>,
        margin: f64,
        cutoff: f64,
        halt: Halt,
    ) -> Result<Status, Halted>;

    /// The optimum of the last solve, or where it stopped if it was unfinished.
    fn estimate(&self) -> &Estimate;

    /// A rigorous bound from the last solve; −∞ if the node is empty.
    fn bound(&mut self, node: &Node<Self::Shape>) -> f64;

    /// The weights that prove the last bound.
    fn weights(&self) -> Vec<(Row, f64)>;

    /// Takes out of a node what those weights put below `floor`. Returns whether there was any.
    fn narrow(&mut self, node: &mut Node<Self::Shape>, floor: f64) -> bool;

    /// A split that is worth making whatever the types reply, if there is one.
    fn plain_split(&self, _: &Node<Self::Shape>) -> Option<Split<Self::Halving>> {
        None
    }

    /// A split that closes some of the gaps of the last estimate. None if a split on a spoiler is
    /// better, or if every type has one piece left. The estimate `is_tight` if it has no excess.
    fn split(
        &self,
        node: &Node<Self::Shape>,
        gaps: &[Gap],
        is_tight: bool,
    ) -> Option<Split<Self::Halving>>;

    /// Some but not all of the pieces of a type that has several: those that the estimate leans on.
    fn favourites(&self, node: &Node<Self::Shape>, kind: usize) -> Vec<usize>;

    /// Makes a node the child of a split, as far as the relaxation's own space goes.
    fn enter(&mut self, node: &mut Node<Self::Shape>, split: &Split<Self::Halving>, child: usize);

    fn write_halving(&self, halving: &Self::Halving, pen: &mut Pen);

    /// Solves exactly, from where the last solve ended. That must have been the only one since the
    /// start.
    fn settle(
        &mut self,
        node: &Node<Self::Shape>,
        wanted: &dyn Fn(&Worth) -> bool,
        halt: Halt,
    ) -> Result<Settled, Halted>;
}
