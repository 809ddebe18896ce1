//! Numbers for a person to read. `--json` has every digit.

/// A longer fraction is left to `--json`.
const LONGEST_FRACTION: usize = 24;

/// A long number is rounded to so many digits.
const DIGITS: usize = 7;

/// The shortest decimal that names a double, with an exponent only at the extremes.
fn in_full(value: f64) -> String {
    if value == 0.0 || (1e-6..1e15).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

fn digits(value: f64) -> usize {
    format!("{value:e}").bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit).count()
}

/// The same number with few digits, but with all of those before the point.
fn rounded(value: f64) -> f64 {
    let whole = if value.abs() < 1e15 { format!("{:.0}", value.abs()).len() } else { 0 };
    format!("{value:.*e}", DIGITS.max(whole) - 1).parse().unwrap_or(value)
}

pub(super) fn decimal(value: f64) -> String {
    in_full(rounded(value))
}

/// Two bounds, with just enough digits to still enclose what they do, and to differ if they do.
pub(super) fn bounds(ends: [Option<f64>; 2]) -> [Option<String>; 2] {
    let gap = ends[0].zip(ends[1]).map_or(f64::INFINITY, |(lower, upper)| upper - lower);
    let outward = |bound: f64, sign: f64| {
        let step = 10f64.powi(bound.abs().log10().floor().max(-300.0) as i32 + 1 - DIGITS as i32);
        let mut found = [bound, bound + sign * step].into_iter().map(rounded);
        let found = found.find(|own| (0.0..=gap / 4.0).contains(&((own - bound) * sign)));
        in_full(found.unwrap_or(bound))
    };
    [ends[0].map(|lower| outward(lower, -1.0)), ends[1].map(|upper| outward(upper, 1.0))]
}

/// A number, with its fraction beside it if that is short and says more.
pub(super) fn number(value: f64, exact: &str) -> String {
    if exact.contains('/') && exact.len() <= LONGEST_FRACTION {
        format!("{} ({exact})", decimal(value))
    } else {
        decimal(value)
    }
}

/// A share that is a decimal is given in full, since its last digits may be what breaks a tie.
pub(super) fn share(value: f64, exact: &str) -> String {
    if digits(value) <= f64::DIGITS as usize { in_full(value) } else { number(value, exact) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_numbers_are_rounded_but_not_their_whole_parts_or_decimal_shares() {
        assert_eq!(number(-111.0 / 106.0, "-111/106"), "-1.04717 (-111/106)");
        assert_eq!([123_456_789.26, 1e-9 / 3.0].map(decimal), ["123456789", "3.333333e-10"]);
        assert_eq!(
            [0.500_000_000_02, 1.0 / 3.0].map(|own| share(own, "1/3")),
            ["0.50000000002", "0.3333333 (1/3)"]
        );
    }

    #[test]
    fn bounds_are_rounded_outward_and_stay_apart() {
        let shown = |lower, upper| bounds([Some(lower), Some(upper)]).map(Option::unwrap);
        assert_eq!(shown(2.0 / 3.0, 10.0 / 3.0), ["0.6666666", "3.333334"]);
        assert_eq!(shown(-10.0 / 3.0, 0.0), ["-3.333334", "0"]);
        assert_eq!(shown(1.000_000_01, 1.000_000_02), ["1.00000001", "1.00000002"]);
    }
}
