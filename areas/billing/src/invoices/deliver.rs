//! Takes invoices out of the outbox.

use access::prelude::*;
use courier::{Attachment, Message, Refusal, Undelivered};
use platform::{
    db::Setting,
    outbox::{Envelope, Fate},
};
use workflow::alerts::Delivery;

use super::{Invoice, invoice::with_content, load_heading, mailing::addresses_in};
use crate::{BillingDesk, business::EmailTemplates};

const MAX_PER_ROUND: usize = 20;

/// Finds the words and prints the document, which this crate cannot.
pub trait Stationery: Clone + Send + Sync + 'static {
    /// May block. The error is shown to staff.
    fn letter(
        &self,
        invoice: &Invoice,
        logo: Option<Vec<u8>>,
        templates: &EmailTemplates,
    ) -> std::result::Result<Letter, String>;
}

pub struct Letter {
    pub subject: String,
    pub text: String,
    pub file_name: String,
    pub pdf: Vec<u8>,
}

#[derive(FromRow)]
struct Due {
    #[row(flatten)]
    envelope: Envelope,
    number: String,
    recipients: String,
}

impl AsRef<Envelope> for Due {
    fn as_ref(&self) -> &Envelope {
        &self.envelope
    }
}

impl BillingDesk {
    /// One round of background work.
    pub async fn deliver_invoices(&self, stationery: &impl Stationery) -> Result<()> {
        let Some(_claim) = self.jobs.claim("invoice mail".to_owned()) else { return Ok(()) };
        for _ in 0..MAX_PER_ROUND {
            let oldest = sql!(
                "SELECT outbox.*, number, recipients
                 FROM outbox JOIN invoice_mail USING (message_id) JOIN invoices ON number = invoice
                 WHERE due_at <= ? ORDER BY due_at, serial LIMIT 1",
                self.now()
            );
            let Some(taken) = self.take_letters::<Due>(oldest, |_| ()).await? else { break };
            let due = &taken.letters[0];
            let outcome = self.carry_invoice(due, stationery.clone()).await?;
            let mut tx = self.db.write().await?;
            self.note_invoice_mail(due, outcome, &mut tx).await?;
            tx.commit().await?;
        }
        Ok(())
    }

    /// Recipients who were refused while others got it become an email of their own.
    async fn note_invoice_mail(&self, due: &Due, outcome: Delivery, tx: &mut Tx) -> Result<()> {
        let (envelope, sent) = (&due.envelope, sql!("failure = NULL, sent_at = ?", self.now()));
        let refusals = match outcome {
            Ok(refusals) if refusals.is_empty() => {
                return self.settle_mail(envelope, Fate::Delivered, sent, tx).await.map(drop);
            }
            Ok(refusals) => refusals,
            Err(Undelivered(reason)) => {
                tracing::warn!(invoice = due.number, reason, "cannot email an invoice");
                let failed = sql!("failure = ?", reason);
                return self.settle_mail(envelope, Fate::TryAgain, failed, tx).await.map(drop);
            }
        };
        let (reason, is_refused) =
            (Refusal::describe(&refusals), refusals.iter().all(|one| one.is_final));
        tracing::warn!(invoice = due.number, reason, "an invoice's recipient was refused");
        let fate = if is_refused { Fate::GivenUp } else { Fate::TryAgain };
        let failed = sql!("failure = ?, is_refused = ?", reason, is_refused);
        let refused = Vec::from_iter(refusals.into_iter().map(|one| one.address));
        let mut reached = addresses_in(&due.recipients);
        reached.retain(|address| !refused.contains(address));
        if reached.is_empty() {
            return self.settle_mail(envelope, fate, failed, tx).await.map(drop);
        }
        let sent = sent.then(sql!(", recipients = ?", reached.join(", ")));
        if !self.settle_mail(envelope, Fate::Delivered, sent, tx).await? {
            return Ok(());
        }
        let rest = envelope.sequel();
        let insert = sql!(
            "INSERT INTO invoice_mail (invoice, ordinal, message_id, recipients, queued_at, queued_by)
             SELECT invoice, (SELECT COUNT(*) FROM invoice_mail WHERE invoice = ?), ?, ?, queued_at, queued_by
             FROM invoice_mail WHERE message_id = ?",
            due.number,
            rest.id,
            refused.join(", "),
            envelope.id,
        );
        insert.run(&mut *tx).await?;
        rest.post("mail_id", sql!("?", rest.id), tx).await?;
        self.settle_mail(&rest, fate, failed, tx).await.map(drop)
    }

    /// Returns false, and notes nothing, if it was called off meanwhile.
    async fn settle_mail(
        &self,
        mail: &Envelope,
        fate: Fate,
        note: Sql,
        tx: &mut Tx,
    ) -> Result<bool> {
        let was_waiting = mail.settle(fate, self.now(), tx).await?;
        if was_waiting {
            let that = sql!("WHERE message_id = ?", mail.id);
            sql!("UPDATE invoice_mail SET").then(note).then(that).run(tx).await?;
        }
        Ok(was_waiting)
    }

    async fn carry_invoice(&self, due: &Due, stationery: impl Stationery) -> Result<Delivery> {
        let invoice = with_content(load_heading(&due.number, &self.db).await?, &self.db).await?;
        let logo = self.stored_logo(&invoice.content.issuer.letterhead).await?;
        let templates = EmailTemplates::load(&self.db).await?;
        let letter =
            tokio::task::spawn_blocking(move || stationery.letter(&invoice, logo, &templates));
        let Letter { subject, text, file_name, pdf } =
            match letter.await.map_err(anyhow::Error::from)? {
                Ok(letter) => letter,
                Err(reason) => return Ok(Err(Undelivered(reason))),
            };
        let message = Message {
            id: due.envelope.id.clone(),
            sent_at: self.now(),
            subject,
            text,
            event: serde_json::Value::Null,
        };
        let attachment = Attachment { file_name, media_type: "application/pdf", bytes: pdf };
        self.workflow.send_mail(&due.recipients, &message, Some(attachment)).await
    }
}
