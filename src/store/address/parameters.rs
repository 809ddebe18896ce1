//! What becomes of each connection parameter.

use std::collections::BTreeMap;

use url::Url;

use Treatment::{Driver, Only, Ours, Timing};

enum Treatment {
    /// sqlx reads it as libpq does.
    Driver,
    /// We read it.
    Ours,
    /// It bounds a wait that `--database-timeout` already bounds.
    Timing,
    /// These values describe what we do anyway, and no other can be honoured.
    Only(&'static [&'static str]),
}

const MODES: &[&str] = &["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];

/// Each parameter, with the variable that stands in for it. sqlx reads those of its own.
const KNOWN: &[(&str, Option<&str>, Treatment)] = &[
    ("host", None, Driver),
    ("hostaddr", None, Driver),
    ("port", None, Driver),
    ("dbname", None, Driver),
    ("user", None, Driver),
    ("password", None, Driver),
    ("options", None, Driver),
    ("application_name", None, Driver),
    ("statement-cache-capacity", None, Driver),
    ("fallback_application_name", None, Ours),
    ("sslmode", Some("PGSSLMODE"), Only(MODES)),
    ("sslrootcert", Some("PGSSLROOTCERT"), Ours),
    ("sslcert", Some("PGSSLCERT"), Ours),
    ("sslkey", Some("PGSSLKEY"), Ours),
    ("connect_timeout", None, Timing),
    ("keepalives", None, Timing),
    ("keepalives_idle", None, Timing),
    ("keepalives_interval", None, Timing),
    ("keepalives_count", None, Timing),
    ("tcp_user_timeout", None, Timing),
    ("channel_binding", Some("PGCHANNELBINDING"), Only(&["disable", "prefer"])),
    ("client_encoding", None, Only(&["UTF8", "UTF-8", "auto"])),
    ("gssencmode", Some("PGGSSENCMODE"), Only(&["disable", "prefer"])),
    ("load_balance_hosts", None, Only(&["disable"])),
    ("requiressl", Some("PGREQUIRESSL"), Only(&["0"])),
    ("sslcertmode", Some("PGSSLCERTMODE"), Only(&["allow"])),
    ("sslcompression", None, Only(&["0"])),
    ("sslnegotiation", Some("PGSSLNEGOTIATION"), Only(&["postgres"])),
    ("sslsni", Some("PGSSLSNI"), Only(&["1"])),
    (
        "ssl_min_protocol_version",
        Some("PGSSLMINPROTOCOLVERSION"),
        Only(&["TLSv1", "TLSv1.1", "TLSv1.2"]),
    ),
    ("ssl_max_protocol_version", Some("PGSSLMAXPROTOCOLVERSION"), Only(&["TLSv1.3"])),
    ("target_session_attrs", Some("PGTARGETSESSIONATTRS"), Only(&["any", "read-write", "primary"])),
    ("require_auth", Some("PGREQUIREAUTH"), Only(&[])),
    ("requirepeer", Some("PGREQUIREPEER"), Only(&[])),
    ("service", Some("PGSERVICE"), Only(&[])),
    ("sslcrl", Some("PGSSLCRL"), Only(&[])),
    ("sslcrldir", Some("PGSSLCRLDIR"), Only(&[])),
    ("sslpassword", None, Only(&[])),
];

/// The parameters that sqlx does not read for us, by their names in libpq.
pub(super) struct Parameters(BTreeMap<&'static str, String>);

impl Parameters {
    /// Leaves in the URL only what sqlx is to read. The URL overrides the environment.
    pub(super) fn take_from(url: &mut Url) -> Result<Self, String> {
        let mut given = BTreeMap::new();
        for &(name, variable, _) in KNOWN {
            if let Some((variable, value)) = variable.zip(variable.and_then(std::env::var_os)) {
                given.insert(name, (value.to_string_lossy().into_owned(), variable));
            }
        }
        let pairs: Vec<(String, String)> = url.query_pairs().into_owned().collect();
        url.set_query(None);
        for (written, value) in &pairs {
            let (name, value) = usual_form(written, value);
            match KNOWN.iter().find(|known| known.0 == name).ok_or_else(|| unknown(written))? {
                (_, _, Driver) => drop(url.query_pairs_mut().append_pair(written, value)),
                (name, ..) => drop(given.insert(*name, (value.to_owned(), "the database URL"))),
            }
        }
        given.retain(|_, (value, _)| !value.is_empty());
        for (name, _, treatment) in KNOWN {
            if let (Only(allowed), Some((value, place))) = (treatment, given.get(name))
                && !allowed.iter().any(|allowed| allowed.eq_ignore_ascii_case(value))
            {
                return Err(unsupported(name, place, allowed));
            }
        }
        Ok(Self(given.into_iter().map(|(name, (value, _))| (name, value)).collect()))
    }

    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    pub(super) fn warnings(&self) -> Vec<String> {
        (KNOWN.iter().filter(|known| matches!(known.2, Timing) && self.0.contains_key(known.0)))
            .map(|(name, ..)| format!("{name} has no effect: --database-timeout bounds each wait"))
            .collect()
    }
}

/// Resolves the spellings of sqlx and of JDBC.
fn usual_form<'a>(name: &'a str, value: &'a str) -> (&'a str, &'a str) {
    match name {
        "ssl" if value == "true" => ("sslmode", "require"),
        "ssl-mode" => ("sslmode", value),
        "ssl-root-cert" | "ssl-ca" => ("sslrootcert", value),
        "ssl-cert" => ("sslcert", value),
        "ssl-key" => ("sslkey", value),
        _ if name.starts_with("options[") && name.ends_with(']') => ("options", value),
        _ => (name, value),
    }
}

fn unknown(name: &str) -> String {
    // Anything else is likelier to be the rest of a password with a `?` in it.
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte)) {
        format!("the database URL has the parameter {name}, which is misspelt or not supported")
    } else {
        "the database URL has a parameter with a malformed name".to_owned()
    }
}

fn unsupported(name: &str, place: &str, allowed: &[&str]) -> String {
    let remedy = match (name, allowed) {
        ("channel_binding", _) => {
            "remove it, and authenticate the server with sslmode=verify-full".to_owned()
        }
        ("requiressl", _) => "use sslmode".to_owned(),
        (_, []) => "firstmover does not support it".to_owned(),
        _ => format!("it may be {}", allowed.join(", ")),
    };
    format!("{place} sets {name} in a way that cannot be honoured: {remedy}")
}
