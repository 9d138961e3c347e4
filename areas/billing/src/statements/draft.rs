//! What each customer's statement would be if it were issued now.

use std::collections::{BTreeMap, BTreeSet};

use access::prelude::*;
use connections::Connection;
use customers::CustomerRow;
use platform::{db::to_json, fingerprint};

use super::{
    BillChange, Content, Issuer, Obstacle, Review, Whose,
    compose::{Composed, Ingredients},
    customer_names,
    late::{LateMonth, late_months, reread_bills},
    obstacle::BillState,
    statement::cancelled_statements,
    uncharged::{bills_of, summed, uncharged},
};
use crate::{
    BillingDesk, BillingProblem,
    pricing::{BillingDetails, Tariff, all_details, rates_of},
    statements::billed_on_twins,
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Draft {
    pub uin: Uin,
    pub name: String,
    /// `None` if there is nothing to charge yet, or an obstacle keeps it from being worked out.
    pub content: Option<Content>,
    pub obstacles: Vec<Obstacle>,
    /// The months whose great change it leaves out, since no approver has accepted that.
    pub withheld: Vec<Month>,
}

/// A month's work for some customers.
pub(super) struct Drafts {
    /// By UIN. Those with nothing to charge and nothing in doubt are left out.
    pub(super) open: Vec<Draft>,
    /// To the bills of this month and of earlier ones, as far as no statement has taken them.
    pub(super) changes: Vec<BillChange>,
    /// The names of those who left before their bill was ever read.
    pub(super) unreadable: Vec<String>,
}

impl Draft {
    pub fn is_ready(&self) -> bool {
        self.content.is_some() && self.obstacles.is_empty()
    }

    pub fn can_be_overruled(&self) -> bool {
        self.content.is_some()
            && !self.obstacles.is_empty()
            && self.obstacles.iter().all(|obstacle| obstacle.can_be_overruled())
    }

    /// To hand back when issuing it. It changes with anything that the statement would say.
    pub fn mark(&self) -> String {
        fingerprint(to_json(&(self.uin, &self.content)))
    }
}

impl BillingDesk {
    /// Not found once it has been issued, or if there is nothing to charge.
    pub async fn draft_statement(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        uin: Uin,
    ) -> Result<Draft> {
        let connection = self.connections.connection(actor, connection).await?;
        let whose = CustomerRow { connection_id: connection.id, uin }.into();
        let mut drafts = self.drafts(&connection, whose, month, &mut (&self.db).into()).await?;
        drafts.open.pop().ok_or(Error::not_found(BillingProblem::NoSuchDraft))
    }

    pub(super) fn drafts<'a>(
        &'a self,
        connection: &'a Connection,
        whose: Whose,
        month: Month,
        target: &'a mut Target<'_>,
    ) -> impl Future<Output = Result<Drafts>> + Send {
        // Boxed, since it is large and several operations await it more than once.
        Box::pin(self.work_out_drafts(connection, whose, month, target))
    }

    async fn work_out_drafts(
        &self,
        connection: &Connection,
        whose: Whose,
        month: Month,
        target: &mut Target<'_>,
    ) -> Result<Drafts> {
        let issuer = Issuer::load(connection, target).await?;
        let tariff = Tariff::load(whose, &mut *target).await?;
        let rates = rates_of(connection.id, month, &mut *target).await?;
        let mut details = all_details(whose, &mut *target).await?;
        let bills = BillState::all(whose, month, self.now(), target).await?;
        let issued = sql!("SELECT uin FROM closed_bills").then(whose.only());
        let issued = issued
            .then(sql!("AND month = ? AND statement IS NOT NULL UNION SELECT uin FROM (", month))
            .then(billed_on_twins(connection.id))
            .then(sql!(
                ") AS twins WHERE month = ? AND uin BETWEEN ? AND ?",
                month,
                whose.first,
                whose.last
            ));
        let issued = BTreeSet::from_iter(issued.all::<Uin>(&mut *target).await?);
        let mut cancelled = cancelled_statements(whose, month, &mut *target).await?;
        let mut uncharged =
            summed(uncharged(bills_of(whose, month)), &tariff.products, &mut *target).await?;
        let credits = self.receivables.credits(whose, month, &mut *target).await?;

        let mut drafts = Drafts { open: Vec::new(), changes: Vec::new(), unreadable: Vec::new() };
        let mut earlier = BTreeMap::<Uin, Earlier>::new();
        for (change, late) in late_months(reread_bills(whose, month), &tariff, target).await? {
            if change.month < month {
                earlier.entry(change.uin).or_default().add(&change, late);
            } else if change.statement.is_none() {
                // A bill that was empty has a draft of its own instead.
                continue;
            }
            drafts.changes.push(change);
        }
        for (uin, name) in customer_names(whose, target).await? {
            let (usage, bill) = (uncharged.remove(&uin).unwrap_or_default(), bills.get(&uin));
            if issued.contains(&uin) {
                continue;
            }
            drafts
                .unreadable
                .extend(bill.filter(|bill| bill.is_unreadable()).map(|_| name.clone()));
            let (terms, details) =
                (tariff.terms(uin, month), details.remove(&uin).unwrap_or_default());
            let usage = terms.price(&usage);
            let Earlier { carried, withheld, is_in_doubt } =
                earlier.remove(&uin).unwrap_or_default();
            let was_a_customer =
                !usage.is_empty() || bill.is_some_and(|bill| bill.had_joined(month));
            let items =
                terms.items(!usage.is_empty()).filter(|_| was_a_customer).cloned().collect();
            let (replaces, reductions) = cancelled.remove(&uin).unzip();
            let carries = reductions.unwrap_or_default();

            let ingredients = Ingredients {
                usage,
                late_months: carried,
                items,
                reductions: carries.clone(),
                details: &details,
                rates: &rates,
            };
            let (content, blocked) = match ingredients.compose()? {
                Composed::NothingToCharge => (None, Vec::new()),
                Composed::Blocked(obstacles) => (None, obstacles),
                Composed::Figures(figures, rates) => {
                    let content = Content {
                        issuer: issuer.clone(),
                        recipient: named(details, &name),
                        prices: terms.0,
                        rates,
                        credit_used: credits.used_by(uin, figures.total),
                        figures,
                        replaces,
                        reason: None,
                        carries,
                    };
                    (Some(content), Vec::new())
                }
            };
            let has_charges = content.is_some() || !blocked.is_empty();
            let of_bill = if month.is_open(self.now()) {
                has_charges.then_some(Obstacle::MonthOpen)
            } else {
                bill.and_then(|bill| bill.obstacle(month, has_charges))
            };
            if has_charges || of_bill.is_some() {
                let of_earlier = is_in_doubt.then_some(Obstacle::LateChangeUnconfirmed);
                let obstacles = of_bill.into_iter().chain(of_earlier).chain(blocked).collect();
                drafts.open.push(Draft { uin, name, content, obstacles, withheld });
            }
        }
        let texts = drafts.open.iter().map(|draft| draft.content.as_ref().map(Content::free_text));
        let missing = self.missing_scripts(texts.map(Option::unwrap_or_default).collect()).await?;
        for (draft, script) in drafts.open.iter_mut().zip(missing) {
            draft.obstacles.extend(script.map(|script| Obstacle::NoFont { script }));
        }
        Ok(drafts)
    }
}

/// What has changed in one customer's earlier bills.
#[derive(Default)]
struct Earlier {
    carried: Vec<LateMonth>,
    withheld: Vec<Month>,
    is_in_doubt: bool,
}

impl Earlier {
    fn add(&mut self, change: &BillChange, late: LateMonth) {
        self.is_in_doubt |= !change.is_confirmed && change.review != Review::Declined;
        if change.review.lets_it_be_carried() {
            self.carried.push(late);
        } else {
            self.withheld.push(change.month);
        }
    }
}

fn named(details: BillingDetails, name: &str) -> BillingDetails {
    if details.legal_name.is_empty() {
        return BillingDetails { legal_name: name.to_owned(), ..details };
    }
    details
}
