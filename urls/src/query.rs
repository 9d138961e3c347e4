//! The parts of an address that no route declares.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::HOME;

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

pub fn segment(name: &str) -> String {
    utf8_percent_encode(name, RESERVED).to_string()
}

/// The file of every row of one table on the page at `url`.
pub fn export(url: &str, table: &str, format: &str) -> String {
    with(&with(&with(url, "page", ""), "export", table), "format", format)
}

/// `url` with one query parameter set, or removed if `value` is empty.
pub fn with(url: &str, name: &str, value: &str) -> String {
    let mut pairs = query_of(url);
    pairs.retain(|(existing, _)| existing != name);
    pairs.push((name.to_owned(), value.to_owned()));
    with_query(url, pairs)
}

/// `url` with more query parameters, which may repeat a name.
pub fn adding(url: &str, more: Vec<(String, String)>) -> String {
    with_query(url, [query_of(url), more].concat())
}

fn with_query(url: &str, mut pairs: Vec<(String, String)>) -> String {
    pairs.retain(|(_, value)| !value.is_empty());
    match serde_urlencoded::to_string(pairs).unwrap_or_default().as_str() {
        "" => path_of(url).to_owned(),
        query => format!("{}?{query}", path_of(url)),
    }
}

pub fn path_of(url: &str) -> &str {
    url.split_once('?').map_or(url, |(path, _)| path)
}

pub fn query_of(url: &str) -> Vec<(String, String)> {
    let query = url.split_once('?').map_or("", |(_, query)| query);
    serde_urlencoded::from_str(query).unwrap_or_default()
}

/// An address that a request named, if it stays on this site. Otherwise the home page.
pub fn local(named: &str) -> &str {
    let is_local = named.starts_with('/')
        && !named.starts_with("//")
        && named.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\');
    if is_local { named } else { HOME }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_named_address_cannot_lead_off_the_site() {
        assert_eq!(local("/c/main/customers?q=a%20b"), "/c/main/customers?q=a%20b");
        for elsewhere in ["https://x.example", "//x.example", "/\\x.example", "/\t/x.example", ""] {
            assert_eq!(local(elsewhere), HOME, "{elsewhere:?}");
        }
    }

    #[test]
    fn a_parameter_is_replaced_escaped_or_removed() {
        assert_eq!(with("/a?q=1&page=2", "q", "x&y=云"), "/a?page=2&q=x%26y%3D%E4%BA%91");
        assert_eq!(with("/a?page=2", "page", ""), "/a");
    }
}
