//! Who may call, and as which owner.

use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::{Request, State};
use axum::http::header::{
    AUTHORIZATION, CONTENT_DISPOSITION, CONTENT_ENCODING, CONTENT_TYPE, HOST, LOCATION, ORIGIN,
    RETRY_AFTER,
};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode};
use axum::middleware::Next;
use axum::response::Response;
use tower_http::cors::{AllowOrigin, CorsLayer};

use super::caller::{IDEMPOTENCY_KEY, Owner, REQUEST_ID};
use super::{Keys, Problem};

/// The owner of every job on a service without keys.
const ANYONE: &str = "default";

/// The rules of admission.
pub(crate) struct Access {
    pub keys: Keys,
    /// Sites whose pages may call the API. `*` is any.
    pub origins: Vec<HeaderValue>,
    /// Names under which a service without keys answers, beside `localhost` and addresses.
    pub hosts: Vec<String>,
}

pub(super) async fn admit(
    State(access): State<Arc<Access>>,
    mut request: Request,
    next: Next,
) -> Result<Response, Problem> {
    let owner = if access.keys.is_empty() {
        access.check_host(request.headers())?;
        access.check_site(request.headers())?;
        ANYONE.into()
    } else {
        access.authenticate(request.headers())?
    };
    tracing::Span::current().record("owner", &*owner);
    request.extensions_mut().insert(Owner(owner));
    Ok(next.run(request).await)
}

impl Access {
    fn authenticate(&self, headers: &HeaderMap) -> Result<Arc<str>, Problem> {
        let refusal = |detail| Problem::new(StatusCode::UNAUTHORIZED, "unauthorized", detail);
        let secret = (headers.get(AUTHORIZATION))
            .and_then(|value| value.to_str().ok()?.split_once(' '))
            .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))
            .ok_or_else(|| refusal("send an API key, as Authorization: Bearer SECRET"))?;
        self.keys.owner(secret.1.trim().as_bytes()).ok_or_else(|| refusal("the API key is unknown"))
    }

    /// A site can point its own name at this machine, and its page then counts as ours to the
    /// browser. Only the name in `Host` gives that away.
    fn check_host(&self, headers: &HeaderMap) -> Result<(), Problem> {
        let known = |authority: Authority| {
            let name = authority.host().trim_end_matches('.').to_ascii_lowercase();
            name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
                || name.rsplit('.').next() == Some("localhost")
                || self.hosts.iter().any(|host| host == "*" || host.eq_ignore_ascii_case(&name))
        };
        if headers.get(HOST).is_none_or(|host| host.as_bytes().try_into().is_ok_and(known)) {
            return Ok(());
        }
        let detail = "without API keys, this service answers only to localhost, to an address, \
                      and to the names in --allowed-hosts";
        Err(Problem::new(StatusCode::FORBIDDEN, "unknown_host", detail).at("Host"))
    }

    /// Browsers say where a request comes from in `Origin`, or failing that in `Sec-Fetch-Site`.
    fn check_site(&self, headers: &HeaderMap) -> Result<(), Problem> {
        let ours = |origin: &HeaderValue| {
            let authority = origin.to_str().ok().and_then(|origin| origin.split_once("://"));
            authority.zip(headers.get(HOST)).is_some_and(|((_, authority), host)| {
                authority.as_bytes().eq_ignore_ascii_case(host.as_bytes())
            })
        };
        let site = headers.get("sec-fetch-site");
        let foreign = site.is_some_and(|site| site != "same-origin" && site != "none");
        let allowed = match headers.get(ORIGIN) {
            Some(origin) if self.any_origin() || self.origins.contains(origin) => true,
            // Behind a proxy `Host` may differ, and the browser's own word is then enough.
            Some(origin) => !foreign && (site.is_some() || ours(origin)),
            None => !foreign,
        };
        if allowed {
            return Ok(());
        }
        let detail = "a page of another site may call this service only if its origin is in \
                      --cors-origins";
        Err(Problem::new(StatusCode::FORBIDDEN, "cross_site", detail).at("Origin"))
    }

    fn any_origin(&self) -> bool {
        self.origins.iter().any(|origin| origin == "*")
    }

    pub(super) fn cors(&self) -> Option<CorsLayer> {
        if self.origins.is_empty() {
            return None;
        }
        let origins =
            if self.any_origin() { AllowOrigin::any() } else { self.origins.clone().into() };
        let sent = [AUTHORIZATION, CONTENT_TYPE, CONTENT_ENCODING, IDEMPOTENCY_KEY, REQUEST_ID];
        let layer = CorsLayer::new()
            .allow_origin(origins)
            .allow_methods([Method::GET, Method::POST, Method::DELETE])
            .allow_headers(sent)
            .expose_headers([LOCATION, RETRY_AFTER, CONTENT_DISPOSITION, REQUEST_ID])
            .max_age(Duration::from_secs(600));
        Some(layer)
    }
}
