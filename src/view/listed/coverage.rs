//! The payoffs of a security game, computed from coverage with no table of profiles.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::{Candidate, Payoffs, Scan, Shares};
use super::{Point, Polytope, Profiles};
use crate::game::{Interaction, MAX_ATTACKERS, Security};
use crate::halt::{Halt, Halted, poll};
use crate::number::{self, Rational};
use crate::view::Approach;

/// What one attack pays one side: the covered and the uncovered payoff.
type Stakes<T> = [T; 2];

pub(super) struct Coverage<'a> {
    game: &'a Security,
    profiles: Profiles,
    /// By attacker and action: its own at the low ends, the defender's times its weight, and its own
    /// at the high ends if it has intervals.
    stakes: Vec<[Vec<Stakes<f64>>; 3]>,
    /// For each target, the first that no player tells from it.
    first_twins: Vec<usize>,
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
            stakes: Vec::new(),
            first_twins: Vec::new(),
            floors: budget.float_floors.clone(),
            caps: budget.float_caps.clone(),
            spare: (budget.spare.clone(), budget.float_spare),
        };
        for (index, attacker) in game.attackers().iter().enumerate() {
            let (leader, actions) = (coverage.leader(), coverage.profiles.actions(index));
            let highs = if attacker.has_intervals() { actions } else { 0 };
            let stakes =
                [(index, actions), (leader, coverage.targets()), (leader + 1 + index, highs)].map(
                    |(player, count)| {
                        (0..count)
                            .map(|action| {
                                coverage
                                    .exact_stakes(player, index, action)
                                    .each_ref()
                                    .map(number::nearest)
                            })
                            .collect()
                    },
                );
            coverage.stakes.push(stakes);
        }
        if coverage.leader() > 1 {
            let (mut firsts, leader) = (FxHashMap::default(), coverage.leader());
            let all = |target| {
                (0..leader)
                    .flat_map(|a| {
                        [a, leader, leader + 1 + a]
                            .map(|player| coverage.exact_stakes(player, a, target))
                    })
                    .collect::<Vec<_>>()
            };
            coverage.first_twins = (0..coverage.targets())
                .map(|target| *firsts.entry(all(target)).or_insert(target))
                .collect();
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

    /// The attacker that a player is, at either end of its intervals.
    fn attacker(&self, player: usize) -> Option<usize> {
        (player != self.leader()).then(|| player % (self.leader() + 1))
    }

    fn stakes(&self, player: usize, attacker: usize) -> &[Stakes<f64>] {
        let [low, defending, high] = &self.stakes[attacker];
        match player.cmp(&self.leader()) {
            Ordering::Equal => defending,
            Ordering::Greater if !high.is_empty() => high,
            _ => low,
        }
    }

    /// An attacker's stakes at the low ends and at the high ends.
    fn own_stakes(&self, attacker: usize) -> [&[Stakes<f64>]; 2] {
        [attacker, self.leader() + 1 + attacker].map(|player| self.stakes(player, attacker))
    }

    fn exact_stakes(&self, player: usize, attacker: usize, action: usize) -> Stakes<Rational> {
        let own = &self.game.attackers()[attacker];
        if player != self.leader() {
            return own.payoffs(action, player > self.leader()).map(Rational::clone);
        }
        self.game.defender_payoffs(attacker, action).map(|payoff| payoff * &own.weight)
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
        self.attacker(player).map_or(0..player, |attacker| attacker..attacker + 1)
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

    /// The attacker that a player is, if it abstains.
    fn abstainer(&self, player: usize, profile: usize) -> Option<usize> {
        self.attacker(player)
            .filter(|&attacker| self.profiles.action(profile, attacker) == self.targets())
    }

    fn float_constant(&self, player: usize, profile: usize) -> f64 {
        self.abstainer(player, profile)
            .map_or(0.0, |attacker| self.stakes(player, attacker)[self.targets()][0])
    }

    /// A payoff as a constant, and a slope in the coverage of each of a few targets.
    fn affine(&self, player: usize, profile: usize) -> (Rational, Vec<(usize, Rational)>) {
        if let Some(attacker) = self.abstainer(player, profile) {
            let [payoff, _] = self.exact_stakes(player, attacker, self.targets());
            return (payoff, Vec::new());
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
        let (crowd, [low, high]) = (self.largest_crowd(), self.own_stakes(attacker));
        let pays = |stakes: &[Stakes<f64>], target: usize, crowd| {
            expected(stakes[target], point.entries[target].1, crowd)
        };
        let mut best: Vec<(f64, usize)> =
            (0..self.targets()).map(|t| (pays(low, t, 1), t)).collect();
        let [abstain, abstain_high] =
            [low, high].map(|stakes| stakes.get(self.targets()).map(|stakes| stakes[0]));
        let mut assured = abstain.unwrap_or(f64::NEG_INFINITY);
        if crowd <= best.len() {
            assured =
                assured.max(best.select_nth_unstable_by(crowd - 1, |a, b| b.0.total_cmp(&a.0)).1.0);
            best.truncate(crowd);
        }
        let most = (0..self.targets())
            .map(|t| pays(high, t, 1).max(pays(high, t, crowd)))
            .chain(abstain_high);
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
        let [low, high] = self.own_stakes(attacker);
        let pays = |stakes: &[Stakes<f64>], action: usize| match point.entries.get(action) {
            Some(at) => {
                Some(expected(stakes[action], at.1, self.crowd(response, attacker, action)))
            }
            None => stakes.get(action).map(|abstaining| abstaining[0]),
        };
        let enough = pays(high, response[attacker] as usize).map(|own| own + allowance);
        let taken = response[..self.leader()].iter().map(|&target| target as usize);
        let tempting = outlook.best.iter().map(|best| best.1).chain(taken).chain([self.targets()]);
        tempting.map(|action| pays(low, action)).all(|payoff| payoff <= enough)
    }
}

impl Payoffs for Coverage<'_> {
    /// Each attacker's part is widened to include 0, so that no cancellation hides its size.
    fn range(&self, player: usize) -> (f64, f64) {
        self.attackers_paying(player).fold((0.0, 0.0), |(low, high), attacker| {
            let stakes = if player == attacker {
                self.own_stakes(attacker)
            } else {
                [self.stakes(player, attacker); 2]
            };
            let [(least, _), (_, most)] =
                stakes.map(|stakes| crate::vector::extremes(stakes.as_flattened()));
            (low + least.min(0.0), high + most.max(0.0))
        })
    }

    fn ceiling(&self, profile: usize) -> f64 {
        let rounding = (self.leader() + 8) as f64 * f64::EPSILON;
        let most = |Attack { attacker, target, crowd }| {
            let stakes = self.stakes[attacker][1][target];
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
        let stakes = self.stakes(follower, follower);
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
        line.extend(stakes.get(self.targets()).map(|abstaining| abstaining[0]));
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
        let mut outlooks: Vec<_> =
            attackers.clone().map(|a| self.outlook(a, point, allowances[a])).collect();
        // A skipped target has a twin that is as plausible.
        outlooks.iter_mut().for_each(|outlook| {
            outlook.plausible.retain(|&at| scan.skipped.get(at) != Some(&true))
        });
        // Just outside the polytope, where floats may steer, an interval's ends can cross.
        if outlooks.iter().any(|outlook| outlook.plausible.is_empty()) {
            return Ok(());
        }
        let mut places = vec![0; outlooks.len()];
        let mut response = [0; MAX_ATTACKERS];
        attackers.clone().for_each(|a| response[a] = outlooks[a].plausible[0] as u32);
        let mut visited = 0usize;
        loop {
            poll(visited, 256, halt)?;
            visited += 1;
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

    /// Twins with the same coverage can trade places, so as many of them as attackers are enough.
    fn redundant(&self, approach: &Approach) -> Vec<bool> {
        let mut counts = FxHashMap::<_, usize>::default();
        let is_redundant = |(target, first): (usize, &usize)| {
            let change = approach.direction.as_ref().map(|direction| &direction[target]);
            let count = counts.entry((*first, &approach.limit[target], change)).or_default();
            *count += 1;
            *count > self.leader()
        };
        self.first_twins.iter().enumerate().map(is_redundant).collect()
    }

    fn line_key(&self, follower: usize, profile: usize) -> usize {
        if self.largest_crowd() == 1 { 0 } else { self.profiles.line(profile, follower) }
    }

    fn never_above(&self, first: (usize, usize), second: (usize, usize)) -> bool {
        let attack = |(player, profile)| {
            let (response, attacker) = (self.response(profile), self.attacker(player)?);
            Some((
                player,
                response[attacker],
                self.crowd(&response, attacker, response[attacker] as usize),
            ))
        };
        attack(first) == attack(second)
    }
}
