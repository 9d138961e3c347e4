//! The one form in which text is searched, and the one in which names are sorted. Both are stored,
//! so a change to either needs a migration that calls `refold`.

use deunicode::{deunicode, deunicode_char};
use unicode_normalization::UnicodeNormalization;

/// Numbers in a name are padded to this, so that 9 sorts before 10.
const SORTED_DIGITS: usize = 20;

/// Without what differs between keyboards and habits: case, width, accents, the shapes of quotes
/// and dashes, and the dollar sign and commas of an amount.
pub fn folded(text: &str) -> String {
    let mut plain = String::new();
    for c in text.nfkd() {
        match c {
            // Accents, and marks that come along unseen when text is copied.
            '\u{300}'..='\u{36F}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' => {}
            '\u{AD}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}' => {}
            '‐'..='―' | '−' => plain.push('-'),
            // Latin letters that are no base with an accent, such as đ and ß, and punctuation.
            'À'..='ʼ' | '‘'..='‟' | '、' | '。' | '〈'..='】' => {
                plain.push_str(deunicode_char(c).unwrap_or_default().trim());
            }
            _ => plain.push(c),
        }
    }
    let chars = Vec::from_iter(plain.trim().nfc().flat_map(char::to_lowercase));
    let is_digit =
        |at: Option<usize>| at.and_then(|at| chars.get(at)).is_some_and(char::is_ascii_digit);
    let decorates_amount = |at: usize| match chars[at] {
        '$' => is_digit(Some(at + 1)),
        ',' => is_digit(at.checked_sub(1)) && is_digit(Some(at + 1)),
        _ => false,
    };
    let kept = chars.iter().enumerate().filter(|&(at, _)| !decorates_amount(at));
    kept.map(|(_, &c)| if c == 'ς' { 'σ' } else { c }).collect()
}

/// Sorts by code point as a person expects: whatever the case, accents and punctuation, Chinese by
/// its pinyin, and numbers by their size.
pub fn sort_key(name: &str) -> String {
    let latin = deunicode(&folded(name)).to_ascii_lowercase().replace('\'', "");
    let runs = latin.as_bytes().chunk_by(|one, next| {
        one.is_ascii_digit() == next.is_ascii_digit()
            && one.is_ascii_alphabetic() == next.is_ascii_alphabetic()
    });
    let words = runs.filter(|run| run[0].is_ascii_alphanumeric()).map(|run| {
        let width = if run[0].is_ascii_digit() { SORTED_DIGITS } else { 0 };
        format!("{:0>width$}", String::from_utf8_lossy(run))
    });
    Vec::from_iter(words).join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_sort_as_in_a_directory() {
        let sorted = [
            "Ábaco",
            "acme 9",
            "Acme 10",
            "北京云",
            "Đà Nẵng",
            "“Delta”",
            "Émile",
            "ｅｖｅ",
            "Ørsted",
            "上海云",
            "深圳云",
            "Zeta",
        ];
        let mut names = sorted;
        names.reverse();
        names.sort_by_key(|name| sort_key(name));
        assert_eq!(names, sorted);
    }
}
