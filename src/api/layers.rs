//! What every request goes through: an id, a log line, and errors in one form.

use std::time::Duration;

use axum::Router;
use axum::extract::Request;
use axum::http::header::X_CONTENT_TYPE_OPTIONS;
use axum::http::{HeaderValue, Method, StatusCode};
use axum::response::{IntoResponse, Response};
use tower::ServiceBuilder;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::cors::CorsLayer;
use tower_http::request_id::{MakeRequestUuid, PropagateRequestIdLayer, SetRequestIdLayer};
use tower_http::set_header::SetResponseHeaderLayer;
use tower_http::trace::TraceLayer;
use tracing::{Span, field};

use super::caller::REQUEST_ID;
use super::{Problem, body};

const MAX_REQUEST_ID: usize = 128;

pub(super) fn wrap(routes: Router, cors: Option<CorsLayer>) -> Router {
    let no_route = async || {
        Problem::new(StatusCode::NOT_FOUND, "not_found", "there is no such route; see /docs")
    };
    let no_method = async |method: Method| {
        let detail = format!("this route does not take {method}");
        Problem::new(StatusCode::METHOD_NOT_ALLOWED, "method_not_allowed", detail)
    };
    let mut routes = routes.fallback(no_route).method_not_allowed_fallback(no_method);
    routes = routes.layer(CatchPanicLayer::custom(|_| Problem::internal("panic").into_response()));
    routes = routes.layer(axum::middleware::from_fn(body::announce_close));
    if let Some(cors) = cors {
        routes = routes.layer(cors);
    }
    let trace = TraceLayer::new_for_http().make_span_with(span).on_request(()).on_response(log);
    let nosniff = HeaderValue::from_static("nosniff");
    routes.layer(
        ServiceBuilder::new()
            .map_request(drop_unfit_id)
            .layer(SetRequestIdLayer::new(REQUEST_ID, MakeRequestUuid))
            .layer(PropagateRequestIdLayer::new(REQUEST_ID))
            .layer(SetResponseHeaderLayer::overriding(X_CONTENT_TYPE_OPTIONS, nosniff))
            .layer(trace.on_eos(()).on_failure(())),
    )
}

/// A client's own id is kept, provided that it is fit for a log.
fn drop_unfit_id(mut request: Request) -> Request {
    let fit =
        |id: &[u8]| (1..=MAX_REQUEST_ID).contains(&id.len()) && id.iter().all(u8::is_ascii_graphic);
    if request.headers().get(REQUEST_ID).is_some_and(|id| !fit(id.as_bytes())) {
        request.headers_mut().remove(REQUEST_ID);
    }
    request
}

/// Leaves out the query, where a careless client might put a secret. Probes are for debugging.
fn span(request: &Request) -> Span {
    let (method, path) = (request.method().as_str(), request.uri().path());
    let request_id = request.headers().get(REQUEST_ID).and_then(|id| id.to_str().ok());
    if matches!(path, "/healthz" | "/readyz" | "/metrics") {
        return tracing::debug_span!("request", request_id, method, path);
    }
    tracing::info_span!("request", request_id, method, path, owner = field::Empty)
}

fn log(response: &Response, latency: Duration, span: &Span) {
    let status = response.status().as_u16();
    metrics::counter!("firstmover_http_requests_total", "status" => status.to_string())
        .increment(1);
    if !span.is_disabled() {
        tracing::info!(status, seconds = latency.as_secs_f64(), "request");
    }
}
