//! What each product on a bill comes to, at the two prices that a rule can start from.
//!
//! It goes line by line, because a sum no longer shows which lines lacked a list price or were
//! paid for by a reservation.

use std::collections::BTreeMap;

use access::prelude::*;
use model::{AmountError, Currency};

use super::Bill;
use crate::bills::{BillLine, LinePrices, product_code};

type Counted<T> = std::result::Result<T, AmountError>;
/// Code, name and currency.
type Key = (String, String, Currency);

#[derive(Clone, Copy, Default)]
struct Sum {
    customer_price: Amount,
    list_price: Amount,
    unexplained: Amount,
    reservation_fees: i64,
    savings_plan_fees: i64,
    upfront_fees: i64,
}

struct Stored(Key, Sum);

#[derive(Default)]
pub(super) struct ProductTally(BTreeMap<Key, Sum>);

impl ProductTally {
    pub(super) fn add_line(&mut self, line: &BillLine) -> Counted<()> {
        let key = (product_code(line).to_owned(), line.product.clone(), line.currency);
        self.add(key, Sum::of(line)?)
    }

    fn add(&mut self, key: Key, more: Sum) -> Counted<()> {
        let sum = self.0.entry(key).or_default();
        *sum = Sum {
            customer_price: sum.customer_price.checked_add(more.customer_price)?,
            list_price: sum.list_price.checked_add(more.list_price)?,
            unexplained: sum.unexplained.checked_add(more.unexplained)?,
            reservation_fees: sum.reservation_fees + more.reservation_fees,
            savings_plan_fees: sum.savings_plan_fees + more.savings_plan_fees,
            upfront_fees: sum.upfront_fees + more.upfront_fees,
        };
        Ok(())
    }

    /// Adds itself to what the copy has, and notes the names that it has seen.
    pub(super) async fn store(
        mut self,
        bill: Bill,
        copy_id: i64,
        now: Timestamp,
        tx: &mut Tx,
    ) -> Result<()> {
        if self.0.is_empty() {
            return Ok(());
        }
        let held = sql!("DELETE FROM bill_products WHERE copy_id = ? RETURNING *", copy_id);
        for Stored(key, sum) in held.all(&mut *tx).await? {
            self.add(key, sum)?;
        }
        let rows = self.0.iter().map(|((code, name, currency), sum)| {
            sql!(
                "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                copy_id,
                code,
                name,
                currency,
                sum.customer_price,
                sum.list_price,
                sum.unexplained,
                sum.reservation_fees,
                sum.savings_plan_fees,
                sum.upfront_fees,
            )
        });
        let insert = sql!(
            "INSERT INTO bill_products (copy_id, product_code, product, currency, customer_price, list_price,
                 unexplained, reservation_fees, savings_plan_fees, upfront_fees) VALUES"
        );
        insert.for_rows(rows.collect(), tx).await?;
        let learn = sql!(
            "INSERT INTO product_names (connection_id, code, name, learnt_at, last_month)
             SELECT DISTINCT ?, product_code, product, ?, ? FROM bill_products
             WHERE copy_id = ? AND product_code <> '' AND product <> ''
             ON CONFLICT (connection_id, code, name) DO UPDATE SET last_month = excluded.last_month
             WHERE product_names.last_month < excluded.last_month",
            bill.customer.connection_id,
            now,
            bill.month,
            copy_id,
        );
        learn.run(tx).await.map(drop)
    }
}

impl Sum {
    fn of(line: &BillLine) -> Counted<Self> {
        let prices = LinePrices::of(line)?;
        let is_fee = prices.is_reservation_fee || prices.is_savings_plan_fee;
        Ok(Self {
            customer_price: prices.customer_price,
            list_price: prices.list_price,
            unexplained: prices.unexplained,
            reservation_fees: prices.is_reservation_fee.into(),
            savings_plan_fees: prices.is_savings_plan_fee.into(),
            upfront_fees: (is_fee && !line.transaction_type.to_lowercase().contains("hourly"))
                .into(),
        })
    }
}

impl FromRow for Stored {
    fn from_row(row: &Row) -> Result<Self> {
        let sum = Sum {
            customer_price: row.get("customer_price")?,
            list_price: row.get("list_price")?,
            unexplained: row.get("unexplained")?,
            reservation_fees: row.get("reservation_fees")?,
            savings_plan_fees: row.get("savings_plan_fees")?,
            upfront_fees: row.get("upfront_fees")?,
        };
        Ok(Self((row.get("product_code")?, row.get("product")?, row.get("currency")?), sum))
    }
}
