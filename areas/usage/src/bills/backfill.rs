//! Older months, which cost many vendor calls and much storage, and so are an admin's to ask for.

use access::prelude::*;
use connections::runs::Part;

use crate::UsageDesk;

pub const MAX_MONTHS_BACK: usize = 36;
/// Enough that the last whole month has one to be set against.
const MONTHS_UNASKED: usize = 3;

impl UsageDesk {
    /// The months that have never been asked for, newest first.
    pub async fn months_to_backfill(&self, actor: &Actor, connection: &str) -> Result<Vec<Month>> {
        let connection = self.connections.connection(actor, connection).await?;
        let kept = self.months_kept(connection.id).await?;
        let months = Month::containing(self.now()).and_earlier().take(MAX_MONTHS_BACK + 1);
        Ok(months.filter(|month| !kept.contains(month)).collect())
    }

    /// Has the background sync read every month from `first` on. Returns how many are new to it.
    pub async fn backfill(&self, actor: &Actor, connection: &str, first: &str) -> Result<usize> {
        actor.require(Permission::ManageConnections)?;
        let mut months = self.months_to_backfill(actor, connection).await?;
        let first = first.parse().ok().filter(|first| months.contains(first));
        let first: Month = first.ok_or(Error::invalid("first", Problem::NotAChoice))?;
        months.retain(|&month| month >= first);

        let connection = self.connections.connection(actor, connection).await?;
        let mut tx = self.db.write().await?;
        for &month in &months {
            let ask = sql!(
                "INSERT INTO sync_runs (connection_id, part, done, total) VALUES (?, ?, 0, 0) ON CONFLICT DO NOTHING",
                connection.id,
                Part::Bills(month)
            );
            ask.run(&mut tx).await?;
        }
        let entry = Entry::by(actor, Action::BackfillStarted, &connection.name);
        self.access.audit(&mut tx, Entry { new_value: Some(first.to_string()), ..entry }).await?;
        tx.commit().await?;
        Ok(months.len())
    }

    /// Whether the background sync looks after this month.
    pub async fn keeps_month(&self, actor: &Actor, connection: &str, month: Month) -> Result<bool> {
        let connection = self.connections.connection(actor, connection).await?;
        Ok(self.months_kept(connection.id).await?.contains(&month))
    }

    /// The latest few, those since the first invoice, and any other that was asked for. Newest first.
    pub async fn months_kept(&self, connection_id: i64) -> Result<Vec<Month>> {
        let parts = sql!("SELECT part FROM sync_runs WHERE connection_id = ?", connection_id);
        let asked_for = parts.all(&self.db).await?.into_iter().filter_map(|part| match part {
            Part::Bills(month) | Part::Costs(month) => Some(month),
            _ => None,
        });
        let issued =
            sql!("SELECT MIN(month) FROM invoice_accounts WHERE connection_id = ?", connection_id);
        let first_issued: Option<Month> = issued.one(&self.db).await?;
        let since_then = Month::containing(self.now()).and_earlier().take(MAX_MONTHS_BACK + 1);
        let since_then =
            since_then.take_while(|&month| first_issued.is_some_and(|first| month >= first));
        let recent = Month::containing(self.now()).and_earlier().take(MONTHS_UNASKED);
        let months: std::collections::BTreeSet<Month> =
            asked_for.chain(since_then).chain(recent).collect();
        Ok(months.into_iter().rev().collect())
    }
}
