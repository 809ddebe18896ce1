//! The kinds of value that the fields of a game have.

use std::collections::HashSet;

use serde_json::{Map, Value};

use super::scanner::{Number, Scanner};
use crate::error::InputError;
use crate::formats::limits::at_most;
use crate::formats::lists::List;
use crate::formats::literal;
use crate::formats::text::quoted;
use crate::number::{self, Rational};

impl Scanner<'_> {
    /// Reads an object with known fields, and lists those that it has. Null counts as absent.
    pub(super) fn fields(
        &mut self,
        known: &[&'static str],
        mut read: impl FnMut(&mut Self, &'static str) -> Result<(), InputError>,
    ) -> Result<Vec<&'static str>, InputError> {
        let (mut seen, mut given) = (Vec::new(), Vec::new());
        self.object(|scanner, key| {
            let Some(&field) = known.iter().find(|&&field| field == key) else {
                let (key, known) = (quoted(key), known.join(", "));
                let message = format!("unknown field {key}; the fields here are {known}");
                return Err(InputError::new("unknown_field", message));
            };
            if seen.contains(&field) {
                return Err(duplicate(field));
            }
            seen.push(field);
            if scanner.take_word("null") {
                return Ok(());
            }
            given.push(field);
            read(scanner, field)
        })?;
        Ok(given)
    }

    /// Reads a list of at most `limit` entries.
    pub(super) fn entries<T>(
        &mut self,
        limit: usize,
        what: &str,
        mut read: impl FnMut(&mut Self, usize) -> Result<T, InputError>,
    ) -> Result<Vec<T>, InputError> {
        let mut entries = Vec::new();
        self.list(|scanner, index| {
            at_most(index + 1, limit, what)?;
            entries.push(read(scanner, index)?);
            Ok(())
        })?;
        Ok(entries)
    }

    /// Reads one of a few fixed strings.
    pub(super) fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<T, InputError> {
        let name = self.name()?;
        let found = choices.iter().find(|(choice, _)| *choice == name);
        found.map(|&(_, value)| value).ok_or_else(|| {
            let choices: Vec<_> = choices.iter().map(|(choice, _)| format!("{choice:?}")).collect();
            let message = format!("expected {}, found {}", choices.join(" or "), quoted(&name));
            InputError::new("invalid_game", message)
        })
    }

    pub(super) fn rational(&mut self) -> Result<Rational, InputError> {
        let value = match self.number()? {
            Number::Double(double) => number::decimal(number::double_in_range(double)?),
            Number::Exact(text) => literal::parse(&text, self.limits)?,
        };
        self.budget.spend(&value, 1)?;
        Ok(value)
    }

    /// Reads an index or a count.
    pub(super) fn whole(&mut self, what: &str) -> Result<usize, InputError> {
        let value = self.rational()?;
        usize::try_from(value.numerator()).ok().filter(|_| value.is_int()).ok_or_else(|| {
            let found = number::nearest(&value);
            let message = format!("{what} must be a whole number from 0 up, found {found:?}");
            InputError::new("invalid_game", message)
        })
    }

    /// Reads a list of numbers, or an object of them.
    pub(super) fn numbers(&mut self) -> Result<List, InputError> {
        self.list_of(Self::rational)
    }

    /// The same, with `read` for each entry.
    pub(super) fn list_of<T>(
        &mut self,
        read: impl Fn(&mut Self) -> Result<T, InputError>,
    ) -> Result<List<T>, InputError> {
        let (limit, what) = (self.limits.actions, "numbers in one list");
        match self.peek() {
            b'[' => self.entries(limit, what, |scanner, _| read(scanner)).map(List::Ordered),
            b'{' => {
                let (mut pairs, mut names) = (Vec::new(), HashSet::new());
                self.object(|scanner, name| {
                    at_most(pairs.len() + 1, limit, what)?;
                    if !names.insert(name.to_owned()) {
                        return Err(duplicate(name));
                    }
                    // The name is held beside the number, and takes about as much.
                    scanner.budget.spend(&Rational::ZERO, 1)?;
                    pairs.push((name.to_owned(), read(scanner)?));
                    Ok(())
                })?;
                Ok(List::Keyed(pairs))
            }
            _ => Err(self.mismatch("a list of numbers, or an object keyed by name")),
        }
    }

    /// Reads the options or the labels, whose meaning is the caller's business.
    pub(super) fn small_value(&mut self) -> Result<Value, InputError> {
        self.value(self.offset)
    }

    fn value(&mut self, start: usize) -> Result<Value, InputError> {
        at_most(self.offset - start, self.limits.text_length, "bytes of options or labels")?;
        for (word, value) in [("null", Value::Null), ("true", true.into()), ("false", false.into())]
        {
            if self.take_word(word) {
                return Ok(value);
            }
        }
        match self.peek() {
            b'"' => self.name().map(Value::String),
            b'[' => {
                self.entries(usize::MAX, "", |scanner, _| scanner.value(start)).map(Value::Array)
            }
            b'{' => {
                let mut members = Map::new();
                self.object(|scanner, key| {
                    let earlier = members.insert(key.to_owned(), scanner.value(start)?);
                    earlier.map_or(Ok(()), |_| Err(duplicate(key)))
                })?;
                Ok(Value::Object(members))
            }
            b'-' | b'0'..=b'9' | b'N' | b'I' => self.number_value(),
            _ => Err(self.syntax("a value")),
        }
    }

    /// A whole number too long for a [`Value`] becomes a string, and so stays exact.
    fn number_value(&mut self) -> Result<Value, InputError> {
        Ok(match self.number()? {
            Number::Double(double) if double.fract() == 0.0 && double.abs() < 1e15 => {
                (double as i64).into()
            }
            Number::Double(double) => number::double_in_range(double)?.into(),
            Number::Exact(digits) => {
                digits.parse::<u64>().map_or_else(|_| digits.into(), Value::from)
            }
        })
    }
}

pub(super) fn duplicate(field: &str) -> InputError {
    InputError::new("duplicate_field", format!("the field {} is given twice", quoted(field)))
}
