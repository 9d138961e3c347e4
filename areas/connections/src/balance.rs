//! The mirror of each account's own balance, which no page should wait for.

use std::time::Duration;

use access::prelude::*;
use cloud::{
    Priority,
    tencent::billing::{Balance, Billing},
};
use futures::future::join_all;
use model::{Cause, VendorFailure};
use platform::jobs::wait_briefly;

use crate::{Connection, ConnectionDesk, Feature};

const READ_EVERY: Duration = Duration::from_mins(5);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_mins(1);
/// Many keys are meant to lack this permission, and each refusal shows in the vendor's own logs.
const PAUSE_WHEN_NOT_PERMITTED: Duration = Duration::from_hours(1);
const CLICK_PATIENCE: Duration = Duration::from_secs(3);

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct MirroredBalance {
    /// The last that was read, and when.
    pub latest: Option<(Balance, Timestamp)>,
    /// Why the latest attempt failed.
    pub failure: Option<VendorFailure>,
    pub asked_at: Option<Timestamp>,
}

impl MirroredBalance {
    pub fn is_not_permitted(&self) -> bool {
        self.failure.as_ref().is_some_and(|failure| failure.cause == Cause::NotPermitted)
    }

    fn is_due(&self, now: Timestamp) -> bool {
        let pause = match self.failure {
            Some(_) if self.is_not_permitted() => PAUSE_WHEN_NOT_PERMITTED,
            Some(_) => PAUSE_AFTER_FAILURE,
            None => READ_EVERY,
        };
        self.asked_at.is_none_or(|asked_at| now >= asked_at + pause)
    }
}

impl ConnectionDesk {
    pub async fn balance(&self, actor: &Actor, connection: &str) -> Result<MirroredBalance> {
        let connection = self.connection_for(actor, connection, Feature::Balance).await?;
        mirrored_balance(connection.id, &self.db).await
    }

    /// Starts reading it again and waits a moment. [`Self::balance`] tells how it went.
    pub async fn refresh_balance(&self, actor: &Actor, connection: &str) -> Result<()> {
        let connection = self.connection_for(actor, connection, Feature::Balance).await?;
        let desk = self.clone();
        let work = async move {
            let job = Box::pin(desk.mirror_balance(&connection, Priority::Person));
            desk.unless_taken(job_name(&connection), job).await
        };
        wait_briefly(CLICK_PATIENCE, work).await.map(drop)
    }

    /// One round of background work.
    pub async fn read_due_balances(&self) -> Result<()> {
        let connections = self.connections_with(Feature::Balance).await?;
        let rounds: Vec<_> = connections.iter().map(|one| self.read_balance_if_due(one)).collect();
        join_all(rounds).await.into_iter().collect()
    }

    async fn read_balance_if_due(&self, connection: &Connection) -> Result<()> {
        if !mirrored_balance(connection.id, &self.db).await?.is_due(self.now()) {
            return Ok(());
        }
        let job = async {
            if mirrored_balance(connection.id, &self.db).await?.is_due(self.now()) {
                self.mirror_balance(connection, Priority::Background).await?;
            }
            Ok(())
        };
        self.unless_taken(job_name(connection), Box::pin(job)).await
    }

    /// A vendor's failure is kept where pages find it, and so is not an error here.
    async fn mirror_balance(&self, connection: &Connection, priority: Priority) -> Result<()> {
        match self.read_balance(connection, priority).await {
            Ok(_) | Err(Error::Vendor(_)) => Ok(()),
            Err(error) => Err(error),
        }
    }

    pub async fn read_balance(
        &self,
        connection: &Connection,
        priority: Priority,
    ) -> Result<Balance> {
        let (connection_id, asked_at) = (connection.id, self.now());
        let billing =
            if connection.kind.supports(Feature::Legacy) { Billing::legacy } else { Billing::new };
        let answer =
            async { Ok(billing(self.access(connection_id, priority).await?).balance().await?) };
        let answer = answer.await;
        let outcome = match &answer {
            Ok(Balance { uin, available, credit_limit, credit_available, frozen, overdue }) => {
                sql!(
                    ", failure = NULL, read_at = ?, uin = ?, available = ?, credit_limit = ?,
                   credit_available = ?, frozen = ?, overdue = ?",
                    asked_at,
                    uin,
                    available,
                    credit_limit,
                    credit_available,
                    frozen,
                    overdue,
                )
            }
            Err(Error::Vendor(failure)) => sql!(", failure = ?", failure),
            Err(_) => return answer,
        };
        let mut tx = self.db.write().await?;
        let ensure = sql!(
            "INSERT INTO account_balances (connection_id, asked_at) SELECT id, 0 FROM connections WHERE id = ?
             ON CONFLICT (connection_id) DO NOTHING",
            connection_id
        );
        ensure.run(&mut tx).await?;
        let only = sql!("WHERE connection_id = ? AND asked_at <= ?", connection_id, asked_at);
        sql!("UPDATE account_balances SET asked_at = ?", asked_at)
            .then(outcome)
            .then(only)
            .run(&mut tx)
            .await?;
        tx.commit().await?;
        answer
    }
}

pub async fn mirrored_balance<'a>(
    connection_id: i64,
    target: impl Into<Target<'a>>,
) -> Result<MirroredBalance> {
    let row = sql!("SELECT * FROM account_balances WHERE connection_id = ?", connection_id);
    Ok(row.optional(target).await?.unwrap_or_default())
}

fn job_name(connection: &Connection) -> String {
    format!("balance {}", connection.id)
}

impl FromRow for MirroredBalance {
    fn from_row(row: &Row) -> Result<Self> {
        let latest = |read_at| -> Result<_> {
            let balance = Balance {
                uin: row.get("uin")?,
                available: row.get("available")?,
                credit_limit: row.get("credit_limit")?,
                credit_available: row.get("credit_available")?,
                frozen: row.get("frozen")?,
                overdue: row.get("overdue")?,
            };
            Ok((balance, read_at))
        };
        Ok(Self {
            latest: row.get::<Option<Timestamp>>("read_at")?.map(latest).transpose()?,
            failure: row.get("failure")?,
            asked_at: row.get("asked_at")?,
        })
    }
}
