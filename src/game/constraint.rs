//! Side constraints on the leader's strategy.

use crate::error::InputError;
use crate::number::{self, Rational};

/// `min ≤ coefficients · strategy ≤ max`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constraint {
    /// One for each action of the leader, or each target.
    pub coefficients: Vec<Rational>,
    /// The lower end, if any.
    pub min: Option<Rational>,
    /// The upper end, if any.
    pub max: Option<Rational>,
}

impl Constraint {
    /// A constraint with one or both ends.
    pub fn new(coefficients: Vec<Rational>, min: Option<Rational>, max: Option<Rational>) -> Self {
        Self { coefficients, min, max }
    }

    /// The constrained quantity under a strategy.
    pub(crate) fn total(&self, strategy: &[Rational]) -> Rational {
        (self.coefficients.iter().zip(strategy))
            .filter(|(_, share)| !share.is_zero())
            .fold(Rational::ZERO, |sum, (coefficient, share)| sum + coefficient * share)
    }

    /// Whether a strategy keeps both ends.
    pub(crate) fn holds(&self, strategy: &[Rational]) -> bool {
        let total = self.total(strategy);
        self.min.iter().all(|min| *min <= total) && self.max.iter().all(|max| total <= *max)
    }
}

/// Checks each constraint by itself. Whether they can hold together takes an LP.
pub(super) fn validate(constraints: &[Constraint], entries: usize) -> Result<(), InputError> {
    for (index, constraint) in constraints.iter().enumerate() {
        let place = format!("/constraints/{index}");
        let Constraint { coefficients, min, max } = constraint;
        if coefficients.len() != entries {
            let message = format!("expected {entries} coefficients, found {}", coefficients.len());
            return Err(InputError::game(format!("{place}/coefficients"), message));
        }
        match (min, max) {
            (None, None) => return Err(InputError::game(place, "a constraint needs min or max")),
            (Some(min), Some(max)) if min > max => {
                let message = format!("nothing satisfies this: min {min} is above max {max}");
                return Err(InputError::new("infeasible_constraints", message).at(place));
            }
            _ => {}
        }
        for value in coefficients.iter().chain(min).chain(max) {
            number::in_range(value).map_err(|error| error.at(&place))?;
        }
    }
    Ok(())
}
