//! `firstmover serve`: the API and a pool of workers.

use std::net::SocketAddr;
use std::path::PathBuf;

use axum::http::{HeaderValue, Uri};

use super::Failure;
use super::process::{self, Source, units};
use crate::api::{self, Access, Keys};
use crate::formats::text;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The address to listen on; port 0 takes a free port, and logs it
    #[arg(long, env = "FIRSTMOVER_LISTEN", default_value = "127.0.0.1:8080", value_parser = units::address)]
    listen: SocketAddr,
    #[command(flatten)]
    cluster: process::ClusterFlags,
    #[command(flatten)]
    process: process::Arguments,
    #[command(flatten)]
    limits: process::Limits,
    #[command(flatten)]
    admission: Admission,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Access")]
struct Admission {
    /// owner:secret pairs, separated by commas; prefer the variable, since others can see flags
    #[arg(long, env = "FIRSTMOVER_API_KEYS", hide_env_values = true, value_name = "KEYS")]
    api_keys: Option<String>,
    /// A file of owner:secret pairs, one a line
    #[arg(long, env = "FIRSTMOVER_API_KEYS_FILE", value_name = "FILE")]
    api_keys_file: Option<PathBuf>,
    /// Listen beyond loopback although there are no keys
    #[arg(long, env = "FIRSTMOVER_ALLOW_UNAUTHENTICATED", value_parser = clap::builder::BoolishValueParser::new())]
    allow_unauthenticated: bool,
    /// Host names to answer to without keys, beside localhost and addresses
    #[arg(long, env = "FIRSTMOVER_ALLOWED_HOSTS", value_delimiter = ',', value_name = "NAMES")]
    allowed_hosts: Vec<String>,
    /// Sites whose pages may call the API, such as https://plan.example.org
    #[arg(long, env = "FIRSTMOVER_CORS_ORIGINS", value_delimiter = ',', value_name = "ORIGINS")]
    cors_origins: Vec<String>,
}

impl Admission {
    fn access(&self, listen: SocketAddr) -> Result<Access, String> {
        let mut keys = Keys::default();
        if let Some(text) = self.api_keys.as_ref().filter(|text| !text.is_empty()) {
            keys.add(text).map_err(|fault| format!("FIRSTMOVER_API_KEYS: {fault}"))?;
        }
        if let Some(path) = &self.api_keys_file {
            let bytes = std::fs::read(path).map_err(|error| error.to_string());
            let added = bytes.and_then(|bytes| {
                keys.add(&text::decode(&bytes).map_err(|error| error.to_string())?)
            });
            added.map_err(|fault| format!("{}: {fault}", path.display()))?;
        }
        if keys.is_empty() && !listen.ip().is_loopback() && !self.allow_unauthenticated {
            return Err(format!(
                "without API keys, anyone who can reach {listen} could read and delete every job. \
                 Set FIRSTMOVER_API_KEYS, listen on loopback, or pass --allow-unauthenticated"
            ));
        }
        let origins = entries(&self.cors_origins).map(origin).collect::<Result<_, _>>()?;
        Ok(Access { keys, origins, hosts: entries(&self.allowed_hosts).map(Into::into).collect() })
    }
}

fn entries(list: &[String]) -> impl Iterator<Item = &str> {
    list.iter().map(|entry| entry.trim()).filter(|entry| !entry.is_empty())
}

/// An origin as browsers write it.
fn origin(text: &str) -> Result<HeaderValue, String> {
    let plain = text.trim_end_matches('/').to_ascii_lowercase();
    let is_site = |uri: Uri| uri.scheme().is_some() && uri.path() == "/" && uri.query().is_none();
    let value = plain.parse().ok().filter(|_| plain == "*" || plain.parse().is_ok_and(is_site));
    value.ok_or_else(|| format!("{text:?} is not an origin such as https://plan.example.org"))
}

pub(super) fn run(arguments: Arguments) -> Result<(), Failure> {
    let Arguments { listen, cluster, process, limits, admission } = arguments;
    let access = admission.access(listen).map_err(Failure::Input)?;
    let limits = limits.for_api(process.client_timeout);
    let (sender, address) = process.connections()?;
    let source = match address {
        Some(mut address) => {
            let unused = "--data-dir is not used, since a database URL is set, perhaps as \
                          DATABASE_URL; any jobs in that folder are not served";
            address.warnings.extend(cluster.data_dir.map(|_| unused.into()));
            Source::Given(address)
        }
        None => cluster.source(),
    };
    process.run(listen, source, sender, |process| api::router(process, access, limits))
}
