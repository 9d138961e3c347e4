//! Parameters in a query or a URL-encoded body.

use std::collections::BTreeMap;

use axum::http::request::Parts;

pub const MEDIA_TYPE: &str = "application/x-www-form-urlencoded";

/// Decoded, and in the order of its names, which is the order that signatures use.
pub type Form = BTreeMap<String, String>;

pub fn query(head: &Parts) -> &[u8] {
    head.uri.query().unwrap_or_default().as_bytes()
}

/// Reads the sources as one form. `None` if they give a name two different values.
pub fn parse(sources: &[&[u8]]) -> Option<Form> {
    let mut form = Form::new();
    for source in sources {
        for (name, value) in serde_urlencoded::from_bytes::<Vec<(String, String)>>(source).ok()? {
            if form.insert(name, value.clone()).is_some_and(|earlier| earlier != value) {
                return None;
            }
        }
    }
    Some(form)
}

/// Digits alone, where `str::parse` would also take a sign.
pub fn whole_number(text: &str) -> Option<i64> {
    text.parse().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The one spelling that Kingsoft's signatures cover, however the form was sent.
pub fn canonical(form: &Form) -> String {
    let pairs = form.iter().map(|(name, value)| format!("{}={}", escaped(name), escaped(value)));
    pairs.collect::<Vec<_>>().join("&")
}

/// As RFC 3986 has it.
fn escaped(text: &str) -> String {
    let spell = |byte: u8| match byte {
        b'-' | b'.' | b'_' | b'~' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    text.bytes().map(spell).collect()
}
