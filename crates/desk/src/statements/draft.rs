//! What each customer's statement would be if it were issued now.

use std::collections::{BTreeMap, BTreeSet};

use model::{Month, Uin};

use super::{
    Content, Issuer, Obstacle, Whose,
    compose::{Composed, Ingredients},
    customer_names,
    late::late_months,
    obstacle::BillState,
    statement::{cancelled_statements, standing_statements},
    usage::uncharged_of_month,
};
use crate::{
    Desk, Error, Missing, Result,
    access::Actor,
    connections::Connection,
    customers::mirror::CustomerRow,
    db::{Target, to_json},
    pricing::{BillingDetails, Tariff, Terms, all_details, rates_of},
    random::fingerprint,
    receivables::Credits,
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Draft {
    pub uin: Uin,
    pub name: String,
    /// `None` if there is nothing to charge yet, or an obstacle keeps it from being worked out.
    pub content: Option<Content>,
    pub obstacles: Vec<Obstacle>,
}

/// A month's work for some customers.
pub(super) struct Drafts {
    /// By UIN. Those with nothing to charge and nothing in doubt are left out.
    pub(super) open: Vec<Draft>,
    /// Those who have their statement, and whose bill has gained or lost something since.
    pub(super) changed: BTreeSet<Uin>,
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

impl Desk {
    /// Not found once it has been issued, or if there is nothing to charge.
    pub async fn draft_statement(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        uin: Uin,
    ) -> Result<Draft> {
        let connection = self.connection(actor, connection).await?;
        let whose = CustomerRow { connection_id: connection.id, uin }.into();
        let mut drafts = self.drafts(&connection, whose, month, &mut (&self.db).into()).await?;
        drafts.open.pop().ok_or(Error::NotFound(Missing::Draft))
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
        let mut issued = standing_statements(whose, month, &mut *target).await?;
        let mut cancelled: BTreeMap<Uin, String> =
            cancelled_statements(whose, month, &mut *target).await?;
        let mut uncharged = uncharged_of_month(whose, month, &mut *target).await?;
        let mut late_months = late_months(whose, month, &tariff, target).await?;
        let credits = Credits::load(whose, month, &mut *target).await?;

        let mut drafts =
            Drafts { open: Vec::new(), changed: BTreeSet::new(), unreadable: Vec::new() };
        for (uin, name) in customer_names(whose, target).await? {
            let (usage, bill) = (uncharged.remove(&uin).unwrap_or_default(), bills.get(&uin));
            if let Some(content) = issued.remove(&uin) {
                drafts
                    .changed
                    .extend((!Terms(content.prices).price(&usage).is_empty()).then_some(uin));
                continue;
            }
            drafts
                .unreadable
                .extend(bill.filter(|bill| bill.is_unreadable()).map(|_| name.clone()));
            let (terms, details) =
                (tariff.terms(uin, month), details.remove(&uin).unwrap_or_default());
            let (usage, late_months) =
                (terms.price(&usage), late_months.remove(&uin).unwrap_or_default());
            let was_a_customer =
                !usage.is_empty() || bill.is_some_and(|bill| bill.had_joined(month));
            let items =
                terms.items(!usage.is_empty()).filter(|_| was_a_customer).cloned().collect();
            let is_late_change_in_doubt = late_months.iter().any(|late| !late.is_confirmed);

            let ingredients =
                Ingredients { usage, late_months, items, details: &details, rates: &rates };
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
                        replaces: cancelled.remove(&uin),
                        reason: None,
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
                let of_earlier = is_late_change_in_doubt.then_some(Obstacle::LateChangeUnconfirmed);
                let obstacles = of_bill.into_iter().chain(of_earlier).chain(blocked).collect();
                drafts.open.push(Draft { uin, name, content, obstacles });
            }
        }
        Ok(drafts)
    }
}

fn named(details: BillingDetails, name: &str) -> BillingDetails {
    if details.legal_name.is_empty() {
        return BillingDetails { legal_name: name.to_owned(), ..details };
    }
    details
}
