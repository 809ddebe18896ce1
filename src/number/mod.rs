//! Exact numbers, and their relation to text and to doubles.

mod exact;
mod field;
mod list;
mod nearest;
mod sum;
mod tied;

pub use exact::Exact;
pub(crate) use field::Field;
pub use list::Numbers;
pub(crate) use nearest::{compare, nearest};
pub(crate) use sum::{sum, sum_within};
pub(crate) use tied::Tied;

use std::str::FromStr;

use dashu_base::{Approximation, BitTest, Gcd, Sign};
use dashu_int::{IBig, UBig};

use crate::error::InputError;

/// A fraction of unbounded size.
pub type Rational = dashu_ratio::RBig;

/// No number in a game is larger than this, so that sums of payoffs are finite doubles.
pub(crate) const MAX_MAGNITUDE: f64 = 1e300;

/// The largest power of ten that the text of a number may carry.
pub(crate) const MAX_EXPONENT: u32 = 1000;

/// The longest text that is parsed at all. Readers of games apply a tighter limit.
pub(crate) const MAX_LENGTH: usize = 200_000;

/// Below this, every whole number is a double and is its own shortest decimal.
const EXACT_WHOLE: f64 = 9_007_199_254_740_992.0;

/// Reads a whole number, a decimal with an optional exponent, or a quotient of two of those.
pub(crate) fn parse(text: &str) -> Result<Rational, InputError> {
    let parsed = match text.split_once('/') {
        _ if text.len() > MAX_LENGTH => Err("is too long"),
        None => parse_decimal(text),
        Some((above, below)) => parse_decimal(above).and_then(|above| {
            let below = parse_decimal(below)?;
            if below.is_zero() { Err("divides by zero") } else { Ok(above / below) }
        }),
    };
    parsed.map_err(|fault| {
        let shown: String = text.chars().take(40).collect();
        let cut = if shown.len() < text.len() { "…" } else { "" };
        InputError::new("invalid_number", format!("{shown:?}{cut} {fault}"))
    })
}

fn parse_decimal(text: &str) -> Result<Rational, &'static str> {
    const MALFORMED: &str = "is not a number such as 3, -2.5, 1e-3 or 1/3";
    let all_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let text = text.trim();
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let power = exponent.strip_prefix(['-', '+']).unwrap_or(exponent);
    if digits.is_empty() || power.is_empty() || !all_digits(&digits) || !all_digits(power) {
        return Err(MALFORMED);
    }
    let exponent = (exponent.parse::<i32>().ok())
        .filter(|exponent| exponent.unsigned_abs() <= MAX_EXPONENT)
        .ok_or("has an exponent beyond ±1000")?;
    let mut numerator = IBig::from_str(&digits).map_err(|_| MALFORMED)?;
    if text.starts_with('-') {
        numerator = -numerator;
    }
    let shift = exponent as isize - fraction.len() as isize;
    let scale = UBig::from(10u8).pow(shift.unsigned_abs());
    Ok(if shift < 0 { Rational::from_parts(numerator, scale) } else { (numerator * scale).into() })
}

/// The shortest decimal that names a finite double, as its digits and their power of ten.
fn digits(double: f64) -> (i64, isize) {
    if double.fract() == 0.0 && double.abs() < EXACT_WHOLE {
        return (double as i64, 0);
    }
    // serde_json breaks ties between shortest decimals as Python does, and `Display` does not.
    let mut buffer = [0; 32];
    serde_json::to_writer(&mut buffer[..], &double).expect("a double prints in 24 bytes");
    let text = str::from_utf8(&buffer).expect("JSON is text").trim_end_matches('\0');
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let decimals = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let size = mantissa
        .bytes()
        .filter(u8::is_ascii_digit)
        .fold(0, |high, digit| 10 * high + i64::from(digit - b'0'));
    let exponent: isize = exponent.parse().expect("the double is finite");
    (if double < 0.0 { -size } else { size }, exponent - decimals as isize)
}

/// The shortest decimals that name finite doubles, over one power of ten. Nothing is reduced, which
/// makes this several times quicker than going through fractions.
pub(crate) fn decimals(doubles: impl Iterator<Item = f64>) -> (Vec<IBig>, UBig) {
    let parts: Vec<_> = doubles.map(digits).collect();
    let lowest = parts.iter().fold(0, |lowest, part| part.1.min(lowest));
    let power = |exponent: isize| UBig::from(10u8).pow(exponent.unsigned_abs());
    let whole = |(digits, exponent): (i64, isize)| match exponent - lowest {
        shift @ ..=19 => IBig::from(i128::from(digits) * 10i128.pow(shift as u32)),
        shift => digits * IBig::from(power(shift)),
    };
    (parts.into_iter().map(whole).collect(), power(lowest))
}

