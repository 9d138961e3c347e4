//! The one rule of every search: a text matches if it has every word, whatever their case.

use std::ops::Range;

use memchr::memmem::Finder;

use crate::{
    db::{Sql, sql},
    input::fold,
};

const MAX_WORDS: usize = 12;
const MAX_CHARS: usize = 300;

/// Conditions to follow another, which hold if the folded `text` has every word of `search`.
pub(crate) fn with_every_word(search: &str, text: &'static str) -> Sql {
    words(search).into_iter().fold(sql!(""), |all, word| {
        let word = word.replace('!', "!!").replace('%', "!%").replace('_', "!_");
        all.then(sql!("AND")).then(sql!(text)).then(sql!("LIKE ? ESCAPE '!'", format!("%{word}%")))
    })
}

/// The same rule, for a list that is not in the database.
pub fn has_every_word(search: &str, text: &str) -> bool {
    let text = fold(text);
    words(search).iter().all(|word| text.contains(word))
}

/// Folded texts, each with its key. They lie end to end, so that one pass finds a word in all.
pub(crate) struct Texts<K> {
    joined: Vec<u8>,
    places: Vec<(Range<usize>, K)>,
}

impl<K: Copy> Texts<K> {
    pub(crate) fn of(texts: impl IntoIterator<Item = (K, String)>) -> Self {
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
    pub(crate) fn matching(&self, search: &str) -> Vec<K> {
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

fn words(search: &str) -> Vec<String> {
    let search: String = fold(search).chars().take(MAX_CHARS).collect();
    search.split_whitespace().take(MAX_WORDS).map(str::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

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
            let together = Texts::of(all.iter().map(|one| fold(one)).enumerate());
            assert_eq!(together.matching(&search), expected, "{search:?} in {all:?}");
            matches += expected.len();
        }
        assert!((1000..6000).contains(&matches), "{matches}");
    }
}
