//! Linear programs over a simplex.
//!
//! Each maximises a *level* over mixtures `x` of the corners. A *roof* row says that the level is
//! at most `row · x`; any other says that `row · x` is at least 0, or above it. The first row is
//! always a roof. [`Tableau`] solves them in floats, [`Rows::bound`] turns its multipliers into a
//! rigorous bound, and [`exact`] decides what that leaves open.

pub(crate) mod exact;
mod lifting;
mod rows;
mod system;
mod tableau;

pub(crate) use rows::{Multipliers, Rows};
pub(crate) use tableau::{Status, Tableau, Workspace};

/// A quantity that must not be negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Variable {
    /// The share of a corner.
    Corner(usize),
    /// The slack of a row.
    Row(usize),
}

/// A vertex: the corners in its support, and as many rows that are tight at it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Basis {
    pub corners: Vec<usize>,
    pub rows: Vec<usize>,
}
