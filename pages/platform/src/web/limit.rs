use axum::http::HeaderMap;
use wording::t;

use super::request::language_of;

/// One that the server keeps before a request reaches a page.
#[derive(Debug, Clone, Copy)]
pub enum Limit {
    Rate { seconds: u64 },
    Time { seconds: u64 },
    Size { kibibytes: usize },
}

/// In the language that the request's headers ask for.
pub fn explain_limit(limit: Limit, headers: &HeaderMap) -> String {
    language_of(headers).speaking(|| match limit {
        Limit::Rate { seconds } => t!("limit-rate", seconds = seconds),
        Limit::Time { seconds } => t!("limit-time", seconds = seconds),
        Limit::Size { kibibytes } => t!("limit-size", size = kibibytes),
    })
}
