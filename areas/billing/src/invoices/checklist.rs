//! How far a month's close has come, and what stands in its way.

use std::collections::BTreeMap;

use access::prelude::*;
use connections::{Feature, runs::Part};
use customers::missing_customers;
use model::{Cash, Exchange};
use platform::{db::to_json, fingerprint};

use super::{BillChange, Draft, Heading, Obstacle, may_bill::BILLED_ON_A_TWIN};
use crate::{
    BillingDesk,
    companies::{Account, Whose, seeing},
    pricing::rates_of,
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Checklist {
    pub hindrances: Vec<Hindrance>,
    /// By company, oldest first, which is the order in which they are numbered.
    pub drafts: Vec<Draft>,
    /// Invoices by number, and then credit notes.
    pub issued: Vec<Heading>,
    /// To the bills of this month and of earlier ones, as far as no invoice has taken them.
    pub changes: Vec<BillChange>,
    /// Those that left before their bill was ever read. No invoice can take that bill.
    pub unreadable: Vec<Account>,
    pub rates: Vec<Exchange>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Hindrance {
    pub obstacle: Obstacle,
    /// Companies, or for what lies with a connection its accounts.
    pub count: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Unissued {
    pub month: Month,
    /// How many have a bill for it that is on no invoice.
    pub companies: usize,
}

impl Checklist {
    pub fn ready(&self) -> impl Iterator<Item = &Draft> {
        self.drafts.iter().filter(|draft| draft.is_ready())
    }

    /// The invoices that have not been cancelled.
    pub fn standing(&self) -> impl Iterator<Item = &Heading> {
        self.issued.iter().filter(|one| one.stands())
    }

    /// Of the drafts that are ready, one for each currency.
    pub fn ready_totals(&self) -> Result<Vec<Cash>> {
        Ok(Cash::sums(
            self.ready().filter_map(|draft| Some(draft.content.as_ref()?.figures.total)),
        )?)
    }

    /// Credit notes count against them.
    pub fn issued_totals(&self) -> Result<Vec<Cash>> {
        Ok(Cash::sums(self.issued.iter().map(|one| one.total))?)
    }

    pub fn outstanding(&self) -> Result<Vec<Cash>> {
        Ok(Cash::sums(self.standing().map(|one| one.balance).filter(|cash| cash.is_positive()))?)
    }

    /// To hand back when issuing all that are ready.
    pub fn mark(&self) -> String {
        fingerprint(to_json(&Vec::from_iter(self.ready().map(Draft::mark))))
    }
}

impl BillingDesk {
    /// For the whole business, or with `connection` for the drafts that have an account there.
    pub async fn checklist(
        &self,
        actor: &Actor,
        connection: Option<&str>,
        month: Month,
    ) -> Result<Checklist> {
        let mut connections = self.connections.connections(actor).await?;
        connections.retain(|one| one.kind.supports(Feature::Reselling) && one.obstacle().is_none());
        let mut drafts = self.drafts(actor, Whose::ALL, month, &mut (&self.db).into()).await?;
        if let Some(name) = connection {
            let only = self.connections.connection(actor, name).await?.id;
            connections.retain(|one| one.id == only);
            drafts.open.retain(|draft| draft.is_on(only));
            drafts.changes.retain(|change| change.account.row.connection_id == only);
            drafts.unreadable.retain(|account| account.row.connection_id == only);
        }

        let mut counts = BTreeMap::<Obstacle, usize>::new();
        if month.is_open(self.now()) {
            counts.insert(Obstacle::MonthOpen, 0);
        }
        for connection in connections {
            let (obstacle, count) =
                match self.connections.run_of(connection.id, Part::Customers).await?.read_at {
                    None => (Obstacle::CustomersUnread, Some(0)),
                    Some(at) => (
                        Obstacle::CustomersMissing,
                        missing_customers(connection.id, at, &self.db).await?,
                    ),
                };
            count.into_iter().for_each(|count| *counts.entry(obstacle).or_default() += count);
        }
        for &obstacle in drafts.open.iter().flat_map(|draft| &draft.obstacles) {
            *counts.entry(obstacle).or_default() += 1;
        }
        Ok(Checklist {
            hindrances: counts
                .into_iter()
                .map(|(obstacle, count)| Hindrance { obstacle, count })
                .collect(),
            drafts: drafts.open,
            issued: self.month_invoices(actor, month).await?,
            changes: drafts.changes,
            unreadable: drafts.unreadable,
            rates: rates_of(month, &self.db).await?,
        })
    }

    /// Oldest first. Cheap enough for the overview, since it works out no draft.
    pub async fn unissued_months(
        &self,
        actor: &Actor,
        connection: Option<&str>,
    ) -> Result<Vec<Unissued>> {
        actor.require(Permission::Read)?;
        let only_on = match connection {
            Some(name) => Some(self.connections.connection(actor, name).await?.id),
            None => None,
        };
        unissued_months(actor, Whose::ALL, only_on, Month::last_closed(self.now()), &self.db).await
    }
}

/// Up to `last`. The months before a connection's first invoice were billed some other way.
pub(crate) async fn unissued_months<'a>(
    actor: &Actor,
    whose: Whose,
    only_on: Option<i64>,
    last: Month,
    target: impl Into<Target<'a>>,
) -> Result<Vec<Unissued>> {
    let unissued = sql!(
        "SELECT month, COUNT(DISTINCT company_id) FROM (
             SELECT company_id, connection_id, uin, month, copy_id, total_before_loss
             FROM company_accounts JOIN customer_bills USING (connection_id, uin)
                 LEFT JOIN closed_bills USING (connection_id, month, uin)"
    )
    .then(whose.only())
    .then(sql!(
        "AND month BETWEEN first_month AND last_month AND month <= ? AND closed_bills.uin IS NULL) AS ours
         WHERE connection_id IN (SELECT id FROM connections WHERE archived_at IS NULL AND twin_of IS NULL AND id = COALESCE(?, id))
             AND month >= COALESCE((SELECT MIN(month) FROM invoice_accounts WHERE connection_id = ours.connection_id), ?)
             AND (total_before_loss IS NOT NULL OR EXISTS (
                 SELECT 1 FROM bill_totals WHERE copy_id = ours.copy_id AND grain = 'whole' AND total <> 0))
             AND NOT",
        last,
        only_on,
        last,
    ))
    .then(sql!(BILLED_ON_A_TWIN))
    .then(sql!("AND"))
    .then(seeing(actor, "company_id"))
    .then(sql!("GROUP BY month ORDER BY month"));
    let unissued = unissued.all(target).await?.into_iter();
    Ok(unissued.map(|(month, companies)| Unissued { month, companies }).collect())
}
