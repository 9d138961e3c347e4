//! Messages wait here, from the transaction that posts them until they have arrived. One is repeated,
//! under the same id, if its sender dies between delivering it and noting that.
//!
//! Each sender has columns of its own in the table, which say what a message is and remove it with that.

use std::time::Duration;

use jiff::Timestamp;
use tokio::sync::RwLockReadGuard;

use crate::{
    Platform, Result,
    db::{FromRow, Sql, Tx, sql},
    readable_id,
};

/// Longer than any one attempt, so that no other node takes the same messages meanwhile.
const LEASE: Duration = Duration::from_mins(1);
const SHORTEST_PAUSE: Duration = Duration::from_secs(10);
const LONGEST_PAUSE: Duration = Duration::from_hours(1);
const GIVE_UP_AFTER: Duration = Duration::from_hours(24);

#[derive(FromRow)]
pub struct Envelope {
    #[row(from = "message_id")]
    pub id: String,
    posted_at: Timestamp,
    /// The recipients of an email who have yet to get it, once the others have.
    pub only_to: Option<String>,
}

pub enum Fate {
    Delivered,
    TryAgain,
    /// Only for these recipients.
    TryAgainFor(String),
    GivenUp,
}

/// Messages that this node has taken. It does not stop while it holds them.
pub struct Taken<'a, T> {
    pub letters: Vec<T>,
    _sending: RwLockReadGuard<'a, bool>,
}

impl Envelope {
    pub fn new(posted_at: Timestamp) -> Self {
        Self { id: readable_id("msg_"), posted_at, only_to: None }
    }

    /// A second message, which is given up when this one would have been.
    pub fn sequel(&self) -> Self {
        Self::new(self.posted_at)
    }

    /// `columns` and `values` are the sender's own. It is due at once.
    pub async fn post(&self, columns: &'static str, values: Sql, tx: &mut Tx) -> Result<()> {
        let insert = sql!("INSERT INTO outbox (message_id, posted_at, due_at,").then(sql!(columns));
        let ours = sql!(") VALUES (?, ?, ?,", self.id, self.posted_at, self.posted_at);
        insert.then(ours).then(values).then(sql!(")")).run(tx).await.map(drop)
    }

    /// Returns false if it was given up or withdrawn while it was on its way.
    pub async fn settle(&self, fate: Fate, now: Timestamp, tx: &mut Tx) -> Result<bool> {
        // Each pause is as long as the time waited so far.
        let waited = now.duration_since(self.posted_at).unsigned_abs();
        let next_try =
            (waited < GIVE_UP_AFTER).then(|| now + waited.clamp(SHORTEST_PAUSE, LONGEST_PAUSE));
        let change = match fate {
            Fate::Delivered => sql!("DELETE FROM outbox"),
            Fate::TryAgain => sql!("UPDATE outbox SET due_at = ?", next_try),
            Fate::TryAgainFor(rest) => {
                sql!("UPDATE outbox SET due_at = ?, only_to = ?", next_try, rest)
            }
            Fate::GivenUp => sql!("UPDATE outbox SET due_at = NULL"),
        };
        let this = sql!("WHERE message_id = ? AND due_at IS NOT NULL", self.id);
        Ok(change.then(this).run(tx).await? == 1)
    }
}

impl Platform {
    /// Takes those that `pick` leaves of what `due` selects. `None` if that is none, or if this
    /// node is stopping.
    pub async fn take_letters<T: FromRow + AsRef<Envelope>>(
        &self,
        due: Sql,
        pick: impl FnOnce(&mut Vec<T>),
    ) -> Result<Option<Taken<'_, T>>> {
        let sending = self.may_send.read().await;
        // An idle round takes no lock.
        if !*sending || due.clone().all::<Envelope>(&self.db).await?.is_empty() {
            return Ok(None);
        }
        let mut tx = self.db.write().await?;
        let mut letters: Vec<T> = due.all(&mut tx).await?;
        if letters.is_empty() {
            return Ok(None);
        }
        pick(&mut letters);
        let ids = Vec::from_iter(letters.iter().map(|letter| sql!("?", letter.as_ref().id)));
        let lease = sql!("UPDATE outbox SET due_at = ? WHERE message_id IN (", self.now() + LEASE);
        lease.then_list(ids).then(sql!(")")).run(&mut tx).await?;
        tx.commit().await?;
        Ok(Some(Taken { letters, _sending: sending }))
    }

    /// New settings may be what these messages were waiting for. One that is on its way is left alone.
    pub async fn retry_now(&self, which: Sql, tx: &mut Tx) -> Result<()> {
        let now = self.now();
        let sooner = sql!("UPDATE outbox SET due_at = ? WHERE due_at > ? AND", now, now + LEASE);
        sooner.then(which).run(tx).await.map(drop)
    }
}

/// Returns how many of them were still waiting.
pub async fn give_up(which: Sql, tx: &mut Tx) -> Result<u64> {
    sql!("UPDATE outbox SET due_at = NULL WHERE due_at IS NOT NULL AND").then(which).run(tx).await
}
