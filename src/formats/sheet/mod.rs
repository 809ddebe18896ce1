//! Sheets of targets, from CSV or a workbook; and targets, coverage and samples as CSV.
//!
//! Reading finds the `header`, tells what the `columns` hold, sorts the `rows`, drops the `totals`,
//! works out the `arrangement` of targets and types, and gives an `account` of all that.

mod account;
mod arrangement;
mod book;
mod build;
pub(super) mod cell;
mod cells;
mod columns;
mod context;
mod coverage;
mod doubts;
mod header;
mod heading;
mod labels;
mod layout;
mod mapping;
mod merged;
mod owner;
mod payoff;
mod read;
mod reshape;
mod role;
mod rows;
mod scales;
mod sides;
mod table;
mod textbook;
mod totals;
mod weights;
mod write;

pub(super) use book::read as read_workbook;
pub(super) use cell::guarded;
pub use coverage::write_coverage_csv;
pub(super) use layout::Layout;
pub(super) use read::read;
pub(super) use write::write_rows;
#[cfg(feature = "cli")]
pub(crate) use write::{check, write};
pub use write::{write_csv, write_samples_csv};

use super::words;
use crate::error::InputError;

/// The remedy for payoffs that are spread over several tables.
const ONE_TABLE: &str = "put the payoffs of all sides in one table, under headings such as \
                         \"defender covered\" and \"attacker covered\"";

fn fault(message: impl Into<String>) -> InputError {
    InputError::new("invalid_csv", message)
}
