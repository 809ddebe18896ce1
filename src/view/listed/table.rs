//! The payoffs of a normal-form game.

use std::borrow::Cow;
use std::sync::OnceLock;

use dashu_int::{IBig, UBig};

use super::lines::Lines;
use super::{Candidate, Payoffs, Scan, Shares};
use super::{Deviation, Point, Profiles};
use crate::game::NormalForm;
use crate::halt::{Halt, Halted};
use crate::number::{Numbers, Rational};
use crate::vector::{self, LANES, Simd, vectorised};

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
    lines: Option<Lines>,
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
        let (columns, lines) = (vec![OnceLock::new(); corners], Lines::new(&profiles, corners));
        Self { profiles, corners, numbers, starts, columns, lines }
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
        self.columns[corner].get_or_init(|| {
            let mut column = vec![0.0; self.profiles.count().next_multiple_of(LANES)];
            (0..self.profiles.count()).for_each(|at| column[at] = self.doubles(0, at)[corner]);
            column
        })
    }

    /// Sets `payoffs` to the first follower's at every profile, padded with −∞.
    pub fn sweep(&self, point: &Point, payoffs: &mut Vec<f64>) {
        let count = self.profiles.count();
        payoffs.clear();
        payoffs.resize(count.next_multiple_of(LANES), 0.0);
        let columns = point.entries.iter().map(|&(corner, share)| (share, self.column(corner)));
        vectorised!(|simd| vector::accumulate(simd, payoffs, columns));
        payoffs[count..].fill(f64::NEG_INFINITY);
    }

    /// Lists the profiles at which the first follower, paid `payoffs`, is within `allowance` of its best.
    #[inline(always)]
    fn best_responses<S: Simd>(
        &self,
        _: S,
        payoffs: &[f64],
        allowance: f64,
        best: &mut Vec<f64>,
        found: &mut Vec<Candidate>,
    ) {
        let lines = self.profiles.stride(0);
        best.clear();
        best.extend_from_slice(&payoffs[..lines]);
        for action in payoffs.chunks_exact(lines) {
            best.iter_mut()
                .zip(action)
                .for_each(|(best, &payoff)| *best = vector::larger(*best, payoff));
        }
        best.iter_mut().for_each(|best| *best -= allowance);
        for (action, payoffs) in payoffs.chunks_exact(lines).enumerate() {
            for (chunk, (payoffs, best)) in payoffs.chunks(64).zip(best.chunks(64)).enumerate() {
                let marks = payoffs.iter().zip(best).enumerate();
                let mut marked = marks.fold(0u64, |marked, (at, (payoff, best))| {
                    marked | u64::from(payoff >= best) << at
                });
                while marked != 0 {
                    let profile = action * lines + chunk * 64 + marked.trailing_zeros() as usize;
                    found.push(Candidate { profile, value: 0.0 });
                    marked &= marked - 1;
                }
            }
        }
    }

    /// Whether no action gains a follower more than `allowance`.
    fn content_by_line(
        &self,
        follower: usize,
        profile: usize,
        point: &Point,
        allowance: f64,
        line: &mut Vec<f64>,
    ) -> bool {
        line.clear();
        self.line(follower, profile, point, line);
        vector::extremes(line).1 <= line[self.profiles.action(profile, follower)] + allowance
    }

    /// The same, stopping at the first action that gains. It starts from the last one that did.
    fn content_by_action(
        &self,
        follower: usize,
        profile: usize,
        point: &Point,
        allowance: f64,
        tempting: &mut usize,
    ) -> bool {
        let enough = self.value(follower, profile, point) + allowance;
        let first = self.profiles.deviate(profile, Deviation { follower, action: 0 });
        let stride = self.profiles.stride(follower);
        let gains = |action: &usize| self.value(follower, first + action * stride, point) > enough;
        let found = (*tempting..self.profiles.actions(follower)).chain(0..*tempting).find(gains);
        *tempting = found.unwrap_or(*tempting);
        found.is_none()
    }
}

impl Payoffs for Table<'_> {
    fn table(&self) -> Option<&Table<'_>> {
        Some(self)
    }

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

    fn whole_row(&self, player: usize, profile: usize) -> (Vec<IBig>, UBig) {
        let start = self.start(player, profile);
        self.numbers.whole(start..start + self.corners)
    }

    #[inline]
    fn value(&self, player: usize, profile: usize, point: &Point) -> f64 {
        let doubles = self.doubles(player, profile);
        point.entries.iter().map(|&(corner, share)| doubles[corner] * share).sum()
    }

    fn line(&self, follower: usize, profile: usize, point: &Point, line: &mut Vec<f64>) {
        let first = self.profiles.deviate(profile, Deviation { follower, action: 0 });
        let step = self.profiles.stride(follower) * self.corners;
        let doubles = &self.numbers.doubles()[self.start(follower, first)..];
        let actions = self.profiles.actions(follower);
        if let Some(lines) = &self.lines {
            let payoff = |action, corner| doubles[action * step + corner];
            let id = (follower, self.profiles.line(profile, follower));
            return lines.sum(id, (actions, self.corners), payoff, point, line);
        }
        line.resize(actions, 0.0);
        for &(corner, share) in &point.entries {
            for (action, payoff) in line.iter_mut().enumerate() {
                *payoff += share * doubles[action * step + corner];
            }
        }
    }

    fn exact_value(&self, player: usize, profile: usize, shares: &Shares) -> Rational {
        let start = self.start(player, profile);
        let played = shares.numerators.iter().enumerate().filter(|(_, share)| !share.is_zero());
        let (payoffs, denominator) = self.numbers.whole(played.clone().map(|(at, _)| start + at));
        Rational::from_parts(
            payoffs.iter().zip(played).map(|(payoff, (_, share))| payoff * share).sum(),
            denominator,
        )
    }

    /// Sweeps the first follower's whole table for its best responses. Few profiles are left,
    /// and for most of those another follower's first or second action already gains.
    fn scan(
        &self,
        point: &Point,
        allowances: &[f64],
        below: f64,
        scan: &mut Scan,
        halt: Halt,
    ) -> Result<(), Halted> {
        let Scan { candidates, payoffs, best, .. } = scan;
        let (count, leader) = (self.profiles.count(), self.profiles.followers());
        self.sweep(point, payoffs);
        vectorised!(|simd| self.best_responses(
            simd,
            &payoffs[..count],
            allowances[0],
            best,
            candidates
        ));
        let mut tempting = vec![0; if self.lines.is_some() { 0 } else { leader }];
        let mut kept = 0;
        for index in 0..candidates.len() {
            if index % 4096 == 4095 {
                halt()?;
            }
            let profile = candidates[index].profile;
            let content = |follower: usize| match tempting.get_mut(follower) {
                Some(action) => {
                    self.content_by_action(follower, profile, point, allowances[follower], action)
                }
                None => self.content_by_line(follower, profile, point, allowances[follower], best),
            };
            // The last follower's line is the closest together in memory.
            if (1..leader).rev().all(content) {
                let value = self.value(leader, profile, point);
                candidates[kept] = Candidate { profile, value };
                kept += usize::from(value < below);
            }
        }
        candidates.truncate(kept);
        Ok(())
    }

    fn line_key(&self, follower: usize, profile: usize) -> usize {
        self.profiles.line(profile, follower)
    }

    fn never_above(&self, first: (usize, usize), second: (usize, usize)) -> bool {
        let (first, second) = (self.start(first.0, first.1), self.start(second.0, second.1));
        first == second
            || (0..self.corners).all(|at| self.numbers.compare(first + at, second + at).is_le())
    }
}
