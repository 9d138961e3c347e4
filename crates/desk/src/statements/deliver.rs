//! Takes statements out of the outbox. As with alerts, one is repeated under the same message id if
//! its sender dies between delivering it and noting that.

use courier::{Attachment, Message, Undelivered};
use jiff::Timestamp;

use super::{Statement, statement::load_statement};
use crate::{
    Desk, Result,
    alerts::{LEASE, next_try},
    db::{FromRow, Row, sql},
};

const MAX_PER_ROUND: usize = 20;

/// Finds the words and prints the document, which this crate cannot.
pub trait Stationery: Clone + Send + Sync + 'static {
    /// May block. The error is shown to staff.
    fn letter(
        &self,
        statement: &Statement,
        logo: Option<Vec<u8>>,
    ) -> std::result::Result<Letter, String>;
}

pub struct Letter {
    pub subject: String,
    pub text: String,
    pub file_name: String,
    pub pdf: Vec<u8>,
}

struct Due {
    message_id: String,
    connection_id: i64,
    number: String,
    recipients: String,
    queued_at: Timestamp,
}

impl Desk {
    /// One round of background work.
    pub async fn deliver_statements(&self, stationery: &impl Stationery) -> Result<()> {
        let Some(_claim) = self.jobs.claim("statement mail".to_owned()) else { return Ok(()) };
        for _ in 0..MAX_PER_ROUND {
            let may_send = self.may_send.read().await;
            if !*may_send {
                break;
            }
            let Some(due) = self.lease_statement_mail().await? else { break };
            let now = self.now();
            let note = match self.carry_statement(&due, stationery.clone()).await? {
                Ok(()) => sql!("SET due_at = NULL, failure = NULL, sent_at = ?", now),
                Err(Undelivered(reason)) => {
                    tracing::warn!(statement = due.number, reason, "cannot email a statement");
                    sql!("SET due_at = ?, failure = ?", next_try(due.queued_at, self.now()), reason)
                }
            };
            let that = sql!("WHERE message_id = ? AND due_at IS NOT NULL", due.message_id);
            sql!("UPDATE statement_mail").then(note).then(that).run(&self.db).await?;
        }
        Ok(())
    }

    async fn lease_statement_mail(&self) -> Result<Option<Due>> {
        let oldest = sql!(
            "SELECT message_id, connection_id, number, recipients, queued_at
             FROM statement_mail JOIN statements ON number = statement WHERE due_at <= ? ORDER BY due_at, serial LIMIT 1",
            self.now()
        );
        // An idle round takes no lock.
        if oldest.clone().optional::<Due>(&self.db).await?.is_none() {
            return Ok(None);
        }
        let mut tx = self.db.write().await?;
        let Some(due) = oldest.optional::<Due>(&mut tx).await? else { return Ok(None) };
        sql!(
            "UPDATE statement_mail SET due_at = ? WHERE message_id = ?",
            self.now() + LEASE,
            due.message_id
        )
        .run(&mut tx)
        .await?;
        tx.commit().await.map(|()| Some(due))
    }

    async fn carry_statement(
        &self,
        due: &Due,
        stationery: impl Stationery,
    ) -> Result<std::result::Result<(), Undelivered>> {
        let statement = load_statement(due.connection_id, &due.number, &self.db).await?;
        let logo = self.stored_logo(&statement.content.issuer.letterhead).await?;
        let letter = tokio::task::spawn_blocking(move || stationery.letter(&statement, logo));
        let Letter { subject, text, file_name, pdf } =
            match letter.await.map_err(anyhow::Error::from)? {
                Ok(letter) => letter,
                Err(reason) => return Ok(Err(Undelivered(reason))),
            };
        let message = Message {
            id: due.message_id.clone(),
            sent_at: self.now(),
            subject,
            text,
            event: serde_json::Value::Null,
        };
        let attachment = Attachment { file_name, media_type: "application/pdf", bytes: pdf };
        self.send_mail(&due.recipients, &message, Some(attachment)).await
    }
}

impl FromRow for Due {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            message_id: row.get("message_id")?,
            connection_id: row.get("connection_id")?,
            number: row.get("number")?,
            recipients: row.get("recipients")?,
            queued_at: row.get("queued_at")?,
        })
    }
}
