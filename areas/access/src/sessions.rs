//! Storage for browser sessions. Ids are kept hashed, so a copy of the database opens none.

use std::{net::IpAddr, time::Duration};

use platform::{fingerprint, input::visible, prelude::*};

use crate::{
    AccessDesk, Actor,
    audit::{Action, Entry},
};

const MAX_USER_AGENT_CHARS: usize = 300;
/// Anyone can start one by posting a form, so the oldest make way.
const MAX_GUEST_SESSIONS: usize = 1000;
const IDLE_LIMIT: Duration = Duration::from_hours(1);
const ABSOLUTE_LIMIT: Duration = Duration::from_hours(12);
/// Noting every request would make every page a write.
const NOTE_ACTIVITY_EVERY: Duration = Duration::from_mins(1);

#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct OpenSession {
    /// Names it, and cannot open it.
    #[row(from = "id_hash")]
    pub handle: String,
    pub address: Option<IpAddr>,
    pub user_agent: Option<String>,
    pub created_at: Timestamp,
    pub seen_at: Timestamp,
}

impl OpenSession {
    pub fn has_id(&self, id: &str) -> bool {
        self.handle == fingerprint(id)
    }
}

impl AccessDesk {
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
        insert.run(&self.db).await?;
        if user_id.is_none() {
            let evict = sql!(
                "DELETE FROM sessions WHERE user_id IS NULL AND created_at <= (
                     SELECT created_at FROM sessions WHERE user_id IS NULL ORDER BY created_at DESC LIMIT 1 OFFSET ?)",
                MAX_GUEST_SESSIONS
            );
            evict.run(&self.db).await?;
        }
        Ok(())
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
            let note = sql!("UPDATE sessions SET seen_at = ? WHERE id_hash = ?", now, id_hash);
            // A full disk is no reason to refuse a page that only reads.
            if let Err(error) = note.run(&self.db).await {
                tracing::warn!("cannot note the use of a session: {error}");
            }
        }
        Ok(Some(data))
    }

    pub async fn end_session(&self, id: &str) -> Result<()> {
        sql!("DELETE FROM sessions WHERE id_hash = ?", fingerprint(id))
            .run(&self.db)
            .await
            .map(drop)
    }

    /// So that its user can tell it from their others.
    pub async fn describe_session(&self, id: &str, actor: &Actor, user_agent: &str) -> Result<()> {
        let update = sql!(
            "UPDATE sessions SET address = ?, user_agent = ? WHERE id_hash = ?",
            actor.address,
            String::from_iter(visible(user_agent).take(MAX_USER_AGENT_CHARS)),
            fingerprint(id),
        );
        update.run(&self.db).await.map(drop)
    }

    /// One's own, or for an admin anyone's. The latest first.
    pub async fn sessions_of(&self, actor: &Actor, name: &str) -> Result<Vec<OpenSession>> {
        let user = self.user(actor, name).await?;
        sql!("SELECT * FROM sessions WHERE user_id = ? AND NOT", user.id)
            .then(expired(self.now()))
            .then(sql!("ORDER BY created_at DESC"))
            .all(&self.db)
            .await
    }

    /// Ends the one with this handle, or with none all but the actor's present one.
    pub async fn end_sessions(
        &self,
        actor: &Actor,
        name: &str,
        handle: Option<&str>,
        present_id: &str,
    ) -> Result<()> {
        let user = self.user(actor, name).await?;
        let mut tx = self.db.write().await?;
        let only = handle.map_or_else(|| sql!(""), |handle| sql!("AND id_hash = ?", handle));
        if other_sessions(user.id, present_id).then(only).run(&mut tx).await? > 0 {
            self.audit(&mut tx, Entry::by(actor, Action::SessionsEnded, &user.name)).await?;
        }
        tx.commit().await
    }

    pub async fn sweep_sessions(&self) -> Result<()> {
        sql!("DELETE FROM sessions WHERE").then(expired(self.now())).run(&self.db).await.map(drop)
    }
}

fn expired(now: Timestamp) -> Sql {
    sql!("(seen_at < ? OR created_at < ?)", now - IDLE_LIMIT, now - ABSOLUTE_LIMIT)
}

fn other_sessions(user_id: i64, kept_id: &str) -> Sql {
    sql!("DELETE FROM sessions WHERE user_id = ? AND id_hash <> ?", user_id, fingerprint(kept_id))
}

pub(super) async fn end_other_sessions(user_id: i64, kept_id: &str, tx: &mut Tx) -> Result<()> {
    other_sessions(user_id, kept_id).run(tx).await.map(drop)
}

pub(super) async fn end_sessions_of(user_id: i64, tx: &mut Tx) -> Result<()> {
    sql!("DELETE FROM sessions WHERE user_id = ?", user_id).run(tx).await.map(drop)
}
