//! Anchors for followers who all get the same payoff.
//!
//! The profile that pays such a team most, its *summit*, is always an equilibrium. So it is enough
//! to search each anchor where it is the summit. Those regions do not overlap, and each is a small
//! part of the one where the anchor is merely an equilibrium.

use super::{Condition, Region};
use crate::vector;

impl Region<'_> {
    /// Requires the anchor to be the summit, until the next [`Self::start`].
    pub fn require_summit(&mut self) {
        self.summit = self.kept.first().map(|anchor| anchor.profile);
    }

    /// Adds rows against the two profiles that beat the anchor by most at `self.point`.
    pub(super) fn add_rivals(&mut self) {
        let Some(anchor) = self.summit else { return };
        let mut payoffs = std::mem::take(&mut self.buffers[2]);
        self.view.first_follower_payoffs(&self.point, &mut payoffs);
        let own = std::mem::replace(&mut payoffs[anchor], f64::NEG_INFINITY);
        let allowed = own + self.view.slop(0, own);
        let enough = self.rows.len() + 2;
        while self.rows.len() < enough
            && let (_, highest) = vector::extremes(&payoffs)
            && highest > allowed
            && let Some(rival) = vector::position(&payoffs, highest)
        {
            payoffs[rival] = f64::NEG_INFINITY;
            if !self.has(Condition::Tops(anchor, rival)) {
                self.push(Condition::Tops(anchor, rival), 0);
            }
        }
        self.buffers[2] = payoffs;
    }
}
