//! An attacker's own payoffs, each of which is a number or `[low, high]`.

use serde::{Serialize, Serializer};

use super::scanner::Scanner;
use crate::error::InputError;
use crate::number::{Exact, Rational};

/// A payoff that may be known only roughly.
#[derive(Clone)]
pub(super) struct Interval {
    pub(super) low: Rational,
    /// Boxed, so that a long list of plain numbers does not take twice the memory.
    pub(super) high: Option<Box<Rational>>,
}

impl Interval {
    pub(super) fn new(low: &Rational, high: Option<&Rational>) -> Self {
        Self { low: low.clone(), high: high.filter(|&high| high != low).cloned().map(Box::new) }
    }

    pub(super) fn read(scanner: &mut Scanner<'_>) -> Result<Self, InputError> {
        match scanner.peek() {
            b'[' => {}
            b'{' => return Err(scanner.mismatch("a number or [low, high]")),
            _ => return Ok(Self { low: scanner.rational()?, high: None }),
        }
        let fault = |why: &str| {
            InputError::new("invalid_game", format!("an interval is [low, high], and {why}"))
        };
        let mut ends = [const { Rational::ZERO }; 2];
        let count = scanner.list(|scanner, index| {
            *ends.get_mut(index).ok_or_else(|| fault("has no third number"))? =
                scanner.rational()?;
            Ok(())
        })?;
        let [low, high] = ends;
        match count {
            0 => Err(fault("this list is empty")),
            1 => Err(fault("this list has one number")),
            _ if low > high => Err(fault(&format!("{low} is above {high}"))),
            _ => Ok(Self { low, high: Some(Box::new(high)) }),
        }
    }

    /// The low ends, and the high ends if any payoff has one.
    pub(super) fn split(list: Vec<Self>) -> (Vec<Rational>, Option<Vec<Rational>>) {
        let high = |payoff: &Self| payoff.high.as_deref().unwrap_or(&payoff.low).clone();
        let any = list.iter().any(|payoff| payoff.high.is_some());
        let highs = any.then(|| list.iter().map(high).collect());
        (list.into_iter().map(|payoff| payoff.low).collect(), highs)
    }

    /// The reverse of [`Self::split`].
    pub(super) fn join(lows: &[Rational], highs: Option<&[Rational]>) -> Vec<Self> {
        let payoff = |(index, low)| Self::new(low, highs.map(|highs| &highs[index]));
        lows.iter().enumerate().map(payoff).collect()
    }
}

impl Serialize for Interval {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let low = Exact(self.low.clone());
        match self.high.as_deref() {
            Some(high) => [low, Exact(high.clone())].serialize(serializer),
            None => low.serialize(serializer),
        }
    }
}
