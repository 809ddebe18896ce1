//! The OpenAPI document, and Swagger UI to browse it. Both are built into the binary.

use std::sync::{Arc, LazyLock};

use axum::Router;
use axum::extract::Path;
use axum::extract::rejection::PathRejection;
use axum::http::StatusCode;
use axum::http::header::{CONTENT_ENCODING, CONTENT_SECURITY_POLICY, CONTENT_TYPE};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;
use utoipa_swagger_ui::Config;

use super::{Problem, spec};

const PAGE: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>firstmover API</title>
<link rel="icon" href="/docs/favicon-32x32.png">
<link rel="stylesheet" href="/docs/swagger-ui.css">
<noscript>This page needs JavaScript. It shows <a href="/openapi.yaml">openapi.yaml</a>.</noscript>
<div id="swagger-ui"></div>
<script src="/docs/swagger-ui-bundle.js"></script>
<script src="/docs/swagger-ui-standalone-preset.js"></script>
<script src="/docs/swagger-initializer.js"></script>
</html>
"#;

/// The browser itself then refuses to load anything from elsewhere.
const POLICY: &str = "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; \
                      frame-ancestors 'none'";

static SPEC: LazyLock<String> = LazyLock::new(spec::yaml);

pub(super) fn routes() -> Router {
    let page = get(async || ([(CONTENT_SECURITY_POLICY, POLICY)], Html(PAGE)));
    Router::new()
        .route("/openapi.yaml", get(async || ([(CONTENT_TYPE, "application/yaml")], SPEC.as_str())))
        .route("/docs", page.clone())
        .route("/docs/", page)
        .route("/docs/{file}", get(asset))
}

async fn asset(file: Result<Path<String>, PathRejection>) -> Result<Response, Problem> {
    let config = Config::from("/openapi.yaml").use_base_layout().validator_url("none");
    let config = Arc::new(config.try_it_out_enabled(true));
    let file = file.ok().filter(|file| !file.ends_with(".html"));
    let found = file.and_then(|file| utoipa_swagger_ui::serve(&file, config).ok().flatten());
    let found = found
        .ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, "not_found", "there is no such file"))?;
    let encoding = found.gzpipped.then_some([(CONTENT_ENCODING, "gzip")]);
    Ok(([(CONTENT_TYPE, found.content_type)], encoding, found.bytes).into_response())
}
