//! The flags that `serve` and `worker` share.

use std::time::Duration;

use clap::value_parser;

use super::DatabaseFlags;
use super::units::{duration, size};
use crate::cli::Failure;
use crate::store::Address;
use crate::webhook::{Hosts, Sender};
use crate::worker;

#[derive(clap::Args)]
#[group(id = "process")]
pub(in crate::cli) struct Arguments {
    #[command(flatten)]
    pub(super) database: DatabaseFlags,
    /// Solver threads; 0 solves nothing [default: the number of cores]
    #[arg(long, env = "FIRSTMOVER_WORKERS", value_parser = value_parser!(u32).range(..=1024), value_name = "N")]
    workers: Option<u32>,
    /// How long a silent worker keeps its job
    #[arg(long, env = "FIRSTMOVER_LEASE", default_value = "15", value_parser = duration, value_name = "SECONDS")]
    lease: Duration,
    /// How many workers may die on a job before it fails
    #[arg(long, env = "FIRSTMOVER_MAX_ATTEMPTS", default_value_t = 5, value_parser = value_parser!(u32).range(1..), value_name = "N")]
    max_attempts: u32,
    /// Delete jobs this long after they end, as in 30d [default: never]
    #[arg(long, env = "FIRSTMOVER_RETENTION", value_parser = duration, value_name = "SECONDS")]
    retention: Option<Duration>,
    /// The memory of one search, beside its game
    #[arg(long, env = "FIRSTMOVER_SEARCH_MEMORY", default_value = "2GiB", value_parser = size, value_name = "SIZE")]
    search_memory: usize,
    /// The largest certificate to keep, before compression
    #[arg(long, env = "FIRSTMOVER_MAX_CERTIFICATE", default_value = "256MiB", value_parser = size, value_name = "SIZE")]
    max_certificate: usize,
    /// Connections to Postgres, beside one that listens
    #[arg(long, env = "FIRSTMOVER_DATABASE_CONNECTIONS", default_value_t = 10, value_parser = value_parser!(u32).range(2..=1000), value_name = "N")]
    pub(super) database_connections: u32,
    /// HTTP connections at once
    #[arg(long, env = "FIRSTMOVER_MAX_CONNECTIONS", default_value_t = 4096, value_parser = value_parser!(u32).range(1..=1_000_000), value_name = "N")]
    pub(super) max_connections: u32,
    /// How long a client may stall while it sends or reads
    #[arg(long, env = "FIRSTMOVER_CLIENT_TIMEOUT", default_value = "30", value_parser = duration, value_name = "SECONDS")]
    pub(in crate::cli) client_timeout: Duration,
    /// Hosts that webhooks may call, as name or name:port [default: none, so webhooks are refused]
    #[arg(long, env = "FIRSTMOVER_WEBHOOK_HOSTS", value_delimiter = ',', value_name = "HOSTS")]
    webhook_hosts: Vec<String>,
    /// How long the receiver of a webhook may take to answer
    #[arg(long, env = "FIRSTMOVER_WEBHOOK_TIMEOUT", default_value = "15", value_parser = duration, value_name = "SECONDS")]
    webhook_timeout: Duration,
    /// What to log: error, warn, info, debug, or a filter such as warn,firstmover::worker=debug
    #[arg(long, env = "FIRSTMOVER_LOG", default_value = "info,sqlx=error", value_name = "FILTER")]
    pub(super) log: String,
}

impl Arguments {
    /// What calls webhooks, and the database that was named. Call this before any thread starts.
    pub(in crate::cli) fn connections(&self) -> Result<(Sender, Option<Box<Address>>), Failure> {
        let hosts = Hosts::parse(&self.webhook_hosts).map_err(Failure::Input)?;
        // This order matters: reading the address may hide the system's roots.
        let sender = Sender::new(hosts, self.webhook_timeout);
        Ok((sender, self.database.address()?))
    }

    pub(super) fn for_workers(&self) -> worker::Settings {
        let cores = || std::thread::available_parallelism().map_or(1, |cores| cores.get() as u32);
        worker::Settings {
            slots: self.workers.unwrap_or_else(cores),
            lease: self.lease,
            max_attempts: self.max_attempts,
            retention: self.retention,
            search_memory: self.search_memory,
            certificate_size: self.max_certificate,
        }
    }
}
