//! A second copy of a small game's follower payoffs, laid out to sum a whole line at once.

use std::sync::OnceLock;

use super::{Point, Profiles};
use crate::vector::{self, LANES, vectorised};

/// The most payoffs that are copied. Small games are searched longest for their size, and large
/// ones visit most lines once or never.
const MAX_PAYOFFS: usize = 1 << 19;

pub(super) struct Lines {
    /// By follower and line, filled on first use: for each corner, a padded row of the actions.
    copies: Vec<Vec<OnceLock<Vec<f64>>>>,
}

impl Lines {
    /// None if the game is too large to be worth it.
    pub fn new(profiles: &Profiles, corners: usize) -> Option<Self> {
        let followers = 0..profiles.followers();
        let lines = |follower| profiles.count() / profiles.actions(follower);
        let padded =
            |follower| lines(follower) * profiles.actions(follower).next_multiple_of(LANES);
        let is_small =
            followers.clone().map(padded).sum::<usize>().saturating_mul(corners) <= MAX_PAYOFFS;
        is_small.then(|| Self {
            copies: followers.map(|follower| vec![OnceLock::new(); lines(follower)]).collect(),
        })
    }

    /// Sets `payoffs` to those of each of a follower's `actions` at a point. `payoff` gives that of
    /// an action at a corner.
    #[inline]
    pub fn sum(
        &self,
        (follower, line): (usize, usize),
        (actions, corners): (usize, usize),
        payoff: impl Fn(usize, usize) -> f64,
        point: &Point,
        payoffs: &mut Vec<f64>,
    ) {
        let width = actions.next_multiple_of(LANES);
        let copy = self.copies[follower][line].get_or_init(|| {
            let mut copy = vec![0.0; corners * width];
            for (corner, row) in copy.chunks_exact_mut(width).enumerate() {
                (0..actions).for_each(|action| row[action] = payoff(action, corner));
            }
            copy
        });
        payoffs.resize(width, 0.0);
        let terms = point.entries.iter().map(|&(corner, share)| (share, &copy[corner * width..]));
        vectorised!(|simd| vector::accumulate(simd, payoffs, terms));
        payoffs.truncate(actions);
    }
}
