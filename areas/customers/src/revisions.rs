//! Lets a query over all customers be answered from memory until what it reads has changed.
//!
//! A change and its new revision are written in one transaction, so no node can answer from before
//! it. Revisions are random and not counted, so one that a restore brings back means the same rows.

use std::{collections::HashMap, sync::Arc};

use access::prelude::*;
use platform::{db::Db, random_token};

#[derive(Debug, Clone, Copy)]
pub enum Subject {
    /// Who they are, when they came and left, and the text that they are searched by. Not their
    /// credit or status.
    Customers,
    /// All about that month's bills in use.
    Bills(Month),
}

impl Subject {
    pub async fn revise(self, connection_id: i64, tx: &mut Tx) -> Result<()> {
        let upsert = sql!(
            "INSERT INTO revisions (connection_id, subject, revision) VALUES (?, ?, ?)
             ON CONFLICT (connection_id, subject) DO UPDATE SET revision = excluded.revision",
            connection_id,
            self.name(),
            random_token(),
        );
        upsert.run(tx).await.map(drop)
    }

    fn name(self) -> String {
        match self {
            Self::Customers => "customers".to_owned(),
            Self::Bills(month) => month.to_string(),
        }
    }
}

/// Those of one connection. They are read before the rows, so an answer is never older than its
/// revision.
pub struct Revisions<'a> {
    pub connection_id: i64,
    by_subject: HashMap<String, String>,
    db: &'a Db,
}

impl<'a> Revisions<'a> {
    pub async fn read(connection_id: i64, db: &'a Db) -> Result<Self> {
        let all =
            sql!("SELECT subject, revision FROM revisions WHERE connection_id = ?", connection_id);
        let by_subject = all.all::<(String, String)>(db).await?.into_iter().collect();
        Ok(Self { connection_id, by_subject, db })
    }

    /// Nothing is answered from memory. For quick queries, which would only crowd out the slow ones.
    pub fn unread(connection_id: i64, db: &'a Db) -> Self {
        Self { connection_id, by_subject: HashMap::new(), db }
    }

    /// `query` may read only [`Subject::Customers`] and the bills of these months.
    pub async fn answer<T: FromRow + Sync>(
        &self,
        query: Sql,
        months: &[Month],
    ) -> Result<Arc<Vec<T>>> {
        self.answer_as::<T, _>(query, months).await
    }

    /// As [`Self::answer`], for rows that are kept in another shape.
    pub(crate) async fn answer_as<T: FromRow, K: From<Vec<T>> + Send + Sync + 'static>(
        &self,
        query: Sql,
        months: &[Month],
    ) -> Result<Arc<K>> {
        let of = |subject: Subject| self.by_subject.get(&subject.name()).map(String::as_str);
        // Two databases without one, as before and after a restore, could not be told apart.
        let Some(customers) = of(Subject::Customers) else {
            return Ok(Arc::new(query.all::<T>(self.db).await?.into()));
        };
        let bills = months.iter().filter_map(|&month| of(Subject::Bills(month)));
        query.all_as_of::<T, K>(String::from_iter(bills.chain([customers])), self.db).await
    }
}
