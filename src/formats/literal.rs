//! Numbers that are written out exactly: JSON strings, and the numbers of the text formats.

use std::collections::HashMap;
use std::io::{self, Write};

use super::limits::{Budget, Limits, at_most};
use crate::error::InputError;
use crate::number::{self, Numbers, Rational};

/// What word processors and spreadsheets put for a minus sign.
pub(super) const MINUS_SIGNS: [char; 5] =
    ['\u{2212}', '\u{2013}', '\u{2012}', '\u{2011}', '\u{2010}'];

/// Every decimal with this many digits is the shortest that names its nearest double.
pub(super) const SAFE_DIGITS: usize = 15;

/// How many distinct texts are remembered.
const REMEMBERED: usize = 1 << 18;

/// Reads one number.
pub(super) fn parse(text: &str, limits: &Limits) -> Result<Rational, InputError> {
    limits.effort.proceed()?;
    at_most(text.len(), limits.number_length, "characters in one number")?;
    if text.is_ascii() {
        number::parse(text)
    } else {
        number::parse(&text.replace(MINUS_SIGNS, "-"))
    }
}

/// Gathers payoffs, making a fraction only for a new text that no double names.
pub(super) struct Collector<'a> {
    pub(super) numbers: Numbers,
    /// Where each text first stood.
    seen: HashMap<Box<str>, usize>,
    budget: Budget,
    limits: &'a Limits,
}

impl<'a> Collector<'a> {
    pub(super) fn new(limits: &'a Limits) -> Self {
        Self::with_capacity(limits, 0)
    }

    pub(super) fn with_capacity(limits: &'a Limits, capacity: usize) -> Self {
        let numbers = Numbers::with_capacity(capacity);
        Self { numbers, seen: HashMap::new(), budget: Budget::new(limits), limits }
    }

    /// Appends the number that `text` spells.
    pub(super) fn push(&mut self, text: &str) -> Result<(), InputError> {
        self.limits.effort.proceed()?;
        if let Some(double) = named_by_double(text) {
            return self.numbers.push_double(double);
        }
        if let Some(&index) = self.seen.get(text) {
            self.numbers.repeat(index);
            return Ok(());
        }
        let index = self.numbers.len();
        self.push_exact(&parse(text, self.limits)?)?;
        if self.seen.len() < REMEMBERED && text.len() <= 64 {
            self.seen.insert(text.into(), index);
        }
        Ok(())
    }

    pub(super) fn push_exact(&mut self, value: &Rational) -> Result<(), InputError> {
        let fractions = self.numbers.unnamed().len();
        self.numbers.push(value)?;
        // A new fraction is kept in a list, and in a hash table that may be half empty.
        self.budget.spend(value, 3 * (self.numbers.unnamed().len() - fractions))
    }
}

/// The double that names a decimal, where that can be told without exact arithmetic.
fn named_by_double(text: &str) -> Option<f64> {
    let double: f64 = (text.len() <= 24).then(|| fast_float2::parse(text).ok())??;
    if !double.is_normal() {
        return text.bytes().all(|byte| matches!(byte, b'0' | b'.' | b'-')).then_some(0.0);
    }
    if text.len() <= SAFE_DIGITS {
        return Some(double);
    }
    let mut shortest = io::Cursor::new([0; 32]);
    write_double(&mut shortest, double).ok()?;
    let length = shortest.position() as usize;
    (shortest.get_ref()[..length] == *text.as_bytes()).then_some(double)
}

/// Writes the shortest decimal that names a double. A whole number has no point.
fn write_double(out: &mut impl Write, double: f64) -> io::Result<()> {
    let whole = double as i64;
    if whole as f64 == double && whole.unsigned_abs() < 1 << f64::MANTISSA_DIGITS {
        Ok(serde_json::to_writer(out, &whole)?)
    } else {
        Ok(serde_json::to_writer(out, &double)?)
    }
}

/// Writes one payoff exactly. A fraction goes between two `quote`s.
pub(super) fn write(
    out: &mut impl Write,
    numbers: &Numbers,
    index: usize,
    quote: &str,
) -> io::Result<()> {
    match numbers.code(index) {
        0 => write_double(out, numbers.doubles()[index]),
        code => write!(out, "{quote}{}{quote}", numbers.unnamed()[code as usize - 1]),
    }
}
