//! Deals with the characters that have no shape of their own.

use icu_properties::{CodePointSetData, props::DefaultIgnorableCodePoint};
use unicode_normalization::UnicodeNormalization;

/// The zero-width space, non-joiner and joiner: they say where words break and how letters join.
const HINTS: [char; 3] = ['\u{200b}', '\u{200c}', '\u{200d}'];

/// Composed, trimmed, and with `\n` as its only control character.
pub fn printable(text: &str) -> String {
    let ignorable = CodePointSetData::new::<DefaultIgnorableCodePoint>();
    let text = text.replace("\r\n", "\n");
    let kept = text.chars().filter_map(|character| match character {
        '\n' | '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{2007}' | '\u{202f}' => Some('\u{a0}'),
        '\t' | '\u{1680}' | '\u{205f}' => Some(' '),
        // Few fonts have these hyphens, and they look no different.
        '\u{2010}' | '\u{2011}' => Some('-'),
        _ if HINTS.contains(&character) => Some(character),
        _ if character.is_control() || ignorable.contains(character) => None,
        _ => Some(character),
    });
    kept.nfc().collect::<String>().trim().to_owned()
}

pub fn without_hints(text: &str) -> String {
    text.replace(HINTS, "")
}
