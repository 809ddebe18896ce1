//! A stack of rows in floats, and the rigorous bounds that multipliers on them give.

use crate::vector::{self, LANES, Simd, vectorised};

/// A weight for each of a few rows, by index.
pub(crate) type Multipliers = Vec<(usize, f64)>;

/// Multipliers outside this range are dropped, so that no product overflows or loses its precision.
pub(super) const USABLE: std::ops::Range<f64> = 1e-30..1e30;

/// The slack given to places that hold no row.
const GONE: f64 = 1e300;

#[derive(Clone, Copy)]
struct Row {
    roof: bool,
    /// What the row was multiplied by.
    scale: f64,
    /// Bounds the scaled entries, each of which is off by at most `4 × size × f64::EPSILON`.
    size: f64,
}

/// Scaled rows, stored both by row and by corner.
pub(crate) struct Rows {
    corners: usize,
    /// Roofs are stored as `(row − top) × roof_scale`, so that levels lie near [−1, 0].
    top: f64,
    roof_scale: f64,
    rows: Vec<Row>,
    /// Each row's entries, then minus its margin, then padding.
    by_row: Vec<f64>,
    /// A column of `capacity` for each corner, one for minus the margins, and one marking roofs.
    by_corner: Vec<f64>,
    capacity: usize,
}

fn scale_for(size: f64) -> f64 {
    if size > 0.0 { size.recip().clamp(1e-200, 1e200) } else { 1.0 }
}

impl Rows {
    /// No rows yet. Levels are expected between `top − spread` and `top`.
    pub fn new(corners: usize, top: f64, spread: f64) -> Self {
        let (rows, by_row, by_corner) = Default::default();
        Self { corners, top, roof_scale: scale_for(spread), rows, by_row, by_corner, capacity: 0 }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn truncate(&mut self, len: usize) {
        // Slacks are computed in whole blocks. This keeps those of rows that are gone positive.
        if len < self.len() {
            self.by_corner[self.corners * self.capacity..][len..self.rows.len()].fill(GONE);
        }
        self.rows.truncate(len);
    }

    pub(super) fn corners(&self) -> usize {
        self.corners
    }

    pub(super) fn width(&self) -> usize {
        (self.corners + 1).next_multiple_of(LANES)
    }

    #[inline]
    pub(super) fn row(&self, index: usize) -> &[f64] {
        &self.by_row[index * self.width()..][..self.width()]
    }

    #[inline]
    pub(super) fn is_roof(&self, index: usize) -> bool {
        self.rows[index].roof
    }

    /// Adds `level ≤ entries · x`. Each entry is off by at most `2 × size × f64::EPSILON`.
    pub fn push_roof(&mut self, entries: &[f64], size: f64) {
        self.push(entries, size + self.top.abs(), true, self.roof_scale, 0.0);
    }

    /// Adds `entries · x ≥ margin + share × (largest entry)`. Bounds ignore both margins.
    pub fn push_wall(&mut self, entries: &[f64], size: f64, margin: f64, share: f64) {
        let (low, high) = vector::extremes(entries);
        let scale = scale_for(high.max(-low));
        self.push(entries, size, false, scale, margin * scale + share);
    }

    fn push(&mut self, entries: &[f64], size: f64, roof: bool, scale: f64, margin: f64) {
        let (index, width, corners) = (self.len(), self.width(), self.corners);
        if index == self.capacity {
            self.grow();
        }
        let shift = if roof { self.top } else { 0.0 };
        let row = &mut self.by_row[index * width..][..=corners];
        row.iter_mut().zip(entries).for_each(|(to, entry)| *to = (entry - shift) * scale);
        row[corners] = -margin;
        for (corner, &entry) in row.iter().enumerate() {
            self.by_corner[corner * self.capacity + index] = entry;
        }
        self.by_corner[(corners + 1) * self.capacity + index] = f64::from(u8::from(roof));
        // The tiny term covers entries that were subnormal before scaling.
        self.rows.push(Row { roof, scale, size: (size + 1e-290) * scale });
    }

    fn grow(&mut self) {
        // An odd number of cache lines, so that the columns do not compete for one cache set.
        let capacity = 2 * self.capacity + 24;
        let mut by_corner = vec![0.0; (self.corners + 2) * capacity];
        for (column, to) in by_corner.chunks_exact_mut(capacity).enumerate() {
            to[..self.capacity]
                .copy_from_slice(&self.by_corner[column * self.capacity..][..self.capacity]);
        }
        by_corner[self.corners * capacity..][self.capacity..capacity].fill(GONE);
        self.by_row.resize(capacity * self.width(), 0.0);
        (self.by_corner, self.capacity) = (by_corner, capacity);
    }

    /// Sets `slacks`, which is padded, to each row's slack at a mixture and a scaled level.
    #[inline(always)]
    pub(super) fn slacks<S: Simd>(
        &self,
        simd: S,
        mixture: impl Iterator<Item = (usize, f64)> + Clone,
        level: f64,
        slacks: &mut [f64],
    ) {
        let column = |index: usize| &self.by_corner[index * self.capacity..];
        let given = S::as_simd_f64s(column(self.corners))
            .0
            .iter()
            .zip(S::as_simd_f64s(column(self.corners + 1)).0);
        for (slack, (&margin, &roof)) in S::as_mut_simd_f64s(slacks).0.iter_mut().zip(given) {
            *slack = simd.mul_add_e_f64s(simd.splat_f64s(-level), roof, margin);
        }
        vector::accumulate(simd, slacks, mixture.map(|(corner, share)| (share, column(corner))));
    }

    pub(super) fn scaled_level(&self, level: f64) -> f64 {
        (level - self.top) * self.roof_scale
    }

    pub(super) fn plain_level(&self, scaled: f64) -> f64 {
        self.top + scaled / self.roof_scale
    }

    /// The multiplier on a row as it was pushed, given that on its scaled form.
    pub fn unscaled(&self, (index, weight): (usize, f64)) -> f64 {
        weight * self.rows[index].scale
    }

    /// A level that no mixture passes while it keeps the exact rows; −∞ if none keeps them.
    ///
    /// Add up the rows with any positive weights. Every mixture that keeps them has
    /// `level × (weight on roofs) ≤ sum · x`, and that is at most the largest entry of the sum.
    /// The error term is twice what the entries, the sum and [`Self::unscaled`] can be off by.
    pub fn bound(&self, multipliers: &Multipliers, sum: &mut Vec<f64>) -> f64 {
        let (mut size, mut roofs) = (1e-280, 0.0);
        for &(index, weight) in multipliers {
            debug_assert!(USABLE.contains(&weight));
            size += weight * self.rows[index].size;
            roofs += if self.is_roof(index) { weight } else { 0.0 };
        }
        if !size.is_finite() {
            return f64::INFINITY;
        }
        sum.clear();
        sum.resize(self.width(), 0.0);
        let terms = multipliers.iter().map(|&(index, weight)| (weight, self.row(index)));
        sum[self.corners..].fill(f64::NEG_INFINITY);
        let largest = vectorised!(|simd| {
            vector::accumulate(simd, sum, terms);
            vector::extremes_with(simd, sum).1
        });
        let rounding = (multipliers.len() + 12) as f64 * f64::EPSILON;
        let largest = largest + rounding * size;
        if roofs == 0.0 {
            return if largest < 0.0 { f64::NEG_INFINITY } else { f64::INFINITY };
        }
        let above_top = largest / roofs / self.roof_scale;
        let level = self.top + above_top + rounding * (self.top.abs() + above_top.abs()) + 1e-300;
        if level.is_finite() { level } else { f64::INFINITY }
    }
}
