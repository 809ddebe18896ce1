//! The cases of the open slots, within a limit on their memory.

use std::collections::HashMap;
use std::rc::Rc;

use super::case::Case;
use crate::certificate::slots::{Slots, too_many};
use crate::error::InputError;

/// About the most memory that the cases may take.
const MAX_BYTES: usize = 4 << 30;

/// About what a case takes besides its parts, and what it takes to refer to one.
const CASE_BYTES: usize = 150;
const LINK_BYTES: usize = 16;

#[derive(Default)]
pub(super) struct Shelf {
    cases: Slots<Case>,
    /// How many cases here hold the part at each address. It is counted once for all of them.
    holders: HashMap<*const (), usize>,
    bytes: usize,
}

/// The address and the size of each part that a case may share with others.
fn parts(case: &Case) -> impl Iterator<Item = (*const (), usize)> {
    let domains = case.domains.iter().map(|domain| {
        let lists = size_of_val(&domain.pieces[..]) + size_of_val(&domain.marks[..]);
        (Rc::as_ptr(domain).cast(), size_of_val(&**domain) + lists)
    });
    domains.chain(case.cell.iter().flatten().map(|own| (Rc::as_ptr(own).cast(), own.bytes())))
}

fn unshared_bytes(case: &Case) -> usize {
    CASE_BYTES
        + size_of_val(&case.domains[..])
        + LINK_BYTES * case.cell.as_ref().map_or(0, Vec::len)
}

impl Shelf {
    pub fn put(&mut self, slot: u64, case: Case) -> Result<(), InputError> {
        self.bytes += unshared_bytes(&case);
        for (address, bytes) in parts(&case) {
            let holders = self.holders.entry(address).or_default();
            self.bytes += if *holders == 0 { bytes } else { 0 };
            *holders += 1;
        }
        if self.bytes > MAX_BYTES {
            return Err(too_many());
        }
        self.cases.open(slot, case)
    }

    pub fn take(&mut self, slot: u64) -> Result<Case, InputError> {
        let case = self.cases.close(slot)?;
        self.bytes -= unshared_bytes(&case);
        for (address, bytes) in parts(&case) {
            match self.holders.get_mut(&address) {
                Some(holders @ 2..) => *holders -= 1,
                _ => {
                    self.holders.remove(&address);
                    self.bytes -= bytes;
                }
            }
        }
        Ok(case)
    }

    pub fn expect_none(&self) -> Result<(), InputError> {
        self.cases.expect_none()
    }
}
