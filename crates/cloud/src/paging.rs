//! Walks a paged list to its end.
//!
//! Only an empty page ends a list. The vendor's `Total` can be stale, missing or zero, and a page
//! can be shorter than asked without being the last.

use std::{
    collections::BTreeSet,
    hash::{DefaultHasher, Hash, Hasher},
};

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::{
    Result,
    record::{Decoded, Record, Unreadable},
    reply::Reply,
    transport::Action,
};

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
    pub(crate) fn accept(&mut self, page: &[impl Hash]) -> Decoded<()> {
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

/// A client that can be asked for a page.
pub(crate) trait Source {
    fn page(
        &self,
        action: Action,
        parameters: &Value,
    ) -> impl Future<Output = Result<Reply>> + Send;
}

/// The parameter that chooses a page.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Cursor {
    /// Counts pages, from 1.
    Number(&'static str),
    /// Counts the rows before the page.
    Offset(&'static str),
}

pub(crate) type Decoder<T, Row = Record> = fn(&Row) -> Decoded<T>;

pub(crate) struct Pages<'a, S, T, Row = Record> {
    pub(crate) source: &'a S,
    action: Action,
    pub(crate) parameters: Value,
    cursor: Cursor,
    list: &'static str,
    decode: Decoder<T, Row>,
    pub(crate) pager: Pager,
    rows_read: usize,
}

impl<'a, S: Source, T, Row: DeserializeOwned + Hash> Pages<'a, S, T, Row> {
    /// `list` is the path to the rows in a reply.
    pub(crate) fn new(
        source: &'a S,
        action: Action,
        parameters: Value,
        cursor: Cursor,
        list: &'static str,
        decode: Decoder<T, Row>,
    ) -> Self {
        let pager = Pager::default();
        Self { source, action, parameters, cursor, list, decode, pager, rows_read: 0 }
    }

    pub(crate) async fn next(&mut self) -> Result<Option<Vec<T>>> {
        match self.cursor {
            Cursor::Number(name) => self.parameters[name] = self.pager.next_number().into(),
            Cursor::Offset(name) => self.parameters[name] = self.rows_read.into(),
        }
        let reply = self.source.page(self.action, &self.parameters).await?;
        self.accept(&reply)
    }

    /// Takes `reply` as the next page.
    pub(crate) fn accept(&mut self, reply: &Reply) -> Result<Option<Vec<T>>> {
        reply.decode(|fields| {
            let page: Vec<Row> = fields.list_at(self.list)?;
            if page.is_empty() {
                return Ok(None);
            }
            self.pager.accept(&page)?;
            self.rows_read += page.len();
            page.iter().map(self.decode).collect::<Decoded<_>>().map(Some)
        })
    }

    pub(crate) async fn all(mut self) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while let Some(page) = self.next().await? {
            items.extend(page);
        }
        Ok(items)
    }

    /// For a vendor that may ignore the page number: a page with nothing new also ends the list.
    pub(crate) async fn all_distinct<K: Ord>(mut self, identity: fn(&T) -> K) -> Result<Vec<T>> {
        let (mut items, mut seen) = (Vec::new(), BTreeSet::new());
        while let Some(page) = self.next().await? {
            let known = items.len();
            items.extend(page.into_iter().filter(|item| seen.insert(identity(item))));
            if items.len() == known {
                break;
            }
        }
        Ok(items)
    }
}
