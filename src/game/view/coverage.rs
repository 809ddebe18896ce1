//! The payoffs of a security game, computed from coverage with no table of profiles.

use super::{Candidate, Payoffs, Scan, Shares};
use crate::game::number::{self, Rational};
use crate::game::{Interaction, MAX_ATTACKERS, Point, Polytope, Profiles, Security};
use crate::halt::{Halt, Halted};

/// What one attack pays one side: the covered and the uncovered payoff.
type Stakes<T> = [T; 2];

pub(super) struct Coverage<'a> {
    game: &'a Security,
    profiles: Profiles,
    /// By attacker and target.
    attacking: Vec<Vec<Stakes<f64>>>,
    /// The defender's, by attacker and target, times the attacker's weight.
    defending: Vec<Vec<Stakes<f64>>>,
    abstaining: Vec<Option<f64>>,
    floors: Vec<f64>,
    caps: Vec<f64>,
    spare: (Rational, f64),
}

/// What each attacker plays. Fewer than 2³² profiles are admitted.
type Response = [u32; MAX_ATTACKERS];

/// An attacker's prospects at one coverage, before the others are known.
struct Outlook {
    /// The actions that may be its best.
    plausible: Vec<usize>,
    /// Enough of the targets that pay most when it is alone there for one to be free.
    best: Vec<(f64, usize)>,
}

/// One attacker's part in a player's payoff.
struct Attack {
    attacker: usize,
    target: usize,
    /// What the uncovered payoff is divided by.
    crowd: usize,
}

fn expected([covered, uncovered]: Stakes<f64>, coverage: f64, crowd: usize) -> f64 {
    let share = if crowd == 1 { uncovered } else { uncovered / crowd as f64 };
    coverage * covered + (1.0 - coverage) * share
}

impl<'a> Coverage<'a> {
    pub fn new(game: &'a Security, profiles: Profiles, polytope: &Polytope) -> Self {
        let budget = polytope.budget().expect("a security game has a budget");
        let mut coverage = Self {
            game,
            profiles,
            attacking: Vec::new(),
            defending: Vec::new(),
            abstaining: game
                .attackers()
                .iter()
                .map(|a| a.abstain.as_ref().map(number::nearest))
                .collect(),
            floors: budget.float_floors.clone(),
            caps: budget.float_caps.clone(),
            spare: (budget.spare.clone(), budget.float_spare),
        };
        for attacker in 0..game.attackers().len() {
            let [own, defender] = [attacker, coverage.leader()].map(|player| {
                let stakes = |target| coverage.exact_stakes(player, attacker, target);
                (0..coverage.targets()).map(|t| stakes(t).each_ref().map(number::nearest)).collect()
            });
            coverage.attacking.push(own);
            coverage.defending.push(defender);
        }
        coverage
    }

    fn leader(&self) -> usize {
        self.profiles.followers()
    }

    fn targets(&self) -> usize {
        self.floors.len()
    }

    /// The most attackers that can split an uncovered payoff.
    fn largest_crowd(&self) -> usize {
        if self.game.interaction() == Interaction::Shared { self.leader() } else { 1 }
    }

    fn stakes(&self, player: usize, attacker: usize) -> &[Stakes<f64>] {
        if player == attacker { &self.attacking[attacker] } else { &self.defending[attacker] }
    }

    fn exact_stakes(&self, player: usize, attacker: usize, target: usize) -> Stakes<Rational> {
        let own = &self.game.attackers()[attacker];
        if player == attacker {
            return [own.covered[target].clone(), own.uncovered[target].clone()];
        }
        self.game.defender_payoffs(attacker, target).map(|payoff| payoff * &own.weight)
    }

    /// What each attacker plays.
    fn response(&self, profile: usize) -> Response {
        let mut response = [0; MAX_ATTACKERS];
        let mut rest = profile as u32;
        for attacker in (0..self.leader()).rev() {
            let actions = self.profiles.actions(attacker) as u32;
            (response[attacker], rest) = (rest % actions, rest / actions);
        }
        response
    }

    /// The crowd that `attacker` would be part of at `target`.
    fn crowd(&self, response: &Response, attacker: usize, target: usize) -> usize {
        if self.largest_crowd() == 1 {
            return 1;
        }
        let there = |&other: &usize| other == attacker || response[other] as usize == target;
        (0..self.leader()).filter(there).count()
    }

    fn attackers_paying(&self, player: usize) -> std::ops::Range<usize> {
        if player == self.leader() { 0..player } else { player..player + 1 }
    }

    /// The attacks that a player is paid for.
    fn attacks(&self, player: usize, profile: usize) -> impl Iterator<Item = Attack> {
        let response = self.response(profile);
        self.attackers_paying(player).filter_map(move |attacker| {
            let target = response[attacker] as usize;
            let crowd = self.crowd(&response, attacker, target);
            (target < self.targets()).then_some(Attack { attacker, target, crowd })
        })
    }

