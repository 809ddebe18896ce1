//! Tries the children of a few spoilers, to branch on the one that leaves the least to search.
//!
//! A child's *height* is how far its level stays above the incumbent, and stands for the size of
//! its subtree. All this only chooses a branching and orders its children, so it proves nothing.

use super::region::{Condition, Region};
use crate::lp::Tableau;
use crate::view::Deviation;

/// How many spoilers are tried.
const SPOILERS: usize = 6;

/// Deviations come likeliest first, so after this many closed children in a row the rest are taken
/// to close too.
const CLOSED_IN_A_ROW: usize = 4;

// Nothing interrupts a lookahead. These keep it to milliseconds.
const MOST_CORNERS: usize = 128;
const MOST_CHILDREN: usize = 64;
const MOST_PIVOTS: usize = 16;

#[derive(Default)]
pub(super) struct Lookahead {
    tableau: Tableau,
    /// The height of each deviation's child, for the spoiler that is being tried.
    heights: Vec<f64>,
}

impl Lookahead {
    /// Of the spoilers of the node solved in `tableau`, the one whose children are lowest in all,
    /// with its deviations. The highest child comes first, since the later ones leave that part out.
    pub fn choose(
        &mut self,
        region: &mut Region,
        (tableau, floor): (&Tableau, f64),
        spoilers: &[usize],
        mut deviations_from: impl FnMut(usize, &Region) -> Vec<Deviation>,
    ) -> (usize, Vec<Deviation>) {
        let is_small = region.view.polytope.corners() <= MOST_CORNERS;
        let is_worthwhile = is_small && spoilers.len() > 1 && floor.is_finite();
        let (mut least, mut chosen) = (f64::INFINITY, None);
        for &profile in spoilers.iter().take(if is_worthwhile { SPOILERS } else { 0 }) {
            let deviations = deviations_from(profile, region);
            let total = self.measure(region, (tableau, floor), profile, &deviations, least);
            if total < least {
                (least, chosen) = (total, Some((profile, self.highest_first(&deviations))));
            }
            if least == 0.0 {
                break;
            }
        }
        chosen.unwrap_or_else(|| (spoilers[0], deviations_from(spoilers[0], region)))
    }

    /// The sum of the children's heights, or a part of it that is at least `enough`.
    fn measure(
        &mut self,
        region: &mut Region,
        (parent, floor): (&Tableau, f64),
        profile: usize,
        deviations: &[Deviation],
        enough: f64,
    ) -> f64 {
        let mut height = |condition| {
            self.tableau.copy_from(parent);
            (region.probe(condition, &mut self.tableau, floor, MOST_PIVOTS) - floor).max(0.0)
        };
        let (mut total, mut closed) = (height(Condition::Pays(profile)), 0);
        self.heights.clear();
        for &deviation in deviations.iter().take(MOST_CHILDREN) {
            if total >= enough || closed == CLOSED_IN_A_ROW {
                break;
            }
            let own = height(Condition::Gains(profile, deviation));
            closed = if own > 0.0 { 0 } else { closed + 1 };
            total += own;
            self.heights.push(own);
        }
        total
    }

    /// The deviations that were measured last, by falling height, and then the others as they were.
    fn highest_first(&self, deviations: &[Deviation]) -> Vec<Deviation> {
        let mut order: Vec<usize> = (0..deviations.len()).collect();
        order[..self.heights.len()].sort_by(|&a, &b| self.heights[b].total_cmp(&self.heights[a]));
        order.into_iter().map(|at| deviations[at]).collect()
    }
}
