//! The payoffs of a normal-form game.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::{Candidate, Payoffs, Scan};
use crate::game::{Deviation, NormalForm, Numbers, Point, Profiles, Rational};
use crate::vector;

pub(super) struct Table<'a> {
    profiles: Profiles,
    corners: usize,
    /// By player of the game, profile and corner. Borrowed when the leader is the last player.
    numbers: Cow<'a, Numbers>,
    /// Where each player's block starts, in the view's order of players.
    starts: Vec<usize>,
    /// For each corner, the first follower's payoff at every profile. Copied out on first use, so
    /// that a scan reads whole cache lines of only the corners in play.
    columns: Vec<OnceLock<Vec<f64>>>,
}

impl<'a> Table<'a> {
    pub fn new(game: &'a NormalForm, profiles: Profiles) -> Self {
        let (shape, leader) = (game.shape(), game.leader());
        let corners = shape[leader];
        let after: usize = shape[leader + 1..].iter().product();
        let numbers = if after == 1 {
            Cow::Borrowed(game.payoffs())
        } else {
            Cow::Owned(game.payoffs().transposed(corners, after))
        };
        let players = (0..shape.len()).filter(|&player| player != leader).chain([leader]);
        let starts = players.map(|player| player * profiles.count() * corners).collect();
        Self { profiles, corners, numbers, starts, columns: vec![OnceLock::new(); corners] }
    }

    #[inline]
    fn start(&self, player: usize, profile: usize) -> usize {
        self.starts[player] + profile * self.corners
    }

    #[inline]
    fn doubles(&self, player: usize, profile: usize) -> &[f64] {
        &self.numbers.doubles()[self.start(player, profile)..][..self.corners]
    }

    fn column(&self, corner: usize) -> &[f64] {
        let copy = || (0..self.profiles.count()).map(|at| self.doubles(0, at)[corner]).collect();
        self.columns[corner].get_or_init(copy)
    }

    /// Whether no action gains a follower more than `allowance`.
    fn content(&self, follower: usize, profile: usize, point: &Point, allowance: f64) -> bool {
        let enough = self.value(follower, profile, point) + allowance;
        let first = self.profiles.deviate(profile, Deviation { follower, action: 0 });
        let stride = self.profiles.stride(follower);
        (0..self.profiles.actions(follower))
            .all(|action| self.value(follower, first + action * stride, point) <= enough)
    }
}

impl Payoffs for Table<'_> {
    fn range(&self, player: usize) -> (f64, f64) {
        let block = self.starts[player]..self.start(player, self.profiles.count());
        vector::extremes(&self.numbers.doubles()[block])
    }

    fn ceiling(&self, profile: usize) -> f64 {
        vector::extremes(self.doubles(self.profiles.followers(), profile)).1.next_up()
    }

    fn exact_ceiling(&self, profile: usize) -> Rational {
        let start = self.start(self.profiles.followers(), profile);
        let best = (start..start + self.corners).max_by(|&a, &b| self.numbers.compare(a, b));
        self.numbers.get(best.unwrap_or(start))
    }

    fn row(&self, player: usize, profile: usize, row: &mut [f64]) -> f64 {
        let doubles = self.doubles(player, profile);
        row.copy_from_slice(doubles);
        let (low, high) = vector::extremes(doubles);
        high.max(-low)
    }

    fn exact_row(&self, player: usize, profile: usize) -> Vec<Rational> {
        let start = self.start(player, profile);
        (start..start + self.corners).map(|index| self.numbers.get(index)).collect()
    }

    #[inline]
    fn value(&self, player: usize, profile: usize, point: &Point) -> f64 {
        let doubles = self.doubles(player, profile);
        point.entries.iter().map(|&(corner, share)| doubles[corner] * share).sum()
    }

    fn line(&self, follower: usize, profile: usize, point: &Point, line: &mut Vec<f64>) {
        let first = self.profiles.deviate(profile, Deviation { follower, action: 0 });
        let stride = self.profiles.stride(follower);
        let actions = 0..self.profiles.actions(follower);
        line.extend(actions.map(|action| self.value(follower, first + action * stride, point)));
    }

    fn exact_value(&self, player: usize, profile: usize, strategy: &[Rational]) -> Rational {
        let start = self.start(player, profile);
        let played = strategy.iter().enumerate().filter(|(_, share)| !share.is_zero());
        played.fold(Rational::ZERO, |sum, (at, share)| sum + self.numbers.get(start + at) * share)
    }

    /// Sweeps the first follower's whole table for its best responses. Few profiles are left,
    /// and for most of those another follower's first or second action already gains.
    fn scan(&self, point: &Point, allowances: &[f64], below: f64, scan: &mut Scan) {
        let Scan { candidates, payoffs, best } = scan;
        let (lines, leader) = (self.profiles.stride(0), self.profiles.followers());
        payoffs.clear();
        payoffs.resize(self.profiles.count(), 0.0);
        let columns = point.entries.iter().map(|&(corner, share)| (share, self.column(corner)));
        vector::accumulate(payoffs, columns);
        best.clear();
        best.extend(&payoffs[..lines]);
        vector::vectorised(
            #[inline(always)]
            || {
                for action in payoffs.chunks_exact(lines) {
                    for (best, &payoff) in best.iter_mut().zip(action) {
                        *best = if payoff > *best { payoff } else { *best };
                    }
                }
            },
        );
        best.iter_mut().for_each(|best| *best -= allowances[0]);
        for (action, payoffs) in payoffs.chunks_exact(lines).enumerate() {
            for (line, _) in payoffs.iter().zip(&*best).enumerate().filter(|(_, (p, b))| p >= b) {
                let profile = action * lines + line;
                let value = self.value(leader, profile, point);
                if value < below
                    && (1..leader).all(|f| self.content(f, profile, point, allowances[f]))
                {
                    candidates.push(Candidate { profile, value });
                }
            }
        }
    }

    fn same_line(&self, follower: usize, first: usize, second: usize) -> bool {
        let start = |profile| self.profiles.deviate(profile, Deviation { follower, action: 0 });
        start(first) == start(second)
    }

    fn never_above(&self, first: (usize, usize), second: (usize, usize)) -> bool {
        let (first, second) = (self.start(first.0, first.1), self.start(second.0, second.1));
        (0..self.corners).all(|at| self.numbers.compare(first + at, second + at).is_le())
    }
}
