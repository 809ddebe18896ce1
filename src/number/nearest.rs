//! The nearest double of a fraction, and the order of two, mostly from their leading digits.

use std::cmp::Ordering;

use dashu_base::{BitTest, Sign};

use super::{EXACT_WHOLE, Rational};

/// The nearest double.
pub(crate) fn nearest(value: &Rational) -> f64 {
    // The quotient of two doubles is rounded correctly.
    match short(value).map(|parts| parts.map(|part| part as f64)) {
        Some([above, below]) if above.abs().max(below) < EXACT_WHOLE => above / below,
        _ => from_leading_bits(value).unwrap_or_else(|| value.to_f64().value()),
    }
}

/// The numerator and the denominator, if each fits a word.
#[inline]
fn short(value: &Rational) -> Option<[i64; 2]> {
    Some([value.numerator().try_into().ok()?, value.denominator().try_into().ok()?])
}

/// The first 64 bits of a number's words, and the power of two that they stand for.
fn leading<W: Copy + Into<u64>>(words: &[W]) -> Option<(u64, isize)> {
    let width = 8 * size_of::<W>();
    let taken = words.len().min(128 / width);
    let top = words
        .iter()
        .rev()
        .take(taken)
        .fold(0u128, |top, &word| top << width | u128::from(word.into()));
    let excess = 64 - top.leading_zeros() as isize;
    let bits = (top.checked_shl(top.leading_zeros())? >> 64) as u64;
    Some((bits, excess + ((words.len() - taken) * width) as isize))
}

/// None if the later bits could change the rounding, or if the double might not be a normal one.
fn from_leading_bits(value: &Rational) -> Option<f64> {
    let (sign, words) = value.numerator().as_sign_words();
    let ((above, up), (below, down)) = (leading(words)?, leading(value.denominator().as_words())?);
    // Each part is cut short by less than 2⁻⁶³ of itself, so this is off by less than 8.
    let quotient = (u128::from(above) << 64) / u128::from(below);
    let (rounded, exponent) = ((quotient - 8) as f64, up - down - 64);
    let is_sure = rounded == (quotient + 8) as f64 && exponent.abs() < 900;
    is_sure.then(|| {
        rounded * 2f64.powi(exponent as i32) * if sign == Sign::Negative { -1.0 } else { 1.0 }
    })
}

/// Like `cmp`, but it multiplies long fractions out only if they are very close and yet differ.
pub(crate) fn compare(first: &Rational, second: &Rational) -> Ordering {
    if first.denominator() == second.denominator() {
        return first.numerator().cmp(second.numerator());
    }
    if let Some(([a, b], [c, d])) = short(first).zip(short(second)) {
        return (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)));
    }
    let is_long = first.denominator().bit_len().max(second.denominator().bit_len()) > 256;
    let doubles = is_long.then(|| nearest(first).partial_cmp(&nearest(second))).flatten();
    doubles.filter(|order| order.is_ne()).unwrap_or_else(|| first.cmp(second))
}

#[cfg(test)]
mod tests {
    use dashu_int::{IBig, UBig};
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn leading_bits_give_what_full_division_does() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let mut whole = || {
            let bytes: Vec<u8> = (0..rng.random_range(1..150)).map(|_| rng.random()).collect();
            UBig::from_le_bytes(&bytes) + UBig::ONE
        };
        let mut last = Rational::ZERO;
        for case in 0..4000 {
            let mut value = Rational::from_parts(IBig::from(whole()) * (1 - case % 2 * 2), whole());
            if case % 3 == 0 {
                // Just off the middle between two doubles.
                let tiny = Rational::from_parts((case % 5 - 2).into(), whole() << 70);
                value = Rational::from_parts(
                    ((1i64 << 53) + 2 * i64::from(case) + 1).into(),
                    UBig::ONE << 53,
                ) + tiny;
            }
            assert_eq!(nearest(&value), value.to_f64().value(), "{value}");
            assert_eq!(compare(&value, &last), value.cmp(&last));
            last = value;
        }
    }

    #[test]
    fn fractions_at_the_ends_of_a_word_keep_their_order() {
        let ends = [1, 2, 3, i64::MAX - 1, i64::MAX].map(i128::from).into_iter().chain([1 << 63]);
        let over = |below: i128| {
            let above = ends.clone().flat_map(|end| [end, -end]);
            above.map(move |above| Rational::from(above) / Rational::from(below))
        };
        let fractions: Vec<_> = ends.clone().flat_map(over).collect();
        for first in &fractions {
            assert!(fractions.iter().all(|second| compare(first, second) == first.cmp(second)));
        }
    }
}
