//! The order in which profiles serve as anchors.

use super::path::Path;
use crate::halt::{Halted, poll};
use crate::solve::Concept;
use crate::solve::run::Run;
use crate::solve::search::Tree;

/// The profiles that could beat the first incumbent, from the highest ceiling down.
pub(super) struct Anchors {
    /// Each with a bound on what it pays the leader.
    order: Vec<(f64, usize)>,
    /// Each profile's place in `order`, or `u32::MAX`.
    ranks: Vec<u32>,
    /// Whether each anchor is searched only where it is its team's summit.
    pub summits: bool,
}

impl Anchors {
    pub fn new(run: &Run) -> Result<Self, Halted> {
        let (count, floor) = (run.view.profiles.count(), run.floor());
        let mut order = Vec::new();
        for profile in 0..count {
            poll(profile, 4096, &|| run.halt())?;
            let ceiling = run.view.ceiling(profile);
            order.extend((ceiling >= floor).then_some((ceiling, profile)));
        }
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut ranks = vec![u32::MAX; count];
        for (rank, &(_, profile)) in order.iter().enumerate() {
            ranks[profile] = u32::try_from(rank).expect("a game has fewer than 2³² profiles");
        }
        let summits = run.options.concept == Concept::Pessimistic && run.view.is_team();
        Ok(Self { order, ranks, summits })
    }

    /// Whether the tree of `profile` answers for the strategies at which both are equilibria, so
    /// that the tree of `anchor` may leave them out.
    pub fn precedes(&self, profile: usize, anchor: usize) -> bool {
        !self.summits && self.ranks[profile] < self.ranks[anchor]
    }
}

impl Tree for Anchors {
    /// An anchor, and the way down from it.
    type Node = (usize, Path);

    fn root(&self, rank: usize) -> Option<(f64, usize)> {
        self.order.get(rank).copied()
    }

    fn node(&self, anchor: usize) -> Self::Node {
        (anchor, Path::default())
    }
}
