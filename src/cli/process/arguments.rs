//! The flags that `serve` and `worker` share.

use std::time::Duration;

use clap::value_parser;
use sqlx::postgres::PgConnectOptions;

use super::Source;
use super::units::{duration, size};
use crate::cli::Failure;
use crate::worker;

#[derive(clap::Args)]
#[group(id = "process")]
pub(in crate::cli) struct Arguments {
    /// The Postgres to use; DATABASE_URL works too
    #[arg(long, env = "FIRSTMOVER_DATABASE_URL", hide_env_values = true, value_name = "URL")]
    database_url: Option<String>,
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
    /// How long Postgres may take over a statement before it counts as away
    #[arg(long, env = "FIRSTMOVER_DATABASE_TIMEOUT", default_value = "5", value_parser = duration, value_name = "SECONDS")]
    pub(super) database_timeout: Duration,
    /// How long to wait for Postgres at the start
    #[arg(long, env = "FIRSTMOVER_DATABASE_WAIT", default_value = "20", value_parser = duration, value_name = "SECONDS")]
    pub(super) database_wait: Duration,
    /// HTTP connections at once
    #[arg(long, env = "FIRSTMOVER_MAX_CONNECTIONS", default_value_t = 4096, value_parser = value_parser!(u32).range(1..=1_000_000), value_name = "N")]
    pub(super) max_connections: u32,
    /// How long a client may stall while it sends or reads
    #[arg(long, env = "FIRSTMOVER_CLIENT_TIMEOUT", default_value = "30", value_parser = duration, value_name = "SECONDS")]
    pub(in crate::cli) client_timeout: Duration,
    /// What to log: error, warn, info, debug, or a filter such as warn,firstmover::worker=debug
    #[arg(long, env = "FIRSTMOVER_LOG", default_value = "info,sqlx=error", value_name = "FILTER")]
    pub(super) log: String,
}

impl Arguments {
    /// The database that was named, if any. A message never quotes the URL, for its password.
    pub(in crate::cli) fn database(&self) -> Result<Option<Source>, Failure> {
        let urls = self.database_url.clone().into_iter().chain(std::env::var("DATABASE_URL"));
        let Some(url) = urls.into_iter().find(|url| !url.is_empty()) else { return Ok(None) };
        let postgres = url.starts_with("postgres://") || url.starts_with("postgresql://");
        let options =
            url.parse::<PgConnectOptions>().ok().filter(|_| postgres).ok_or_else(|| {
                Failure::input(
                    "the database URL is not like postgres://user:password@host:5432/name",
                )
            })?;
        Ok(Some(Source::Given(Box::new(options))))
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
