use std::time::Duration;

use access::prelude::*;
use platform::{
    db::{FromValue, to_json},
    outbox::Envelope,
};
use serde::{Deserialize, Serialize};

use crate::WorkflowDesk;

const CLEARED_KEPT_FOR: Duration = Duration::from_hours(90 * 24);

#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct Alert<N: FromValue + Send + 'static> {
    pub id: i64,
    #[row(from = "connection_name")]
    pub connection: String,
    pub news: N,
    pub raised_at: Timestamp,
    /// When its cause went away.
    pub cleared_at: Option<Timestamp>,
    pub seen_by: Option<String>,
}

/// What a channel subscribes to.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum AlertTopic {
    LowCredit,
    Approvals,
    Outcomes,
    Receivables,
    Quotas,
    Sync,
}

/// What an alert says, which this area does not know. Its JSON is stored and is sent to webhooks.
pub trait Newsworthy: Serialize + Sync {
    fn topic(&self) -> AlertTopic;

    /// The same for as long as the condition lasts, whatever its figures do.
    fn cause(&self) -> String;
}

impl WorkflowDesk {
    /// Does nothing while an alert with the same cause is open.
    pub async fn raise(
        &self,
        connection_id: i64,
        news: &impl Newsworthy,
        tx: &mut Tx,
    ) -> Result<()> {
        let insert = sql!(
            "INSERT INTO alerts (connection_id, cause, news, raised_at) VALUES (?, ?, ?, ?)
             ON CONFLICT DO NOTHING RETURNING id",
            connection_id,
            news.cause(),
            to_json(news),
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

    pub async fn clear(&self, connection_id: i64, cause: &str, tx: &mut Tx) -> Result<()> {
        let update = sql!(
            "UPDATE alerts SET cleared_at = ? WHERE connection_id = ? AND cause = ? AND cleared_at IS NULL",
            self.now(),
            connection_id,
            cause,
        );
        update.run(tx).await.map(drop)
    }

    pub async fn sweep_alerts(&self) -> Result<()> {
        sql!("DELETE FROM alerts WHERE cleared_at < ?", self.now() - CLEARED_KEPT_FOR)
            .run(&self.db)
            .await
            .map(drop)
    }
}

pub fn alerts() -> Sql {
    alerts_in("alerts")
}

pub(super) fn alerts_in(tables: &'static str) -> Sql {
    sql!("SELECT *, (SELECT name FROM connections WHERE connections.id = connection_id) AS connection_name FROM").then(sql!(tables))
}
