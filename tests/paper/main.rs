//! The generated families, and the paper's methods.

mod families;
mod support;
