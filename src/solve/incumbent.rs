//! The best that is known so far, and how a strategy or an approach is valued.

use std::cmp::Ordering;

use super::Concept;
use crate::game::{Approach, Germ, Judge, Outcome, Rational, View, number};
use crate::halt::{Halt, Halted};

/// What the leader can get: `value` itself, or only anything less. The derived order ranks them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Worth {
    pub value: Rational,
    pub attained: bool,
}

impl Worth {
    pub fn of(payoff: &Germ) -> Self {
        Self { value: payoff.value.clone(), attained: payoff.slope >= Rational::ZERO }
    }
}

/// A strategy with its exact value.
#[derive(Clone, Debug)]
pub(crate) struct Play {
    pub strategy: Vec<Rational>,
    pub value: Rational,
    /// The equilibrium that the concept picks.
    pub profile: usize,
}

/// The best worth found, with its evidence.
#[derive(Clone, Debug)]
pub(crate) struct Incumbent {
    pub worth: Worth,
    /// A strategy that earns the worth, or an approach that tends to it.
    pub witness: Approach,
    /// The best strategy found. It earns the worth if that is attained, and is otherwise within
    /// alpha of it.
    pub play: Play,
}

/// The equilibrium that the followers play along an approach. None if they have none, or if the
/// leader may not play its limit.
pub(crate) fn outcome(
    view: &View,
    concept: Concept,
    approach: &Approach,
    halt: Halt,
) -> Result<Option<Outcome>, Halted> {
    if !view.polytope.contains(&approach.limit) {
        return Ok(None);
    }
    answer(view, concept, approach, halt)
}

/// Like [`outcome`], without regard to the side constraints.
pub(crate) fn answer(
    view: &View,
    concept: Concept,
    approach: &Approach,
    halt: Halt,
) -> Result<Option<Outcome>, Halted> {
    let end = if concept == Concept::Pessimistic { Ordering::Less } else { Ordering::Greater };
    Judge::new(view, approach).extreme(end, halt)
}

impl Play {
    pub fn evaluate(
        view: &View,
        concept: Concept,
        strategy: Vec<Rational>,
        halt: Halt,
    ) -> Result<Option<Self>, Halted> {
        let approach = Approach::at(strategy);
        let found = outcome(view, concept, &approach, halt)?;
        Ok(found.map(|Outcome { profile, payoff }| Self {
            strategy: approach.limit,
            value: payoff.value,
            profile,
        }))
    }
}

impl Incumbent {
    pub fn playing(play: Play) -> Self {
        let worth = Worth { value: play.value.clone(), attained: true };
        Self { worth, witness: Approach::at(play.strategy.clone()), play }
    }

    /// Finds a strategy to play on an approach that starts inside the polytope and has `outcome`.
    /// The outcome holds for all small enough steps, so shortening the step must succeed.
    pub fn along(
        view: &View,
        concept: Concept,
        alpha: &Rational,
        approach: &Approach,
        outcome: &Outcome,
        halt: Halt,
    ) -> Result<Self, Halted> {
        let worth = Worth::of(&outcome.payoff);
        let Some(direction) = &approach.direction else {
            let strategy = approach.limit.clone();
            return Ok(Self::playing(Play {
                strategy,
                value: worth.value,
                profile: outcome.profile,
            }));
        };
        let enough = if worth.attained { worth.value.clone() } else { &worth.value - alpha };
        let fastest =
            direction.iter().map(|change| change * change.signum()).max().unwrap_or_default();
        let mut longest = Rational::ONE / (fastest * Rational::from(2)).max(Rational::ONE);
        if !worth.attained {
            // Half of alpha is left for rounding to decimals.
            longest = longest.min(alpha / (&outcome.payoff.slope * Rational::from(-2)));
        }
        let mut step = number::power_of_ten_below(&longest);
        for round in 0.. {
            halt()?;
            let found = Play::evaluate(view, concept, approach.step(&step), halt)?;
            match found.filter(|play| play.value >= enough) {
                Some(play) if play.value >= worth.value => return Ok(Self::playing(play)),
                Some(play) => return Ok(Self { worth, witness: approach.clone(), play }),
                None => step /= Rational::from(10).pow(1 + round / 2),
            }
        }
        unreachable!("the rounds do not run out")
    }

    /// Keeps the better worth and the better play of the two.
    pub fn merge(&mut self, other: Self) {
        if other.worth > self.worth {
            (self.worth, self.witness) = (other.worth, other.witness);
        }
        if other.play.value > self.play.value {
            self.play = other.play;
        }
    }
}
