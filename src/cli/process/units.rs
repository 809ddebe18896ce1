//! Durations, sizes and addresses, as flags give them.

use std::net::{SocketAddr, ToSocketAddrs};
use std::time::Duration;

const YEAR: f64 = 365.0 * 86_400.0;

/// A number, times the factor of its suffix.
fn scaled(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let number = text.trim().trim_end_matches(char::is_alphabetic);
    let suffix = &text.trim()[number.len()..];
    let (_, factor) = units.iter().find(|(unit, _)| unit.eq_ignore_ascii_case(suffix))?;
    Some(number.trim().parse::<f64>().ok()? * factor)
}

pub(in crate::cli) fn duration(text: &str) -> Result<Duration, &'static str> {
    scaled(text, &[("", 1.0), ("s", 1.0), ("m", 60.0), ("h", 3600.0), ("d", 86_400.0)])
        .filter(|seconds| (0.1..=100.0 * YEAR).contains(seconds))
        .map(Duration::from_secs_f64)
        .ok_or("expected at least 0.1 seconds, as in 2.5, 10m, 12h or 30d")
}

pub(in crate::cli) fn size(text: &str) -> Result<usize, &'static str> {
    let binary = [("KiB", 1024.0), ("MiB", 1_048_576.0), ("GiB", 1_073_741_824.0)];
    let decimal = [("", 1.0), ("B", 1.0), ("kB", 1e3), ("MB", 1e6), ("GB", 1e9)];
    (scaled(text, &binary).or_else(|| scaled(text, &decimal)))
        .filter(|bytes| (1.0..=1e15).contains(bytes))
        .map(|bytes| bytes as usize)
        .ok_or("expected a number of bytes, as in 65536, 64MiB or 2GiB")
}

pub(in crate::cli) fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let addresses = text.to_socket_addrs().into_iter().flatten();
    addresses.min_by_key(SocketAddr::is_ipv6).ok_or("expected an address such as 127.0.0.1:8080")
}
