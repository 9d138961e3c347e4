use std::time::Duration;

use jiff::Timestamp;
use model::{Page, Paging, Permission};

use super::{AlertTopic, News};
use crate::{
    Desk, Result,
    access::Actor,
    db::{FromRow, Sql, Tx, sql},
    outbox::Envelope,
};

const CLEARED_KEPT_FOR: Duration = Duration::from_hours(90 * 24);

#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct Alert {
    pub id: i64,
    #[row(from = "connection_name")]
    pub connection: String,
    pub news: News,
    pub raised_at: Timestamp,
    /// When its cause went away.
    pub cleared_at: Option<Timestamp>,
    pub seen_by: Option<String>,
}

impl Desk {
    /// Those whose cause lasts, newest first.
    pub async fn open_alerts(&self, actor: &Actor, paging: Paging) -> Result<Page<Alert>> {
        actor.require(Permission::Read)?;
        alerts()
            .then(sql!("WHERE cleared_at IS NULL AND"))
            .then(actor.reaching("connection_id"))
            .page(sql!("ORDER BY id DESC"), paging, &self.db)
            .await
    }

    pub async fn cleared_alerts(&self, actor: &Actor, paging: Paging) -> Result<Page<Alert>> {
        actor.require(Permission::Read)?;
        alerts()
            .then(sql!("WHERE cleared_at IS NOT NULL AND"))
            .then(actor.reaching("connection_id"))
            .page(sql!("ORDER BY id DESC"), paging, &self.db)
            .await
    }

    /// Takes alerts out of everyone's count. One raised since the person's page was shown stays new.
    pub async fn mark_alerts_seen(&self, actor: &Actor, up_to_id: i64) -> Result<()> {
        actor.require(Permission::MoveCredit)?;
        // A late outcome has no cause that could go away, so being seen ends it.
        let update = sql!(
            "UPDATE alerts SET seen_by = ?, cleared_at = CASE
                 WHEN cause LIKE 'applied %' OR cause LIKE 'unchanged %' OR cause = 'references' THEN ? END
             WHERE id <= ? AND seen_by IS NULL AND cleared_at IS NULL AND",
            actor.name,
            self.now(),
            up_to_id,
        );
        update.then(actor.reaching("connection_id")).run(&self.db).await.map(drop)
    }

    /// Does nothing while an alert with the same cause is open.
    pub(crate) async fn raise(&self, connection_id: i64, news: News, tx: &mut Tx) -> Result<()> {
        let insert = sql!(
            "INSERT INTO alerts (connection_id, cause, news, raised_at) VALUES (?, ?, ?, ?)
             ON CONFLICT DO NOTHING RETURNING id",
            connection_id,
            news.cause(),
            news,
            self.now(),
        );
        let Some(id) = insert.optional::<i64>(&mut *tx).await? else { return Ok(()) };
        let channels: Vec<(i64, Vec<AlertTopic>)> =
            sql!("SELECT id, topics FROM channels").all(&mut *tx).await?;
        for (channel_id, _) in channels.iter().filter(|(_, topics)| topics.contains(&news.topic()))
        {
            let letter = Envelope::new(self.now());
            letter.post("channel_id, alert_id", sql!("?, ?", channel_id, id), tx).await?;
        }
        Ok(())
    }

    pub(crate) async fn clear(&self, connection_id: i64, cause: &str, tx: &mut Tx) -> Result<()> {
        let update = sql!(
            "UPDATE alerts SET cleared_at = ? WHERE connection_id = ? AND cause = ? AND cleared_at IS NULL",
            self.now(),
            connection_id,
            cause,
        );
        update.run(tx).await.map(drop)
    }

    pub(crate) async fn sweep_alerts(&self) -> Result<()> {
        sql!("DELETE FROM alerts WHERE cleared_at < ?", self.now() - CLEARED_KEPT_FOR)
            .run(&self.db)
            .await
            .map(drop)
    }
}

pub(crate) fn alerts() -> Sql {
    alerts_in("alerts")
}

pub(super) fn alerts_in(tables: &'static str) -> Sql {
    sql!("SELECT *, (SELECT name FROM connections WHERE connections.id = connection_id) AS connection_name FROM").then(sql!(tables))
}