/// The shortest decimal that names a finite double.
pub(crate) fn decimal(double: f64) -> Rational {
    assert!(double.is_finite());
    let (digits, exponent) = digits(double);
    let power = UBig::from(10u8).pow(exponent.unsigned_abs());
    if exponent < 0 {
        Rational::from_parts(digits.into(), power)
    } else {
        (IBig::from(digits) * power).into()
    }
}

/// The very value of a finite double, as opposed to the decimal that it names.
pub(crate) fn binary(double: f64) -> Rational {
    Rational::try_from(double).expect("the double is finite")
}

/// The double that names this number, if one does.
pub(crate) fn named_by(value: &Rational) -> Option<f64> {
    let double = nearest(value);
    (double.is_finite() && decimal(double) == *value).then_some(double)
}

/// A close double that is at most `value`, whether it is read as a decimal or in binary.
pub(crate) fn round_down(value: &Rational) -> f64 {
    let double = match value.to_f64() {
        Approximation::Inexact(above, Sign::Positive) => above.next_down(),
        other => other.value(),
    };
    if double.is_finite() && decimal(double) > *value { double.next_down() } else { double }
}

/// A close double that is at least `value`, whether it is read as a decimal or in binary.
pub(crate) fn round_up(value: &Rational) -> f64 {
    0.0 - round_down(&-value)
}

/// The least common denominator of some fractions, unless it has more than so many bits.
pub(crate) fn common_denominator<'a>(
    fractions: impl IntoIterator<Item = &'a Rational>,
    bits: usize,
) -> Option<UBig> {
    fractions.into_iter().map(Rational::denominator).try_fold(UBig::ONE, |common, next| {
        let divides = (&common % next).is_zero();
        let common = if divides { common } else { next / (&common).gcd(next) * common };
        (common.bit_len() <= bits).then_some(common)
    })
}

/// The numerators of some fractions over their least common denominator, and that denominator.
pub(crate) fn over_one_denominator(fractions: &[Rational]) -> (Vec<IBig>, UBig) {
    let common = common_denominator(fractions, usize::MAX).expect("any length will do");
    let whole = |fraction: &Rational| fraction.numerator() * (&common / fraction.denominator());
    (fractions.iter().map(whole).collect(), common)
}

/// The largest of 1, 1/10, 1/100 … that is at most a positive `value`.
pub(crate) fn power_of_ten_below(value: &Rational) -> Rational {
    let mut power = Rational::ONE;
    while power > *value {
        power /= Rational::from(10);
    }
    power
}

/// The nearest double, unless the number is too large for a game.
pub(crate) fn in_range(value: &Rational) -> Result<f64, InputError> {
    double_in_range(nearest(value))
}

/// Refuses NaN, the infinities and doubles too large for a game.
pub(crate) fn double_in_range(double: f64) -> Result<f64, InputError> {
    if double.abs() <= MAX_MAGNITUDE {
        return Ok(double);
    }
    Err(InputError::new("invalid_number", "a number must be finite, and at most 1e300 in size"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_read_exactly() {
        let cases = [("1/3", "1/3"), ("-2.50", "-5/2"), ("1E-3", "1/1000"), (".5", "1/2")];
        for (text, value) in cases.into_iter().chain([("5.", "5"), ("2e+2", "200")]) {
            assert_eq!(parse(text).unwrap().to_string(), value);
        }
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", ".", "1/0", "NaN", "inf", "1e", "1_0", "0x1", "--1", "1e1001", "1/2/3"] {
            assert_eq!(parse(text).unwrap_err().code, "invalid_number", "{text}");
        }
    }

    #[test]
    fn a_double_means_its_shortest_decimal() {
        assert_eq!(decimal(0.1) + decimal(0.5), decimal(0.3) + decimal(0.3));
        assert_eq!(decimal(1e23), parse("1e23").unwrap());
        assert_eq!(named_by(&parse("1/3").unwrap()), None);
    }

    #[test]
    fn the_digits_of_a_double_are_those_that_json_prints() {
        let spread =
            (0..20_000u64).map(|step| f64::from_bits(step.wrapping_mul(0x9e37_79b9_7f4a_7c15)));
        let powers = (-323..=308).map(|power| format!("1.5e{power}").parse().unwrap());
        for double in
            spread.chain(powers).chain([5e-324, 9007199254740992.0, -0.0]).filter(|d| d.is_finite())
        {
            assert_eq!(decimal(double), parse(&serde_json::to_string(&double).unwrap()).unwrap());
        }
    }

    #[test]
    fn rounding_is_outward_under_both_readings() {
        for text in ["1/3", "-1/3", "0.1", "0.3", "7.5", "0", "1e-400", "-1e-320"] {
            let value = parse(text).unwrap();
            let (low, high) = (round_down(&value), round_up(&value));
            assert!(binary(low) <= value && decimal(low) <= value, "{text}");
            assert!(binary(high) >= value && decimal(high) >= value, "{text}");
        }
    }
}
