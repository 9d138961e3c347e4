//! What a cell's number format says about its number. The 5 behind `¥5.00` is not 5 dollars.

use model::Problem;

use crate::{
    fold::key,
    row::Shown,
    values::{Unit, unit_named},
};

/// The Windows locales whose `$` is another dollar or a peso: Australia, Canada (twice), New
/// Zealand, Singapore (twice), Hong Kong, Mexico, Argentina, Chile and Colombia.
const OTHER_DOLLAR_LOCALES: &str = "c09 1009 c0c 1409 4809 1004 3c09 80a 2c0a 340a 240a \
    en-au en-ca fr-ca en-nz en-sg zh-sg en-hk es-mx es-ar es-cl es-co";

pub fn shown_by(format: &str) -> Shown {
    if format.len() > 1 && format.bytes().all(|byte| byte == b'0') {
        return Shown::Padded(format.len());
    }
    let mut shown = Shown::Plainly;
    let mut label = String::new();
    let mut chars = format.chars();
    while let Some(c) = chars.next() {
        match c {
            // Later sections only restyle negatives, zero and text.
            ';' => break,
            // These pad with the width of the next character, without showing it.
            '_' | '*' => drop(chars.next()),
            '\\' => label.extend(chars.next()),
            '"' => label.extend(chars.by_ref().take_while(|c| *c != '"')),
            '[' => {
                let tag: String = chars.by_ref().take_while(|c| *c != ']').collect();
                if names_other_currency(&tag) {
                    return Shown::NotAsDollars(Problem::AmountOtherCurrency);
                }
            }
            '%' => return Shown::AsPercent,
            'E' | 'e' if chars.as_str().starts_with(['+', '-']) => shown = Shown::WithExponent,
            '0' | '#' | '?' | '+' | '!' => {}
            _ => label.push(c),
        }
    }
    unit_named(&key(&label)).and_then(Unit::problem).map_or(shown, Shown::NotAsDollars)
}

/// A currency tag is `$`, the sign and a locale, as in `$€-407`. Other tags are colours and tests.
fn names_other_currency(tag: &str) -> bool {
    let Some(tag) = tag.strip_prefix('$').map(str::to_lowercase) else { return false };
    let (sign, locale) = tag.split_once('-').unwrap_or((&tag, ""));
    match sign {
        "" => false,
        "$" => OTHER_DOLLAR_LOCALES.split(' ').any(|other| other == locale.trim_start_matches('0')),
        _ => unit_named(&key(sign)) != Some(Unit::Dollars),
    }
}
