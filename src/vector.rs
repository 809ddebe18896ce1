//! The inner loops, in the widest vector instructions that the processor has.
//!
//! The instructions are chosen at run time, once for each [`vectorised!`] block. The functions here
//! take the choice as their first argument, and must be inlined into such a block to use it.

pub(crate) use pulp::Simd;

/// Rows padded to a multiple of this need no scalar remainder.
pub(crate) const LANES: usize = 4;

/// Evaluates an expression with `$simd` bound to the best instructions at hand.
macro_rules! vectorised {
    (|$simd:ident| $body:expr) => {
        match pulp::Arch::new() {
            #[cfg(target_arch = "x86_64")]
            pulp::Arch::V3($simd) => $crate::vector::within(
                $simd,
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "aarch64")]
            pulp::Arch::Neon($simd) => $crate::vector::within(
                $simd,
                #[inline(always)]
                || $body,
            ),
            _ => {
                let $simd = pulp::Scalar::new();
                $body
            }
        }
    };
}
pub(crate) use vectorised;

/// The bound makes the closure a plain `FnOnce`. Any other kind is called through a shim that is
/// not inlined, and so is compiled without the vector instructions.
#[inline(always)]
pub(crate) fn within<T>(simd: impl Simd, body: impl FnOnce() -> T) -> T {
    simd.vectorize(body)
}

/// Adds `weight × row` to `sum` for each term. A row may be longer than `sum`.
#[inline(always)]
pub(crate) fn accumulate<'a, S: Simd>(
    simd: S,
    sum: &mut [f64],
    terms: impl Iterator<Item = (f64, &'a [f64])> + Clone,
) {
    let length = sum.len();
    let (mut blocks, rest) = S::as_mut_simd_f64s(sum);
    let mut start = 0;
    while !blocks.is_empty() {
        let done = match blocks.len() {
            1 => accumulate_held::<S, 1>(simd, blocks, start, terms.clone()),
            2 => accumulate_held::<S, 2>(simd, blocks, start, terms.clone()),
            3 => accumulate_held::<S, 3>(simd, blocks, start, terms.clone()),
            4 => accumulate_held::<S, 4>(simd, blocks, start, terms.clone()),
            5 => accumulate_held::<S, 5>(simd, blocks, start, terms.clone()),
            6 | 7 => accumulate_held::<S, 6>(simd, blocks, start, terms.clone()),
            _ => accumulate_held::<S, 8>(simd, blocks, start, terms.clone()),
        };
        (blocks, start) = (&mut blocks[done..], start + done * S::F64_LANES);
    }
    for (sum, at) in rest.iter_mut().zip(start..length) {
        *sum = terms.clone().fold(*sum, |sum, (weight, row)| sum + weight * row[at]);
    }
}

/// Does the first `N` blocks, holding them in registers through all the terms.
#[inline(always)]
fn accumulate_held<'a, S: Simd, const N: usize>(
    simd: S,
    blocks: &mut [S::f64s],
    start: usize,
    terms: impl Iterator<Item = (f64, &'a [f64])>,
) -> usize {
    let mut held: [S::f64s; N] = *blocks.first_chunk().expect("there are N blocks");
    for (weight, row) in terms {
        let (weights, row) =
            (simd.splat_f64s(weight), S::as_simd_f64s(&row[start..start + N * S::F64_LANES]).0);
        for at in 0..N {
            held[at] = simd.mul_add_e_f64s(weights, row[at], held[at]);
        }
    }
    blocks[..N].copy_from_slice(&held);
    N
}

/// Replaces the variable of `column` by the expression `by` in each padded row of `table`.
#[inline(always)]
pub(crate) fn substitute<S: Simd>(simd: S, table: &mut [f64], column: usize, by: &[f64]) {
    match by.len() / S::F64_LANES {
        2 => substitute_in(simd, table, column, &by[..2 * S::F64_LANES]),
        3 => substitute_in(simd, table, column, &by[..3 * S::F64_LANES]),
        4 => substitute_in(simd, table, column, &by[..4 * S::F64_LANES]),
        5 => substitute_in(simd, table, column, &by[..5 * S::F64_LANES]),
        6 => substitute_in(simd, table, column, &by[..6 * S::F64_LANES]),
        _ => substitute_in(simd, table, column, by),
    }
}

