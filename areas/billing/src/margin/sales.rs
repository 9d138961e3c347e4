//! A month's revenue by customer and product.
//!
//! It follows the bills and not the statements, so a late change counts in the month of its cost.

use std::collections::BTreeMap;

use access::prelude::*;
use model::{Cash, Currency, Exchange};
use usage::bills::{BillStatus, expected_bills};

use crate::{
    BillingDesk,
    pricing::{Earning, Tariff, rates_of},
    statements::{Whose, standing_statements, usage_of_month},
};

struct Reduction(Uin, Cash);

impl BillingDesk {
    /// `None` for a customer whose bill is incomplete.
    pub(super) async fn sales(
        &self,
        whose: Whose,
        month: Month,
        tariff: &Tariff,
    ) -> Result<BTreeMap<Uin, Option<Vec<Earning>>>> {
        let rates = rates_of(whose.connection_id, month, &self.db).await?;
        let mut issued = standing_statements(whose, month, &self.db).await?;
        let mut usage = usage_of_month(whose, month, &tariff.products, &self.db).await?;
        let reductions = sql!("SELECT uin, subtotal, currency FROM statements WHERE corrects IN (SELECT statement FROM closed_bills")
            .then(whose.only())
            .then(sql!("AND month = ?)", month));
        let mut credited = BTreeMap::<Uin, Vec<Cash>>::new();
        for Reduction(uin, amount) in reductions.all(&self.db).await? {
            credited.entry(uin).or_default().push(amount);
        }
        let statuses = sql!("SELECT uin, status FROM")
            .then(expected_bills(whose.connection_id, month, None, self.now()))
            .then(sql!("WHERE uin BETWEEN ? AND ?", whose.first, whose.last));

        let mut sales = BTreeMap::new();
        for (uin, status) in statuses.all::<(Uin, BillStatus)>(&self.db).await? {
            if status == BillStatus::Incomplete {
                sales.insert(uin, None);
                continue;
            }
            let mut theirs = credited.remove(&uin).unwrap_or_default();
            let (terms, rates) = match issued.remove(&uin) {
                Some(frozen) => {
                    theirs.extend(frozen.figures.carried_credits());
                    (tariff.terms_of(frozen.prices), [frozen.rates, rates.clone()].concat())
                }
                None => (tariff.terms(uin, month), rates.clone()),
            };
            let usage = usage.remove(&uin).unwrap_or_default();
            let mut earnings = terms.earnings(&usage, &tariff.products)?;
            earnings.extend(theirs.into_iter().map(|cash| Earning {
                product: None,
                currency: cash.currency,
                amount: cash.exact(),
            }));
            let billed_in = usage.first().map_or(Currency::USD, |usage| usage.currency);
            for extra in earnings.iter_mut().filter(|earning| earning.product.is_none()) {
                convert(extra, billed_in, &rates)?;
            }
            sales.insert(uin, Some(earnings));
        }
        Ok(sales)
    }
}

/// Without a rate either way, it stays in its own currency.
fn convert(earning: &mut Earning, to: Currency, rates: &[Exchange]) -> Result<()> {
    let from = earning.currency;
    earning.amount = match (Exchange::find(rates, from, to), Exchange::find(rates, to, from)) {
        (Some(rate), _) => rate.convert(earning.amount)?,
        (_, Some(rate)) => rate.convert_back(earning.amount)?,
        (None, None) => return Ok(()),
    };
    earning.currency = to;
    Ok(())
}

impl FromRow for Reduction {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self(row.get("uin")?, row.cash("subtotal")?))
    }
}
