//! Messages wait here, from the transaction that raised their alert until they have arrived.
//! One is repeated if its sender dies between delivering it and noting that.

use std::time::Duration;

use jiff::Timestamp;

use super::{
    Alert, AlertTopic, Medium,
    alert::alerts_in,
    deliver::{Delivery, failure_of},
};
use crate::{
    Desk, Result,
    db::{FromRow, Row, Sql, Tx, sql},
    random::readable_id,
};

/// Longer than any one attempt, so that no other server takes the same messages meanwhile.
pub(crate) const LEASE: Duration = Duration::from_mins(1);
const SHORTEST_PAUSE: Duration = Duration::from_secs(10);
const LONGEST_PAUSE: Duration = Duration::from_hours(1);
const GIVE_UP_AFTER: Duration = Duration::from_hours(24);
const MAX_PER_MESSAGE: i64 = 100;

pub(super) struct Letter {
    pub(super) id: String,
    pub(super) alert: Alert,
    /// The recipients of an email who have yet to get it, once the others have.
    pub(super) only_to: Option<String>,
}

impl Desk {
    pub(super) async fn post_to_outbox(
        &self,
        alert_id: i64,
        topic: AlertTopic,
        tx: &mut Tx,
    ) -> Result<()> {
        let channels: Vec<(i64, Vec<AlertTopic>)> =
            sql!("SELECT id, topics FROM channels").all(&mut *tx).await?;
        for (channel_id, _) in channels.into_iter().filter(|(_, topics)| topics.contains(&topic)) {
            let (id, now) = (readable_id("msg_"), self.now());
            sql!(
                "INSERT INTO outbox (message_id, channel_id, alert_id, due_at) VALUES (?, ?, ?, ?)",
                id,
                channel_id,
                alert_id,
                now
            )
            .run(&mut *tx)
            .await?;
        }
        Ok(())
    }

    pub(super) async fn channels_with_letters_due(&self) -> Result<Vec<i64>> {
        sql!("SELECT DISTINCT channel_id FROM outbox WHERE due_at <= ?", self.now())
            .all(&self.db)
            .await
    }

    /// Takes the oldest that are due: as many as `fit` says go in one message.
    pub(super) async fn lease_letters(
        &self,
        channel_id: i64,
        fit: impl FnOnce(&[Letter]) -> usize,
    ) -> Result<Vec<Letter>> {
        let (mut tx, now) = (self.db.write().await?, self.now());
        let due = sql!(
            "WHERE channel_id = ? AND due_at <= ? ORDER BY id LIMIT ?",
            channel_id,
            now,
            MAX_PER_MESSAGE
        );
        let mut letters: Vec<Letter> =
            alerts_in("outbox JOIN alerts ON id = alert_id").then(due).all(&mut tx).await?;
        if let Some(only_to) = letters.first().map(|letter| letter.only_to.clone()) {
            letters.retain(|letter| letter.only_to == only_to);
            letters.truncate(fit(&letters));
            sql!("UPDATE outbox SET due_at = ?", now + LEASE)
                .then(only(&letters))
                .run(&mut tx)
                .await?;
        }
        tx.commit().await?;
        Ok(letters)
    }

    /// `letters` is empty for a test.
    pub(super) async fn note_attempt(
        &self,
        channel_id: i64,
        letters: &[Letter],
        outcome: &Delivery,
    ) -> Result<()> {
        let (mut tx, now) = (self.db.write().await?, self.now());
        let deferred = outcome.iter().flatten().filter(|refusal| !refusal.is_final);
        let deferred = Vec::from_iter(deferred.map(|refusal| refusal.address.as_str())).join(", ");
        for letter in letters {
            let retry = sql!("UPDATE outbox SET due_at = ?", next_try(letter.alert.raised_at, now));
            let change = match outcome {
                Ok(_) if deferred.is_empty() => sql!("DELETE FROM outbox"),
                Ok(_) => retry.then(sql!(", only_to = ?", deferred)),
                Err(_) => retry,
            };
            change.then(sql!("WHERE message_id = ?", letter.id)).run(&mut tx).await?;
        }
        let note = match failure_of(outcome) {
            None => sql!("UPDATE channels SET failure = NULL, delivered_at = ?", now),
            reason => sql!("UPDATE channels SET failure = ?", reason),
        };
        note.then(sql!("WHERE id = ?", channel_id)).run(&mut tx).await?;
        tx.commit().await
    }

    /// New settings may be what a channel's messages were waiting for.
    pub(super) async fn retry_now(&self, channel_id: i64, tx: &mut Tx) -> Result<()> {
        let now = self.now();
        let sooner = sql!(
            "UPDATE outbox SET due_at = ? WHERE channel_id = ? AND due_at > ?",
            now,
            channel_id,
            now + LEASE
        );
        sooner.run(tx).await.map(drop)
    }

    pub(super) async fn retry_mail_now(&self, tx: &mut Tx) -> Result<()> {
        for channel_id in
            sql!("SELECT id FROM channels WHERE medium = ?", Medium::Email).all(&mut *tx).await?
        {
            self.retry_now(channel_id, tx).await?;
        }
        Ok(())
    }
}

/// Each pause is as long as the time waited so far.
pub(crate) fn next_try(raised_at: Timestamp, now: Timestamp) -> Option<Timestamp> {
    let waited = now.duration_since(raised_at).unsigned_abs();
    (waited < GIVE_UP_AFTER).then(|| now + waited.clamp(SHORTEST_PAUSE, LONGEST_PAUSE))
}

fn only(letters: &[Letter]) -> Sql {
    sql!("WHERE message_id IN (")
        .then_list(letters.iter().map(|letter| sql!("?", letter.id)))
        .then(sql!(")"))
}

impl FromRow for Letter {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            id: row.get("message_id")?,
            alert: Alert::from_row(row)?,
            only_to: row.get("only_to")?,
        })
    }
}
