//! Writes the subtree of one dive, parents before their children.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::archive::{Archive, Leaf, Slot};
use crate::certificate::format::{put_number, tag};
use crate::number::Rational;

/// The bytes of one subtree. Nothing is written unless a proof is kept.
pub(in crate::solve) struct Recorder<'a> {
    archive: &'a Archive,
    keeping: bool,
    bytes: Vec<u8>,
}

impl<'a> Recorder<'a> {
    pub fn new(archive: &'a Archive) -> Self {
        Self { archive, keeping: false, bytes: Vec::new() }
    }

    /// Starts a subtree, dropping any that was not ended.
    pub fn begin(&mut self) {
        self.keeping = self.archive.is_keeping();
        self.bytes.clear();
    }

    pub fn end(&mut self, slot: Slot) {
        self.archive.append(tag::SUBTREE, &[slot.0], &self.bytes);
    }

    /// Ends a record that is not a subtree.
    pub fn end_as(&mut self, kind: u8) {
        self.archive.append(kind, &[], &self.bytes);
    }

    /// Adds what `write` writes. It is not called unless a proof is kept.
    #[inline]
    pub fn record(&mut self, write: impl FnOnce(&mut Pen)) {
        if self.keeping {
            write(&mut Pen(&mut self.bytes));
        }
    }

    /// Encodes a leaf without adding it to the subtree.
    pub fn set_aside(&mut self, write: impl FnOnce(&mut Pen)) -> Leaf {
        let start = self.bytes.len();
        self.record(write);
        Leaf(self.bytes.drain(start..).collect())
    }

    pub fn repeat(&mut self, leaf: &Leaf) {
        self.bytes.extend_from_slice(&leaf.0);
    }

    /// Leaves a node to be written later.
    pub fn hole(&mut self) -> Slot {
        let slot = self.archive.new_slot();
        self.record(|pen| {
            pen.tag(tag::HOLE);
            put_number(pen.0, slot.0);
        });
        slot
    }
}

/// Writes the parts of a node.
pub(in crate::solve) struct Pen<'a>(&'a mut Vec<u8>);

impl<'a> Pen<'a> {
    pub fn new(bytes: &'a mut Vec<u8>) -> Self {
        Self(bytes)
    }

    pub fn tag(&mut self, tag: u8) {
        self.0.push(tag);
    }

    pub fn number(&mut self, number: usize) {
        put_number(self.0, number as u64);
    }

    pub fn double(&mut self, double: f64) {
        self.0.extend(double.to_le_bytes());
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    pub fn signed_fraction(&mut self, value: &Rational) {
        self.0.push(u8::from(*value < Rational::ZERO));
        self.fraction(value.numerator(), value.denominator());
    }

    /// A fraction that is not negative.
    pub fn fraction(&mut self, numerator: &IBig, denominator: &UBig) {
        for digits in [numerator.unsigned_abs().to_le_bytes(), denominator.to_le_bytes()] {
            self.number(digits.len());
            self.0.extend_from_slice(&digits);
        }
    }
}
