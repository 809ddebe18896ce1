//! A game's payoffs and constraints as affine functions of the leader's strategy.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::table::Table;
use crate::game::{Game, Interaction, Security};
use crate::number::Rational;

/// Remembered payoffs are forgotten once they hold about this many terms.
const REMEMBERED: usize = 2_000_000;

/// `constant + Σ coefficient × strategy[index]`. An index may occur more than once.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Affine {
    pub constant: Rational,
    pub terms: Vec<(usize, Rational)>,
}

impl Affine {
    pub fn add(&mut self, weight: &Rational, other: &Self) {
        self.constant += weight * &other.constant;
        self.terms.extend(other.terms.iter().map(|(index, term)| (*index, weight * term)));
    }

    /// Leaves one term for each index.
    pub fn gather(&mut self) {
        self.terms.sort_by_key(|(index, _)| *index);
        self.terms.dedup_by(|(index, term), (kept, total)| {
            if index == kept {
                *total += &*term;
            }
            index == kept
        });
    }
}

/// Whose payoff from a type's action is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    /// The type's own, at the low ends of any intervals, and at the high ends.
    Low,
    High,
    /// The leader's, before the type's weight.
    Leader,
}

pub(super) struct Model<'a> {
    pub game: &'a Game,
    pub pessimistic: bool,
    pub tolerance: Rational,
    pub has_intervals: bool,
    /// How many actions each follower has. The leader's number is the length of this.
    pub actions: Vec<usize>,
    /// The length of a strategy.
    pub entries: usize,
    /// The payoffs of a normal-form game.
    pub table: Option<Table<'a>>,
    /// The most coverage that can be added to the floors.
    pub spare: Rational,
    remembered: RefCell<HashMap<(usize, usize), Rc<Affine>>>,
}

impl<'a> Model<'a> {
    pub fn new(game: &'a Game, pessimistic: bool, tolerance: Rational) -> Self {
        let spare = match game {
            Game::NormalForm(_) | Game::Bayesian(_) => Rational::ZERO,
            Game::Security(game) => game.targets().iter().fold(
                game.targets()
                    .iter()
                    .fold(Rational::ZERO, |caps, t| caps + &t.max_coverage)
                    .min(game.resources().into()),
                |left, t| left - &t.min_coverage,
            ),
        };
        let (actions, entries) = (game.follower_actions(), game.strategy_names().len());
        Self {
            game,
            pessimistic,
            tolerance,
            has_intervals: game.has_intervals(),
            actions,
            entries,
            table: if let Game::NormalForm(game) = game { Some(Table::new(game)) } else { None },
            spare,
            remembered: RefCell::default(),
        }
    }

    /// The player whose payoffs a follower sets against those of its deviations. The numbers after
    /// the leader's stand for the followers at the high ends of their intervals.
    pub fn staying(&self, follower: usize) -> usize {
        if self.has_intervals { self.actions.len() + 1 + follower } else { follower }
    }

    pub fn profiles(&self) -> usize {
        self.actions.iter().product()
    }

    fn stride(&self, follower: usize) -> usize {
        self.actions[follower + 1..].iter().product()
    }

    pub fn action(&self, profile: usize, follower: usize) -> usize {
        profile / self.stride(follower) % self.actions[follower]
    }

    /// The profile in which `follower` plays `action` instead.
    pub fn deviate(&self, profile: usize, follower: usize, action: usize) -> usize {
        profile - self.action(profile, follower) * self.stride(follower)
            + action * self.stride(follower)
    }

    /// Whether a follower gets no more at `low` than at `high`, whatever the leader plays.
    pub fn never_above(&self, follower: usize, low: usize, high: usize) -> bool {
        if let Some(table) = &self.table {
            return table.never_above(follower, low, high);
        }
        low == high || {
            let mut excess = Affine::default();
            excess.add(&Rational::ONE, &self.payoff(follower, low));
            excess.add(&Rational::NEG_ONE, &self.payoff(follower, high));
            self.maximum(excess) <= Rational::ZERO
        }
    }

    pub fn payoff(&self, player: usize, profile: usize) -> Rc<Affine> {
        let mut remembered = self.remembered.borrow_mut();
        let terms = if matches!(self.game, Game::Security(_)) {
            self.actions.len() + 4
        } else {
            self.entries + 4
        };
        if remembered.len() * terms > REMEMBERED {
            remembered.clear();
        }
        let build = || Rc::new(self.payoff_on(player, profile, &(0..self.entries)));
        remembered.entry((player, profile)).or_insert_with(build).clone()
    }

    /// A payoff that is right for strategies which are 0 outside `used`.
    pub fn payoff_on(
        &self,
        player: usize,
        profile: usize,
        used: &(impl Iterator<Item = usize> + Clone),
    ) -> Affine {
        match (&self.table, self.game) {
            (Some(table), _) => {
                let terms = used.clone().map(|at| (at, table.exact(player, profile, at)));
                Affine { constant: Rational::ZERO, terms: terms.collect() }
            }
            (_, Game::Security(game)) => {
                let response = (0..self.actions.len()).map(|own| self.action(profile, own));
                coverage_payoff(game, player, &response.collect::<Vec<_>>())
            }
            _ => unreachable!("a Bayesian game is checked type by type"),
        }
    }

