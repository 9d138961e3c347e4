//! Takes statements out of the outbox. As with alerts, one is repeated under the same message id if
//! its sender dies between delivering it and noting that.

use courier::{Attachment, Message, Refusal, Undelivered};
use jiff::Timestamp;

use super::{Statement, mailing::addresses_in, statement::load_statement};
use crate::{
    Desk, Result,
    alerts::{Delivery, LEASE, next_try},
    db::{FromRow, Row, Sql, sql},
    random::readable_id,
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
            let outcome = self.carry_statement(&due, stationery.clone()).await?;
            self.note_statement_mail(&due, outcome).await?;
        }
        Ok(())
    }

    /// Recipients who were refused while others got it become an email of their own.
    async fn note_statement_mail(&self, due: &Due, outcome: Delivery) -> Result<()> {
        let (now, retry_at) = (self.now(), next_try(due.queued_at, self.now()));
        let note = |columns: Sql| {
            let that = sql!("WHERE message_id = ? AND due_at IS NOT NULL", due.message_id);
            sql!("UPDATE statement_mail SET").then(columns).then(that)
        };
        let sent = sql!("due_at = NULL, failure = NULL, sent_at = ?", now);
        let refusals = match outcome {
            Ok(refusals) if refusals.is_empty() => return note(sent).run(&self.db).await.map(drop),
            Ok(refusals) => refusals,
            Err(Undelivered(reason)) => {
                tracing::warn!(statement = due.number, reason, "cannot email a statement");
                return note(sql!("due_at = ?, failure = ?", retry_at, reason))
                    .run(&self.db)
                    .await
                    .map(drop);
            }
        };
        let (reason, is_refused) =
            (Refusal::describe(&refusals), refusals.iter().all(|one| one.is_final));
        tracing::warn!(statement = due.number, reason, "a statement's recipient was refused");
        let retry_at = retry_at.filter(|_| !is_refused);
        let refused = Vec::from_iter(refusals.into_iter().map(|one| one.address));
        let mut reached = addresses_in(&due.recipients);
        reached.retain(|address| !refused.contains(address));

        let mut tx = self.db.write().await?;
        if reached.is_empty() {
            note(sql!("due_at = ?, failure = ?, is_refused = ?", retry_at, reason, is_refused))
                .run(&mut tx)
                .await?;
        } else if note(sent.then(sql!(", recipients = ?", reached.join(", ")))).run(&mut tx).await?
            == 1
        {
            let rest = sql!(
                "INSERT INTO statement_mail (statement, ordinal, message_id, recipients, queued_at, queued_by, due_at,
                     failure, is_refused)
                 SELECT statement, (SELECT COUNT(*) FROM statement_mail WHERE statement = ?), ?, ?, queued_at, queued_by,
                     ?, ?, ?
                 FROM statement_mail WHERE message_id = ?",
                due.number,
                readable_id("msg_"),
                refused.join(", "),
                retry_at,
                reason,
                is_refused,
                due.message_id,
            );
            rest.run(&mut tx).await?;
        }
        tx.commit().await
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

    async fn carry_statement(&self, due: &Due, stationery: impl Stationery) -> Result<Delivery> {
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
