//! Removes the differences between texts that look the same to a reader.

use unicode_normalization::UnicodeNormalization;

/// Marks that come along unseen when text is copied from a page or a chat.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}')
}

pub fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || is_invisible(c))
}

/// As it would be typed, so that a search finds it: with ordinary spaces, and accents composed.
pub fn tidied(text: &str) -> String {
    trimmed(text).nfc().map(|c| if matches!(c, '\u{A0}' | '\u{202F}') { ' ' } else { c }).collect()
}

/// In lower case, with the ASCII form of each digit, letter and sign that has one.
pub fn folded(text: &str) -> String {
    let visible = text.chars().filter(|c| !is_invisible(*c));
    visible.map(ascii_form).flat_map(char::to_lowercase).collect()
}

/// Folded, and without what only separates or decorates words: `Customer_UIN *` is `customeruin`.
pub fn key(text: &str) -> String {
    let mut key = folded(text);
    key.retain(|c| !" _-*:.,/|()[]".contains(c));
    key
}

fn ascii_form(c: char) -> char {
    match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        '−' | '‐'..='—' | '﹣' => '-',
        '’' | '‘' | 'ʼ' => '\'',
        '。' => '.',
        '【' => '[',
        '】' => ']',
        '﹩' => '$',
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}
