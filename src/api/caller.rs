//! Who sent a request, and the headers by which they name it.

use std::sync::Arc;

use axum::http::HeaderName;

pub(super) const IDEMPOTENCY_KEY: HeaderName = HeaderName::from_static("idempotency-key");
pub(super) const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");

/// Whose jobs a request reaches.
#[derive(Clone)]
pub(super) struct Owner(pub Arc<str>);
