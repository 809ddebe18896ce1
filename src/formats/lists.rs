//! A number for each action or target, given in order or by name.

use std::collections::HashMap;

use super::pointer::Within;
use super::text::quoted;
use crate::error::InputError;
use crate::number::Rational;

/// A JSON list, or an object keyed by name.
pub(super) enum List<T = Rational> {
    Ordered(Vec<T>),
    Keyed(Vec<(String, T)>),
}

/// The names that a [`List`] may use.
pub(super) struct Names<'a> {
    /// "action" or "target".
    kind: &'static str,
    names: &'a [String],
    /// None for a name that several entries share.
    indices: HashMap<&'a str, Option<usize>>,
}

impl<'a> Names<'a> {
    pub(super) fn new(kind: &'static str, names: &'a [String]) -> Self {
        let mut indices = HashMap::with_capacity(names.len());
        for (index, name) in names.iter().enumerate() {
            indices.entry(name.as_str()).and_modify(|known| *known = None).or_insert(Some(index));
        }
        Self { kind, names, indices }
    }

    /// The index of the one entry with this name.
    pub(super) fn index(&self, name: &str) -> Result<usize, InputError> {
        let how_many = match self.indices.get(name) {
            Some(&Some(index)) => return Ok(index),
            Some(None) => "more than one",
            None => "no",
        };
        let message = format!("{how_many} {} is named {}", self.kind, quoted(name));
        Err(InputError::new("invalid_game", message))
    }

    /// The numbers in order. `absent` gives those that an object may leave out.
    pub(super) fn arrange<T: Clone>(
        &self,
        list: List<T>,
        absent: impl Fn(usize) -> Option<T>,
    ) -> Result<Vec<T>, InputError> {
        let (kind, count) = (self.kind, self.names.len());
        let fault = |message: String| InputError::new("invalid_game", message);
        let pairs = match list {
            List::Keyed(pairs) => pairs,
            List::Ordered(values) if values.len() == count => return Ok(values),
            List::Ordered(values) => {
                let found = values.len();
                let message = format!("expected {count} numbers, one per {kind}, found {found}");
                return Err(fault(message));
            }
        };
        let mut values = vec![None; count];
        for (name, value) in pairs {
            values[self.index(&name).within(name)?] = Some(value);
        }
        let fill = |(index, value): (usize, Option<T>)| {
            let missing =
                || fault(format!("no number for the {kind} {}", quoted(&self.names[index])));
            value.or_else(|| absent(index)).ok_or_else(missing)
        };
        values.into_iter().enumerate().map(fill).collect()
    }
}
