//! Finds customers in memory, since no index helps either database to look for part of a word.

use std::sync::Arc;

use access::prelude::*;
use model::{Page, Paging};
use platform::{db::Db, text::Texts};

use crate::{Customer, customer::customers_of, revisions::Revisions};

pub(super) const SEARCHED_TEXT: &str =
    "folded_name || ' ' || folded_legal_name || ' ' || CAST(uin AS TEXT)
    || ' ' || folded_email || ' ' || folded_remark";

struct Entry {
    uin: Uin,
    has_left: bool,
    text: String,
}

struct Index {
    current: Texts<Uin>,
    former: Texts<Uin>,
}

/// The customers of one connection, by name.
pub struct Directory<'a> {
    connection_id: i64,
    index: Arc<Index>,
    db: &'a Db,
}

impl<'a> Directory<'a> {
    pub async fn of(connection_id: i64, db: &'a Db) -> Result<Self> {
        let all = sql!("SELECT uin, left_at,").then(sql!(SEARCHED_TEXT)).then(sql!(
            "AS text FROM customers WHERE connection_id = ? ORDER BY sort_name, uin",
            connection_id
        ));
        let index =
            Revisions::read(connection_id, db).await?.answer_as::<Entry, _>(all, &[]).await?;
        Ok(Self { connection_id, index, db })
    }

    pub async fn current(&self, search: &str, paging: Paging) -> Result<Page<Customer>> {
        self.page_of(self.index.current.matching(search), paging).await
    }

    pub async fn former(&self, search: &str, paging: Paging) -> Result<Page<Customer>> {
        self.page_of(self.index.former.matching(search), paging).await
    }

    async fn page_of(&self, found: Vec<Uin>, paging: Paging) -> Result<Page<Customer>> {
        let Page { items: uins, total, .. } = Page::cut_from(found, paging);
        let mut items = Vec::new();
        for some in uins.chunks(Paging::MAX_SIZE as usize) {
            let wanted = sql!("AND uin IN (").then_list(some.iter().map(|uin| sql!("?", uin)));
            let rows = customers_of(self.connection_id).then(wanted).then(sql!(")"));
            // Asked to sort them, SQLite would walk every name instead.
            let mut rows: Vec<Customer> = rows.all(self.db).await?;
            rows.sort_by_cached_key(|row| some.iter().position(|&uin| uin == row.uin));
            items.extend(rows);
        }
        Ok(Page { items, total, paging })
    }
}

impl From<Vec<Entry>> for Index {
    fn from(entries: Vec<Entry>) -> Self {
        let (former, current): (Vec<_>, _) = entries.into_iter().partition(|one| one.has_left);
        let texts = |some: Vec<Entry>| Texts::of(some.into_iter().map(|one| (one.uin, one.text)));
        Self { current: texts(current), former: texts(former) }
    }
}

impl FromRow for Entry {
    fn from_row(row: &Row) -> Result<Self> {
        let has_left = row.get::<Option<i64>>("left_at")?.is_some();
        Ok(Self { uin: row.get("uin")?, has_left, text: row.get("text")? })
    }
}
