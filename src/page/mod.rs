//! The web page, a client of the API. Its files are built into the binary as they are.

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
    "css/outcome.css",
    "css/planning.css",
    "js/common/chart.js",
    "js/common/csv.js",
    "js/common/dom.js",
    "js/common/entries.js",
    "js/common/format.js",
    "js/common/fraction.js",
    "js/common/grid.js",
    "js/common/messages.js",
    "js/form/draft.js",
    "js/form/examples.js",
    "js/form/form.js",
    "js/form/place.js",
    "js/form/refusal.js",
    "js/form/source.js",
    "js/job/bars.js",
    "js/job/bounds.js",
    "js/job/followers.js",
    "js/job/header.js",
    "js/job/outcome.js",
    "js/job/pieces.js",
    "js/job/reading.js",
    "js/job/roster.js",
    "js/job/utility.js",
    "js/job/verdict.js",
    "js/job/view.js",
    "js/list.js",
    "js/main.js",
    "js/map/layout.js",
    "js/map/map.js",
    "js/map/paint.js",
    "js/map/viewport.js",
    "js/plan/adjust.js",
    "js/plan/curve.js",
    "js/plan/draws.js",
    "js/plan/risk.js",
    "js/plan/worth.js",
    "js/service/api.js",
    "js/service/key.js",
    "js/targets/changes.js",
    "js/targets/edits.js",
    "js/targets/fields.js",
    "js/targets/revise.js",
    "js/targets/table.js",
    "vendor/d3/LICENSE",
    "vendor/d3/d3.min.js",
    "vendor/uplot/LICENSE",
    "vendor/uplot/uPlot.iife.min.js",
    "vendor/uplot/uPlot.min.css",
);

const EXAMPLES: &[(&str, &str)] = files!("../../":
    "examples/estimates.csv",
    "examples/inspection.json",
    "examples/market-entry.nfg",
    "examples/reserve.json",
    "examples/supremum.json",
    "examples/targets.csv",
    "examples/wildlife.json",
);

pub(crate) fn routes() -> Router {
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
