//! Putting statements into the outbox.

use jiff::Timestamp;
use model::{Month, Permission, Problem};

use super::{Heading, load_heading, statement::headings};
use crate::{
    Desk, Error, Result,
    access::Actor,
    audit::{Action, Entry},
    db::{FromRow, Row, Target, Tx, sql, stored_as_text},
    random::readable_id,
};

const MAILS_PER_TRANSACTION: usize = 50;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum MailState {
    Waiting,
    /// The mail server took it.
    Sent,
    GivenUp,
}
stored_as_text!(MailState);

impl MailState {
    pub(super) const IN_SQL: &str = "CASE WHEN sent_at IS NOT NULL THEN 'sent' WHEN due_at IS NULL THEN 'given_up' ELSE 'waiting' END";
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mail {
    pub state: MailState,
    pub recipients: String,
    pub queued_by: String,
    pub queued_at: Timestamp,
    pub sent_at: Option<Timestamp>,
    /// Why the latest attempt failed.
    pub failure: Option<String>,
}

/// Over all connections.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MailBacklog {
    pub waiting: usize,
    pub failure: Option<String>,
}

impl Desk {
    /// Oldest first.
    pub async fn mails_of(
        &self,
        actor: &Actor,
        connection: &str,
        number: &str,
    ) -> Result<Vec<Mail>> {
        load_heading(self.connection(actor, connection).await?.id, number, &self.db).await?;
        let mails = sql!("SELECT *,").then(sql!(MailState::IN_SQL));
        let its = sql!("AS state FROM statement_mail WHERE statement = ? ORDER BY ordinal", number);
        mails.then(its).all(&self.db).await
    }

    /// `earlier` is how many emails it had when the form was shown. So a second click, or a
    /// colleague's, finds its place taken and sends nothing. Returns whether this call queued one.
    pub async fn email_statement(
        &self,
        actor: &Actor,
        connection: &str,
        number: &str,
        (earlier, mark): (usize, &str),
    ) -> Result<bool> {
        actor.require(Permission::Bill)?;
        let mailing = self.mailing_of(actor, connection, number).await?;
        let (heading, to) =
            mailing.addressed.first().ok_or(Error::Refused(Problem::NoBillingEmail))?;
        mailing.check(mark)?;
        let mut tx = self.db.write().await?;
        let is_queued = self.queue_mail(actor, heading, to, earlier, &mut tx).await?;
        tx.commit().await.map(|()| is_queued)
    }

    /// Returns how many this call queued.
    pub async fn email_month(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        mark: &str,
    ) -> Result<usize> {
        actor.require(Permission::Bill)?;
        let mailing = self.mailing_of_month(actor, connection, month).await?;
        if !mailing.addressed.is_empty() {
            mailing.check(mark)?;
        }
        let mut queued = 0;
        for some in mailing.addressed.chunks(MAILS_PER_TRANSACTION) {
            let mut tx = self.db.write_bulk().await?;
            for (heading, to) in some {
                queued += usize::from(self.queue_mail(actor, heading, to, 0, &mut tx).await?);
            }
            tx.commit().await?;
        }
        Ok(queued)
    }

    pub(crate) async fn mail_backlog(&self) -> Result<MailBacklog> {
        let backlog =
            sql!("SELECT COUNT(*), MAX(failure) FROM statement_mail WHERE due_at IS NOT NULL");
        let (waiting, failure) = backlog.one(&self.db).await?;
        Ok(MailBacklog { waiting, failure })
    }

    async fn queue_mail(
        &self,
        actor: &Actor,
        heading: &Heading,
        to: &str,
        earlier: usize,
        tx: &mut Tx,
    ) -> Result<bool> {
        let Heading { number, cancelled_by, mail, .. } =
            load_heading(heading.connection_id, &heading.number, &mut *tx).await?;
        if cancelled_by.is_some() {
            return Err(Error::Refused(Problem::StatementNotStanding));
        }
        let count = sql!("SELECT COUNT(*) FROM statement_mail WHERE statement = ?", number);
        if count.one::<usize>(&mut *tx).await? != earlier {
            return Ok(false);
        }
        // One that keeps failing gives way to a corrected address.
        let give_up = sql!(
            "UPDATE statement_mail SET due_at = NULL
             WHERE statement = ? AND due_at IS NOT NULL AND failure IS NOT NULL AND recipients <> ?",
            number,
            to
        );
        if mail == Some(MailState::Waiting) && give_up.run(&mut *tx).await? == 0 {
            return Ok(false);
        }
        let insert = sql!(
            "INSERT INTO statement_mail (statement, ordinal, message_id, recipients, queued_at, queued_by, due_at)
             VALUES (?, ?, ?, ?, ?, ?, ?)",
            number,
            earlier,
            readable_id("msg_"),
            to,
            self.now(),
            actor.name,
            self.now(),
        );
        insert.run(&mut *tx).await?;
        let entry = Entry::on(heading.customer(), actor, Action::StatementEmailed, tx).await?;
        self.audit(tx, Entry { new_value: Some(format!("{number} · {to}")), ..entry }).await?;
        Ok(true)
    }
}

/// Those that are still owed, and whose latest email was given up.
pub(crate) async fn undelivered_statements<'a>(
    connection_id: i64,
    target: impl Into<Target<'a>>,
) -> Result<Vec<Heading>> {
    let doubtful = sql!(
        "WHERE connection_id = ? AND number IN (SELECT statement FROM statement_mail JOIN open_balances USING (statement)
             WHERE due_at IS NULL AND sent_at IS NULL AND balance > 0)",
        connection_id
    );
    let mut found: Vec<Heading> = headings().then(doubtful).all(target).await?;
    found.retain(|one| one.mail == Some(MailState::GivenUp));
    Ok(found)
}

impl FromRow for Mail {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            state: row.get("state")?,
            recipients: row.get("recipients")?,
            queued_by: row.get("queued_by")?,
            queued_at: row.get("queued_at")?,
            sent_at: row.get("sent_at")?,
            failure: row.get("failure")?,
        })
    }
}
