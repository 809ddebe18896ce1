//! Processes, databases, a client and games for the tests. The benchmark uses them too.

pub mod client;
pub mod database;
pub mod games;
pub mod process;
pub mod proxy;
pub mod receiver;
pub mod servers;

use std::time::{Duration, Instant};

pub use client::Client;
pub use database::{Database, serve};
pub use process::Process;

/// Far longer than anything takes, even on a loaded machine.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// Polls for a state of another process that sends no signal of its own.
#[track_caller]
pub fn eventually<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(found) = probe() {
            return found;
        }
        assert!(started.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(15));
    }
}
