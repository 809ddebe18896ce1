//! Gambit's `.nfg` files.

mod names;
mod read;
mod tokens;
mod write;

pub(super) use read::{read, recognises};
#[cfg(feature = "cli")]
pub(crate) use write::write;
pub use write::write_nfg;

/// The format has no leader, so a comment that starts with this gives its index.
const LEADER_COMMENT: &str = "firstmover leader: ";
