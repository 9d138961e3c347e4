//! The wrappers that keep a spreadsheet from treating text as a formula or a number.

use std::borrow::Cow;

/// Looks past apostrophes too, so that one which belongs to the text survives [`unguarded`].
fn could_run(text: &str) -> bool {
    text.trim_start_matches(|c: char| c == '\'' || c.is_whitespace() || c.is_control())
        .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

pub fn guarded(text: &str) -> Cow<'_, str> {
    if could_run(text) { format!("'{text}").into() } else { text.into() }
}

pub fn unguarded(text: &str) -> &str {
    let after_apostrophe = text.strip_prefix('\'').filter(|rest| could_run(rest));
    after_apostrophe.or_else(|| text_formula(text)).unwrap_or(text)
}

/// Before a number, an apostrophe can be nothing but a wrapper.
pub fn unwrapped_number(text: &str) -> &str {
    text_formula(text).unwrap_or(text).trim_start_matches('\'').trim()
}

fn text_formula(text: &str) -> Option<&str> {
    text.strip_prefix("=\"")?.strip_suffix('"').filter(|inner| !inner.contains('"'))
}
