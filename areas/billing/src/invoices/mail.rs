//! Putting invoices into the outbox.

use access::prelude::*;
use model::CompanyId;
use platform::{
    db::stored_as_text,
    outbox::{Envelope, give_up},
};

use super::{
    Heading, load_heading,
    may_bill::{require_connection_in_use, require_no_hold},
};
use crate::{
    BillingDesk, BillingProblem,
    business::Business,
    companies::{load_company, seeing},
};

const MAILS_PER_TRANSACTION: usize = 50;
/// Each invoice's latest email, if it has not been sent.
const UNSENT_MAIL: &str = "SELECT number, company_id, recipient, recipients, failure FROM invoice_mail AS mail
    JOIN invoices ON number = invoice LEFT JOIN outbox USING (message_id)
    WHERE sent_at IS NULL AND NOT EXISTS (SELECT 1 FROM invoice_mail WHERE invoice = number AND ordinal > mail.ordinal)";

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

#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct Mail {
    pub state: MailState,
    pub recipients: String,
    pub queued_by: String,
    pub queued_at: Timestamp,
    pub sent_at: Option<Timestamp>,
    /// Why the latest attempt failed.
    pub failure: Option<String>,
}

/// An invoice whose latest email has not gone out.
#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct MailFailure {
    pub number: String,
    pub company_id: CompanyId,
    #[row(from = "recipient")]
    pub name: String,
    pub recipients: String,
    /// `None` if a restore gave it up.
    #[row(from = "failure")]
    pub reason: Option<String>,
}

/// Over all connections.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MailBacklog {
    pub waiting: usize,
    pub failure: Option<String>,
}

impl BillingDesk {
    /// Oldest first.
    pub async fn mails_of(&self, actor: &Actor, number: &str) -> Result<Vec<Mail>> {
        self.heading(actor, number).await?;
        let mails = sql!("SELECT *,").then(sql!(MailState::IN_SQL));
        let its = sql!(
            "AS state FROM invoice_mail LEFT JOIN outbox USING (message_id) WHERE invoice = ? ORDER BY ordinal",
            number
        );
        mails.then(its).all(&self.db).await
    }

    /// `earlier` is how many emails it had when the form was shown. So a second click, or a
    /// colleague's, finds its place taken and sends nothing. Returns whether this call queued one.
    pub async fn email_invoice(
        &self,
        actor: &Actor,
        number: &str,
        (earlier, mark): (usize, &str),
    ) -> Result<bool> {
        actor.require(Permission::Bill)?;
        let mailing = self.mailing_of(actor, number).await?;
        let (heading, to) =
            mailing.addressed.first().ok_or(Error::refused(BillingProblem::NoBillingEmail))?;
        mailing.check(mark)?;
        Business::require_name(&self.db).await?;
        let mut tx = self.db.write().await?;
        let is_queued = self.queue_mail(actor, heading, to, earlier, &mut tx).await?;
        tx.commit().await.map(|()| is_queued)
    }

    /// Returns how many this call queued.
    pub async fn email_month(&self, actor: &Actor, month: Month, mark: &str) -> Result<usize> {
        actor.require(Permission::Bill)?;
        let mailing = self.mailing_of_month(actor, month).await?;
        if !mailing.addressed.is_empty() {
            mailing.check(mark)?;
            Business::require_name(&self.db).await?;
        }
        let mut queued = 0;
        for some in mailing.addressed.chunks(MAILS_PER_TRANSACTION) {
            let mut tx = self.db.write_bulk().await?;
            for (heading, to) in some {
                let earlier = mailing.earlier.get(&heading.number).copied().unwrap_or_default();
                queued += usize::from(self.queue_mail(actor, heading, to, earlier, &mut tx).await?);
            }
            tx.commit().await?;
        }
        Ok(queued)
    }

    /// Those of a month that have been given up, or have failed and are being tried again.
    pub async fn mail_failures(&self, actor: &Actor, month: Month) -> Result<Vec<MailFailure>> {
        let failed = sql!(
            "AND month = ? AND (due_at IS NULL OR failure IS NOT NULL) ORDER BY number",
            month
        );
        actor.require(Permission::Read)?;
        sql!(UNSENT_MAIL)
            .then(sql!("AND"))
            .then(seeing(actor, "company_id"))
            .then(failed)
            .all(&self.db)
            .await
    }

    pub async fn mail_backlog(&self) -> Result<MailBacklog> {
        let backlog = sql!(
            "SELECT COUNT(*), MAX(failure) FROM outbox JOIN invoice_mail USING (message_id) WHERE due_at IS NOT NULL"
        );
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
        let Heading { number, company_id, cancelled_by, mail, .. } =
            load_heading(&heading.number, &mut *tx).await?;
        require_no_hold(tx).await?;
        require_connection_in_use(heading.kind, heading.corrects.as_ref().unwrap_or(&number), tx)
            .await?;
        if cancelled_by.is_some() {
            return Err(Error::refused(BillingProblem::InvoiceNotStanding));
        }
        let count = sql!("SELECT COUNT(*) FROM invoice_mail WHERE invoice = ?", number);
        if count.one::<usize>(&mut *tx).await? != earlier {
            return Ok(false);
        }
        // One that keeps failing gives way to a corrected address.
        let failing = sql!(
            "mail_id IN (SELECT message_id FROM invoice_mail
                 WHERE invoice = ? AND failure IS NOT NULL AND recipients <> ?)",
            number,
            to
        );
        if mail == Some(MailState::Waiting) && give_up(failing, tx).await? == 0 {
            return Ok(false);
        }
        let envelope = Envelope::new(self.now());
        let insert = sql!(
            "INSERT INTO invoice_mail (invoice, ordinal, message_id, recipients, queued_at, queued_by)
             VALUES (?, ?, ?, ?, ?, ?)",
            number,
            earlier,
            envelope.id,
            to,
            self.now(),
            actor.name(),
        );
        insert.run(&mut *tx).await?;
        envelope.post("mail_id", sql!("?", envelope.id), tx).await?;
        let entry = load_company(company_id, &mut *tx).await?.entry(actor, Action::InvoiceEmailed);
        self.access
            .audit(tx, Entry { new_value: Some(format!("{number} · {to}")), ..entry })
            .await?;
        Ok(true)
    }
}

/// Gives up the emails that wait, on one connection or on all, with the reason that staff will see.
pub async fn call_off_mail(only_on: Option<i64>, reason: &str, tx: &mut Tx) -> Result<()> {
    let waiting = sql!(
        "(SELECT message_id FROM outbox JOIN invoice_mail USING (message_id) JOIN invoices ON number = invoice
          WHERE due_at IS NOT NULL AND (? = 1 OR COALESCE(corrects, number) IN (
              SELECT invoice FROM invoice_accounts WHERE connection_id = ?)))",
        only_on.is_none(),
        only_on
    );
    let note = sql!("UPDATE invoice_mail SET failure = ? WHERE message_id IN", reason);
    note.then(waiting.clone()).run(&mut *tx).await?;
    give_up(sql!("message_id IN").then(waiting), tx).await.map(drop)
}

/// Those that are still owed, and whose latest email was given up.
pub async fn undelivered_invoices<'a>(target: impl Into<Target<'a>>) -> Result<Vec<MailFailure>> {
    let given_up = sql!(
        "AND due_at IS NULL AND EXISTS (SELECT 1 FROM open_balances WHERE invoice = number AND balance > 0)"
    );
    sql!(UNSENT_MAIL).then(given_up).all(target).await
}