    fn abstains(&self, player: usize, profile: usize) -> bool {
        player < self.leader() && self.profiles.action(profile, player) == self.targets()
    }

    fn float_constant(&self, player: usize, profile: usize) -> f64 {
        if self.abstains(player, profile) { self.abstaining[player].unwrap_or(0.0) } else { 0.0 }
    }

    /// A payoff as a constant, and a slope in the coverage of each of a few targets.
    fn affine(&self, player: usize, profile: usize) -> (Rational, Vec<(usize, Rational)>) {
        if self.abstains(player, profile) {
            return (self.game.attackers()[player].abstain.clone().unwrap_or_default(), Vec::new());
        }
        let (mut constant, mut slopes) = (Rational::ZERO, Vec::new());
        for Attack { attacker, target, crowd } in self.attacks(player, profile) {
            let [covered, uncovered] = self.exact_stakes(player, attacker, target);
            let uncovered = uncovered / Rational::from(crowd);
            slopes.push((target, covered - &uncovered));
            constant += uncovered;
        }
        (constant, slopes)
    }

    /// Of its `k` best targets when alone, `k − 1` others leave an attacker one, so it never settles
    /// for less than the `k`th.
    fn outlook(&self, attacker: usize, point: &Point, allowance: f64) -> Outlook {
        let crowd = self.largest_crowd();
        let pays = |target: usize, crowd| {
            expected(self.attacking[attacker][target], point.entries[target].1, crowd)
        };
        let mut best: Vec<(f64, usize)> = (0..self.targets()).map(|t| (pays(t, 1), t)).collect();
        let abstain = self.abstaining[attacker];
        let mut assured = abstain.unwrap_or(f64::NEG_INFINITY);
        if crowd <= best.len() {
            assured =
                assured.max(best.select_nth_unstable_by(crowd - 1, |a, b| b.0.total_cmp(&a.0)).1.0);
            best.truncate(crowd);
        }
        let most = (0..self.targets()).map(|t| pays(t, 1).max(pays(t, crowd))).chain(abstain);
        let kept = most.enumerate().filter(|(_, most)| *most >= assured - allowance);
        Outlook { plausible: kept.map(|(action, _)| action).collect(), best }
    }

    /// Whether no action gains an attacker more than `allowance`, under shared interaction.
    fn is_content(
        &self,
        attacker: usize,
        outlook: &Outlook,
        response: &Response,
        point: &Point,
        allowance: f64,
    ) -> bool {
        let pays = |target: usize| match self.attacking[attacker].get(target) {
            Some(&stakes) => Some(expected(
                stakes,
                point.entries[target].1,
                self.crowd(response, attacker, target),
            )),
            None => self.abstaining[attacker],
        };
        let enough = pays(response[attacker] as usize).map(|own| own + allowance);
        let taken = response[..self.leader()].iter().map(|&target| target as usize);
        let tempting = outlook.best.iter().map(|best| best.1).chain(taken).chain([self.targets()]);
        tempting.map(pays).all(|payoff| payoff <= enough)
    }
}

