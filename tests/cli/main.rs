//! The commands that need no server, run as a user runs them.

mod codes;
mod export;
mod manual;
mod packed;
mod patrols;
mod people;
mod sheets;
mod solve;
mod strategies;
mod support;
mod types;
mod verify;
