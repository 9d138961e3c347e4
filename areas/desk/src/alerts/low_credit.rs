//! Sets customers' credit, the partner's pool and its balance against their thresholds.

use access::prelude::*;
use connections::mirrored_balance;
use credit::{
    allocations::mirrored_pool,
    thresholds::{Scope, StoredThresholds, Threshold, Thresholds},
};
use customers::{
    Standing, runways,
    sub_resellers::{PartnerRole, stored_role},
};
use futures::TryStreamExt;
use model::Credit;
use workflow::alerts::Newsworthy;

use super::{News, Shortfall, round::Changes};

impl Changes {
    pub(super) async fn note_low_credit(
        &mut self,
        connection_id: i64,
        target: &mut Target<'_>,
    ) -> Result<()> {
        let thresholds = StoredThresholds::load(connection_id, &mut *target).await?;
        // Keeping every customer topped up drains the pool as fast as they spend.
        let (mut customers, mut spend) = (runways(connection_id, &mut *target), Amount::ZERO);
        while let Some(customer) = customers.try_next().await? {
            spend = spend.checked_add(customer.daily_spend.unwrap_or_default())?;
            let Some(credit) = customer.credit else { continue };
            let days_left = customer.days_left();
            let is_dormant = customer.standing == Standing::NoCredit && days_left.is_none();
            if !is_dormant {
                let news = |shortfall| News::CustomerLow {
                    uin: customer.uin,
                    name: customer.name.clone(),
                    shortfall,
                };
                self.compare(credit, days_left, thresholds.of(Scope::Customer(customer.uin)), news);
            }
        }
        drop(customers);
        if let Some(pool) = mirrored_pool(connection_id, &mut *target).await? {
            let credit = Credit { total: pool.total, available: pool.remaining };
            self.compare(
                credit,
                credit.days_left(spend),
                thresholds.of(Scope::Pool),
                News::PoolLow,
            );
        }
        if let Some(credit) = own_funds(connection_id, target).await? {
            let thresholds = thresholds.of(Scope::Balance);
            self.compare(credit, credit.days_left(spend), thresholds, News::BalanceLow);
        }
        Ok(())
    }

    fn compare(
        &mut self,
        credit: Credit,
        days_left: Option<i64>,
        thresholds: Thresholds,
        news: impl Fn(Shortfall) -> News,
    ) {
        for threshold in thresholds.each() {
            let news = news(Shortfall { available: credit.available, days_left, threshold });
            let is_below = match threshold {
                Threshold::Amount(amount) => credit.available < amount,
                Threshold::Percent(percent) => {
                    i128::from(credit.available.units()) * 100
                        < i128::from(credit.total.units()) * i128::from(percent)
                }
                // The rate shifts a little each day, which alone must not count as a new crossing.
                Threshold::Days(days) => {
                    let slack = i64::from(self.to_clear.contains(&news.cause()));
                    days_left.is_some_and(|left| left < i64::from(days) + slack)
                }
            };
            if is_below {
                self.note(news);
            }
        }
    }
}

/// `None` for a second-level reseller, whose customers draw on its distributor's account.
async fn own_funds(connection_id: i64, target: &mut Target<'_>) -> Result<Option<Credit>> {
    if stored_role(connection_id, &mut *target).await? == Some(PartnerRole::SubReseller) {
        return Ok(None);
    }
    Ok(mirrored_balance(connection_id, target).await?.latest.map(|(balance, _)| Credit {
        total: balance.credit_limit.unwrap_or_default(),
        // An account on credit may show its cash alone as the balance.
        available: balance.available.max(balance.credit_available.unwrap_or(balance.available)),
    }))
}
