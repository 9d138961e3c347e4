//! All that has happened to a company and to its accounts, in one list.

use std::cmp::Reverse;

use access::{
    audit::{Recorded, Topic, entries},
    prelude::*,
};
use billing::companies::{Account, Company, Owned};
use model::{CompanyId, Page, Paging};

use crate::{Desk, timeline::Event};

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum CompanyStrand {
    Billing,
    Accounts,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum CompanyEvent {
    /// Its own, or that of a company which has been merged into it.
    Billing(Box<Recorded>),
    OfAccount(Account, Event),
}

impl CompanyEvent {
    pub fn at(&self) -> Option<Timestamp> {
        match self {
            Self::Billing(recorded) => Some(recorded.at),
            Self::OfAccount(_, event) => event.at(),
        }
    }
}

impl Desk {
    /// Newest first. An account's events are those of the months in which it was the company's.
    pub async fn company_timeline(
        &self,
        actor: &Actor,
        company: CompanyId,
        only: Option<CompanyStrand>,
        paging: Paging,
    ) -> Result<Page<CompanyEvent>> {
        let company = self.billing.company(actor, company).await?;
        // Any one source could fill the page and all before it.
        let (first, mut sources) = (paging.through_this_page(), Vec::new());
        if only != Some(CompanyStrand::Accounts) {
            let own = self.billing_entries(&company, first).await?;
            sources.push(own.map(Box::new).map(CompanyEvent::Billing));
        }
        for owned in company.accounts.iter().filter(|_| only != Some(CompanyStrand::Billing)) {
            let events = Box::pin(self.events_while_owned(actor, owned, first)).await?;
            sources.push(events.map(|event| CompanyEvent::OfAccount(owned.account.clone(), event)));
        }
        let total = sources.iter().map(|source| source.total).sum();
        let mut events = Vec::from_iter(sources.into_iter().flat_map(|source| source.items));
        events.sort_by_key(|event| Reverse(event.at()));
        Ok(Page { total, ..Page::cut_from(events, paging) })
    }

    /// An entry from before there were companies names only an account, and is its first owner's.
    async fn billing_entries(&self, company: &Company, paging: Paging) -> Result<Page<Recorded>> {
        let merged = sql!("SELECT id FROM companies WHERE merged_into = ?", company.id);
        let ids = merged.all::<CompanyId>(&self.db).await?.into_iter().chain([company.id]);
        let theirs = entries(|action| action.topic() == Topic::Billing)
            .then(sql!(
                "AND audit_entries.id IN (SELECT id FROM audit_entries WHERE allocation_id IN ("
            ))
            .then_list(ids.map(|id| sql!("?", Company::reference(id))))
            .then(sql!(
                ") UNION SELECT id FROM company_accounts JOIN audit_entries USING (connection_id, uin)
                 WHERE company_id = ? AND first_month = ? AND allocation_id IS NULL)",
                company.id,
                Month::FIRST
            ));
        theirs.page(sql!("ORDER BY audit_entries.id DESC"), paging, &self.db).await
    }

    async fn events_while_owned(
        &self,
        actor: &Actor,
        owned: &Owned,
        paging: Paging,
    ) -> Result<Page<Event>> {
        let Account { connection, row, .. } = &owned.account;
        if owned.first_month == Month::FIRST && owned.is_lasting() {
            return self.timeline(actor, connection, row.uin, None, paging).await;
        }
        let mut all = self.timeline(actor, connection, row.uin, None, Paging::WHOLE).await?.items;
        // What the vendor gave no time for stands before all else.
        all.retain(|event| owned.includes(event.at().map_or(Month::FIRST, Month::containing)));
        Ok(Page::cut_from(all, paging))
    }
}
