//! Sums of many fractions.
//!
//! Reducing a long fraction is slow, so that is done once, at the end. Terms are added in pairs,
//! then pairs of pairs, which keeps most denominators short or nearly equal; in both cases their
//! common factor is quick to find.

use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};

use super::Rational;
use crate::halt::{Halted, uninterrupted};

type Unreduced = (IBig, UBig);

fn add((first, over): Unreduced, (second, under): Unreduced) -> Unreduced {
    if over == under {
        return (first + second, over);
    }
    let common = (&over).gcd(&under);
    let (own, other) = (&over / &common, under / common);
    (first * &other + second * own, over * other)
}

pub(crate) fn sum<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Rational {
    uninterrupted(|halt| sum_within(values, |_| halt()))
}

/// Asks `allow` before each addition whether to go on, given the bits of the denominators.
pub(crate) fn sum_within<'a>(
    values: impl IntoIterator<Item = &'a Rational>,
    allow: impl Fn(usize) -> Result<(), Halted>,
) -> Result<Rational, Halted> {
    let checked = |first: Unreduced, second: Unreduced| {
        allow(first.1.bit_len().max(second.1.bit_len())).map(|()| add(first, second))
    };
    // Like the digits of a binary counter, these are the sums of 1, 2, 4 … terms.
    let mut partial = Vec::new();
    for (count, value) in values.into_iter().filter(|value| !value.is_zero()).enumerate() {
        let mut carry = (value.numerator().clone(), value.denominator().clone());
        for _ in 0..count.trailing_ones() {
            carry = checked(partial.pop().expect("the digit is set"), carry)?;
        }
        partial.push(carry);
    }
    let (numerator, denominator) =
        partial.into_iter().rev().try_fold((IBig::ZERO, UBig::ONE), checked)?;
    Ok(Rational::from_parts(numerator, denominator))
}
