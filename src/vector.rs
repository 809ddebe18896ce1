//! The inner loops, in the widest vector instructions that the processor has.

use pulp::{Arch, Simd, WithSimd};

/// Rows padded to a multiple of this need no scalar remainder.
pub(crate) const LANES: usize = 4;

/// Adds `weight × row` to `sum` for each term. A row may be longer than `sum`.
#[inline]
pub(crate) fn accumulate<'a>(sum: &mut [f64], terms: impl Iterator<Item = (f64, &'a [f64])>) {
    struct Accumulate<'s, T>(&'s mut [f64], T);
    impl<'a, T: Iterator<Item = (f64, &'a [f64])>> WithSimd for Accumulate<'_, T> {
        type Output = ();
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) {
            for (weight, row) in self.1 {
                add_scaled(simd, self.0, weight, row);
            }
        }
    }
    Arch::new().dispatch(Accumulate(sum, terms));
}

/// Replaces the variable of `column` by the expression `by` in each row of `table`.
#[inline]
pub(crate) fn substitute(table: &mut [f64], column: usize, by: &[f64]) {
    struct Substitute<'a>(&'a mut [f64], usize, &'a [f64]);
    impl WithSimd for Substitute<'_> {
        type Output = ();
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) {
            let Self(table, column, by) = self;
            for row in table.chunks_exact_mut(by.len()) {
                let weight = row[column];
                if weight != 0.0 {
                    add_scaled(simd, row, weight, by);
                    row[column] = weight * by[column];
                }
            }
        }
    }
    Arch::new().dispatch(Substitute(table, column, by));
}

#[inline(always)]
fn add_scaled<S: Simd>(simd: S, sum: &mut [f64], weight: f64, row: &[f64]) {
    let (row, row_rest) = S::as_simd_f64s(&row[..sum.len()]);
    let (sum, sum_rest) = S::as_mut_simd_f64s(sum);
    let weights = simd.splat_f64s(weight);
    for (sum, &entry) in sum.iter_mut().zip(row) {
        *sum = simd.mul_add_e_f64s(weights, entry, *sum);
    }
    for (sum, entry) in sum_rest.iter_mut().zip(row_rest) {
        *sum += weight * entry;
    }
}

/// The least and the largest entry.
#[inline]
pub(crate) fn extremes(values: &[f64]) -> (f64, f64) {
    struct Extremes<'a>(&'a [f64]);
    impl WithSimd for Extremes<'_> {
        type Output = (f64, f64);
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) -> (f64, f64) {
            let (blocks, rest) = S::as_simd_f64s(self.0);
            let mut low = simd.splat_f64s(f64::INFINITY);
            let mut high = simd.splat_f64s(f64::NEG_INFINITY);
            for &block in blocks {
                (low, high) = (simd.min_f64s(low, block), simd.max_f64s(high, block));
            }
            let start = (simd.reduce_min_f64s(low), simd.reduce_max_f64s(high));
            rest.iter().fold(start, |(low, high), &value| {
                (if value < low { value } else { low }, if value > high { value } else { high })
            })
        }
    }
    Arch::new().dispatch(Extremes(values))
}

/// Runs a plain loop, compiled for the vector instructions at hand. Mark it `#[inline(always)]`.
#[inline(always)]
pub(crate) fn vectorised<T>(body: impl FnOnce() -> T) -> T {
    Arch::new().dispatch(body)
}
