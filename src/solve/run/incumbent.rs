//! The best that is known so far, and how a strategy or an approach is valued.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::halt::{Halt, Halted};
use crate::number::{self, Rational, Tied};
use crate::solve::Concept;
use crate::view::{Approach, Germ, Lottery, Outcome, View};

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
    pub lottery: Option<Lottery>,
    pub value: Rational,
    /// The equilibrium that the concept picks.
    pub response: Vec<usize>,
}

/// A strategy that earns a worth, or an approach that tends to it.
#[derive(Clone, Debug)]
pub(crate) struct Witness {
    pub approach: Approach,
    /// If given, the approach's limit still lacks these multiples of the worth's value.
    pub per_value: Option<Vec<Rational>>,
}

/// The best worth found, with its evidence.
#[derive(Clone, Debug)]
pub(crate) struct Incumbent {
    pub worth: Worth,
    pub witness: Witness,
    /// The best strategy found. It earns the worth if that is attained, and is otherwise within
    /// alpha of it.
    pub play: Play,
}

/// The equilibrium that the followers play along an approach. None if they have none, or if the
/// leader may not play its limit.
pub(crate) fn outcome(
    view: &impl View,
    concept: Concept,
    approach: &Approach,
    halt: Halt,
) -> Result<Option<Outcome>, Halted> {
    if !view.polytope().allows(approach) {
        return Ok(None);
    }
    answer(view, concept, approach, halt)
}

/// Like [`outcome`], without regard to the side constraints.
pub(crate) fn answer(
    view: &impl View,
    concept: Concept,
    approach: &Approach,
    halt: Halt,
) -> Result<Option<Outcome>, Halted> {
    let end = if concept == Concept::Pessimistic { Ordering::Less } else { Ordering::Greater };
    let found = view.extreme(approach, end, halt)?;
    Ok(found.map(|outcome| Outcome { payoff: approach.net(outcome.payoff), ..outcome }))
}

impl From<Approach> for Witness {
    fn from(approach: Approach) -> Self {
        Self { approach, per_value: None }
    }
}

impl Witness {
    /// For a coverage that is tied to the value which it tends to earn.
    pub fn tied(coverage: &[Tied]) -> Self {
        let all = |part: for<'a> fn(&'a Tied) -> &'a Rational| {
            coverage.iter().map(part).cloned().collect()
        };
        let approach = Approach::new(all(|share| &share.plain), Some(all(|share| &share.slope)));
        Self { approach, per_value: Some(all(|share| &share.multiple)) }
    }

    /// The strategy that it tends to, given the worth's value.
    pub fn limit(&self, value: &Rational) -> Cow<'_, [Rational]> {
        let limit = &self.approach.limit;
        let Some(multiples) = &self.per_value else { return limit.into() };
        limit.iter().zip(multiples).map(|(plain, multiple)| multiple * value + plain).collect()
    }
}

impl Play {
    pub fn evaluate(
        view: &impl View,
        concept: Concept,
        strategy: impl Into<Approach>,
        halt: Halt,
    ) -> Result<Option<Self>, Halted> {
        let approach = strategy.into();
        let found = outcome(view, concept, &approach, halt)?;
        Ok(found.map(|Outcome { response, payoff }| Self {
            strategy: approach.limit,
            lottery: approach.lottery,
            value: payoff.value,
            response,
        }))
    }

    pub fn plan(&self) -> Approach {
        Approach { lottery: self.lottery.clone(), ..Approach::at(self.strategy.clone()) }
    }
}

impl Incumbent {
    pub fn playing(play: Play) -> Self {
        let worth = Worth { value: play.value.clone(), attained: true };
        Self { worth, witness: play.plan().into(), play }
    }

    /// Finds a strategy to play on an approach that starts inside the polytope and has `outcome`.
    /// The outcome holds for all small enough steps, so shortening the step must succeed.
    pub fn along(
        view: &impl View,
        concept: Concept,
        alpha: &Rational,
        approach: &Approach,
        outcome: &Outcome,
        halt: Halt,
    ) -> Result<Self, Halted> {
        let worth = Worth::of(&outcome.payoff);
        let Some(direction) = &approach.direction else {
            return Ok(Self::playing(Play {
                strategy: approach.limit.clone(),
                lottery: approach.lottery.clone(),
                value: worth.value,
                response: outcome.response.clone(),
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
                Some(play) => return Ok(Self { worth, witness: approach.clone().into(), play }),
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
