//! A game's payoffs and constraints as affine functions of the leader's strategy.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::game::{Game, Interaction, NormalForm, Rational, Security};

/// Remembered payoffs are forgotten once they hold about this many terms.
const REMEMBERED: usize = 2_000_000;

/// `constant + Σ coefficient × strategy[index]`. An index may occur more than once.
#[derive(Default, PartialEq)]
pub(super) struct Affine {
    pub constant: Rational,
    pub terms: Vec<(usize, Rational)>,
}

impl Affine {
    pub fn add(&mut self, weight: &Rational, other: &Self) {
        self.constant += weight * &other.constant;
        self.terms.extend(other.terms.iter().map(|(index, term)| (*index, weight * term)));
    }
}

pub(super) struct Model<'a> {
    pub game: &'a Game,
    pub pessimistic: bool,
    pub tolerance: Rational,
    /// How many actions each follower has. The leader's number is the length of this.
    pub actions: Vec<usize>,
    /// The length of a strategy.
    pub entries: usize,
    /// The resources that the coverage floors leave over.
    spare: Rational,
    remembered: RefCell<HashMap<(usize, usize), Rc<Affine>>>,
}

impl<'a> Model<'a> {
    pub fn new(game: &'a Game, pessimistic: bool, tolerance: Rational) -> Self {
        let spare = match game {
            Game::NormalForm(_) => Rational::ZERO,
            Game::Security(game) => game
                .targets()
                .iter()
                .fold(game.resources().into(), |left, t| left - &t.min_coverage),
        };
        let (actions, entries) = (game.follower_actions(), game.strategy_names().len());
        Self {
            game,
            pessimistic,
            tolerance,
            actions,
            entries,
            spare,
            remembered: RefCell::default(),
        }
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
        let response: Vec<usize> =
            (0..self.actions.len()).map(|f| self.action(profile, f)).collect();
        match self.game {
            Game::NormalForm(game) => table_payoff(game, player, response, used.clone()),
            Game::Security(game) => coverage_payoff(game, player, &response),
        }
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

fn table_payoff(
    game: &NormalForm,
    player: usize,
    mut actions: Vec<usize>,
    used: impl Iterator<Item = usize>,
) -> Affine {
    let (leader, shape) = (game.leader(), game.shape());
    let owner =
        if player == actions.len() { leader } else { player + usize::from(player >= leader) };
    actions.insert(leader, 0);
    let first =
        actions.iter().zip(&shape).fold(owner, |index, (action, count)| index * count + action);
    let stride: usize = shape[leader + 1..].iter().product();
    let terms = used.map(|action| (action, game.payoffs().get(first + action * stride)));
    Affine { constant: Rational::ZERO, terms: terms.collect() }
}

fn coverage_payoff(game: &Security, player: usize, response: &[usize]) -> Affine {
    let mut payoff = Affine::default();
    for (index, (attacker, &target)) in game.attackers().iter().zip(response).enumerate() {
        let ([covered, uncovered], weight) = match target < game.targets().len() {
            true if player == index => {
                ([&attacker.covered[target], &attacker.uncovered[target]], &Rational::ONE)
            }
            true if player == response.len() => {
                (game.defender_payoffs(index, target), &attacker.weight)
            }
            false if player == index => {
                return Affine {
                    constant: attacker.abstain.clone().unwrap_or_default(),
                    terms: Vec::new(),
                };
            }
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
