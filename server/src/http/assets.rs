//! The static files, which are inside the binary.

use axum::{
    Router,
    http::header::{CACHE_CONTROL, CONTENT_TYPE},
    routing::get,
};
use tower_http::compression::CompressionLayer;

/// It changes with the files, so a browser may keep them for good.
pub const PATH: &str = concat!("assets/", env!("ASSETS_HASH"));
pub const HAS_ISLANDS: bool = !ISLANDS.is_empty();

macro_rules! built {
    ($name:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/", $name))
    };
}

const ISLANDS: &[u8] = built!("islands_bg.wasm");
const FILES: [(&str, &str, &[u8]); 4] = [
    ("desk.css", "text/css; charset=utf-8", built!("desk.css")),
    ("icon.svg", "image/svg+xml", built!("icon.svg")),
    ("islands.js", "text/javascript; charset=utf-8", built!("islands.js")),
    ("islands_bg.wasm", "application/wasm", ISLANDS),
];

pub fn router() -> Router {
    let files = FILES.into_iter().fold(Router::new(), |router, (name, content_type, bytes)| {
        let headers =
            [(CONTENT_TYPE, content_type), (CACHE_CONTROL, "public, max-age=31536000, immutable")];
        router.route(&format!("/{PATH}/{name}"), get(async move || (headers, bytes)))
    });
    files.layer(CompressionLayer::new())
}
