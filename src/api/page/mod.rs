//! The web page. Its files are built into the binary as they are, with no build step.

use axum::Router;
use axum::http::header::{CACHE_CONTROL, CONTENT_SECURITY_POLICY, CONTENT_TYPE};
use axum::routing::get;

/// Nothing from elsewhere, nothing inline, and no string that a script could turn into markup.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
                      connect-src 'self'; base-uri 'none'; form-action 'none'; \
                      frame-ancestors 'none'; require-trusted-types-for 'script'";

/// Pairs the path of each file under `/page/` with its text, which is read from `$folder`.
macro_rules! files {
    ($folder:literal: $($path:literal),* $(,)?) => {
        &[$((concat!("/page/", $path), include_str!(concat!($folder, $path)))),*]
    };
}

const FILES: &[(&str, &str)] = files!("./":
    "icon.svg",
    "css/base.css",
    "css/job.css",
    "css/layout.css",
    "js/api.js",
    "js/bars.js",
    "js/bounds.js",
    "js/chart.js",
    "js/dom.js",
    "js/draws.js",
    "js/examples.js",
    "js/form.js",
    "js/format.js",
    "js/fraction.js",
    "js/job.js",
    "js/key.js",
    "js/list.js",
    "js/main.js",
    "js/outcome.js",
    "js/pieces.js",
    "js/place.js",
    "js/refusal.js",
    "js/source.js",
    "js/utility.js",
    "js/verdict.js",
    "vendor/LICENSE",
    "vendor/uPlot.iife.min.js",
    "vendor/uPlot.min.css",
);

const EXAMPLES: &[(&str, &str)] = files!("../../../":
    "examples/market-entry.nfg",
    "examples/supremum.json",
    "examples/targets.csv",
    "examples/wildlife.json",
);

pub(super) fn routes() -> Router {
    let index = [("/", include_str!("index.html"))];
    index.iter().chain(FILES).chain(EXAMPLES).fold(Router::new(), |routes, &(path, text)| {
        // Without `no-cache`, a browser could mix the modules of two releases.
        let headers = [
            (CONTENT_TYPE, media_type(path)),
            (CONTENT_SECURITY_POLICY, POLICY),
            (CACHE_CONTROL, "no-cache"),
        ];
        routes.route(path, get(async move || (headers, text)))
    })
}

fn media_type(path: &str) -> &'static str {
    match path.rsplit('.').next() {
        Some("/") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    }
}
