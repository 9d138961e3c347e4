//! The rows that queries gave, kept for as long as their revision stands.

use std::{
    any::{Any, TypeId},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use hashlink::LruCache;

use super::{Db, FromRow, Sql};
use crate::Result;

/// About 10 MB. It holds the search's text and one month by customer, for 10,000 customers.
const MAX_ROWS: usize = 60_000;
const MAX_ANSWERS: usize = 500;

type Question = (Sql, TypeId);

struct Answer {
    revision: String,
    rows: Arc<dyn Any + Send + Sync>,
    row_count: usize,
}

pub(super) struct Answers(Mutex<LruCache<Question, Answer>>);

impl Default for Answers {
    fn default() -> Self {
        Self(Mutex::new(LruCache::new(MAX_ANSWERS)))
    }
}

impl Answers {
    fn recall<T: Any + Send + Sync>(&self, asked: &Question, revision: &str) -> Option<Arc<T>> {
        let mut all = self.all();
        let answer = all.get(asked).filter(|answer| answer.revision == revision)?;
        answer.rows.clone().downcast().ok()
    }

    fn keep(&self, asked: Question, answer: Answer) {
        let mut all = self.all();
        all.insert(asked, answer);
        // The newest stays whatever its size, or a larger installation would gain nothing.
        while all.len() > 1 && all.iter().map(|(_, one)| one.row_count).sum::<usize>() > MAX_ROWS {
            all.remove_lru();
        }
    }

    fn all(&self) -> MutexGuard<'_, LruCache<Question, Answer>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Sql {
    /// What [`Self::all`] gives, made into a `K`, or from memory if it last ran at the same
    /// `revision`.
    pub async fn all_as_of<T: FromRow, K: From<Vec<T>> + Any + Send + Sync>(
        self,
        revision: String,
        db: &Db,
    ) -> Result<Arc<K>> {
        let asked = (self, TypeId::of::<K>());
        if let Some(rows) = db.answers.recall(&asked, &revision) {
            return Ok(rows);
        }
        let rows: Vec<T> = asked.0.clone().all(db).await?;
        let (row_count, rows) = (rows.len(), Arc::new(K::from(rows)));
        db.answers.keep(asked, Answer { revision, row_count, rows: rows.clone() });
        Ok(rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::db::sql;

    #[test]
    fn the_least_used_answers_make_way_for_new_rows() {
        let answers = Answers::default();
        let asked = |number: i64| (sql!("SELECT ?", number), TypeId::of::<i64>());
        let keep = |number, row_count| {
            let answer = Answer { revision: "a".into(), rows: Arc::new(number), row_count };
            answers.keep(asked(number), answer);
        };
        let recall = |number, revision| answers.recall(&asked(number), revision).map(|one| *one);
        keep(1, MAX_ROWS / 2);
        keep(2, MAX_ROWS / 2);
        assert_eq!([recall(1, "a"), recall(1, "b")], [Some(1_i64), None]);
        keep(3, 1);
        assert_eq!([1, 2, 3].map(|number| recall(number, "a")), [Some(1), None, Some(3)]);
        keep(4, MAX_ROWS + 1);
        assert_eq!([1, 3, 4].map(|number| recall(number, "a")), [None, None, Some(4)]);
    }
}
