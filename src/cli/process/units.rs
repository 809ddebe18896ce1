//! Durations, sizes and addresses, within what a service takes.

use std::net::{SocketAddr, ToSocketAddrs};
use std::time::Duration;

use crate::cli::units;

const YEAR: f64 = 365.0 * 86_400.0;

pub(in crate::cli) fn duration(text: &str) -> Result<Duration, &'static str> {
    units::seconds(text)
        .filter(|seconds| (0.1..=100.0 * YEAR).contains(seconds))
        .map(Duration::from_secs_f64)
        .ok_or("expected at least 0.1 seconds, as in 2.5, 10m, 12h or 30d")
}

pub(in crate::cli) fn size(text: &str) -> Result<usize, &'static str> {
    units::bytes(text, 1.0)
        .filter(|bytes| (1.0..=1e15).contains(bytes))
        .map(|bytes| bytes as usize)
        .ok_or("expected a number of bytes, as in 65536, 64MiB or 2GiB")
}

pub(in crate::cli) fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let addresses = text.to_socket_addrs().into_iter().flatten();
    addresses.min_by_key(SocketAddr::is_ipv6).ok_or("expected an address such as 127.0.0.1:8080")
}
