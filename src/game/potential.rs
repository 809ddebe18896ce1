//! Followers who act as one team, though their payoffs differ.
//!
//! They have a *potential* if every deviation changes its follower's payoff by a positive factor, which
//! is that follower's own, times the change in one function of the profile.

use dashu_base::BitTest;

use super::NormalForm;
use crate::halt::{Halt, Halted, poll};
use crate::number::{Numbers, Rational};

/// The most bits above or below the line in a factor of a team.
const MAX_FACTOR_BITS: usize = 1024;

/// How many cells are read between two questions to the halt.
const PERIOD: usize = 1024;

/// What is found at the first of the cells that has anything.
fn first_found<T>(
    mut cells: impl Iterator<Item = usize>,
    find: impl Fn(usize) -> Option<T>,
    halt: Halt,
) -> Result<Option<T>, Halted> {
    cells.find_map(|cell| poll(cell, PERIOD, halt).map(|()| find(cell)).transpose()).transpose()
}

impl NormalForm {
    /// For each follower, its index, the number of its actions and how far apart their payoffs are.
    fn axes(&self) -> Vec<[usize; 3]> {
        let shape = self.shape();
        let followers = (0..shape.len()).filter(|&player| player != self.leader());
        followers.map(|own| [own, shape[own], shape[own + 1..].iter().product()]).collect()
    }

    /// The factors, if the leader's loss is a potential.
    pub(crate) fn opposed_factors(&self, halt: Halt) -> Result<Option<Vec<Rational>>, Halted> {
        let (payoffs, mut factors) = (self.payoffs(), Vec::new());
        let size = payoffs.len() / self.players().len();
        for [player, actions, stride] in self.axes() {
            let (own, leaders, mut factor) =
                (player * size, self.leader() * size, None::<Rational>);
            let is_zero_sum = |cell| payoffs.are_opposite(own + cell, leaders + cell);
            for cell in stride..size {
                poll(cell, PERIOD, halt)?;
                let from = cell - cell / stride % actions * stride;
                let is_plain = factor.as_ref().is_some_and(Rational::is_one);
                if from == cell || is_plain && is_zero_sum(from) && is_zero_sum(cell) {
                    continue;
                }
                let gain = payoffs.get(own + cell) - payoffs.get(own + from);
                let loss = payoffs.get(leaders + from) - payoffs.get(leaders + cell);
                if factor.is_none() && !loss.is_zero() {
                    factor = Some(&gain / &loss).filter(|own| *own > Rational::ZERO);
                    if factor.is_none() {
                        return Ok(None);
                    }
                }
                if gain != factor.as_ref().map_or(Rational::ZERO, |factor| factor * loss) {
                    return Ok(None);
                }
            }
            factors.push(factor.unwrap_or(Rational::ONE));
        }
        Ok(Some(factors))
    }

    /// The only factors that a potential can have, up to a common one. None if a first look shows that
    /// there is no potential.
    pub(crate) fn potential_factors(&self, halt: Halt) -> Result<Option<Vec<Rational>>, Halted> {
        let (axes, cells) = (self.axes(), 0..self.payoffs().len() / self.players().len());
        // What the other's move from its first action adds to the gain from the own move.
        let bend = |[own, other]: [usize; 2], cell: usize| {
            let [back, aside] =
                [own, other].map(|at| cell / axes[at][2] % axes[at][1] * axes[at][2]);
            let at = |cell: usize| self.payoffs().get(axes[own][0] * cells.end + cell);
            match back > 0 && aside > 0 {
                true => at(cell) - at(cell - back) - at(cell - aside) + at(cell - back - aside),
                false => Rational::ZERO,
            }
        };
        let mut factors = vec![None::<Rational>; axes.len()];
        while let Some(first) = factors.iter().position(Option::is_none) {
            let mut linked = vec![(first, Rational::ONE)];
            while let Some((known, factor)) = linked.pop() {
                factors[known] = Some(factor.clone());
                for other in (0..axes.len()).filter(|&other| factors[other].is_none()) {
                    let ratio = |cell| {
                        let own = Some(bend([known, other], cell)).filter(|own| !own.is_zero())?;
                        Some(bend([other, known], cell) / own)
                    };
                    let Some(found) = first_found(cells.clone(), ratio, halt)? else { continue };
                    let last = first_found(cells.clone().rev(), ratio, halt)?;
                    if found <= Rational::ZERO || last.as_ref() != Some(&found) {
                        return Ok(None);
                    }
                    linked.push((other, found * &factor));
                }
            }
        }
        Ok(factors.into_iter().collect())
    }

    /// The game in which every follower's payoff is the potential, which is 0 where all take their first
    /// actions. None unless there is a potential with these factors, within the range of a payoff.
    pub(crate) fn as_team(&self, factors: &[Rational], halt: Halt) -> Result<Option<Self>, Halted> {
        let bits = |own: &Rational| own.numerator().bit_len().max(own.denominator().bit_len());
        if factors.iter().any(|factor| bits(factor) > MAX_FACTOR_BITS) {
            return Ok(None);
        }
        let (axes, payoffs, players) = (self.axes(), self.payoffs(), self.players().len());
        let (size, mut both) = (payoffs.len() / players, Numbers::default());
        for cell in 0..size {
            poll(cell, PERIOD, halt)?;
            let by_one_move = |(&[player, actions, stride], factor): (&[usize; 3], &Rational)| {
                let from = Some(cell - cell / stride % actions * stride).filter(|&at| at < cell)?;
                let gain = payoffs.get(player * size + cell) - payoffs.get(player * size + from);
                Some(both.get(from) + gain / factor)
            };
            let mut values = axes.iter().zip(factors).filter_map(by_one_move);
            let potential = values.next().unwrap_or_default();
            if values.any(|other| other != potential) || both.push(&potential).is_err() {
                return Ok(None);
            }
        }
        let leader = self.leader();
        for cell in 0..size {
            poll(cell, PERIOD, halt)?;
            if both.push(&payoffs.get(leader * size + cell)).is_err() {
                return Ok(None);
            }
        }
        let start = |player| if player == leader { size } else { 0 };
        let payoffs = both.select((0..players).flat_map(|own| start(own)..start(own) + size));
        let team =
            Self::new(self.players().to_vec(), payoffs).and_then(|own| own.with_leader(leader));
        Ok(team.and_then(|own| own.with_constraints(self.constraints().to_vec())).ok())
    }
}
