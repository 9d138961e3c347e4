//! The one rule of every search: a text matches if it has every word, once both are folded.

use std::ops::Range;

use memchr::memmem::Finder;

use crate::{
    db::{Sql, sql},
    text::folded,
};

const MAX_WORDS: usize = 12;
const MAX_CHARS: usize = 300;
/// What stands before a number on a page or in a message, and is copied along with it.
const LABELS: [&str; 9] = ["客户uin", "uin", "账号id", "账号", "帳號", "usd", "no.", "#", "+"];

/// Conditions to follow another, which hold if the folded `text` has every word of `search`.
pub fn with_every_word(search: &str, text: &'static str) -> Sql {
    let each = likenesses(search).into_iter();
    each.fold(sql!(""), |all, like| all.then(sql!("AND")).then(sql!(text)).then(like))
}

/// For each word of `search`, a `LIKE` to follow a folded text.
pub fn likenesses(search: &str) -> Vec<Sql> {
    let like = |word: String| {
        let word = word.replace('!', "!!").replace('%', "!%").replace('_', "!_");
        sql!("LIKE ? ESCAPE '!'", format!("%{word}%"))
    };
    words(search).into_iter().map(like).collect()
}

/// The same rule, for a list that is not in the database.
pub fn has_every_word(search: &str, text: &str) -> bool {
    let text = folded(text);
    words(search).iter().all(|word| text.contains(word))
}

/// Folded texts, each with its key. They lie end to end, so that one pass finds a word in all.
pub struct Texts<K> {
    joined: Vec<u8>,
    places: Vec<(Range<usize>, K)>,
}

impl<K: Copy> Texts<K> {
    pub fn of(texts: impl IntoIterator<Item = (K, String)>) -> Self {
        let (mut joined, mut places) = (Vec::new(), Vec::new());
        for (key, text) in texts {
            let start = joined.len();
            joined.extend(text.as_bytes());
            // No word has one, so none is found across two texts.
            joined.push(b'\n');
            places.push((start..joined.len(), key));
        }
        joined.shrink_to_fit();
        Self { joined, places }
    }

    /// The keys of those that have every word, in order.
    pub fn matching(&self, search: &str) -> Vec<K> {
        let words = words(search);
        let mut finders = words.iter().map(Finder::new);
        let first = finders.next().unwrap_or_else(|| Finder::new(""));
        let others = Vec::from_iter(finders);
        let (mut found, mut places, mut from) = (Vec::new(), self.places.iter(), 0);
        while let Some(ahead) = first.find(&self.joined[from..])
            && let Some((place, key)) = places.find(|(place, _)| from + ahead < place.end)
        {
            if others.iter().all(|word| word.find(&self.joined[place.clone()]).is_some()) {
                found.push(*key);
            }
            from = place.end;
        }
        found
    }
}

/// Brackets and punctuation only part them, so `Acme Co., Ltd.` finds `Acme Co Ltd`.
pub fn words(search: &str) -> Vec<String> {
    let search: String = folded(search).chars().take(MAX_CHARS).collect();
    let parts = search.split(|c: char| c.is_whitespace() || "()[]<>\",;:·".contains(c));
    let parts = Vec::from_iter(parts.filter(|part| !part.is_empty()));
    let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    let mut words = Vec::new();
    for (at, &part) in parts.iter().enumerate() {
        let labels_next = parts.get(at + 1).is_some_and(|next| is_number(next));
        let mut unlabelled = LABELS.iter().filter_map(|label| part.strip_prefix(label));
        let rest = unlabelled.find(|rest| is_number(rest) || (rest.is_empty() && labels_next));
        words.push(rest.unwrap_or(part).trim_end_matches('.'));
    }
    words.retain(|word| !word.is_empty());
    // A search for nothing but punctuation must not match everything.
    if words.is_empty() {
        words.extend(search.split_whitespace());
    }
    words.into_iter().take(MAX_WORDS).map(str::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

    #[test]
    fn a_text_is_found_however_it_is_typed() {
        for (search, text) in [
            ("Viet Duc", "Công ty Việt Đức"),
            ("Việt Đức", "VIET DUC"),
            ("２０００３１", "200031089220"),
            ("(深圳)", "云帆（深圳）有限公司"),
            ("云帆(深圳)有限", "云帆（深圳）有限公司"),
            ("UIN 200031089220", "Acme 200031089220"),
            ("UIN：200031089220", "Acme 200031089220"),
            ("−$1,879.50", "-1879.50"),
            ("1879.5", "USD 1,879.50"),
            ("o'neil strasse", "O’Neil Straße"),
            ("Acme Co., Ltd.", "Acme Co Ltd"),
            ("\u{200B}istanbul", "İSTANBUL"),
            ("ｶﾞｽ", "東京ガス"),
        ] {
            assert!(has_every_word(search, text), "{search} in {text}");
        }
        for (search, text) in [("(", "Acme"), ("$", "Acme"), ("uin", "Acme 7"), ("カス", "ガス")]
        {
            assert!(!has_every_word(search, text), "{search} in {text}");
        }
    }

    #[test]
    fn texts_searched_together_match_as_each_does_alone() {
        let mut dice = StdRng::seed_from_u64(9);
        let mut text = |longest| -> String {
            let letters = ['a', 'b', 'B', '云', ' ', '\n'];
            let length = dice.random_range(0..=longest);
            (0..length).map(|_| letters[dice.random_range(0..letters.len())]).collect()
        };
        let mut matches = 0;
        for count in (0..8).cycle().take(2000) {
            let (all, search) = (Vec::from_iter((0..count).map(|_| text(8))), text(4));
            let expected = Vec::from_iter((0..count).filter(|&n| has_every_word(&search, &all[n])));
            let together = Texts::of(all.iter().map(|one| folded(one)).enumerate());
            assert_eq!(together.matching(&search), expected, "{search:?} in {all:?}");
            matches += expected.len();
        }
        assert!((1000..6000).contains(&matches), "{matches}");
    }
}
