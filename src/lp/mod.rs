//! Linear programs over a simplex.
//!
//! Each maximises a *level* over mixtures `x` of the corners. A *roof* row says that the level is
//! at most `row · x`; any other says that `row · x` is at least 0, or above it. The first row is
//! always a roof. [`Tableau`] solves them in floats, [`Rows::bound`] turns its multipliers into a
//! rigorous bound, and [`exact`] decides what that leaves open.
//!
//! [`sparse`] is for programs of another shape, whose columns are made on demand.

pub(crate) mod exact;
pub(crate) mod fit;
mod lifting;
mod rows;
pub(crate) mod sparse;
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

/// A solution for each right-hand side, over one positive denominator.
struct Solved {
    numerators: Vec<Vec<dashu_int::IBig>>,
    denominator: dashu_int::IBig,
}
