//! How far a month's close has come, and what stands in its way.

use std::collections::BTreeMap;

use access::prelude::*;
use connections::runs::Part;
use customers::missing_customers;
use model::{Cash, Exchange};
use platform::{db::to_json, fingerprint};

use super::{BillChange, Draft, Heading, Obstacle, Whose};
use crate::{BillingDesk, pricing::rates_of, statements::billed_on_twins};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Checklist {
    pub hindrances: Vec<Hindrance>,
    /// By UIN, which is the order in which they are numbered.
    pub drafts: Vec<Draft>,
    /// Statements by number, and then credit notes.
    pub issued: Vec<Heading>,
    /// To the bills of this month and of earlier ones, as far as no statement has taken them.
    pub changes: Vec<BillChange>,
    /// The names of those who left before their bill was ever read. Nothing can be issued to them.
    pub unreadable: Vec<String>,
    pub rates: Vec<Exchange>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Hindrance {
    pub obstacle: Obstacle,
    pub customers: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Unissued {
    pub month: Month,
    /// The customers who have a bill for it and no statement.
    pub bills: usize,
}

impl Checklist {
    pub fn ready(&self) -> impl Iterator<Item = &Draft> {
        self.drafts.iter().filter(|draft| draft.is_ready())
    }

    /// The statements that have not been cancelled.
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

    pub fn still_owed(&self) -> Result<Vec<Cash>> {
        Ok(Cash::sums(self.standing().map(|one| one.balance).filter(|cash| cash.is_positive()))?)
    }

    /// To hand back when issuing all that are ready.
    pub fn mark(&self) -> String {
        fingerprint(to_json(&Vec::from_iter(self.ready().map(Draft::mark))))
    }
}

impl BillingDesk {
    pub async fn checklist(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
    ) -> Result<Checklist> {
        let connection = self.connections.connection(actor, connection).await?;
        let whose = Whose::all(connection.id);
        let drafts = self.drafts(&connection, whose, month, &mut (&self.db).into()).await?;

        let mut counts = BTreeMap::<Obstacle, usize>::new();
        if month.is_open(self.now()) {
            counts.insert(Obstacle::MonthOpen, 0);
        }
        match self.connections.run_of(connection.id, Part::Customers).await?.read_at {
            None => counts.extend([(Obstacle::CustomersUnread, 0)]),
            Some(read_at) => {
                let missing = missing_customers(connection.id, read_at, &self.db).await?;
                counts.extend(missing.map(|count| (Obstacle::CustomersMissing, count)));
            }
        }
        for &obstacle in drafts.open.iter().flat_map(|draft| &draft.obstacles) {
            *counts.entry(obstacle).or_default() += 1;
        }
        let hindrances =
            counts.into_iter().map(|(obstacle, customers)| Hindrance { obstacle, customers });
        Ok(Checklist {
            hindrances: hindrances.collect(),
            drafts: drafts.open,
            issued: self.month_statements(actor, &connection.name, month).await?,
            changes: drafts.changes,
            unreadable: drafts.unreadable,
            rates: rates_of(connection.id, month, &self.db).await?,
        })
    }

    /// Oldest first. Cheap enough for the overview, since it works out no draft.
    pub async fn unissued_months(&self, actor: &Actor, connection: &str) -> Result<Vec<Unissued>> {
        let connection_id = self.connections.connection(actor, connection).await?.id;
        unissued_months(Whose::all(connection_id), Month::last_closed(self.now()), &self.db).await
    }
}

/// Up to `last`. The months before the first statement were billed some other way.
pub(crate) async fn unissued_months<'a>(
    whose: Whose,
    last: Month,
    target: impl Into<Target<'a>>,
) -> Result<Vec<Unissued>> {
    let unissued = sql!(
        "SELECT month, COUNT(*) FROM customer_bills LEFT JOIN closed_bills USING (connection_id, month, uin)"
    )
    .then(whose.only())
    .then(sql!(
        "AND month <= ? AND closed_bills.uin IS NULL
             AND month >= COALESCE((SELECT MIN(month) FROM statements WHERE connection_id = ?), ?)
             AND (total_before_loss IS NOT NULL OR EXISTS (
                 SELECT 1 FROM bill_totals WHERE copy_id = customer_bills.copy_id AND grain = 'whole' AND total <> 0))
             AND (month, uin) NOT IN (",
        last,
        whose.connection_id,
        last,
    ))
    .then(billed_on_twins(whose.connection_id))
    .then(sql!(") GROUP BY month ORDER BY month"));
    Ok(unissued
        .all(target)
        .await?
        .into_iter()
        .map(|(month, bills)| Unissued { month, bills })
        .collect())
}
