//! A long list of exact numbers in little memory.

use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use crate::error::InputError;
use crate::number::{self, Rational};

/// Exact numbers, held as their nearest doubles.
///
/// A double stands for the shortest decimal that names it. Numbers that no double names are kept
/// once each in a side table, which a list without any does not pay for.
#[derive(Clone, Debug, Default)]
pub struct Numbers {
    doubles: Vec<f64>,
    /// For each of the first numbers, its position in `unnamed` plus one, or 0.
    codes: Vec<u32>,
    unnamed: Vec<Rational>,
    known: FxHashMap<Rational, u32>,
}

impl Numbers {
    /// An empty list with room for `capacity` numbers.
    pub fn with_capacity(capacity: usize) -> Self {
        Self { doubles: Vec::with_capacity(capacity), ..Self::default() }
    }

    /// The shortest decimals that name these doubles.
    pub fn from_doubles(doubles: Vec<f64>) -> Result<Self, InputError> {
        for (index, &double) in doubles.iter().enumerate() {
            number::double_in_range(double).map_err(|error| error.at(format!("entry {index}")))?;
        }
        Ok(Self { doubles, ..Self::default() })
    }

    /// Appends the shortest decimal that names `double`.
    #[inline]
    pub fn push_double(&mut self, double: f64) -> Result<(), InputError> {
        self.doubles.push(number::double_in_range(double)?);
        Ok(())
    }

    /// Appends a fraction.
    pub fn push(&mut self, value: &Rational) -> Result<(), InputError> {
        let double = number::in_range(value)?;
        let code = match self.known.get(value) {
            Some(&code) => code,
            None if number::decimal(double) == *value => 0,
            None => {
                self.unnamed.push(value.clone());
                let code = u32::try_from(self.unnamed.len())
                    .map_err(|_| InputError::new("limit_exceeded", "too many fractions"))?;
                self.known.insert(value.clone(), code);
                code
            }
        };
        self.push_coded(double, code);
        Ok(())
    }

    /// Appends the number at `index` once more, which is far quicker than converting it again.
    pub(crate) fn repeat(&mut self, index: usize) {
        self.push_coded(self.doubles[index], self.code(index));
    }

    fn push_coded(&mut self, double: f64, code: u32) {
        if code != 0 {
            self.codes.resize(self.doubles.len(), 0);
            self.codes.push(code);
        }
        self.doubles.push(double);
    }

    /// The numbers at `indices`, in that order.
    pub(crate) fn select(&self, indices: impl Iterator<Item = usize>) -> Self {
        let mut selected = Self::with_capacity(indices.size_hint().0);
        selected.unnamed.clone_from(&self.unnamed);
        selected.known.clone_from(&self.known);
        indices.for_each(|index| selected.push_coded(self.doubles[index], self.code(index)));
        selected
    }

    /// The list read as matrices of `rows` by `columns`, with each matrix transposed.
    pub(crate) fn transposed(&self, rows: usize, columns: usize) -> Self {
        let mut copy = self.select(std::iter::empty());
        copy.doubles.reserve_exact(self.len());
        for start in (0..self.len()).step_by(rows * columns) {
            for column in start..start + columns {
                for index in (0..rows).map(|row| column + row * columns) {
                    copy.push_coded(self.doubles[index], self.code(index));
                }
            }
        }
        copy
    }

    /// How many numbers there are.
    pub fn len(&self) -> usize {
        self.doubles.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.doubles.is_empty()
    }

    /// The nearest double of each number.
    pub fn doubles(&self) -> &[f64] {
        &self.doubles
    }

    /// The number at `index`. Panics if there is none.
    pub fn get(&self, index: usize) -> Rational {
        match self.code(index) {
            0 => number::decimal(self.doubles[index]),
            code => self.unnamed[code as usize - 1].clone(),
        }
    }

    /// 0 if its double names the number at `index`; otherwise one more than its place in
    /// [`Self::unnamed`].
    pub(crate) fn code(&self, index: usize) -> u32 {
        self.codes.get(index).copied().unwrap_or(0)
    }

    /// The distinct numbers that no double names.
    pub(crate) fn unnamed(&self) -> &[Rational] {
        &self.unnamed
    }

    /// The numbers at `indices`, as whole numbers over one denominator.
    pub(crate) fn whole(&self, indices: impl Iterator<Item = usize> + Clone) -> (Vec<IBig>, UBig) {
        if indices.clone().all(|index| self.code(index) == 0) {
            return number::decimals(indices.map(|index| self.doubles[index]));
        }
        number::over_one_denominator(&indices.map(|index| self.get(index)).collect::<Vec<_>>())
    }

    /// The least and the largest number in a range that is not empty.
    pub(crate) fn extremes(&self, range: std::ops::Range<usize>) -> (Rational, Rational) {
        if self.codes.len() <= range.start {
            let (least, most) = crate::vector::extremes(&self.doubles[range]);
            return (number::decimal(least), number::decimal(most));
        }
        let order = |&a: &usize, &b: &usize| self.compare(a, b);
        let at = |index: Option<usize>| self.get(index.unwrap_or(range.start));
        (at(range.clone().min_by(order)), at(range.clone().max_by(order)))
    }

    /// Whether two of the numbers plainly add up to 0. It misses those that no double names.
    pub(crate) fn are_opposite(&self, first: usize, second: usize) -> bool {
        self.doubles[first] == -self.doubles[second] && self.code(first) + self.code(second) == 0
    }

    /// Compares two of the numbers exactly. Rounding keeps order, so only equal doubles need more.
    pub(crate) fn compare(&self, first: usize, second: usize) -> std::cmp::Ordering {
        match self.doubles[first].partial_cmp(&self.doubles[second]) {
            Some(order) if order.is_ne() || self.code(first) == self.code(second) => order,
            _ => self.get(first).cmp(&self.get(second)),
        }
    }
}

impl PartialEq for Numbers {
    fn eq(&self, other: &Self) -> bool {
        let same = |index| {
            self.code(index) == 0 && other.code(index) == 0 || self.get(index) == other.get(index)
        };
        self.doubles == other.doubles && (0..self.len()).all(same)
    }
}
