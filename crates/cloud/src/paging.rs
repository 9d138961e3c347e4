//! Walks a paged list to its end.
//!
//! Only an empty page ends a list. The vendor's `Total` can be stale, missing or zero, and a page
//! can be shorter than asked without being the last.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::record::{Record, Unreadable};

const MAX_PAGES: u32 = 50_000;
/// Bill lines can be identical, so two equal pages prove nothing. This many mean that the vendor
/// is ignoring the page number.
const MAX_EQUAL_PAGES: u32 = 20;

#[derive(Debug, Default)]
pub(crate) struct Pager {
    pages_read: u32,
    last_fingerprint: u64,
    equal_pages: u32,
}

impl Pager {
    pub(crate) fn starting_at(number: u32) -> Self {
        Self { pages_read: number.saturating_sub(1), ..Self::default() }
    }

    pub(crate) fn next_number(&self) -> u32 {
        self.pages_read + 1
    }

    /// Counts a page, and fails rather than follow a list that never ends.
    pub(crate) fn accept(&mut self, page: &[Record]) -> Result<(), Unreadable> {
        let mut hasher = DefaultHasher::new();
        page.hash(&mut hasher);
        let fingerprint = hasher.finish();
        self.equal_pages =
            if fingerprint == self.last_fingerprint { self.equal_pages + 1 } else { 1 };
        self.last_fingerprint = fingerprint;
        self.pages_read += 1;
        if self.equal_pages >= MAX_EQUAL_PAGES || self.pages_read > MAX_PAGES {
            return Err(Unreadable(format!(
                "the list had not ended after {} pages",
                self.pages_read
            )));
        }
        Ok(())
    }
}
