//! `firstmover worker`: a pool of workers, with only health and metrics over HTTP.

use std::net::SocketAddr;

use super::Failure;
use super::process::{self, Source, units};
use crate::api;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The address for health and metrics; port 0 takes a free port, and logs it
    #[arg(long, env = "FIRSTMOVER_LISTEN", default_value = "127.0.0.1:0", value_parser = units::address)]
    listen: SocketAddr,
    #[command(flatten)]
    process: process::Arguments,
}

pub(super) fn run(Arguments { listen, process }: Arguments) -> Result<(), Failure> {
    let (sender, address) = process.connections()?;
    let address = address.ok_or_else(|| {
        Failure::input(
            "a worker needs the database of the service: set DATABASE_URL or --database-url. \
             A `serve` with a private database logs its URL",
        )
    })?;
    process.run(listen, Source::Given(address), sender, api::worker_router)
}
