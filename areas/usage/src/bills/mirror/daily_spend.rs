//! The rate at which a customer spends, from which their days left follow.

use access::prelude::*;
use customers::{CustomerRow, RATE_DAYS};
use jiff::{ToSpan, civil::Date};
use model::{Currency, vendor_time};

use crate::{UsageDesk, bills::Grain};

impl UsageDesk {
    /// Averages the last complete days, without their purchases and other lumps. The old figure
    /// stands until their bills have been read.
    pub(crate) async fn update_daily_spend(
        &self,
        customer: CustomerRow,
        tx: &mut Tx,
    ) -> Result<()> {
        let bound_at: Option<Timestamp> =
            sql!("SELECT bound_at FROM customers").then(customer.only()).one(&mut *tx).await?;
        let days = recent_days(vendor_time::day(self.now()), bound_at.map(vendor_time::day));
        let copies: Vec<(Month, Timestamp)> = sql!("SELECT month, read_at FROM customer_bills")
            .then(customer.only())
            .then(sql!("AND copy_id IS NOT NULL"))
            .all(&mut *tx)
            .await?;
        let is_read = |day: &Date| {
            let month = vendor_time::start_of(*day).map(Month::containing);
            copies
                .iter()
                .any(|&(of, read_at)| Some(of) == month && vendor_time::day(read_at) > *day)
        };
        let (Some(first), Some(last)) = (days.last(), days.first()) else { return Ok(()) };
        if !days.iter().all(is_read) {
            return Ok(());
        }

        let totals: Vec<(Currency, Amount)> =
            sql!("SELECT currency, CASE WHEN grain = ? THEN -total ELSE total END", Grain::Lump)
                .then(sql!("FROM bill_totals JOIN customer_bills USING (copy_id)"))
                .then(customer.only())
                .then(sql!(
                    "AND grain IN (?, ?) AND day BETWEEN ? AND ? AND total <> 0",
                    Grain::Day,
                    Grain::Lump,
                    vendor_time::start_of(*first),
                    vendor_time::start_of(*last)
                ))
                .all(&mut *tx)
                .await?;
        let rate = average_in_dollars(&totals, days.len());
        sql!("UPDATE customers SET daily_spend = ?", rate)
            .then(customer.only())
            .run(tx)
            .await
            .map(drop)
    }
}

/// Newest first. Days before the customer joined would only dilute the rate.
fn recent_days(today: Date, joined: Option<Date>) -> Vec<Date> {
    let earlier = today.series((-1).day()).skip(1).take(RATE_DAYS);
    earlier.take_while(|&day| Some(day) >= joined).collect()
}

/// Credit is in dollars, and the vendor gives no rate at which to count a bill in anything else.
fn average_in_dollars(totals: &[(Currency, Amount)], days: usize) -> Option<Amount> {
    if totals.iter().any(|(currency, _)| *currency != Currency::USD) {
        return None;
    }
    let spent = Amount::checked_sum(totals.iter().map(|(_, total)| *total)).ok()?;
    Some(Amount::from_units(spent.units().max(0) / i64::try_from(days).ok()?))
}
