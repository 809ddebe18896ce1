//! Whether a connection is encrypted, whom it trusts, and how it proves who it is.

use std::path::PathBuf;

use sqlx::postgres::PgSslMode::{self, Allow, Disable, Prefer, Require, VerifyCa, VerifyFull};

use super::Address;
use super::parameters::Parameters;

pub(super) fn apply(parameters: &Parameters, address: &mut Address) -> Result<(), String> {
    let mut options = address.options.clone();
    let system = parameters.get("sslrootcert") == Some("system");
    let mode = parameters.get("sslmode").and_then(|mode| mode.parse::<PgSslMode>().ok());
    let mode = mode.unwrap_or(if system { VerifyFull } else { Prefer });
    if system && !matches!(mode, VerifyFull) {
        return Err("sslrootcert=system needs sslmode=verify-full, since anyone can get a \
                    certificate that the system's roots accept"
            .into());
    }
    // As in libpq, a Unix socket never carries TLS.
    let local = options.get_socket().is_some() || options.get_host().starts_with('/');
    if local || matches!(mode, Disable) {
        address.options = options.ssl_mode(Disable);
        return Ok(());
    }

    // A mode that settles for no TLS gains nothing by checking a certificate.
    let optional = matches!(mode, Allow | Prefer);
    let roots =
        if system || optional { None } else { read_pem(parameters, "sslrootcert", "root.crt")? };
    let mode = match (mode, &roots) {
        (Allow | Prefer, _) => {
            if parameters.get("sslrootcert").is_some() {
                let warning = "sslrootcert has no effect until sslmode is require or stronger";
                address.warnings.push(warning.into());
            }
            Prefer
        }
        (Require, Some(_)) => VerifyCa,
        (VerifyCa, None) => {
            return Err(
                "sslmode=verify-ca needs the authority's certificate as sslrootcert. For a \
                        public authority, use sslmode=verify-full with sslrootcert=system"
                    .into(),
            );
        }
        (VerifyFull, None) if !system => {
            let warning = "there is no sslrootcert, so the system's roots are trusted; \
                           sslrootcert=system says so";
            address.warnings.push(warning.into());
            VerifyFull
        }
        (mode, _) => mode,
    };
    if let Some(list) = in_home("root.crl").filter(|_| roots.is_some()) {
        return Err(format!("{} revokes certificates, which cannot be honoured", list.display()));
    }
    address.own_roots = roots.is_some();
    // Even an empty list, or sqlx would take PGSSLROOTCERT=system for a file.
    options = options.ssl_mode(mode).ssl_root_cert_from_pem(roots.unwrap_or_default());

    if let Some(certificate) = read_pem(parameters, "sslcert", "postgresql.crt")? {
        let key = read_pem(parameters, "sslkey", "postgresql.key")?;
        let key = key.ok_or("the client certificate needs its key as sslkey")?;
        options = options.ssl_client_cert_from_pem(certificate).ssl_client_key_from_pem(key);
    } else if parameters.get("sslkey").is_some() {
        return Err("sslkey needs its certificate as sslcert".into());
    }
    address.options = options;
    Ok(())
}

/// The PEM that a parameter holds or names, or else that of the file where libpq looks for it.
fn read_pem(parameters: &Parameters, name: &str, usual: &str) -> Result<Option<Vec<u8>>, String> {
    const OPENING: &str = "-----BEGIN";
    let path = match parameters.get(name) {
        Some(inline) if inline.contains(OPENING) => return Ok(Some(inline.into())),
        Some(path) => Some(PathBuf::from(path)),
        None => in_home(usual),
    };
    let Some(path) = path else { return Ok(None) };
    let fault = |cause: &dyn std::fmt::Display| format!("{name} {}: {cause}", path.display());
    let pem = std::fs::read(&path).map_err(|error| fault(&error))?;
    if !String::from_utf8_lossy(&pem).contains(OPENING) {
        return Err(fault(&"it is not in PEM form"));
    }
    Ok(Some(pem))
}

fn in_home(name: &str) -> Option<PathBuf> {
    Some(std::env::home_dir()?.join(".postgresql").join(name)).filter(|path| path.exists())
}
