//! Finds customers in memory, since no index helps either database to look for part of a word.

use std::sync::Arc;

use model::{Page, Paging, Uin};

use super::{Customer, customer::customers_of};
use crate::{
    Result,
    db::{Db, FromRow, Row, sql},
    revisions::Revisions,
    search::Search,
};

pub(super) const SEARCHED_TEXT: &str =
    "folded_name || ' ' || CAST(uin AS TEXT) || ' ' || folded_email || ' ' || folded_remark";

struct Entry {
    uin: Uin,
    has_left: bool,
    text: String,
}

/// The customers of one connection, by name.
pub(crate) struct Directory<'a> {
    connection_id: i64,
    entries: Arc<Vec<Entry>>,
    db: &'a Db,
}

impl<'a> Directory<'a> {
    pub(crate) async fn of(connection_id: i64, db: &'a Db) -> Result<Self> {
        let all = sql!("SELECT uin, left_at,").then(sql!(SEARCHED_TEXT)).then(sql!(
            "AS text FROM customers WHERE connection_id = ? ORDER BY folded_name, uin",
            connection_id
        ));
        let entries = Revisions::read(connection_id, db).await?.answer(all, &[]).await?;
        Ok(Self { connection_id, entries, db })
    }

    pub(crate) async fn current(&self, search: &str, paging: Paging) -> Result<Page<Customer>> {
        self.find(false, search, paging).await
    }

    pub(crate) async fn former(&self, search: &str, paging: Paging) -> Result<Page<Customer>> {
        self.find(true, search, paging).await
    }

    async fn find(&self, has_left: bool, search: &str, paging: Paging) -> Result<Page<Customer>> {
        let search = Search::of(search);
        let found = (self.entries.iter())
            .filter(|entry| entry.has_left == has_left && search.is_in(&entry.text));
        let Page { items: uins, total, .. } =
            Page::cut_from(found.map(|entry| entry.uin).collect(), paging);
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

impl FromRow for Entry {
    fn from_row(row: &Row) -> Result<Self> {
        let has_left = row.get::<Option<i64>>("left_at")?.is_some();
        Ok(Self { uin: row.get("uin")?, has_left, text: row.get("text")? })
    }
}
