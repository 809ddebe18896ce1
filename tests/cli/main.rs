//! The commands that need no server, run as a user runs them.

mod export;
mod manual;
mod solve;
mod strategies;
mod support;
mod verify;
