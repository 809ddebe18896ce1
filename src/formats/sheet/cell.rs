//! Names and numbers as spreadsheets spell them.

use std::borrow::Cow;

use crate::formats::limits::at_most;
use crate::formats::text::quoted;
use crate::formats::{Limits, literal};
use crate::game::{InputError, Rational};

/// Whether a spreadsheet might run this text, once any apostrophes before it are gone.
fn is_formula(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['\t', '\r', '\n'])
        || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// A name with the apostrophe that makes a spreadsheet keep it as text, if it needs one.
pub(super) fn guarded(name: &str) -> Cow<'_, str> {
    if is_formula(name) { format!("'{name}").into() } else { name.into() }
}

/// The name in a cell, without what [`guarded`] added.
pub(super) fn name(cell: &str) -> &str {
    let cell = bare(cell);
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell)
}

/// A cell without the spaces around it, some of which are invisible.
pub(super) fn bare(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'))
}

/// How a sheet uses points and commas, which decides what `1,234` and `1.234` mean in it.
pub(super) struct Notation {
    semicolons: bool,
    decimal_point: bool,
    decimal_comma: bool,
}

/// What the points and commas of one number show.
enum Marks {
    None,
    Decimal(char),
    /// One mark, which could as well set off thousands.
    Unclear(char),
}

impl Marks {
    fn of(digits: &str) -> Self {
        let Some(at) = digits.rfind(['.', ',']) else { return Self::None };
        let (before, after) = (&digits[..at], &digits[at + 1..]);
        let mark = if digits.as_bytes()[at] == b'.' { '.' } else { ',' };
        let plain = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let leading_group = (1..=3).contains(&before.len()) && !before.starts_with('0');
        if before.contains(mark) {
            Self::Decimal(other(mark))
        } else if leading_group && plain(before) && after.len() == 3 && plain(after) {
            Self::Unclear(mark)
        } else {
            Self::Decimal(mark)
        }
    }
}

fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

impl Notation {
    pub(super) fn new(separator: u8) -> Self {
        Self { semicolons: separator == b';', decimal_point: false, decimal_comma: false }
    }

    /// Takes note of a number that can be read in one way only.
    pub(super) fn observe(&mut self, cell: &str) {
        match Marks::of(Dressed::new(cell).digits) {
            Marks::Decimal('.') => self.decimal_point = true,
            Marks::Decimal(_) => self.decimal_comma = true,
            _ => {}
        }
    }

    /// The decimal mark for a number whose one mark is unclear, where the sheet leaves no doubt.
    fn resolve(&self, mark: char) -> Option<char> {
        let usual = if self.semicolons { ',' } else { '.' };
        let shown = match (self.decimal_point, self.decimal_comma) {
            (false, false) => return (mark == usual).then_some(mark),
            (true, true) => return None,
            (true, false) => '.',
            (false, true) => ',',
        };
        (shown == mark || shown == usual).then_some(shown)
    }

    pub(super) fn number(&self, cell: &str, limits: &Limits) -> Result<Rational, InputError> {
        at_most(cell.len(), limits.number_length, "characters in one number")?;
        let Dressed { digits, negative, percent } = Dressed::new(cell);
        let refuse =
            |why: &str| InputError::new("invalid_number", format!("{} {why}", quoted(cell)));
        let decimal = match Marks::of(digits) {
            Marks::None => '.',
            Marks::Decimal(mark) => mark,
            Marks::Unclear(mark) => self.resolve(mark).ok_or_else(|| {
                let whole = digits.replace(mark, "");
                refuse(&format!("is ambiguous: write {whole}, or {digits}0 if it has decimals"))
            })?,
        };
        let malformed = || refuse("is not a number such as 3, -2.5, 1e-3, 1/3 or 25%");
        let (whole, fraction) = digits.split_at(digits.find(decimal).unwrap_or(digits.len()));
        let whole = ungrouped(whole, other(decimal)).ok_or_else(malformed)?;
        let text = whole + &fraction.replace(decimal, ".");
        if !text.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return Err(malformed());
        }
        let value = literal::parse(&text, limits).map_err(|_| malformed())?;
        let value = if percent { value / Rational::from(100) } else { value };
        Ok(if negative { -value } else { value })
    }
}

/// Joins digits that are set off in thousands. None if the groups are not thousands.
fn ungrouped(whole: &str, mark: char) -> Option<String> {
    let mut groups = whole.split(|c: char| c == mark || c.is_whitespace() || "'’".contains(c));
    let first = groups.next()?;
    groups.try_fold(first.to_owned(), |joined, group| {
        let thousands = group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
        (thousands && (1..=3).contains(&first.len())).then(|| joined + group)
    })
}

/// A number without its sign, its currency and its percent sign.
struct Dressed<'a> {
    digits: &'a str,
    negative: bool,
    percent: bool,
}

impl<'a> Dressed<'a> {
    fn new(cell: &'a str) -> Self {
        let plain = |text: &'a str| bare(bare(text).trim_matches(['$', '€', '£', '¥']));
        let text = plain(bare(cell).trim_start_matches('\''));
        let is_minus = |c: char| c == '-' || literal::MINUS_SIGNS.contains(&c);
        // Accountants put a loss in parentheses, and some ledgers put the sign last.
        let unsigned = (text.strip_prefix(is_minus).or_else(|| text.strip_suffix(is_minus)))
            .or_else(|| text.strip_prefix('(')?.strip_suffix(')'));
        let text = plain(unsigned.or_else(|| text.strip_prefix('+')).unwrap_or(text));
        let share = text.strip_suffix('%');
        Self {
            digits: share.map_or(text, bare),
            negative: unsigned.is_some(),
            percent: share.is_some(),
        }
    }
}
