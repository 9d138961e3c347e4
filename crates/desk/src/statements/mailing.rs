//! Which statements would be emailed, and to whom.

use std::collections::BTreeMap;

use courier::Recipients;
use model::{Month, Problem, Uin};

use super::{Heading, Whose, load_heading};
use crate::{
    Desk, Error, Result,
    access::Actor,
    alerts::MailSettings,
    db::{Setting, Target, sql, to_json},
    pricing::all_details,
    random::fingerprint,
};

/// Some statements, and where each would go.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Mailing {
    pub has_mail_server: bool,
    pub addressed: Vec<(Heading, String)>,
    pub unaddressed: Vec<Heading>,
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
        let has_mail_server = Option::<MailSettings>::load(target).await?.is_some();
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

    pub(super) fn check(&self, mark: &str) -> Result<()> {
        match () {
            () if !self.has_mail_server => Err(Error::Refused(Problem::NoMailServer)),
            () if self.mark() != mark => Err(Error::Refused(Problem::MailingOutdated)),
            () => Ok(()),
        }
    }
}

impl Desk {
    pub async fn mailing_of(
        &self,
        actor: &Actor,
        connection: &str,
        number: &str,
    ) -> Result<Mailing> {
        let heading =
            load_heading(self.connection(actor, connection).await?.id, number, &self.db).await?;
        Mailing::of(heading.customer().into(), vec![heading], &mut (&self.db).into()).await
    }

    /// What the month's customers should have, and has never been put into the outbox.
    pub async fn mailing_of_month(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
    ) -> Result<Mailing> {
        let whose = Whose::all(self.connection(actor, connection).await?.id);
        let all = self.month_statements(actor, connection, month).await?;
        let all = Heading::for_customers(&all).filter(|one| one.mail.is_none()).cloned().collect();
        Mailing::of(whose, all, &mut (&self.db).into()).await
    }
}
