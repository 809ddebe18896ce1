//! A game whose profiles are numbered, so that they can be visited one by one.
//!
//! Players are numbered followers first, in their order, and then the leader. A follower's payoffs
//! are those at the low ends of any intervals. The numbers after the leader's stand for the
//! followers again, at the high ends, by which they judge [staying](Listed::staying).

mod coverage;
mod judge;
mod lines;
mod outlooks;
mod profiles;
mod table;

pub(crate) use judge::Judge;
pub(crate) use profiles::Deviation;

use std::cmp::Ordering;

use coverage::Coverage;
use dashu_int::{IBig, UBig};
use profiles::Profiles;
use table::Table;

use super::{Approach, Census, Outcome, Outlook, Point, Polytope, View};
use crate::game::Game;
use crate::halt::{Halt, Halted};
use crate::number::{self, Rational};

/// A profile that floats cannot rule out as an equilibrium.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub profile: usize,
    /// The leader's payoff.
    pub value: f64,
}

/// Sorts candidates by a rank, a part at a time so that it can be halted.
fn sort_by_value(
    candidates: &mut [Candidate],
    rank: impl Fn(&Candidate) -> f64 + Copy,
    halt: Halt,
) -> Result<(), Halted> {
    let order = |a: &Candidate, b: &Candidate| rank(a).total_cmp(&rank(b));
    if candidates.len() <= 1 << 16 {
        candidates.sort_unstable_by(order);
        return Ok(());
    }
    halt()?;
    let (lower, _, higher) = candidates.select_nth_unstable_by(candidates.len() / 2, order);
    sort_by_value(lower, rank, halt).and_then(|()| sort_by_value(higher, rank, halt))
}

/// The candidates at a point, and the buffers that finding them needs.
#[derive(Default)]
pub(crate) struct Scan {
    pub candidates: Vec<Candidate>,
    payoffs: Vec<f64>,
    best: Vec<f64>,
    /// For each target, if any are marked, whether profiles that use it may be left out.
    skipped: Vec<bool>,
}

/// A strategy or a direction over one denominator, which spares the reduction of every sum.
struct Shares {
    numerators: Vec<IBig>,
    denominator: Rational,
    is_direction: bool,
}

impl Shares {
    fn new(entries: &[Rational], is_direction: bool) -> Self {
        let (numerators, denominator) = number::over_one_denominator(entries);
        Self { numerators, denominator: denominator.into(), is_direction }
    }
}

/// What differs between the kinds of game. [`Listed`] documents each method.
trait Payoffs: Sync {
    fn range(&self, player: usize) -> (f64, f64);
    fn ceiling(&self, profile: usize) -> f64;
    fn exact_ceiling(&self, profile: usize) -> Rational;
    fn row(&self, player: usize, profile: usize, row: &mut [f64]) -> f64;
    fn exact_row(&self, player: usize, profile: usize) -> Vec<Rational>;
    fn value(&self, player: usize, profile: usize, point: &Point) -> f64;
    fn line(&self, follower: usize, profile: usize, point: &Point, line: &mut Vec<f64>);
    fn exact_value(&self, player: usize, profile: usize, shares: &Shares) -> Rational;
    fn scan(
        &self,
        point: &Point,
        allowances: &[f64],
        below: f64,
        scan: &mut Scan,
        halt: Halt,
    ) -> Result<(), Halted>;
    fn line_key(&self, follower: usize, profile: usize) -> usize;
    fn never_above(&self, first: (usize, usize), second: (usize, usize)) -> bool;

    fn whole_row(&self, player: usize, profile: usize) -> (Vec<IBig>, UBig) {
        number::over_one_denominator(&self.exact_row(player, profile))
    }

    /// Marks targets that are not needed to reach every payoff of an equilibrium along an approach.
    fn redundant(&self, _: &Approach) -> Vec<bool> {
        Vec::new()
    }

    /// The table behind the payoffs, if there is one.
    fn table(&self) -> Option<&Table<'_>> {
        None
    }
}

/// A game, with the followers' tolerance.
pub(crate) struct Listed<'a> {
    pub profiles: Profiles,
    pub polytope: Polytope<'a>,
    pub tolerance: Rational,
    pub float_tolerance: f64,
    pub has_intervals: bool,
    payoffs: Box<dyn Payoffs + 'a>,
    ranges: Vec<(f64, f64)>,
    noise: Vec<f64>,
    /// For each follower, the most that floats may show it gaining at a true equilibrium.
    allowances: Vec<f64>,
}

