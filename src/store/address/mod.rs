//! A database URL and the `PG` variables, read with the meaning that they have in libpq.
//!
//! sqlx skips what it does not know, which could leave a connection weaker than was asked for. No
//! message here quotes the URL, since it may hold a password.

mod parameters;
mod tls;

use sqlx::ConnectOptions;
use sqlx::postgres::PgConnectOptions;
use url::Url;

use parameters::Parameters;

const MALFORMED: &str = "the database URL is not like postgres://user:password@host:5432/name, \
    with one host, and with any of @ / ? # in the password percent-encoded";

/// How to reach a database.
pub(crate) struct Address {
    pub options: PgConnectOptions,
    /// What the operator should hear about the settings.
    pub warnings: Vec<String>,
    /// Whether a root certificate was named, and is to be the only one.
    own_roots: bool,
}

impl Address {
    /// Honours each setting, or says which one cannot be.
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let postgres = text.starts_with("postgres://") || text.starts_with("postgresql://");
        let url = Url::parse(text).ok().filter(|url| postgres && url.fragment().is_none());
        let mut url = url.ok_or(MALFORMED)?;
        let parameters = Parameters::take_from(&mut url)?;
        let mut options = PgConnectOptions::from_url(&url).map_err(|_| MALFORMED)?;
        if options.get_host().contains(',') && !options.get_host().starts_with('/') {
            return Err(MALFORMED.into());
        }
        if let Some(name) = parameters.get("fallback_application_name")
            && options.get_application_name().is_none()
        {
            options = options.application_name(name);
        }
        let mut address = Self { options, warnings: parameters.warnings(), own_roots: false };
        tls::apply(&parameters, &mut address)?;
        Ok(address)
    }

    /// Keeps the system's roots from being trusted beside a named one. sqlx always loads them, so
    /// the only way is to empty the store that it loads, for this whole process.
    ///
    /// # Safety
    ///
    /// This changes the environment, so the process must have no other thread.
    pub(crate) unsafe fn confine_trust(&self) {
        if self.own_roots {
            // SAFETY: the caller has no other thread.
            unsafe {
                std::env::set_var("SSL_CERT_FILE", "/dev/null");
                std::env::remove_var("SSL_CERT_DIR");
            }
        }
    }
}
