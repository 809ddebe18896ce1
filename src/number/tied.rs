//! Numbers that all depend on one long fraction, and are kept without multiplying it out.
//!
//! An optimum on many targets can have thousands of digits, and so then has each target's coverage.
//! As a function of the optimum, that coverage takes only short numbers.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

use super::{Rational, compare};

/// `plain + multiple × long + slope × t`, ordered as for every small enough `t > 0`. Numbers that are
/// compared or added must have the same `long`, if they have one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tied<'a> {
    pub plain: Rational,
    pub multiple: Rational,
    pub slope: Rational,
    long: Option<&'a Rational>,
}

impl<'a> Tied<'a> {
    pub fn new([plain, multiple, slope]: [Rational; 3], long: &'a Rational) -> Self {
        Self { plain, multiple, slope, long: Some(long) }
    }

    /// `plain + slope × t`.
    pub fn untied(plain: Rational, slope: Rational) -> Self {
        Self { plain, slope, ..Self::default() }
    }

    /// `long + slope × t`.
    pub fn near(long: &'a Rational, slope: i8) -> Self {
        Self::new([Rational::ZERO, Rational::ONE, slope.into()], long)
    }

    /// Its value at `t = 0`, multiplied out.
    pub fn limit(&self) -> Rational {
        match self.long.filter(|_| !self.multiple.is_zero()) {
            Some(long) => &self.multiple * long + &self.plain,
            None => self.plain.clone(),
        }
    }

    /// The same, less `t`.
    pub fn just_below(mut self) -> Self {
        self.slope -= Rational::ONE;
        self
    }

    /// The total of some numbers, with `sum` to add up each of their parts.
    pub fn total<'b, E>(
        terms: impl IntoIterator<Item = &'b Self> + Clone,
        sum: impl Fn(&mut dyn Iterator<Item = &Rational>) -> Result<Rational, E>,
    ) -> Result<Self, E>
    where
        'a: 'b,
    {
        let terms = || terms.clone().into_iter();
        Ok(Self {
            plain: sum(&mut terms().map(|term| &term.plain))?,
            multiple: sum(&mut terms().map(|term| &term.multiple))?,
            slope: sum(&mut terms().map(|term| &term.slope))?,
            long: terms().find_map(|term| term.long),
        })
    }

    pub fn sum<'b>(terms: impl IntoIterator<Item = &'b Self> + Clone) -> Self
    where
        'a: 'b,
    {
        let Ok(total) =
            Self::total::<std::convert::Infallible>(terms, |parts| Ok(super::sum(parts)));
        total
    }

    fn scaled(self, scale: impl Fn(Rational) -> Rational) -> Self {
        let part = |part: Rational| if part.is_zero() { part } else { scale(part) };
        let Self { plain, multiple, slope, long } = self;
        Self { plain: part(plain), multiple: part(multiple), slope: part(slope), long }
    }

    fn cmp_limits(&self, other: &Self) -> Ordering {
        let steeper = compare(&self.multiple, &other.multiple);
        let Some(long) = self.long.or(other.long).filter(|_| steeper.is_ne()) else {
            return compare(&self.plain, &other.plain);
        };
        let crossing = (&other.plain - &self.plain) / (&self.multiple - &other.multiple);
        let side = compare(long, &crossing);
        if steeper.is_gt() { side } else { side.reverse() }
    }
}

impl From<Rational> for Tied<'_> {
    fn from(plain: Rational) -> Self {
        Self { plain, ..Self::default() }
    }
}

impl Add for Tied<'_> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let plus = |own: Rational, more: Rational| if more.is_zero() { own } else { own + more };
        Self {
            plain: plus(self.plain, other.plain),
            multiple: plus(self.multiple, other.multiple),
            slope: plus(self.slope, other.slope),
            long: self.long.or(other.long),
        }
    }
}

impl Add<&Rational> for Tied<'_> {
    type Output = Self;

    fn add(self, other: &Rational) -> Self {
        Self { plain: self.plain + other, ..self }
    }
}

impl Sub<&Rational> for Tied<'_> {
    type Output = Self;

    fn sub(self, other: &Rational) -> Self {
        Self { plain: self.plain - other, ..self }
    }
}

impl Mul<&Rational> for Tied<'_> {
    type Output = Self;

    fn mul(self, factor: &Rational) -> Self {
        self.scaled(|part| part * factor)
    }
}

impl Div<&Rational> for Tied<'_> {
    type Output = Self;

    fn div(self, divisor: &Rational) -> Self {
        self.scaled(|part| part / divisor)
    }
}

impl Ord for Tied<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.cmp_limits(other).then_with(|| compare(&self.slope, &other.slope))
    }
}

impl PartialOrd for Tied<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Tied<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Tied<'_> {}

#[cfg(test)]
mod tests {
    use dashu_int::UBig;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn sums_and_order_are_those_of_the_numbers_multiplied_out() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let mut short =
            || Rational::from(rng.random_range(-2..=2)) / Rational::from(rng.random_range(1..=2));
        let (hair, mut ties) = (Rational::from_parts(1.into(), UBig::from(3u8).pow(400)), 0);
        for case in 0..6000 {
            // The long number is at a crossing, or nearer to it than doubles can tell.
            let long = short() + &hair * Rational::from(case % 3 - 1);
            let first = Tied::new([short(), short(), short()], &long);
            let second = match case % 5 {
                0 => short().into(),
                _ => Tied::new([short(), short(), short()], &long),
            };
            let out = |tied: &Tied| (&tied.plain + &tied.multiple * &long, tied.slope.clone());
            assert_eq!(first.cmp(&second), out(&first).cmp(&out(&second)));
            assert_eq!(second.cmp(&first), out(&second).cmp(&out(&first)));
            ties += u32::from(first.multiple != second.multiple && first == second);
            let total = Tied::sum(&[second.clone(), first.clone()]);
            assert_eq!(total.limit(), out(&first).0 + out(&second).0);
            assert_eq!(out(&total), out(&(second + first)));
        }
        assert!(ties > 10, "{ties}");
    }
}
