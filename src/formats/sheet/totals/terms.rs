//! Sums and means of runs of rows.

use std::ops::Range;

/// Some of the rows, with running sums so that any run of them is added up at once.
pub(super) struct Terms {
    pub(super) lines: Vec<usize>,
    pub(super) sums: Vec<Vec<f64>>,
}

impl Terms {
    pub(super) fn new(width: usize) -> Self {
        Self { lines: Vec::new(), sums: vec![vec![0.0]; width] }
    }

    pub(super) fn push(&mut self, line: usize, values: &[f64]) {
        for (sums, value) in self.sums.iter_mut().zip(values) {
            sums.push(sums[self.lines.len()] + value);
        }
        self.lines.push(line);
    }

    /// The sum of a run in each column.
    pub(super) fn sum(&self, run: Range<usize>) -> Vec<f64> {
        self.sums.iter().map(|sums| sums[run.end] - sums[run.start]).collect()
    }

    /// Whether a row is the sum of a run, over `divisor`. With `rounded`, the last digit may be off.
    pub(super) fn give(
        &self,
        row: &[f64],
        run: &Range<usize>,
        divisor: usize,
        rounded: bool,
    ) -> bool {
        let agrees = |(sums, &value): (&Vec<f64>, &f64)| agrees(sums, value, run, divisor, rounded);
        !run.is_empty() && self.sums.iter().zip(row).all(agrees)
    }

    /// Whether each number of a row is, when rounded, either the sum or the mean of a run.
    pub(super) fn sum_or_average(&self, row: &[f64], run: &Range<usize>) -> bool {
        self.sums.iter().zip(row).all(|(sums, &value)| {
            [1, run.len()].into_iter().any(|divisor| agrees(sums, value, run, divisor, true))
        })
    }
}

fn agrees(sums: &[f64], value: f64, run: &Range<usize>, divisor: usize, rounded: bool) -> bool {
    let (high, low) = (sums[run.end], sums[run.start]);
    let error = ((high - low) / divisor as f64 - value).abs();
    let noise = 1e-12 * (high.abs() + low.abs());
    error <= noise || (error <= 0.5 + noise && error <= noise + slack(value, divisor, rounded))
}

/// How far rounding may have moved a figure that is shown like this one.
fn slack(value: f64, divisor: usize, rounded: bool) -> f64 {
    match (decimals(value), divisor > 1) {
        (0, true) if rounded => 0.5,
        (0, _) => 0.0,
        (digits, true) => 0.5 / 10f64.powi(digits),
        (digits, false) => f64::from(u8::from(rounded)) * 2.0 / 10f64.powi(digits),
    }
}

/// The digits after the point, up to 12.
pub(super) fn decimals(value: f64) -> i32 {
    let is_whole = |scaled: f64| (scaled - scaled.round()).abs() <= 1e-14 * scaled.abs();
    (0..12).find(|&digits| is_whole(value * 10f64.powi(digits))).unwrap_or(12)
}
