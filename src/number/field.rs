//! What floats and fractions have in common, for code that runs in both.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Rational;

pub(crate) trait Field:
    Clone
    + PartialOrd
    + From<i8>
    + Neg<Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
{
    const ZERO: Self;
    /// Among numbers near 1, a difference up to this may be rounding.
    const SLACK: Self;

    /// NaN is equal to anything.
    fn order(&self, other: &Self) -> Ordering;
}

impl Field for f64 {
    const ZERO: Self = 0.0;
    const SLACK: Self = 1e-11;

    #[inline]
    fn order(&self, other: &Self) -> Ordering {
        self.partial_cmp(other).unwrap_or(Ordering::Equal)
    }
}

impl Field for Rational {
    const ZERO: Self = Self::ZERO;
    const SLACK: Self = Self::ZERO;

    fn order(&self, other: &Self) -> Ordering {
        super::compare(self, other)
    }
}
