//! The service on a real Postgres: a soak with kills, throughput, latency and polling.
//!
//! `cargo bench --bench service -- [--quick] [soak] [throughput] [polling]`

#[expect(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../../tests/service/support/mod.rs"]
mod support;

mod polling;
mod soak;
mod throughput;

use std::time::{Duration, Instant};

use support::Process;
use support::database::sql;
use support::process::command;

/// A private cluster with its usual settings, so every commit reaches the disk.
struct Bench {
    quick: bool,
    host: Process,
    folder: tempfile::TempDir,
}

impl Bench {
    /// The URL of a new, empty database.
    fn database(&self, name: &str) -> String {
        let url = self.host.database_url();
        sql(&url, &format!("CREATE DATABASE {name}"));
        url.replace("/postgres?", &format!("/{name}?"))
    }

    fn pick<T>(&self, quick: T, full: T) -> T {
        if self.quick { quick } else { full }
    }
}

fn start(url: &str, words: &str) -> Process {
    let process = Process::spawn(command(words).env("DATABASE_URL", url));
    process.client();
    process
}

/// In milliseconds, in rising order.
fn timings(count: usize, pause: Duration, mut call: impl FnMut()) -> Vec<f64> {
    let mut once = || {
        std::thread::sleep(pause);
        let started = Instant::now();
        call();
        started.elapsed().as_secs_f64() * 1e3
    };
    let mut all: Vec<f64> = (0..count).map(|_| once()).collect();
    all.sort_by(f64::total_cmp);
    all
}

fn percentile(sorted: &[f64], percent: usize) -> f64 {
    sorted[sorted.len() * percent / 100]
}

fn main() {
    let (flags, parts): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|a| a.starts_with('-'));
    let folder = tempfile::tempdir().unwrap();
    let host = Process::private(folder.path(), "--workers 0");
    let bench = Bench { quick: flags.iter().any(|flag| flag == "--quick"), host, folder };
    let wanted = |name: &str| parts.is_empty() || parts.iter().any(|part| part == name);
    if wanted("soak") {
        soak::run(&bench);
    }
    if wanted("throughput") {
        throughput::run(&bench);
    }
    if wanted("polling") {
        polling::run(&bench);
    }
}
