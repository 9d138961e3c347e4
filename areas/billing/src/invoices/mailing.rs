//! Which invoices would be emailed, and to whom.

use std::collections::BTreeMap;

use access::prelude::*;
use courier::Recipients;
use platform::{
    db::{Setting, to_json},
    fingerprint,
};
use workflow::{WorkflowProblem, alerts::MailSettings};

use super::{Heading, Kind, MailState};
use crate::{
    BillingDesk, BillingProblem,
    business::EmailTemplates,
    companies::{Company, Whose, load_companies},
};

/// Some invoices, and where each would go.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Mailing {
    pub has_mail_server: bool,
    pub addressed: Vec<(Heading, String)>,
    pub unaddressed: Vec<Heading>,
    pub templates: EmailTemplates,
    /// How many emails an invoice has had, if it is to go out again.
    pub(super) earlier: BTreeMap<String, usize>,
}

/// One email that has been asked for.
struct Attempt {
    number: String,
    addresses: Vec<String>,
    is_waiting: bool,
    /// They have it or may have it, or the mail server will never take them.
    is_over: bool,
}

impl Mailing {
    /// To hand back when sending, so that they go where, and say what, the person saw that they would.
    pub fn mark(&self) -> String {
        let each = self.addressed.iter().map(|(heading, to)| (&heading.number, to));
        fingerprint(to_json(&(Vec::from_iter(each), &self.templates)))
    }

    async fn of(whose: Whose, all: Vec<Heading>, target: &mut Target<'_>) -> Result<Self> {
        let companies = load_companies(whose, &mut *target).await?;
        let has_mail_server = MailSettings::stored(&mut *target).await?.is_some();
        let templates = EmailTemplates::load(&mut *target).await?;
        let mut mailing = Self { has_mail_server, templates, ..Self::default() };
        for heading in all {
            let to = match companies.get(&heading.company_id) {
                Some(company) => addresses_of(company, target).await?,
                None => None,
            };
            match to {
                Some(to) => mailing.addressed.push((heading, to)),
                None => mailing.unaddressed.push(heading),
            }
        }
        Ok(mailing)
    }

    /// Keeps those who lack an invoice and are not already being tried.
    fn leave_out(&mut self, attempts: Vec<Attempt>) {
        let mut by_invoice = BTreeMap::<String, Vec<Attempt>>::new();
        for attempt in attempts {
            by_invoice.entry(attempt.number.clone()).or_default().push(attempt);
        }
        self.addressed.retain_mut(|(heading, to)| {
            let Some(attempts) = by_invoice.get(&heading.number) else { return true };
            let mut lacking = addresses_in(to);
            lacking.retain(|address| {
                !attempts.iter().any(|one| one.is_over && one.addresses.contains(address))
            });
            *to = lacking.join(", ");
            self.earlier.insert(heading.number.clone(), attempts.len());
            !lacking.is_empty()
                && !attempts.iter().any(|one| one.is_waiting && one.addresses == lacking)
        });
    }

    pub(super) fn check(&self, mark: &str) -> Result<()> {
        match () {
            () if !self.has_mail_server => Err(Error::refused(WorkflowProblem::NoMailServer)),
            () if self.mark() != mark => Err(Error::refused(BillingProblem::MailingOutdated)),
            () => Ok(()),
        }
    }
}

impl BillingDesk {
    pub async fn mailing_of(&self, actor: &Actor, number: &str) -> Result<Mailing> {
        let heading = self.heading(actor, number).await?;
        if heading.kind == Kind::Opening {
            return Err(Error::refused(BillingProblem::NotOurDocument));
        }
        Mailing::of(heading.company_id.into(), vec![heading], &mut (&self.db).into()).await
    }

    /// What the month's customers should have, and is neither with them nor on its way.
    pub async fn mailing_of_month(&self, actor: &Actor, month: Month) -> Result<Mailing> {
        let all = self.month_invoices(actor, month).await?;
        let all = Heading::for_customers(&all).filter(|one| one.mail != Some(MailState::Sent));
        let mut mailing =
            Mailing::of(Whose::ALL, all.cloned().collect(), &mut (&self.db).into()).await?;
        let attempts = sql!(
            "SELECT invoice_mail.*, due_at FROM invoice_mail
             JOIN invoices ON number = invoice LEFT JOIN outbox USING (message_id)"
        )
        .then(sql!("WHERE month = ?", month));
        mailing.leave_out(attempts.all(&self.db).await?);
        Ok(mailing)
    }
}

/// Without any of its own, the vendor's address for its account. That is never used for a company that has
/// had several accounts, since the people of one should not be sent the usage of the others.
async fn addresses_of(company: &Company, target: &mut Target<'_>) -> Result<Option<String>> {
    let own = company.invoice_addresses();
    match company.accounts.as_slice() {
        _ if !own.is_empty() => Ok(Some(own.join(", "))),
        [only] if only.is_lasting() => {
            let email: String = sql!("SELECT email FROM customers")
                .then(only.account.row.only())
                .one(target)
                .await?;
            // The vendor masks an address that we may not see.
            Ok(Some(email).filter(|email| !email.contains('*') && Recipients::read(email).is_ok()))
        }
        _ => Ok(None),
    }
}

pub(crate) fn addresses_in(recipients: &str) -> Vec<String> {
    let recipients = Recipients::read(recipients);
    recipients.iter().flat_map(Recipients::addresses).map(str::to_owned).collect()
}

impl FromRow for Attempt {
    fn from_row(row: &Row) -> Result<Self> {
        let is_waiting = row.get::<Option<Timestamp>>("due_at")?.is_some();
        // One that ended without a failure was sent, or was in the outbox of a backup.
        let has_failed = row.get::<Option<String>>("failure")?.is_some();
        Ok(Self {
            number: row.get("invoice")?,
            addresses: addresses_in(&row.get::<String>("recipients")?),
            is_waiting,
            is_over: !has_failed || row.get("is_refused")?,
        })
    }
}