impl Payoffs for Coverage<'_> {
    /// Each attacker's part is widened to include 0, so that no cancellation hides its size.
    fn range(&self, player: usize) -> (f64, f64) {
        self.attackers_paying(player).fold((0.0, 0.0), |(low, high), attacker| {
            let (least, most) =
                crate::vector::extremes(self.stakes(player, attacker).as_flattened());
            let abstain = self.abstaining[attacker].filter(|_| player == attacker).unwrap_or(0.0);
            (low + least.min(abstain).min(0.0), high + most.max(abstain).max(0.0))
        })
    }

    fn ceiling(&self, profile: usize) -> f64 {
        let rounding = (self.leader() + 8) as f64 * f64::EPSILON;
        let most = |Attack { attacker, target, crowd }| {
            let stakes = self.defending[attacker][target];
            let [low, high] =
                [&self.floors, &self.caps].map(|end| expected(stakes, end[target], crowd));
            low.max(high) + rounding * (stakes[0].abs() + stakes[1].abs()) + 1e-300
        };
        self.attacks(self.leader(), profile).map(most).fold(0.0, |sum, part| sum + part)
    }

    fn exact_ceiling(&self, profile: usize) -> Rational {
        let (constant, slopes) = self.affine(self.leader(), profile);
        slopes.into_iter().fold(constant, |sum, (target, slope)| {
            let target = &self.game.targets()[target];
            sum + (&slope * &target.min_coverage).max(slope * &target.max_coverage)
        })
    }

    fn row(&self, player: usize, profile: usize, row: &mut [f64]) -> f64 {
        let mut idle = self.float_constant(player, profile);
        let mut size = idle.abs();
        row.fill(0.0);
        for Attack { attacker, target, crowd } in self.attacks(player, profile) {
            let stakes @ [covered, uncovered] = self.stakes(player, attacker)[target];
            idle += expected(stakes, self.floors[target], crowd);
            row[target] += self.spare.1 * (covered - uncovered / crowd as f64);
            size += (1.0 + self.spare.1) * (covered.abs() + uncovered.abs());
        }
        row.iter_mut().for_each(|entry| *entry += idle);
        // An entry has been through some ten roundings, and one more for each attacker.
        size * (self.leader() + 8) as f64
    }

    fn exact_row(&self, player: usize, profile: usize) -> Vec<Rational> {
        let (mut idle, slopes) = self.affine(player, profile);
        for (target, slope) in &slopes {
            idle += slope * &self.game.targets()[*target].min_coverage;
        }
        let mut row = vec![idle; self.targets() + 1];
        for (target, slope) in slopes {
            row[target] += slope * &self.spare.0;
        }
        row
    }

    fn value(&self, player: usize, profile: usize, point: &Point) -> f64 {
        let part = |Attack { attacker, target, crowd }| {
            expected(self.stakes(player, attacker)[target], point.entries[target].1, crowd)
        };
        self.float_constant(player, profile) + self.attacks(player, profile).map(part).sum::<f64>()
    }

    fn line(&self, follower: usize, profile: usize, point: &Point, line: &mut Vec<f64>) {
        let stakes = &self.attacking[follower];
        line.extend(
            stakes.iter().zip(&point.entries).map(|(&stakes, at)| expected(stakes, at.1, 1)),
        );
        let response = self.response(profile);
        for target in response[..self.leader()].iter().map(|&target| target as usize) {
            if let Some(payoff) = line.get_mut(target) {
                let crowd = self.crowd(&response, follower, target);
                *payoff = expected(stakes[target], point.entries[target].1, crowd);
            }
        }
        line.extend(self.abstaining[follower]);
    }

    fn exact_value(&self, player: usize, profile: usize, shares: &Shares) -> Rational {
        let (constant, slopes) = self.affine(player, profile);
        let start =
            if shares.is_direction { Rational::ZERO } else { constant * &shares.denominator };
        let terms = slopes
            .into_iter()
            .filter_map(|(target, slope)| Some(slope * shares.numerators.get(target)?));
        terms.fold(start, |sum, term| sum + term)
    }

    fn scan(
        &self,
        point: &Point,
        allowances: &[f64],
        below: f64,
        scan: &mut Scan,
        halt: Halt,
    ) -> Result<(), Halted> {
        let attackers = 0..self.leader();
        let outlooks: Vec<_> =
            attackers.clone().map(|a| self.outlook(a, point, allowances[a])).collect();
        let mut places = vec![0; outlooks.len()];
        let mut response = [0; MAX_ATTACKERS];
        attackers.clone().for_each(|a| response[a] = outlooks[a].plausible[0] as u32);
        let mut visited = 0usize;
        loop {
            visited += 1;
            if visited.is_multiple_of(256) {
                halt()?;
            }
            // An attacker who is never crowded is content with any plausible action.
            let content =
                |a: usize| self.is_content(a, &outlooks[a], &response, point, allowances[a]);
            if self.largest_crowd() == 1 || attackers.clone().all(content) {
                let profile =
                    attackers.clone().map(|a| response[a] as usize * self.profiles.stride(a)).sum();
                let value = self.value(self.leader(), profile, point);
                scan.candidates.extend((value < below).then_some(Candidate { profile, value }));
            }
            let can_advance = |&a: &usize| places[a] + 1 < outlooks[a].plausible.len();
            let Some(advanced) = attackers.clone().rfind(can_advance) else { return Ok(()) };
            places[advanced] += 1;
            places[advanced + 1..].fill(0);
            (advanced..places.len())
                .for_each(|a| response[a] = outlooks[a].plausible[places[a]] as u32);
        }
    }

    fn same_line(&self, follower: usize, first: usize, second: usize) -> bool {
        let agree =
            |other| self.profiles.action(first, other) == self.profiles.action(second, other);
        self.largest_crowd() == 1
            || (0..self.leader()).all(|other| other == follower || agree(other))
    }

    fn never_above(&self, first: (usize, usize), second: (usize, usize)) -> bool {
        let attack = |(attacker, profile)| {
            let response = self.response(profile);
            (
                attacker,
                response[attacker],
                self.crowd(&response, attacker, response[attacker] as usize),
            )
        };
        attack(first) == attack(second)
    }
}
