//! The choices that lead from an anchor to a node.

use std::sync::Arc;

use super::region::{Condition, Region};
use crate::view::Deviation;

/// A branching on a profile. Child `i` is where the `i`th deviation is the first that gains. After
/// those comes the child where none does, and the profile is kept.
pub(super) struct Branching {
    pub profile: usize,
    pub deviations: Vec<Deviation>,
    /// Whether child `i` is instead where the `i`th deviation gains and is its follower's best.
    pub by_best: bool,
    /// How the node that branches was reached.
    pub parent: Path,
    /// The depth of the children. An anchor's root has depth 0.
    pub depth: usize,
}

/// The last branching with the child that was taken, or none at an anchor's root.
#[derive(Clone, Default)]
pub(super) struct Path(pub Option<(Arc<Branching>, usize)>);

impl Path {
    pub fn depth(&self) -> usize {
        self.0.as_ref().map_or(0, |(branching, _)| branching.depth)
    }

    /// The branchings and the children taken, from the node up.
    pub fn steps(&self) -> impl Iterator<Item = (&Branching, usize)> {
        std::iter::successors(self.0.as_ref(), |(branching, _)| branching.parent.0.as_ref())
            .map(|(branching, child)| (&**branching, *child))
    }

    /// Narrows the region of the anchor's root to that of this node.
    pub fn enter(&self, region: &mut Region) {
        let steps: Vec<_> = self.steps().collect();
        for (branching, child) in steps.into_iter().rev() {
            (0..child).for_each(|earlier| branching.pass(earlier, region));
            branching.enter(child, region);
        }
    }
}

impl Branching {
    /// Adds what sets a child apart from the later ones.
    pub fn enter(&self, child: usize, region: &mut Region) {
        let Some(&deviation) = self.deviations.get(child) else {
            return region.keep(self.profile, self.depth);
        };
        region.push(Condition::Gains(self.profile, deviation), self.depth);
        if self.by_best {
            let reached = region.view.profiles.deviate(self.profile, deviation);
            region.keep_follower(reached, deviation.follower, self.depth);
        }
    }

    /// Adds what the children after this one have in common.
    pub fn pass(&self, child: usize, region: &mut Region) {
        if let Some(&deviation) = self.deviations.get(child).filter(|_| !self.by_best) {
            region.push(Condition::Stays(self.profile, deviation), self.depth);
        }
    }
}

/// Unlinks ancestors in a loop, since a path can be deeper than the stack.
impl Drop for Branching {
    fn drop(&mut self) {
        while let Some(mut parent) =
            self.parent.0.take().and_then(|(parent, _)| Arc::into_inner(parent))
        {
            self.parent = std::mem::take(&mut parent.parent);
        }
    }
}
