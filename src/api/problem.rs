//! Errors, as RFC 9457 problem details.

use std::fmt::Display;

use axum::http::header::{CONTENT_TYPE, RETRY_AFTER, WWW_AUTHENTICATE};
use axum::http::{HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::InputError;
use crate::store::StoreError;

pub(super) const MEDIA_TYPE: &str = "application/problem+json";

/// What went wrong, in the form of RFC 9457.
#[derive(Debug, Serialize, ToSchema)]
pub(super) struct Problem {
    /// Always `about:blank`: `code` tells problems apart.
    r#type: &'static str,
    /// The name of the status.
    title: &'static str,
    status: u16,
    /// A stable name for the kind of problem.
    code: &'static str,
    /// What is wrong, and where.
    detail: String,
    /// The place by itself: a JSON pointer, a line and column, a parameter or a header.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    place: Option<String>,
}

impl Problem {
    pub(super) fn new(status: StatusCode, code: &'static str, detail: impl Into<String>) -> Self {
        let title = status.canonical_reason().unwrap_or_default();
        let (status, detail) = (status.as_u16(), detail.into());
        Self { r#type: "about:blank", title, status, code, detail, place: None }
    }

    /// A fault in a query parameter or a header.
    pub(super) fn parameter(name: &str, fault: impl Display) -> Self {
        Self::new(StatusCode::BAD_REQUEST, "invalid_parameter", format!("{name} {fault}")).at(name)
    }

    /// The same whether the job never was, is gone, or is another owner's.
    pub(super) fn no_job() -> Self {
        Self::not_found("job")
    }

    pub(super) fn not_found(what: &str) -> Self {
        Self::new(StatusCode::NOT_FOUND, "not_found", format!("there is no such {what}"))
    }

    pub(super) fn key_reused() -> Self {
        let detail = "this Idempotency-Key was used with another body or other parameters";
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, "idempotency_key_reused", detail)
            .at("Idempotency-Key")
    }

    pub(super) fn queue_full(most: u32) -> Self {
        let detail = format!("the limit of {most} queued jobs is reached");
        Self::new(StatusCode::TOO_MANY_REQUESTS, "queue_full", detail)
    }

    pub(super) fn not_finished() -> Self {
        let detail = "the job has not ended yet; wait for it, or cancel it";
        Self::new(StatusCode::CONFLICT, "not_finished", detail)
    }

    /// Logs the cause, which is not the client's business.
    pub(super) fn internal(cause: impl Display) -> Self {
        tracing::error!(%cause, "request failed");
        let detail = "the server failed; its log has the cause, under this reply's X-Request-Id";
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "internal", detail)
    }

    /// Says that a fault in the input lies in this job of a batch.
    pub(super) fn in_job(self, index: usize) -> Self {
        if self.status >= 500 {
            return self;
        }
        let inner = self.place.as_deref().unwrap_or("");
        let message = self.detail.strip_suffix(&format!(" (at {inner})")).unwrap_or(&self.detail);
        let place = format!("/jobs/{index}{}", if inner.starts_with('/') { inner } else { "" });
        Self { detail: format!("{message} (at {place})"), place: Some(place), ..self }
    }

    pub(super) fn at(mut self, place: &str) -> Self {
        self.place = Some(place.to_owned());
        self
    }
}

impl From<InputError> for Problem {
    fn from(error: InputError) -> Self {
        let status = match error.code {
            "invalid_json" | "invalid_encoding" | "unknown_format" => StatusCode::BAD_REQUEST,
            _ => StatusCode::UNPROCESSABLE_ENTITY,
        };
        let problem = Self::new(status, error.code, error.to_string());
        Self { place: error.place, ..problem }
    }
}

impl From<StoreError> for Problem {
    fn from(error: StoreError) -> Self {
        if matches!(error, StoreError::Failed(_)) {
            return Self::internal(error);
        }
        tracing::warn!(%error, "request refused");
        let detail = "the database cannot be reached; try again, with an Idempotency-Key if this \
                      was a submission";
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "database_unavailable", detail)
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.status).expect("it was made from a status");
        let mut response = (status, [(CONTENT_TYPE, MEDIA_TYPE)], axum::Json(self)).into_response();
        let (name, value) = match status {
            StatusCode::UNAUTHORIZED => (WWW_AUTHENTICATE, "Bearer"),
            StatusCode::TOO_MANY_REQUESTS => (RETRY_AFTER, "5"),
            StatusCode::SERVICE_UNAVAILABLE => (RETRY_AFTER, "1"),
            _ => return response,
        };
        response.headers_mut().insert(name, HeaderValue::from_static(value));
        response
    }
}