impl<'a> Listed<'a> {
    /// The game must have passed [`Game::check_profiles`].
    pub fn new(game: &'a Game, tolerance: &Rational) -> Self {
        let profiles = Profiles::new(game.follower_actions());
        let polytope = Polytope::new(game);
        let payoffs: Box<dyn Payoffs> = match game {
            Game::NormalForm(game) => Box::new(Table::new(game, profiles.clone())),
            Game::Security(game) => Box::new(Coverage::new(game, profiles.clone(), &polytope)),
            Game::Bayesian(_) => unreachable!("the profiles of a Bayesian game are never listed"),
        };
        let float_tolerance = number::nearest(tolerance);
        let ranges: Vec<_> = (0..=profiles.followers()).map(|p| payoffs.range(p)).collect();
        // A payoff at a point is a sum of at most `terms` products, each with three roundings.
        // The floor of 1e-12 also covers the error in a point that the float simplex found.
        let terms = polytope.corners() + 2 * profiles.followers();
        let relative = (4.0 * (terms + 16) as f64 * f64::EPSILON).max(1e-12);
        let size = |(low, high): &(f64, f64)| low.abs().max(high.abs()) + float_tolerance;
        let noise: Vec<f64> = ranges.iter().map(|range| relative * size(range) + 1e-300).collect();
        let allowances = noise.iter().map(|noise| noise + float_tolerance).collect();
        let tolerance = tolerance.clone();
        Self {
            profiles,
            polytope,
            tolerance,
            float_tolerance,
            has_intervals: game.has_intervals(),
            payoffs,
            ranges,
            noise,
            allowances,
        }
    }

    /// The leader's number, which is also the number of followers.
    pub fn leader(&self) -> usize {
        self.profiles.followers()
    }

    /// The player whose payoffs a follower sets against those of its deviations.
    #[inline]
    pub fn staying(&self, follower: usize) -> usize {
        if self.has_intervals { self.leader() + 1 + follower } else { follower }
    }

    /// About the least and the largest payoff of a player.
    pub fn range(&self, player: usize) -> (f64, f64) {
        self.ranges[player]
    }

    /// The width of [`Self::range`], or 1 if it has none.
    pub fn spread(&self, player: usize) -> f64 {
        let (low, high) = self.ranges[player];
        if high > low { high - low } else { 1.0 }
    }

    /// More than the rounding error in a difference of two of a player's payoffs at a point.
    pub fn noise(&self, player: usize) -> f64 {
        self.noise[player]
    }

    /// About the error in comparing two of a follower's payoffs that are near `payoff` at a point
    /// that floats found. Unlike [`Self::noise`] it is not rigorous, and one huge payoff elsewhere in
    /// the game does not blunt it.
    pub fn slop(&self, follower: usize, payoff: f64) -> f64 {
        1e-14 * payoff.abs() + 1e-12 * payoff.abs().min(self.spread(follower)) + 1e-300
    }

    /// A rigorous upper bound on the leader's payoff at a profile, ignoring side constraints.
    pub fn ceiling(&self, profile: usize) -> f64 {
        self.payoffs.ceiling(profile)
    }

    /// The bound that [`Self::ceiling`] rounds up.
    pub fn exact_ceiling(&self, profile: usize) -> Rational {
        self.payoffs.exact_ceiling(profile)
    }

    /// Writes a player's payoff at each corner. Returns a size that bounds the entries, each of
    /// which is off by at most `size × f64::EPSILON`.
    #[inline]
    pub fn row(&self, player: usize, profile: usize, row: &mut [f64]) -> f64 {
        self.payoffs.row(player, profile, row)
    }

    /// A player's payoff at each corner.
    #[cfg(feature = "paper")]
    pub fn exact_row(&self, player: usize, profile: usize) -> Vec<Rational> {
        self.payoffs.exact_row(player, profile)
    }

    /// A player's payoff at each corner, as whole numbers over one denominator.
    pub fn whole_row(&self, player: usize, profile: usize) -> (Vec<IBig>, UBig) {
        self.payoffs.whole_row(player, profile)
    }

    /// A player's payoff at a point.
    #[inline]
    pub fn value(&self, player: usize, profile: usize, point: &Point) -> f64 {
        self.payoffs.value(player, profile, point)
    }

    /// Sets `line` to a follower's payoff from each of its actions, the others keeping theirs.
    /// That of its own action is the payoff of staying.
    #[inline]
    pub fn line(&self, follower: usize, profile: usize, point: &Point, line: &mut Vec<f64>) {
        line.clear();
        self.payoffs.line(follower, profile, point, line);
        if self.has_intervals {
            line[self.profiles.action(profile, follower)] =
                self.value(self.staying(follower), profile, point);
        }
    }

