//! Payoff tables: their size limit, and filling one from a few distinct numbers.

use crate::error::InputError;
use crate::number::{Numbers, Rational};

/// 800 MB of doubles.
const MAX_PAYOFFS: usize = 100_000_000;

const MAX_PLAYERS: usize = 24;

/// The number of payoffs in a game of this shape, unless that is too many to make.
pub(super) fn payoff_count(shape: &[usize]) -> Result<usize, InputError> {
    let count = shape.iter().fold(shape.len(), |count, &actions| count.saturating_mul(actions));
    let message = if shape.len() > MAX_PLAYERS {
        format!("a generated game has at most {MAX_PLAYERS} players, not {}", shape.len())
    } else if count > MAX_PAYOFFS {
        format!("a game of shape {shape:?} has more than the limit of {MAX_PAYOFFS} payoffs")
    } else {
        return Ok(count);
    };
    Err(InputError::new("limit_exceeded", message))
}

/// One of the distinct numbers of a [`Table`].
#[derive(Clone, Copy)]
pub(super) struct Entry(usize);

/// Payoffs in the making, each distinct one converted only once.
pub(super) struct Table {
    payoffs: Numbers,
    /// Each distinct number, with the place where it first stands.
    entries: Vec<(Rational, Option<usize>)>,
}

impl Table {
    pub fn new(shape: &[usize]) -> Result<Self, InputError> {
        Ok(Self { payoffs: Numbers::with_capacity(payoff_count(shape)?), entries: Vec::new() })
    }

    pub fn entry(&mut self, value: impl Into<Rational>) -> Entry {
        self.entries.push((value.into(), None));
        Entry(self.entries.len() - 1)
    }

    pub fn push(&mut self, entry: Entry) -> Result<(), InputError> {
        match &mut self.entries[entry.0] {
            (_, Some(first)) => self.payoffs.repeat(*first),
            (value, first) => {
                *first = Some(self.payoffs.len());
                self.payoffs.push(value)?;
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Numbers {
        self.payoffs
    }
}
