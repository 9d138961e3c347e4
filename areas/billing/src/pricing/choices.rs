//! What the form for a price offers.

use access::prelude::*;
use connections::{Connection, Feature};
use model::{CompanyId, Currency};

use super::{Catalogue, Holder, Limit};
use crate::{
    BillingDesk,
    companies::{Whose, load_company},
    invoices::unissued_months,
};

/// A product without a code is offered if it was billed in this many recent months.
const PRODUCT_MONTHS: usize = 3;

impl BillingDesk {
    /// The month to propose for a new price, for one company or for many: the earliest that waits to
    /// be issued again, or else the first that they have yet to be charged for.
    pub async fn first_month_to_price(
        &self,
        actor: &Actor,
        only: Option<CompanyId>,
    ) -> Result<Month> {
        actor.require(Permission::Read)?;
        self.first_unpriced_month(actor, only, &mut (&self.db).into()).await
    }

    pub(crate) async fn first_unpriced_month(
        &self,
        actor: &Actor,
        only: Option<CompanyId>,
        target: &mut Target<'_>,
    ) -> Result<Month> {
        let (whose, closed) = (Whose::of(only), Month::last_closed(self.now()));
        let cancelled =
            sql!("SELECT MIN(month) FROM unreplaced_invoices JOIN invoices ON number = invoice");
        // One company's old draft is no reason to backdate a price for everyone.
        if only.is_some()
            && let Some(month) = cancelled.then(whose.only()).one(&mut *target).await?
        {
            return Ok(month);
        }
        let unissued = unissued_months(actor, whose, None, closed, &mut *target).await?;
        let passed: Option<Month> = match only {
            Some(_) => None,
            None => {
                let latest = sql!("SELECT MAX(month) FROM invoices WHERE is_monthly = 1");
                latest.one(&mut *target).await?
            }
        };
        let is_next = |month| month == closed || Some(month) > passed;
        if let Some(first) = unissued.iter().find(|one| is_next(one.month)) {
            return Ok(first.month);
        }
        let issued = sql!("SELECT serial FROM invoices").then(whose.only());
        let issued = issued.then(sql!("AND month = ? AND is_monthly = 1", closed));
        Ok(if issued.exists(target).await? { closed.next() } else { closed })
    }

    /// What a price of this holder can be kept to.
    pub async fn price_limits(&self, actor: &Actor, holder: &Holder) -> Result<Vec<Limit>> {
        actor.require(Permission::Read)?;
        if let Holder::Company(id) = holder {
            self.company(actor, *id).await?;
        }
        limits_for(actor, holder, &mut (&self.db).into()).await
    }

    /// What a rule can be for: each product's code, or its name if it has none, and its name.
    pub async fn billed_products(&self, actor: &Actor) -> Result<Vec<(String, String)>> {
        actor.require(Permission::Read)?;
        let since = Month::containing(self.now()).and_earlier().nth(PRODUCT_MONTHS);
        billed_products(actor, since, &mut (&self.db).into()).await
    }

    /// The one that most lines of the bills are in, which is proposed for tiers and fees.
    pub async fn usual_bill_currency(&self, actor: &Actor) -> Result<Currency> {
        actor.require(Permission::Read)?;
        usual_bill_currency(&self.db).await
    }
}

pub(crate) async fn usual_bill_currency<'a>(target: impl Into<Target<'a>>) -> Result<Currency> {
    let commonest = sql!(
        "SELECT currency FROM month_totals GROUP BY currency ORDER BY SUM(line_count) DESC, currency LIMIT 1"
    );
    Ok(commonest.optional(target).await?.unwrap_or_default())
}

/// Of the bills on the actor's connections.
pub(crate) async fn billed_products(
    actor: &Actor,
    since: Option<Month>,
    target: &mut Target<'_>,
) -> Result<Vec<(String, String)>> {
    let catalogue = Catalogue::seen_by(actor, &mut *target).await?;
    let uncoded = sql!(
        "SELECT DISTINCT product FROM customer_bills JOIN bill_products USING (copy_id)
         WHERE month >= ? AND product_code = '' AND product <> '' AND",
        since.unwrap_or(Month::FIRST),
    );
    let uncoded = uncoded
        .then(actor.reaching("customer_bills.connection_id"))
        .all::<String>(target)
        .await?
        .into_iter();
    let uncoded = uncoded.filter(|name| catalogue.codes_named(name).is_empty());
    let mut all = Vec::from_iter(catalogue.labels());
    all.extend(uncoded.map(|name| (name.clone(), name)));
    all.sort_by_cached_key(|(_, name)| platform::text::sort_key(name));
    Ok(all)
}

pub(crate) async fn limits_for(
    actor: &Actor,
    holder: &Holder,
    target: &mut Target<'_>,
) -> Result<Vec<Limit>> {
    let connections = sql!("SELECT * FROM connections WHERE").then(actor.reaching("id"));
    let connections: Vec<Connection> =
        connections.then(sql!("ORDER BY folded_name")).all(&mut *target).await?;
    let reselling = connections.into_iter().filter(|one| one.kind.supports(Feature::Reselling));
    let mut limits =
        Vec::from_iter(reselling.map(|one| Limit::Connection { id: one.id, name: one.name }));
    if let Holder::Company(id) = holder {
        let accounts = load_company(*id, target).await?.accounts;
        limits.extend(accounts.into_iter().map(|owned| Limit::Account(owned.account)));
        limits.dedup();
    }
    Ok(limits)
}