    /// The weight of each type. Only for independent followers, as is [`Self::reply`].
    pub fn weights(&self) -> Vec<&'a Rational> {
        match self.game {
            Game::Security(game) => {
                game.attackers().iter().map(|attacker| &attacker.weight).collect()
            }
            Game::Bayesian(game) => game.types().iter().map(|kind| &kind.weight).collect(),
            Game::NormalForm(_) => Vec::new(),
        }
    }

    /// What a type's action pays one side.
    pub fn reply(&self, kind: usize, action: usize, side: Side) -> Affine {
        match self.game {
            Game::Security(_) if action == self.entries && side == Side::Leader => {
                Affine::default()
            }
            Game::Security(game) => {
                let own = game.attackers()[kind].payoffs(action, side == Side::High);
                let [covered, uncovered] =
                    if side == Side::Leader { game.defender_payoffs(kind, action) } else { own };
                let terms = (action < self.entries).then(|| (action, covered - uncovered));
                Affine { constant: uncovered.clone(), terms: terms.into_iter().collect() }
            }
            Game::Bayesian(game) => {
                let kind = &game.types()[kind];
                let table = if side == Side::Leader { &kind.leader_payoffs } else { &kind.payoffs };
                let terms = (0..self.entries)
                    .map(|row| (row, table.get(row * kind.actions.len() + action)));
                Affine { constant: Rational::ZERO, terms: terms.collect() }
            }
            Game::NormalForm(_) => unreachable!("followers in one table affect each other"),
        }
    }

    /// The corners are the pure strategies. In a security game they start from the floors, and put
    /// all that is spare on one target or, at the last corner, nowhere.
    pub fn corners(&self) -> usize {
        self.entries + usize::from(matches!(self.game, Game::Security(_)))
    }

    pub fn has_constraint(&self, end: usize) -> bool {
        let constraint = self.game.constraints().get(end / 2);
        constraint.is_some_and(|own| [&own.min, &own.max][end % 2].is_some())
    }

    /// What must not be negative by a constraint's `min` (at twice its index) or `max` (one later).
    pub fn constraint(&self, end: usize) -> Option<Affine> {
        let constraint = self.game.constraints().get(end / 2)?;
        let (bound, sign) =
            if end.is_multiple_of(2) { (&constraint.min, 1) } else { (&constraint.max, -1) };
        let sign = Rational::from(sign);
        let terms =
            constraint.coefficients.iter().map(|coefficient| coefficient * &sign).enumerate();
        Some(Affine { constant: -(bound.as_ref()? * &sign), terms: terms.collect() })
    }

    /// The largest value of a function over the leader's strategies, ignoring side constraints.
    pub fn maximum(&self, function: Affine) -> Rational {
        let mut slopes = HashMap::<usize, Rational>::new();
        function
            .terms
            .into_iter()
            .for_each(|(index, term)| *slopes.entry(index).or_default() += term);
        let Game::Security(game) = self.game else {
            let absent = (slopes.len() < self.entries).then_some(Rational::ZERO);
            return function.constant
                + slopes.into_values().chain(absent).max().unwrap_or_default();
        };
        // From the floors, spend the spare resources on the steepest targets first.
        let mut slopes: Vec<_> = slopes.into_iter().collect();
        slopes.sort_unstable_by(|a, b| b.1.cmp(&a.1));
        let (mut total, mut spare) = (function.constant, self.spare.clone());
        for (index, slope) in slopes {
            let target = &game.targets()[index];
            let room = if slope > Rational::ZERO {
                &target.max_coverage - &target.min_coverage
            } else {
                Rational::ZERO
            };
            let added = room.min(spare.clone());
            spare -= &added;
            total += slope * (added + &target.min_coverage);
        }
        total
    }
}

fn coverage_payoff(game: &Security, player: usize, response: &[usize]) -> Affine {
    let mut payoff = Affine::default();
    for (index, (attacker, &target)) in game.attackers().iter().zip(response).enumerate() {
        let is_own = player == index || player == response.len() + 1 + index;
        let own = || attacker.payoffs(target, player > index);
        let ([covered, uncovered], weight) = match target < game.targets().len() {
            true if is_own => (own(), &Rational::ONE),
            true if player == response.len() => {
                (game.defender_payoffs(index, target), &attacker.weight)
            }
            false if is_own => return Affine { constant: own()[0].clone(), terms: Vec::new() },
            _ => continue,
        };
        let crowd = match game.interaction() {
            Interaction::Independent => 1,
            Interaction::Shared => response.iter().filter(|&&other| other == target).count(),
        };
        let uncovered = uncovered / Rational::from(crowd);
        payoff.add(
            weight,
            &Affine { terms: vec![(target, covered - &uncovered)], constant: uncovered },
        );
    }
    payoff
}
