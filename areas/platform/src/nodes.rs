//! The servers that share this database. None leads: they take work by lease, and this list is
//! only for telling people who is there.

use std::time::Duration;

use jiff::Timestamp;

use crate::{
    Platform, Result,
    db::{FromRow, Sql, sql},
};

/// How often a server should call [`Platform::report_alive`].
pub const REPORT_EVERY: Duration = Duration::from_secs(20);
const SILENT_AFTER: Duration = REPORT_EVERY.saturating_mul(3);
const FORGET_AFTER: Duration = Duration::from_hours(24);

#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct Node {
    /// Its host and address.
    pub name: String,
    pub version: String,
    pub started_at: Timestamp,
    pub seen_at: Timestamp,
    /// It has died, stalled or lost the database, without saying goodbye.
    pub is_silent: bool,
    /// Whether it is the one that was asked.
    pub is_this_one: bool,
}

impl Platform {
    /// Only one process can listen on an address, so an earlier node of this name is dead, and its
    /// work need not wait for its leases to end.
    pub async fn join_as(&self, name: &str) -> Result<()> {
        let mut tx = self.db.write().await?;
        sql!("DELETE FROM leases WHERE holder IN (SELECT id FROM nodes WHERE name = ?)", name)
            .run(&mut tx)
            .await?;
        sql!("DELETE FROM nodes WHERE name = ?", name).run(&mut tx).await?;
        self.note_alive(name).run(&mut tx).await?;
        tx.commit().await
    }

    /// One round of background work.
    pub async fn report_alive(&self, name: &str) -> Result<()> {
        let may_send = self.may_send.read().await;
        if *may_send {
            self.note_alive(name).run(&self.db).await?;
        }
        Ok(())
    }

    /// After [`Self::stop_sending`], gives back this node's leases so that others go on at once.
    pub async fn leave(&self) -> Result<()> {
        sql!("DELETE FROM leases WHERE holder = ?", self.jobs.node_id()).run(&self.db).await?;
        sql!("DELETE FROM nodes WHERE id = ?", self.jobs.node_id()).run(&self.db).await.map(drop)
    }

    pub async fn nodes(&self) -> Result<Vec<Node>> {
        let all = sql!(
            "SELECT *, CAST(CASE WHEN seen_at > ? THEN 0 ELSE 1 END AS BIGINT) AS is_silent,
                 CAST(CASE WHEN id = ? THEN 1 ELSE 0 END AS BIGINT) AS is_this_one
             FROM nodes ORDER BY name",
            self.now() - SILENT_AFTER,
            self.jobs.node_id(),
        );
        all.all(&self.db).await
    }

    pub fn other_live_nodes(&self) -> Sql {
        let since = self.now() - SILENT_AFTER;
        sql!("SELECT seen_at FROM nodes WHERE id <> ? AND seen_at > ?", self.jobs.node_id(), since)
    }

    pub async fn sweep_nodes(&self) -> Result<()> {
        let long_ago = self.now() - FORGET_AFTER;
        sql!("DELETE FROM leases WHERE ends_at < ?", long_ago).run(&self.db).await?;
        sql!("DELETE FROM nodes WHERE seen_at < ?", long_ago).run(&self.db).await.map(drop)
    }

    fn note_alive(&self, name: &str) -> Sql {
        sql!(
            "INSERT INTO nodes (id, name, version, started_at, seen_at) VALUES (?, ?, ?, ?, ?)
             ON CONFLICT (id) DO UPDATE SET seen_at = excluded.seen_at",
            self.jobs.node_id(),
            name,
            env!("CARGO_PKG_VERSION"),
            self.now(),
            self.now(),
        )
    }
}
