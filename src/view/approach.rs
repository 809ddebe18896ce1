//! A strategy, or strategies that tend to one, and the payoffs along them.

use std::cmp::Ordering;

use super::Lottery;
use crate::number::{self, Rational};

/// The strategies `limit + t × direction` as `t` falls to 0; without a direction, one strategy.
#[derive(Clone, Debug)]
pub(crate) struct Approach {
    pub limit: Vec<Rational>,
    pub direction: Option<Vec<Rational>>,
    /// With kinds of resource, how the coverage comes about.
    pub lottery: Option<Lottery>,
}

impl From<Vec<Rational>> for Approach {
    fn from(strategy: Vec<Rational>) -> Self {
        Self::at(strategy)
    }
}

impl Approach {
    pub fn new(limit: Vec<Rational>, direction: Option<Vec<Rational>>) -> Self {
        Self { limit, direction, lottery: None }
    }

    pub fn at(strategy: Vec<Rational>) -> Self {
        Self::new(strategy, None)
    }

    /// The one strategy at `t`.
    pub fn step(&self, t: &Rational) -> Self {
        let Some(direction) = &self.direction else { return self.clone() };
        let limit = self.limit.iter().zip(direction).map(|(start, change)| start + change * t);
        let lottery = self.lottery.as_ref().map(|lottery| lottery.step(t));
        Self { limit: limit.collect(), direction: None, lottery }
    }

    /// What the leader keeps of a payoff from the followers, once any deployments are paid for.
    pub fn net(&self, payoff: Germ) -> Germ {
        match &self.lottery {
            Some(lottery) => payoff.plus(&lottery.cost.times(&Rational::NEG_ONE)),
            None => payoff,
        }
    }
}

/// `value + t × slope`. Their order is the one that holds for every small enough `t`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Germ {
    pub value: Rational,
    pub slope: Rational,
}

impl Germ {
    pub fn fixed(value: Rational) -> Self {
        Self { value, slope: Rational::ZERO }
    }

    pub fn times(&self, factor: &Rational) -> Self {
        Self { value: &self.value * factor, slope: &self.slope * factor }
    }

    pub fn plus(mut self, other: &Self) -> Self {
        self.value += &other.value;
        self.slope += &other.slope;
        self
    }
}

impl Ord for Germ {
    fn cmp(&self, other: &Self) -> Ordering {
        number::compare(&self.value, &other.value)
            .then_with(|| number::compare(&self.slope, &other.slope))
    }
}

impl PartialOrd for Germ {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
