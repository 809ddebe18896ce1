//! The hosts that may be called.

use hyper::Uri;
use url::{Host, Url};

use crate::InputError;

const MAX_URL: usize = 2048;

/// Each with its one port, or with any.
#[derive(Clone, Default)]
pub(crate) struct Hosts(Vec<(Host, Option<u16>)>);

/// The host and the port, which is as much of a URL as is fit for a log.
pub(super) fn receiver(url: &Url) -> String {
    format!("{}:{}", url.host_str().unwrap_or(""), url.port_or_known_default().unwrap_or(0))
}

fn entry(text: &str) -> Option<(Host, Option<u16>)> {
    let (name, port) = match text.rsplit_once(':').filter(|_| !text.ends_with(']')) {
        Some((name, port)) => (name, Some(port.parse().ok().filter(|&port| port > 0)?)),
        None => (text, None),
    };
    Some((Host::parse(name).ok().filter(|_| !name.contains('*'))?, port))
}

impl Hosts {
    pub(crate) fn parse(entries: &[String]) -> Result<Self, String> {
        let entries = entries.iter().map(|text| text.trim()).filter(|text| !text.is_empty());
        let fault = |text| {
            format!(
                "--webhook-hosts: {text:?} is not a host such as hooks.example.org or [::1]:9000"
            )
        };
        entries
            .map(|text| entry(text).ok_or_else(|| fault(text)))
            .collect::<Result<_, _>>()
            .map(Self)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The URL in the form in which it is called, so that the host that is checked is the one reached.
    pub(super) fn admit(&self, text: &str) -> Result<Url, InputError> {
        let fault = |message: String| InputError::new("invalid_webhook", message);
        let refusal = |message: String| InputError::new("webhook_not_allowed", message);
        if self.is_empty() {
            return Err(refusal("this server calls no webhooks: it has no --webhook-hosts".into()));
        }
        let mut url =
            Url::parse(text).map_err(|cause| fault(format!("this is no URL: {cause}")))?;
        url.set_fragment(None);
        if !matches!(url.scheme(), "http" | "https") {
            return Err(fault("the URL must start with https:// or http://".into()));
        } else if !url.username().is_empty() || url.password().is_some() {
            let message = "the URL cannot hold a user or a password; check the signature instead";
            return Err(fault(message.into()));
        } else if url.as_str().len() > MAX_URL {
            return Err(fault(format!("the URL is over the limit of {MAX_URL} bytes")));
        } else if !url.as_str().parse::<Uri>().is_ok_and(|uri| uri.host() == url.host_str()) {
            return Err(fault("the URL has a character that must be percent-encoded".into()));
        }
        let (host, port) = (url.host().map(|host| host.to_owned()), url.port_or_known_default());
        if self.0.iter().any(|own| Some(&own.0) == host.as_ref() && own.1.or(port) == port) {
            return Ok(url);
        }
        Err(refusal(format!("{} is not among this server's --webhook-hosts", receiver(&url))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Nothing here is called.
    #[test]
    fn a_name_allows_its_ports_and_a_port_only_itself() {
        let listed = ["LocalHost", " 127.0.0.1:443", "[::1]:9000", ""].map(String::from);
        let hosts = Hosts::parse(&listed).unwrap();
        for url in ["http://localhost:81/a?b#c", "https://127.0.0.1/", "http://[0::1]:9000"] {
            assert!(hosts.admit(url).is_ok(), "{url}");
        }
        for url in ["http://127.0.0.1/", "http://[::1]:9001", "http://a.localhost"] {
            assert_eq!(hosts.admit(url).unwrap_err().code, "webhook_not_allowed", "{url}");
        }
        for url in ["localhost", "ftp://localhost", "http://localhost@127.0.0.1:443"] {
            assert_eq!(hosts.admit(url).unwrap_err().code, "invalid_webhook", "{url}");
        }
        for entry in ["*", "*.localhost", "http://localhost", "localhost:0", "::1", "localhost/a"] {
            assert!(Hosts::parse(&[entry.into()]).is_err(), "{entry}");
        }
    }
}
