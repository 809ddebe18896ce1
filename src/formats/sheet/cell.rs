//! Names and numbers as spreadsheets spell them.

use std::borrow::Cow;

use crate::error::InputError;
use crate::formats::limits::at_most;
use crate::formats::text::quoted;
use crate::formats::{Limits, literal};
use crate::number::Rational;

pub(super) const CURRENCIES: [char; 4] = ['$', '€', '£', '¥'];

/// Whether a spreadsheet might run this text, once any apostrophes before it are gone.
fn is_formula(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['\t', '\r', '\n'])
        || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// A name with the apostrophe that makes a spreadsheet keep it as text, if it needs one.
pub(in crate::formats) fn guarded(name: &str) -> Cow<'_, str> {
    if is_formula(name) { format!("'{name}").into() } else { name.into() }
}

/// The name in a cell, without what [`guarded`] added.
pub(in crate::formats) fn name(cell: &str) -> &str {
    let cell = bare(cell);
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell)
}

/// A cell without the spaces around it, some of which are invisible.
pub(in crate::formats) fn bare(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'))
}

/// Whether a cell is meant as a number, though it may be a faulty or an ambiguous one.
pub(in crate::formats) fn is_number(cell: &str) -> bool {
    let digits = Dressed::new(cell).digits;
    digits.starts_with(|c: char| c.is_ascii_digit() || ".,".contains(c))
        && digits.ends_with(|c: char| c.is_ascii_digit() || c == '.')
        && digits.contains(|c: char| c.is_ascii_digit())
        && digits
            .chars()
            .all(|c| c.is_ascii_digit() || c.is_whitespace() || ".,'’/eE+-".contains(c))
}

/// Whether a cell is a sum of money, though perhaps one like `$1.2M` that is not read.
pub(super) fn is_money(cell: &str) -> bool {
    cell.starts_with(CURRENCIES) && cell.contains(|c| ('1'..='9').contains(&c))
}

/// Whether a cell is empty, or says that there is no value.
pub(super) fn is_missing(cell: &str) -> bool {
    let words = ["", "n/a", "na", "n.a.", "#n/a", "<na>", "nan", "null", "none", "-", "–", "—"];
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether a cell is a number other than 0, and if so whether it has a minus.
fn sign(cell: &str) -> Option<bool> {
    let Dressed { digits, negative, .. } = Dressed::new(cell);
    (is_number(cell) && digits.contains(|c| ('1'..='9').contains(&c))).then_some(negative)
}

pub(super) fn is_positive(cell: &str) -> bool {
    sign(cell) == Some(false)
}

pub(super) fn is_negative(cell: &str) -> bool {
    sign(cell) == Some(true)
}

/// A workbook's number as text that has one meaning in any [`Notation`].
///
/// It has the 15 digits that a spreadsheet shows, so that the sum of 0.1 and 0.2 ties with 0.3.
pub(in crate::formats) fn spell(number: f64) -> String {
    let shown = format!("{number:.14e}").parse().ok().filter(|_| number.fract() != 0.0);
    let text = shown.unwrap_or(number).to_string();
    match Marks::of(text.trim_start_matches('-')) {
        Marks::Unclear(_) => text + "0",
        _ => text,
    }
}

/// How a sheet uses points and commas, which decides what `1,234` and `1.234` mean in it.
pub(in crate::formats) struct Notation {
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
    pub(in crate::formats) fn new(separator: u8) -> Self {
        Self { semicolons: separator == b';', decimal_point: false, decimal_comma: false }
    }

    /// Takes note of a number that can be read in one way only.
    pub(in crate::formats) fn observe(&mut self, cell: &str) {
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

    /// Whether a number is like `12.000`, and nothing in the sheet shows that its mark is a decimal one.
    pub(super) fn presumes_decimals(&self, cell: &str) -> bool {
        !(self.decimal_point || self.decimal_comma)
            && matches!(Marks::of(Dressed::new(cell).digits), Marks::Unclear(_))
    }

    pub(in crate::formats) fn number(
        &self,
        cell: &str,
        limits: &Limits,
    ) -> Result<Rational, InputError> {
        at_most(cell.len(), limits.number_length, "characters in one number")?;
        let Dressed { digits, negative, percent } = Dressed::new(cell);
        let refuse =
            |why: &str| InputError::new("invalid_number", format!("{} {why}", quoted(cell)));
        if cell.starts_with('=') {
            return Err(refuse(
                "is a formula without its value: save it from a spreadsheet program",
            ));
        }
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
        let plain = |text: &'a str| bare(bare(text).trim_matches(CURRENCIES));
        let text = plain(bare(cell).trim_start_matches('\''));
        // The accounting format shows 0 as a dash beside the currency.
        if text == "-" && cell.contains(CURRENCIES) {
            return Self { digits: "0", negative: false, percent: false };
        }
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
