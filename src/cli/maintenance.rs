//! What `backup`, `restore` and `migrate` share: one piece of work on the service's database.

use super::Failure;
use super::process::{ClusterFlags, DatabaseFlags, Source};
use crate::store::Endpoint;
use crate::store::cluster::{self, Visit};

#[derive(clap::Args)]
pub(super) struct Target {
    #[command(flatten)]
    database: DatabaseFlags,
    #[command(flatten)]
    cluster: ClusterFlags,
}

/// What to do where there is no private cluster yet.
#[derive(PartialEq)]
pub(super) enum IfAbsent {
    Create,
    Refuse,
}

impl Target {
    /// Does `work` on the database that `serve` would use, whether or not that is running.
    pub(super) fn run<T>(
        self,
        if_absent: IfAbsent,
        work: impl AsyncFnOnce(&Endpoint) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let Self { database, cluster } = self;
        let source = match database.address()? {
            // A URL left in the environment must not quietly stand in for the folder.
            Some(_) if cluster.data_dir.is_some() => {
                let fault = "both --data-dir and a database URL are set, perhaps as DATABASE_URL; \
                             give only one";
                return Err(Failure::input(fault));
            }
            Some(address) => Source::Given(address),
            None => cluster.source(),
        };
        let log = tracing_subscriber::fmt().without_time().with_target(false).with_ansi(false);
        log.with_env_filter("warn,sqlx=error").with_writer(std::io::stderr).init();
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        runtime.map_err(Failure::other)?.block_on(async {
            match source {
                Source::Given(address) => {
                    address.warnings.iter().for_each(|warning| tracing::warn!("{warning}"));
                    work(&database.endpoint(address.options)).await
                }
                Source::Private { data_dir, bin } => {
                    if if_absent == IfAbsent::Refuse && cluster::version(&data_dir).is_none() {
                        return Err(Failure::Input(format!(
                            "{} holds no private cluster that this user can read; give the \
                             service's --data-dir, or its DATABASE_URL",
                            data_dir.display()
                        )));
                    }
                    let visit = Visit::begin(&data_dir, bin.as_deref()).await;
                    let visit = visit.map_err(Failure::other)?;
                    let outcome = work(&database.endpoint(visit.options())).await;
                    visit.end().await;
                    outcome
                }
            }
        })
    }
}