    /// A player's payoff under a strategy, or its change along a direction, times the shares'
    /// denominator.
    fn exact_value(&self, player: usize, profile: usize, shares: &Shares) -> Rational {
        self.payoffs.exact_value(player, profile, shares)
    }

    /// Finds every equilibrium at `point` where floats give the leader less than `below`, and
    /// with them the profiles that miss being one by no more than rounding.
    pub fn scan(
        &self,
        point: &Point,
        below: f64,
        scan: &mut Scan,
        halt: Halt,
    ) -> Result<(), Halted> {
        scan.candidates.clear();
        self.payoffs.scan(point, &self.allowances, below, scan, halt)
    }

    /// Like [`Self::scan`], with those too from which no follower gains more than `room` times its
    /// spread.
    pub fn scan_widely(
        &self,
        point: &Point,
        below: f64,
        room: f64,
        scan: &mut Scan,
        halt: Halt,
    ) -> Result<(), Halted> {
        let widened = |follower: usize| self.allowances[follower] + room * self.spread(follower);
        let allowances: Vec<f64> = (0..self.leader()).map(widened).collect();
        scan.candidates.clear();
        self.payoffs.scan(point, &allowances, below, scan, halt)
    }

    /// Whether there are several followers with one table of payoffs.
    pub fn is_team(&self) -> bool {
        let agree = |profile| {
            (1..self.leader()).all(|other| self.identical((0, profile), (other, profile)))
        };
        self.leader() > 1 && self.payoffs.table().is_some() && (0..self.profiles.count()).all(agree)
    }

    /// Sets `payoffs` to the first follower's at every profile, padded with −∞. Only for a team.
    pub fn first_follower_payoffs(&self, point: &Point, payoffs: &mut Vec<f64>) {
        self.payoffs.table().expect("a team has a table").sweep(point, payoffs);
    }

    /// A number that two profiles share only if each action pays a follower the same at both.
    fn line_key(&self, follower: usize, profile: usize) -> usize {
        self.payoffs.line_key(follower, profile)
    }

    /// Whether the payoff of the first (follower, profile) is at most that of the second at every
    /// corner, exactly. May miss a coincidence.
    pub fn never_above(&self, first: (usize, usize), second: (usize, usize)) -> bool {
        self.payoffs.never_above(first, second)
    }

    /// Whether two payoffs are the same at every corner. May miss a coincidence.
    pub fn identical(&self, first: (usize, usize), second: (usize, usize)) -> bool {
        self.never_above(first, second) && self.never_above(second, first)
    }

    /// Whether a deviation leaves the follower's payoff as it is, whatever the leader does.
    pub fn is_idle(&self, profile: usize, deviation: Deviation) -> bool {
        let follower = deviation.follower;
        self.identical((follower, profile), (follower, self.profiles.deviate(profile, deviation)))
    }

    /// The deviation from a profile that gains most at a point, and its gain beyond the tolerance
    /// as a share of that follower's spread. Actions that duplicate the follower's own are left out.
    pub fn best_deviation(&self, profile: usize, point: &Point) -> Option<(Deviation, f64)> {
        let gain = |deviation: Deviation| {
            let gain =
                self.value(deviation.follower, self.profiles.deviate(profile, deviation), point)
                    - self.value(self.staying(deviation.follower), profile, point);
            (deviation, (gain - self.float_tolerance) / self.spread(deviation.follower))
        };
        let distinct = |&deviation: &Deviation| !self.is_idle(profile, deviation);
        self.profiles
            .deviations(profile)
            .filter(distinct)
            .map(gain)
            .max_by(|a, b| a.1.total_cmp(&b.1))
    }
}

impl View for Listed<'_> {
    fn polytope(&self) -> &Polytope<'_> {
        &self.polytope
    }

    fn top(&self) -> f64 {
        self.range(self.leader()).1 + self.leader_noise()
    }

    fn leader_spread(&self) -> f64 {
        self.spread(self.leader())
    }

    fn leader_noise(&self) -> f64 {
        self.noise(self.leader())
    }

    fn extreme(&self, at: &Approach, end: Ordering, halt: Halt) -> Result<Option<Outcome>, Halted> {
        Judge::new(self, at).extreme(end, halt)
    }

    fn outlooks(&self, at: &Approach, halt: Halt) -> Result<Vec<Outlook>, Halted> {
        outlooks::find(self, at, halt)
    }

    fn census(&self, strategy: &[Rational], most: usize, halt: Halt) -> Result<Census, Halted> {
        Judge::new(self, &Approach::at(strategy.to_vec())).census(most, halt)
    }
}
