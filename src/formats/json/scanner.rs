//! The syntax of JSON.

use std::borrow::Cow;

use crate::error::InputError;
use crate::formats::limits::{Budget, Limits, at_most};
use crate::formats::literal::SAFE_DIGITS;
use crate::formats::pointer::Within;
use crate::formats::text;

/// A number as the contract reads it.
pub(super) enum Number<'a> {
    /// The shortest decimal that names this double.
    Double(f64),
    /// A string, or a long whole number: exactly what the text spells.
    Exact(Cow<'a, str>),
}

/// A position in a JSON text.
pub(super) struct Scanner<'a> {
    text: &'a str,
    pub(super) offset: usize,
    depth: usize,
    pub(super) limits: &'a Limits,
    pub(super) budget: Budget,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, limits: &'a Limits) -> Self {
        Self { text, offset: 0, depth: 0, limits, budget: Budget::new(limits) }
    }

    /// Skips white space, and gives the next byte, or 0 at the end.
    #[inline]
    pub(super) fn peek(&mut self) -> u8 {
        loop {
            match self.text.as_bytes().get(self.offset) {
                Some(b' ' | b'\n' | b'\r' | b'\t') => self.offset += 1,
                other => return other.copied().unwrap_or(0),
            }
        }
    }

    #[inline]
    fn take(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        self.offset += usize::from(found);
        found
    }

    /// Passes `null`, `true` or `false` if it comes next.
    pub(super) fn take_word(&mut self, word: &str) -> bool {
        self.peek();
        let found = self.rest().starts_with(word);
        self.offset += if found { word.len() } else { 0 };
        found
    }

    /// Checks that nothing follows the document.
    pub(super) fn finish(&mut self) -> Result<(), InputError> {
        self.peek();
        if self.rest().is_empty() { Ok(()) } else { Err(self.syntax("the end of the input")) }
    }

    /// Calls `item` for each entry of a list, and counts them.
    #[inline]
    pub(super) fn list(
        &mut self,
        mut item: impl FnMut(&mut Self, usize) -> Result<(), InputError>,
    ) -> Result<usize, InputError> {
        let mut count = 0;
        self.sequence(*b"[]", "a list", |scanner| {
            item(scanner, count).within(count)?;
            count += 1;
            Ok(())
        })?;
        Ok(count)
    }

    /// Calls `member` for each key of an object, to read its value.
    pub(super) fn object(
        &mut self,
        mut member: impl FnMut(&mut Self, &str) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        self.sequence(*b"{}", "an object", |scanner| {
            if scanner.peek() != b'"' {
                return Err(scanner.syntax("a field's name in double quotes"));
            }
            let key = scanner.name()?;
            if !scanner.take(b':') {
                return Err(scanner.syntax("':'"));
            }
            member(scanner, &key).within(&key)
        })
    }

    #[inline]
    fn sequence(
        &mut self,
        [open, close]: [u8; 2],
        kind: &str,
        mut entry: impl FnMut(&mut Self) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        if !self.take(open) {
            return Err(self.mismatch(kind));
        }
        self.limits.effort.proceed()?;
        self.depth += 1;
        at_most(self.depth, self.limits.nesting, "levels of nesting")?;
        let mut more = !self.take(close);
        while more {
            entry(self)?;
            more = self.take(b',');
            if !more && !self.take(close) {
                return Err(self.syntax(&format!("',' or '{}'", char::from(close))));
            }
        }
        self.depth -= 1;
        Ok(())
    }

    /// Passes any value, checking its syntax, and gives its text.
    pub(super) fn raw(&mut self) -> Result<&'a str, InputError> {
        let first = self.peek();
        let start = self.offset;
        match first {
            b'[' => drop(self.list(|scanner, _| scanner.raw().map(drop))?),
            b'{' => self.object(|scanner, _| scanner.raw().map(drop))?,
            b'"' | b'-' | b'0'..=b'9' | b'N' | b'I' => drop(self.number()?),
            _ if ["null", "true", "false"].iter().any(|word| self.take_word(word)) => {}
            _ => return Err(self.syntax("a value")),
        }
        Ok(&self.text[start..self.offset])
    }

    /// A string that will be kept, and so is checked.
    pub(super) fn name(&mut self) -> Result<String, InputError> {
        let name = self.string()?;
        text::check_name(&name, self.limits)?;
        Ok(name.into_owned())
    }

    fn string(&mut self) -> Result<Cow<'a, str>, InputError> {
        if self.peek() != b'"' {
            return Err(self.mismatch("a string"));
        }
        let rest = self.rest();
        let (mut end, mut plain) = (1, true);
        loop {
            match rest.as_bytes().get(end) {
                Some(b'"') => break,
                Some(b'\\') => (end, plain) = (end + 2, false),
                Some(0x20..) => end += 1,
                _ => {
                    self.offset += end.min(rest.len());
                    return Err(self.syntax("the string's closing quote"));
                }
            }
        }
        let string = if plain {
            rest[1..end].into()
        } else {
            let unescaped = serde_json::from_str::<String>(&rest[..=end]);
            unescaped.map_err(|_| self.syntax("a string with valid escapes"))?.into()
        };
        self.offset += end + 1;
        Ok(string)
    }

    /// A JSON number, or a string that should hold one.
    #[inline(always)]
    pub(super) fn number(&mut self) -> Result<Number<'a>, InputError> {
        let first = self.peek();
        if first == b'"' {
            return self.string().map(Number::Exact);
        }
        let bytes = &self.text.as_bytes()[self.offset..];
        let sign = usize::from(first == b'-');
        let (mut end, mut whole) = (sign, 0u64);
        while let Some(digit @ b'0'..=b'9') = bytes.get(end) {
            whole = whole.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
            end += 1;
        }
        let digits = end - sign;
        if digits == 0 || digits > 1 && bytes[sign] == b'0' {
            return Err(self.not_a_number());
        }
        let (number, length) = match bytes[end..] {
            [b'.', b'0'..=b'9', ..] | [b'e' | b'E', ..] => {
                let parsed = fast_float2::parse_partial(bytes);
                let (double, length) = parsed.map_err(|_| self.not_a_number())?;
                (Number::Double(double), length)
            }
            _ if digits > SAFE_DIGITS => (Number::Exact(self.rest()[..end].into()), end),
            _ if sign == 1 => (Number::Double(-(whole as i64) as f64), end),
            _ => (Number::Double(whole as i64 as f64), end),
        };
        at_most(length, self.limits.number_length, "characters in one number")?;
        self.offset += length;
        Ok(number)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    #[cold]
    fn not_a_number(&self) -> InputError {
        let unsigned = self.rest().strip_prefix('-').unwrap_or(self.rest());
        if ["NaN", "nan", "Inf", "inf"].iter().any(|word| unsigned.starts_with(word)) {
            return InputError::new("invalid_number", "NaN and the infinities are not allowed");
        }
        if unsigned.len() < self.rest().len() || unsigned.starts_with('0') {
            return self.syntax("a number such as 7, -0.5 or 1e-3");
        }
        self.mismatch("a number")
    }

    /// Valid JSON of the wrong kind is placed by its pointer, and anything else by its line.
    #[cold]
    pub(super) fn mismatch(&self, expected: &str) -> InputError {
        let rest = self.rest();
        let found = match rest.as_bytes().first() {
            Some(b'[') => "a list",
            Some(b'{') => "an object",
            Some(b'"') => "a string",
            Some(b'-' | b'0'..=b'9') => "a number",
            _ => match ["null", "true", "false"].into_iter().find(|word| rest.starts_with(word)) {
                Some(word) => word,
                None => return self.syntax(expected),
            },
        };
        InputError::new("invalid_game", format!("expected {expected}, found {found}"))
    }

    #[cold]
    pub(super) fn syntax(&self, expected: &str) -> InputError {
        let rest = self.rest();
        let found = match rest.chars().next() {
            None => "the end of the input".to_owned(),
            Some(control) if control.is_control() => format!("{control:?}"),
            Some(_) => format!(
                "{:?}",
                rest.chars().take(12).take_while(|c| !c.is_control()).collect::<String>()
            ),
        };
        let after_comma = self.text[..self.offset].trim_end().ends_with(',');
        let advice = match rest.as_bytes() {
            [b']' | b'}', ..] if after_comma => ": JSON allows no trailing comma",
            [b'/', b'/' | b'*', ..] | [b'#', ..] => ": JSON cannot hold comments",
            _ if rest.starts_with(['−', '–']) => ": write the minus sign as -",
            _ => "",
        };
        InputError::new("invalid_json", format!("expected {expected}, found {found}{advice}"))
            .at(text::place(self.text, self.offset))
    }
}
