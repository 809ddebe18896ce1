//! The flags that say where jobs are kept, for every command that needs them.

use std::path::PathBuf;
use std::time::Duration;

use sqlx::postgres::PgConnectOptions;

use super::units::duration;
use crate::cli::Failure;
use crate::store::cluster::default_data_dir;
use crate::store::{Address, Endpoint};

#[derive(clap::Args)]
pub(in crate::cli) struct DatabaseFlags {
    /// The Postgres to use; DATABASE_URL works too
    #[arg(long, env = "FIRSTMOVER_DATABASE_URL", hide_env_values = true, value_name = "URL")]
    database_url: Option<String>,
    /// How long Postgres may take over a statement before it counts as away
    #[arg(long, env = "FIRSTMOVER_DATABASE_TIMEOUT", default_value = "5", value_parser = duration, value_name = "SECONDS")]
    database_timeout: Duration,
    /// How long to wait for Postgres at the start
    #[arg(long, env = "FIRSTMOVER_DATABASE_WAIT", default_value = "20", value_parser = duration, value_name = "SECONDS")]
    database_wait: Duration,
}

impl DatabaseFlags {
    /// The database that was named, if any. Call this before the process starts a thread.
    pub(in crate::cli) fn address(&self) -> Result<Option<Box<Address>>, Failure> {
        let urls = self.database_url.clone().into_iter().chain(std::env::var("DATABASE_URL"));
        let Some(url) = urls.into_iter().find(|url| !url.is_empty()) else { return Ok(None) };
        let address = Address::parse(&url).map_err(Failure::Input)?;
        // SAFETY: each command reads its flags before it builds its runtime.
        unsafe { address.confine_trust() };
        Ok(Some(Box::new(address)))
    }

    pub(in crate::cli) fn endpoint(&self, options: PgConnectOptions) -> Endpoint {
        Endpoint::new(options, self.database_timeout, self.database_wait)
    }
}

#[derive(clap::Args)]
pub(in crate::cli) struct ClusterFlags {
    /// The folder of the private Postgres, used when there is no database URL [default:
    /// ~/.local/share/firstmover, or /var/lib/firstmover for root]
    #[arg(long, env = "FIRSTMOVER_DATA_DIR", value_name = "DIR")]
    pub(in crate::cli) data_dir: Option<PathBuf>,
    /// The folder with initdb and postgres [default: PATH, then the usual places]
    #[arg(long, env = "FIRSTMOVER_POSTGRES_BIN", value_name = "DIR")]
    postgres_bin: Option<PathBuf>,
}

impl ClusterFlags {
    pub(in crate::cli) fn source(self) -> Source {
        let data_dir = self.data_dir.unwrap_or_else(default_data_dir);
        Source::Private { data_dir, bin: self.postgres_bin }
    }
}

/// Where the jobs are kept.
pub(in crate::cli) enum Source {
    Given(Box<Address>),
    Private { data_dir: PathBuf, bin: Option<PathBuf> },
}