/// Inlined where the length of `by` is known, its loop is unrolled.
#[inline(always)]
fn substitute_in<S: Simd>(simd: S, table: &mut [f64], column: usize, by: &[f64]) {
    let (own, blocks) = (by[column], S::as_simd_f64s(by).0);
    for row in table.chunks_exact_mut(by.len()) {
        let weight = row[column];
        let weights = simd.splat_f64s(weight);
        for (sum, &block) in S::as_mut_simd_f64s(row).0.iter_mut().zip(blocks) {
            *sum = simd.mul_add_e_f64s(weights, block, *sum);
        }
        row[column] = weight * own;
    }
}

/// The least and the largest entry.
#[inline(always)]
pub(crate) fn extremes_with<S: Simd>(simd: S, values: &[f64]) -> (f64, f64) {
    let (blocks, rest) = S::as_simd_f64s(values);
    let (mut lows, mut highs) =
        (simd.splat_f64s(f64::INFINITY), simd.splat_f64s(f64::NEG_INFINITY));
    for &block in blocks {
        (lows, highs) = (simd.min_f64s(lows, block), simd.max_f64s(highs, block));
    }
    let start = (simd.reduce_min_f64s(lows), simd.reduce_max_f64s(highs));
    rest.iter().fold(start, |(low, high), &value| (smaller(low, value), larger(high, value)))
}

/// The least and the largest entry.
#[inline]
pub(crate) fn extremes(values: &[f64]) -> (f64, f64) {
    vectorised!(|simd| extremes_with(simd, values))
}

/// The sums of two functions of three lists, in partial sums that the compiler can vectorise.
#[inline(always)]
pub(crate) fn sums(
    a: &[f64],
    b: &[f64],
    c: &[f64],
    terms: impl Fn(f64, f64, f64) -> [f64; 2],
) -> [f64; 2] {
    let (mut first, mut second) = ([0.0; LANES], [0.0; LANES]);
    let [(a, a_rest), (b, b_rest), (c, c_rest)] =
        [a.as_chunks::<LANES>(), b.as_chunks(), c.as_chunks()];
    let mut add = |lane: usize, [x, y]: [f64; 2]| {
        (first[lane], second[lane]) = (first[lane] + x, second[lane] + y)
    };
    for ((a, b), c) in a.iter().zip(b).zip(c) {
        for lane in 0..LANES {
            add(lane, terms(a[lane], b[lane], c[lane]));
        }
    }
    for ((&a, &b), &c) in a_rest.iter().zip(b_rest).zip(c_rest) {
        add(0, terms(a, b, c));
    }
    [first.iter().sum(), second.iter().sum()]
}

#[inline]
pub(crate) fn sum(values: &[f64]) -> f64 {
    sums(values, values, values, |value, _, _| [value, 0.0])[0]
}

/// The first place of `wanted` in padded values, found without a branch for each entry.
#[inline(always)]
pub(crate) fn position(values: &[f64], wanted: f64) -> Option<usize> {
    for (index, chunk) in values.chunks(64).enumerate() {
        let mut found = 0u64;
        for (at, block) in chunk.as_chunks::<LANES>().0.iter().enumerate() {
            let lanes =
                (0..LANES).fold(0, |lanes, lane| lanes | u64::from(block[lane] == wanted) << lane);
            found |= lanes << (at * LANES);
        }
        if found != 0 {
            return Some(index * 64 + found.trailing_zeros() as usize);
        }
    }
    None
}

/// Unlike `f64::max`, one instruction. For numbers that are not NaN.
#[inline(always)]
pub(crate) fn larger(first: f64, second: f64) -> f64 {
    if first > second { first } else { second }
}

/// Unlike `f64::min`, one instruction. For numbers that are not NaN.
#[inline(always)]
pub(crate) fn smaller(first: f64, second: f64) -> f64 {
    if first < second { first } else { second }
}
