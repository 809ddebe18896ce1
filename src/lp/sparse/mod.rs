//! Linear programs whose columns are made on demand.
//!
//! A column adds 1 or −1 to each of a few *quantities*, and has a gain. A row is affine in the
//! quantities, and must not be negative. The program finds the shares of the columns, none negative,
//! with the most gain. So the rows say nothing of any column, and one *price* for each quantity
//! values every column, even one that has not been made yet.
//!
//! [`Simplex`] solves it in floats, and [`exact`] goes on from there in fractions.

pub(crate) mod exact;
mod inverse;
mod simplex;

pub(crate) use simplex::{Simplex, Status};

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use crate::number::{self, Rational};

/// Multiplying by this spreads neighbouring numbers far apart.
const SCATTER: usize = 0x9e37_79b9;

/// `constant + Σ coefficient × quantity`. A quantity may occur more than once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Form<T = Rational> {
    pub constant: T,
    pub terms: Vec<(usize, T)>,
}

impl Form {
    /// This form less another.
    pub fn minus(mut self, other: Self) -> Self {
        self.constant -= other.constant;
        self.terms.extend(other.terms.into_iter().map(|(quantity, term)| (quantity, -term)));
        self
    }

    pub fn plus(mut self, constant: &Rational) -> Self {
        self.constant += constant;
        self
    }

    /// The same in whole numbers, and the factor that makes it so.
    fn whole(&self) -> (Form<IBig>, UBig) {
        let numbers = self.terms.iter().map(|(_, term)| term).chain([&self.constant]);
        let (mut wholes, factor) =
            number::over_one_denominator(&numbers.cloned().collect::<Vec<_>>());
        let constant = wholes.pop().expect("the constant is last");
        (
            Form { constant, terms: self.terms.iter().map(|term| term.0).zip(wholes).collect() },
            factor,
        )
    }
}

impl Form<f64> {
    #[inline]
    fn change(&self, quantities: &[f64]) -> f64 {
        self.terms.iter().map(|&(quantity, term)| term * quantities[quantity]).sum()
    }

    #[inline]
    fn add_to(&self, weight: f64, prices: &mut [f64]) {
        self.terms.iter().for_each(|&(quantity, term)| prices[quantity] += weight * term);
    }
}

impl Form<IBig> {
    /// The largest of its numbers in size, or 1.
    fn size(&self) -> IBig {
        let numbers = self.terms.iter().map(|(_, term)| term).chain([&self.constant]);
        numbers.map(UnsignedAbs::unsigned_abs).fold(UBig::ONE, Ord::max).into()
    }
}

/// What a row asks at its boundary.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Boundary {
    /// The row must be above 0.
    Strict,
    /// It may be 0, and there is likely to be room above that.
    Weak,
    /// It may well have to be 0, as at either end of an equation.
    Tight,
}

/// How far inside its rows a solution stays. In fractions, that distance vanishes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fit {
    /// Inside the weak rows too. The solution survives rounding, and has no ties to stall on.
    Inside,
    /// The same, but barely. In fractions the two are one.
    Thin,
    /// Inside the strict rows alone, and barely: the program as it is.
    Sharp,
}

impl Fit {
    /// How far inside a row to stay, in small steps that differ from row to row.
    fn steps(self, row: &Row, index: usize) -> i8 {
        let steps = 64 + (index.wrapping_mul(SCATTER) >> 11) as i8 % 32;
        match (self, row.boundary) {
            (_, Boundary::Strict) | (Self::Inside | Self::Thin, Boundary::Weak) => steps,
            (Self::Inside, Boundary::Tight) => -steps,
            (Self::Thin | Self::Sharp, _) => 0,
        }
    }

    /// The same as a share of the row's size. A tight row is loosened, but by much less.
    fn margin(self, row: &Row, index: usize) -> f64 {
        let steps = self.steps(row, index);
        f64::from(steps) * if self == Self::Inside && steps > 0 { 1e-8 } else { 1e-10 }
    }
}

pub(crate) struct Row {
    pub form: Form,
    pub boundary: Boundary,
    /// The form over its size, in the units that floats use.
    floats: Form<f64>,
    size: f64,
}

impl Row {
    /// `unit` tells how much of a quantity floats count as 1.
    pub fn new(form: Form, boundary: Boundary, unit: impl Fn(usize) -> f64) -> Self {
        let term =
            |(quantity, term): &(usize, _)| (*quantity, number::nearest(term) * unit(*quantity));
        let mut floats = Form {
            constant: number::nearest(&form.constant),
            terms: form.terms.iter().map(term).collect(),
        };
        let size =
            floats.terms.iter().fold(floats.constant.abs(), |size, term| size.max(term.1.abs()));
        let size = if size > 0.0 { size } else { 1.0 };
        floats.constant /= size;
        floats.terms.iter_mut().for_each(|term| term.1 /= size);
        Self { form, boundary, floats, size }
    }
}

pub(crate) struct Column {
    pub quantities: Vec<u32>,
    /// What it adds to each of them: 1 or −1.
    pub sign: i8,
    pub gain: Rational,
    /// The gain in the unit that floats use.
    pub float_gain: f64,
}

impl Column {
    /// The worth of its quantities at some prices.
    #[inline]
    pub fn worth(&self, prices: &[f64]) -> f64 {
        if self.quantities.len() < 8 {
            let sum: f64 = self.quantities.iter().map(|&quantity| prices[quantity as usize]).sum();
            return f64::from(self.sign) * sum;
        }
        // Four sums at once keep the processor busy.
        let (fours, rest) = self.quantities.as_chunks::<4>();
        let price = |quantity: &u32| prices[*quantity as usize];
        let sums = fours.iter().fold([0.0; 4], |sums: [f64; 4], four| {
            std::array::from_fn(|lane| sums[lane] + price(&four[lane]))
        });
        f64::from(self.sign) * (sums.iter().sum::<f64>() + rest.iter().map(price).sum::<f64>())
    }

    #[inline]
    fn add_to(&self, share: f64, quantities: &mut [f64]) {
        let amount = share * f64::from(self.sign);
        self.quantities.iter().for_each(|&quantity| quantities[quantity as usize] += amount);
    }
}

pub(crate) struct Program {
    pub quantities: usize,
    pub rows: Vec<std::rc::Rc<Row>>,
    pub columns: Vec<Column>,
    /// The columns before this one are left out.
    pub first: usize,
    pub fit: Fit,
}
