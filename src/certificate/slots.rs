//! The slots that are open: places in a proof whose subtrees come in later records.

use std::collections::HashMap;

use super::invalid;
use super::reader::malformed;
use crate::error::InputError;

/// The most steps, all paths together, that may lead to open slots.
const MAX_PENDING_STEPS: usize = 1 << 25;

/// What is known at each open slot.
pub(super) struct Slots<T>(HashMap<u64, T>);

impl<T> Default for Slots<T> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<T> Slots<T> {
    pub fn open(&mut self, slot: u64, known: T) -> Result<(), InputError> {
        match self.0.insert(slot, known) {
            None => Ok(()),
            Some(_) => Err(invalid(format!("two holes have the number {slot}"))),
        }
    }

    pub fn close(&mut self, slot: u64) -> Result<T, InputError> {
        self.0.remove(&slot).ok_or_else(|| invalid(format!("there is no hole {slot}")))
    }

    /// A proof may end only when no slot is open.
    pub fn expect_none(&self) -> Result<(), InputError> {
        let missing = |slot| Err(invalid(format!("subtree {slot} is missing")));
        self.0.keys().min().map_or(Ok(()), missing)
    }
}

pub(super) fn too_many() -> InputError {
    malformed("too many subtrees are put off at once")
}

/// The path to each open slot, within a limit on their steps. An empty path counts as one.
pub(super) struct Paths<S> {
    slots: Slots<Vec<S>>,
    steps: usize,
}

impl<S> Default for Paths<S> {
    fn default() -> Self {
        Self { slots: Slots::default(), steps: 0 }
    }
}

impl<S: Clone> Paths<S> {
    pub fn open(&mut self, slot: u64, path: &[S]) -> Result<(), InputError> {
        self.steps += path.len().max(1);
        if self.steps > MAX_PENDING_STEPS {
            return Err(too_many());
        }
        self.slots.open(slot, path.to_vec())
    }

    pub fn close(&mut self, slot: u64) -> Result<Vec<S>, InputError> {
        self.slots.close(slot).inspect(|path| self.steps -= path.len().max(1))
    }

    pub fn expect_none(&self) -> Result<(), InputError> {
        self.slots.expect_none()
    }
}
