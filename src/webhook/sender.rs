//! One call to a receiver. This client follows no redirect, and knows of no proxy.

use std::error::Error;
use std::sync::Arc;
use std::time::Duration;

use axum::body::Body;
use hyper::header::{CONTENT_TYPE, RETRY_AFTER, USER_AGENT};
use hyper::{Request, Response, StatusCode};
use hyper_rustls::{HttpsConnector, HttpsConnectorBuilder};
use hyper_util::client::legacy::Client;
use hyper_util::client::legacy::connect::HttpConnector;
use hyper_util::rt::TokioExecutor;
use rustls::{ClientConfig, RootCertStore};
use tokio::time::timeout;

use super::{Hosts, message};
use crate::store::Call;

/// What a process needs to call webhooks.
#[derive(Clone)]
pub(crate) struct Sender {
    pub hosts: Hosts,
    pub(super) timeout: Duration,
    client: Client<HttpsConnector<HttpConnector>, Body>,
}

/// Why a call was no delivery.
pub(super) struct Miss {
    pub cause: String,
    /// The least pause that the receiver asked for.
    pub pause: Duration,
    /// Whether the receiver said that it wants no more.
    pub is_final: bool,
}

impl From<String> for Miss {
    fn from(cause: String) -> Self {
        Self { cause, pause: Duration::ZERO, is_final: false }
    }
}

impl Sender {
    /// Loads the system's roots, so call this before `Address::confine_trust` hides them.
    pub(crate) fn new(hosts: Hosts, timeout: Duration) -> Self {
        let mut roots = RootCertStore::empty();
        if !hosts.is_empty() {
            roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs);
        }
        #[allow(
            deprecated,
            reason = "sqlx uses this provider, and the other needs a second C library"
        )]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let tls =
            ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions();
        let tls = tls.expect("ring has them").with_root_certificates(roots).with_no_client_auth();
        let connector = HttpsConnectorBuilder::new()
            .with_tls_config(tls)
            .https_or_http()
            .enable_http1()
            .build();
        // A connection that the receiver has closed meanwhile would cost an attempt.
        let client =
            Client::builder(TokioExecutor::new()).pool_max_idle_per_host(0).build(connector);
        Self { hosts, timeout, client }
    }

    /// The body of the answer is never read.
    pub(super) async fn send(&self, call: &Call, body: Vec<u8>) -> Result<(), Miss> {
        // The list may have changed since the webhook was accepted.
        let url = self.hosts.admit(&call.url).map_err(|error| error.message)?;
        let mut request = Request::post(url.as_str())
            .header(CONTENT_TYPE, "application/json")
            .header(USER_AGENT, concat!("firstmover/", env!("CARGO_PKG_VERSION")));
        for (name, value) in message::headers(call, &body) {
            request = request.header(name, value);
        }
        let request = request.body(body.into()).map_err(|error| error.to_string())?;
        let answer = timeout(self.timeout, self.client.request(request)).await;
        let answer =
            answer.map_err(|_| format!("no answer in {} s", self.timeout.as_secs_f64()))?;
        judge(&answer.map_err(|error| format!("the call failed: {}", root_cause(&error)))?)
    }
}

fn judge<B>(answer: &Response<B>) -> Result<(), Miss> {
    let status = answer.status();
    if status.is_success() {
        return Ok(());
    }
    let note = if status.is_redirection() { ", and redirects are not followed" } else { "" };
    let pause =
        answer.headers().get(RETRY_AFTER).and_then(|value| value.to_str().ok()?.parse().ok());
    Err(Miss {
        cause: format!("the receiver answered {}{note}", status.as_u16()),
        pause: Duration::from_secs(pause.unwrap_or(0)),
        is_final: status == StatusCode::GONE,
    })
}

/// In a length and with characters that can be stored, since it may quote a certificate.
fn root_cause(error: &(dyn Error + 'static)) -> String {
    let root = std::iter::successors(Some(error), |&error| error.source()).last().unwrap_or(error);
    root.to_string().chars().filter(|letter| !letter.is_control()).take(300).collect()
}
