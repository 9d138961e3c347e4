//! What a company's accounts have spent, at the vendor's prices.

use std::collections::BTreeMap;

use access::prelude::*;
use model::{CompanyId, Money};
use usage::bills::MonthTotal;

use crate::Desk;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MonthSpend {
    pub month: Month,
    /// One for each currency.
    pub totals: Vec<Money>,
    pub is_complete: bool,
}

impl Desk {
    /// Of the last twelve months, newest first. It leaves out those for which no bill has been read.
    pub async fn company_spend(
        &self,
        actor: &Actor,
        company: CompanyId,
    ) -> Result<Vec<MonthSpend>> {
        let (last, mut months) = (Month::containing(self.now()), BTreeMap::<_, Vec<_>>::new());
        for owned in self.billing.company(actor, company).await?.accounts {
            let (connection, only) = (&owned.account.connection, Some(owned.account.row.uin));
            for bill in self.usage.bill_trend(actor, connection, last, &only.into()).await? {
                if owned.includes(bill.month) {
                    months.entry(bill.month).or_default().push(bill);
                }
            }
        }
        months.retain(|_, bills| bills.iter().any(|bill| bill.coverage.read_at.is_some()));
        let summed = |(month, bills): (Month, Vec<MonthTotal>)| {
            Ok(MonthSpend {
                month,
                is_complete: bills.iter().all(|bill| bill.coverage.is_complete()),
                totals: Money::sums(bills.into_iter().flat_map(|bill| bill.totals))?,
            })
        };
        months.into_iter().rev().map(summed).collect()
    }
}
