//! The generated families, and the paper's methods.

mod complete;
mod families;
mod limits;
mod mips;
mod reductions;
mod refusals;
mod single_level;
mod support;
