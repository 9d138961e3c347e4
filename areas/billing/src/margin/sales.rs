//! A month's revenue by account and product.
//!
//! It follows the bills and not the invoices, so a late change counts in the month of its cost. What
//! a company is charged as a whole is shared among its accounts, in proportion to their usage.

use std::collections::BTreeMap;

use access::prelude::*;
use customers::CustomerRow;
use model::{Cash, CompanyId, Currency, Exchange};
use rust_decimal::Decimal;

use crate::{
    BillingDesk,
    companies::{Company, Whose},
    invoices::{BillState, standing_invoices, usage_of_month},
    pricing::{Earning, Tariff, latest_rates},
};

/// `None` where the revenue is unknown, because a bill is incomplete or a rate is missing.
pub(super) type Sales = BTreeMap<CustomerRow, Option<Vec<Earning>>>;

#[derive(FromRow)]
struct Reduction {
    corrects: String,
    #[row(cash)]
    subtotal: Cash,
}

#[derive(FromRow)]
struct Closed {
    #[row(flatten)]
    account: CustomerRow,
    invoice: String,
}

impl BillingDesk {
    /// Of the accounts that could have a bill for the month.
    pub(super) async fn sales(
        &self,
        whose: Whose,
        companies: &BTreeMap<CompanyId, Company>,
        month: Month,
        tariff: &Tariff,
    ) -> Result<Sales> {
        let (db, catalogue) = (&self.db, &tariff.catalogue);
        let rates = latest_rates(month, db).await?;
        let issued = standing_invoices(whose, month, db).await?.into_iter();
        let mut issued = BTreeMap::from_iter(issued.map(|one| (one.number, one.content)));
        let mut usage = usage_of_month(whose, month, month, catalogue, db).await?;
        let bills = BillState::all(whose, month, self.now(), &mut db.into()).await?;
        let closed = sql!("SELECT connection_id, uin, invoice FROM (").then(whose.accounts_in(month)).then(sql!(
            ") AS owned JOIN closed_bills USING (connection_id, uin) WHERE month = ? AND invoice IS NOT NULL",
            month
        ));
        let closed = BTreeMap::from_iter(
            closed.all::<Closed>(db).await?.into_iter().map(|one| (one.account, one.invoice)),
        );
        let reductions =
            sql!("SELECT corrects, subtotal, currency FROM invoices").then(whose.only());
        let mut credited = BTreeMap::<String, Vec<Cash>>::new();
        for Reduction { corrects, subtotal } in
            reductions.then(sql!("AND month = ? AND corrects IS NOT NULL", month)).all(db).await?
        {
            credited.entry(corrects).or_default().push(subtotal);
        }

        let mut sales = Sales::new();
        for company in companies.values() {
            let mut groups = BTreeMap::<Option<&String>, Vec<CustomerRow>>::new();
            for row in company
                .accounts_in(month)
                .map(|account| account.row)
                .filter(|row| bills.contains_key(row))
            {
                groups.entry(closed.get(&row)).or_default().push(row);
            }
            let (usage, has_invoice) =
                (usage.remove(&company.id).unwrap_or_default(), groups.keys().any(Option::is_some));
            for (number, accounts) in groups {
                let mut reductions =
                    number.and_then(|number| credited.remove(number)).unwrap_or_default();
                let (terms, rates) = match number.and_then(|number| issued.remove(number)) {
                    Some(frozen) => {
                        reductions.extend(frozen.figures.carried_credits());
                        (tariff.terms_of(frozen.prices), [frozen.rates, rates.clone()].concat())
                    }
                    None => {
                        let terms = tariff.terms(company.id, month);
                        let earlier = if has_invoice { terms.0.clone() } else { Vec::new() };
                        (terms.after(&earlier), rates.clone())
                    }
                };
                let (whole, unknown): (Vec<_>, Vec<_>) =
                    accounts.iter().partition(|row| !bills[row].is_incomplete());
                sales.extend(accounts.iter().map(|&row| (row, None)));
                let usage = Vec::from_iter(
                    usage.iter().filter(|one| whole.contains(&one.account)).cloned(),
                );
                if !whole.is_empty()
                    && (unknown.is_empty() || terms.is_proportional())
                    && let Some(earnings) = terms.earnings(&usage, catalogue, &rates)?
                {
                    let billed_in = usage.first().map_or(Currency::USD, |usage| usage.currency);
                    sales.extend(shared_out(&whole, earnings, reductions, billed_in, &rates)?);
                }
            }
        }
        Ok(sales)
    }
}

fn shared_out(
    accounts: &[CustomerRow],
    earnings: Vec<Earning>,
    reductions: Vec<Cash>,
    currency: Currency,
    rates: &[Exchange],
) -> Result<Sales> {
    let mut own =
        BTreeMap::from_iter(accounts.iter().map(|&row| (row, (Vec::new(), Decimal::ZERO))));
    let reductions = reductions.into_iter().map(|cash| Earning {
        source: None,
        currency: cash.currency,
        amount: cash.exact(),
    });
    let mut shared = Vec::new();
    for earning in earnings.into_iter().chain(reductions) {
        let converted = earning.clone().converted(currency, rates)?;
        let is_billed = |(theirs, _): &(Vec<Earning>, _)| {
            theirs.iter().any(|one| one.currency == earning.currency)
        };
        let has_bills_currency = own.values().any(is_billed);
        match earning.source.as_ref().and_then(|(row, _)| own.get_mut(row)) {
            Some((theirs, weight)) => {
                *weight += converted.amount;
                theirs.push(earning);
            }
            None => shared.push(if has_bills_currency { earning } else { converted }),
        }
    }
    let total: Decimal = own.values().map(|(_, weight)| *weight.max(&Decimal::ZERO)).sum();
    let with_shares = own.into_iter().enumerate().map(|(index, (row, (mut theirs, weight)))| {
        let part =
            weight.max(Decimal::ZERO).checked_div(total).unwrap_or(u8::from(index == 0).into());
        let shares = shared.iter().map(|one| Earning { amount: one.amount * part, ..one.clone() });
        theirs.extend(shares.filter(|_| !part.is_zero()));
        (row, Some(theirs))
    });
    Ok(with_shares.collect())
}
