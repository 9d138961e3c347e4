//! Which statements would be emailed, and to whom.

use std::collections::BTreeMap;

use access::prelude::*;
use courier::Recipients;
use platform::{
    db::{Setting, to_json},
    fingerprint,
};
use workflow::{WorkflowProblem, alerts::MailSettings};

use super::{Heading, MailState, Whose, load_heading};
use crate::{BillingDesk, BillingProblem, pricing::all_details};

/// Some statements, and where each would go.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Mailing {
    pub has_mail_server: bool,
    pub addressed: Vec<(Heading, String)>,
    pub unaddressed: Vec<Heading>,
    /// How many emails a statement has had, if it is to go out again.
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
    /// To hand back when sending, so that they go where the person saw that they would.
    pub fn mark(&self) -> String {
        let each = self.addressed.iter().map(|(heading, to)| (&heading.number, to));
        fingerprint(to_json(&Vec::from_iter(each)))
    }

    async fn of(whose: Whose, all: Vec<Heading>, target: &mut Target<'_>) -> Result<Self> {
        let details = all_details(whose, &mut *target).await?;
        let vendors = sql!("SELECT uin, email FROM customers").then(whose.only());
        let vendors =
            BTreeMap::<Uin, String>::from_iter(vendors.all::<(Uin, String)>(&mut *target).await?);
        let has_mail_server = MailSettings::stored(target).await?.is_some();
        let mut mailing = Self { has_mail_server, ..Self::default() };
        for heading in all {
            let ours = details.get(&heading.uin).map(|details| &details.emails);
            // The vendor masks an address that we may not see.
            let vendors = vendors.get(&heading.uin).filter(|email| !email.contains('*'));
            match ours.into_iter().chain(vendors).find(|to| Recipients::read(to).is_ok()) {
                Some(to) => mailing.addressed.push((heading, to.clone())),
                None => mailing.unaddressed.push(heading),
            }
        }
        Ok(mailing)
    }

    /// Keeps those who lack a statement and are not already being tried.
    fn leave_out(&mut self, attempts: Vec<Attempt>) {
        let mut by_statement = BTreeMap::<String, Vec<Attempt>>::new();
        for attempt in attempts {
            by_statement.entry(attempt.number.clone()).or_default().push(attempt);
        }
        self.addressed.retain_mut(|(heading, to)| {
            let Some(attempts) = by_statement.get(&heading.number) else { return true };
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
    pub async fn mailing_of(
        &self,
        actor: &Actor,
        connection: &str,
        number: &str,
    ) -> Result<Mailing> {
        let heading = load_heading(
            self.connections.connection(actor, connection).await?.id,
            number,
            &self.db,
        )
        .await?;
        Mailing::of(heading.customer().into(), vec![heading], &mut (&self.db).into()).await
    }

    /// What the month's customers should have, and is neither with them nor on its way.
    pub async fn mailing_of_month(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
    ) -> Result<Mailing> {
        let whose = Whose::all(self.connections.connection(actor, connection).await?.id);
        let all = self.month_statements(actor, connection, month).await?;
        let all = Heading::for_customers(&all).filter(|one| one.mail != Some(MailState::Sent));
        let mut mailing =
            Mailing::of(whose, all.cloned().collect(), &mut (&self.db).into()).await?;
        let attempts = sql!(
            "SELECT statement_mail.*, due_at FROM statement_mail
             JOIN statements ON number = statement LEFT JOIN outbox USING (message_id)"
        )
        .then(whose.only())
        .then(sql!("AND month = ?", month));
        mailing.leave_out(attempts.all(&self.db).await?);
        Ok(mailing)
    }
}

pub(super) fn addresses_in(recipients: &str) -> Vec<String> {
    let recipients = Recipients::read(recipients);
    recipients.iter().flat_map(Recipients::addresses).map(str::to_owned).collect()
}

impl FromRow for Attempt {
    fn from_row(row: &Row) -> Result<Self> {
        let is_waiting = row.get::<Option<Timestamp>>("due_at")?.is_some();
        // One that ended without a failure was sent, or was in the outbox of a backup.
        let has_failed = row.get::<Option<String>>("failure")?.is_some();
        Ok(Self {
            number: row.get("statement")?,
            addresses: addresses_in(&row.get::<String>("recipients")?),
            is_waiting,
            is_over: !has_failed || row.get("is_refused")?,
        })
    }
}
