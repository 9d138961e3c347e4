//! Storage for browser sessions. Ids are kept hashed, so a copy of the database opens none.

use std::time::Duration;

use jiff::Timestamp;

use crate::{
    Desk, Result,
    db::{Sql, sql},
    random::fingerprint,
};

const IDLE_LIMIT: Duration = Duration::from_hours(1);
const ABSOLUTE_LIMIT: Duration = Duration::from_hours(12);
/// Noting every request would make every page a write.
const NOTE_ACTIVITY_EVERY: Duration = Duration::from_mins(1);

impl Desk {
    pub async fn create_session(&self, id: &str, user_id: Option<i64>, data: &str) -> Result<()> {
        let now = self.now();
        let insert = sql!(
            "INSERT INTO sessions (id_hash, user_id, data, created_at, seen_at) VALUES (?, ?, ?, ?, ?)",
            fingerprint(id),
            user_id,
            data,
            now,
            now,
        );
        insert.run(&self.db).await.map(drop)
    }

    /// Never inserts: a request still in flight must not bring an ended session back.
    pub async fn save_session(&self, id: &str, data: &str) -> Result<()> {
        sql!("UPDATE sessions SET data = ? WHERE id_hash = ?", data, fingerprint(id))
            .run(&self.db)
            .await
            .map(drop)
    }

    /// `None` once the session has ended or expired. Loading it counts as activity.
    pub async fn load_session(&self, id: &str) -> Result<Option<String>> {
        let (id_hash, now) = (fingerprint(id), self.now());
        let live = sql!("SELECT data, seen_at FROM sessions WHERE id_hash = ? AND NOT", id_hash)
            .then(expired(now));
        let Some((data, seen_at)) = live.optional::<(String, Timestamp)>(&self.db).await? else {
            return Ok(None);
        };
        if seen_at + NOTE_ACTIVITY_EVERY < now {
            sql!("UPDATE sessions SET seen_at = ? WHERE id_hash = ?", now, id_hash)
                .run(&self.db)
                .await?;
        }
        Ok(Some(data))
    }

    pub async fn end_session(&self, id: &str) -> Result<()> {
        sql!("DELETE FROM sessions WHERE id_hash = ?", fingerprint(id))
            .run(&self.db)
            .await
            .map(drop)
    }

    pub(crate) async fn sweep_sessions(&self) -> Result<()> {
        sql!("DELETE FROM sessions WHERE").then(expired(self.now())).run(&self.db).await.map(drop)
    }
}

fn expired(now: Timestamp) -> Sql {
    sql!("(seen_at < ? OR created_at < ?)", now - IDLE_LIMIT, now - ABSOLUTE_LIMIT)
}
