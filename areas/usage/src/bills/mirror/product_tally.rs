//! What each product on a bill comes to, at the two prices that a rule can start from.
//!
//! It goes line by line, because a sum no longer shows which lines lacked a list price or were
//! paid for by a reservation.

use std::collections::BTreeMap;

use access::prelude::*;
use model::{AmountError, Currency};
use rust_decimal::Decimal;

use super::Bill;
use crate::bills::BillLine;

type Counted<T> = std::result::Result<T, AmountError>;
/// Code, name and currency.
type Key = (String, String, Currency);

/// A stated discount is rounded, so a line may be this many hundredths off its list price by chance.
const ROUNDING_PERCENT: i64 = 1;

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
        let code = line.other_fields.get("BusinessCode").filter(|code| *code != "-");
        let key = (code.unwrap_or_default().to_owned(), line.product.clone(), line.currency);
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
        let (kind, mode) = (line.transaction_type.to_lowercase(), line.pay_mode.to_lowercase());
        let is_reserved = [&kind, &mode]
            .into_iter()
            .any(|label| label.contains("reserved") || label.split(' ').any(|word| word == "ri"));
        let is_savings_plan = kind.contains("savings plan") || mode.contains("savings plan");
        let charged = line.total.checked_add(line.voucher)?;
        let discount = line.other_fields.get("CustomerDiscountRate");
        let discount = discount.and_then(|rate| rate.parse::<Decimal>().ok());

        let is_given_away = discount == Some(Decimal::ZERO) && !is_reserved && !is_savings_plan;
        let is_covered = charged == Amount::ZERO && !is_given_away;
        let lacks_list_price = line.list_price == Amount::ZERO
            || line.list_price.is_negative() != charged.is_negative();
        if is_covered || lacks_list_price {
            return Ok(Self::priced(line, line.total, is_reserved, is_savings_plan));
        }
        let is_usage = !is_reserved && !is_savings_plan && !mode.contains("subscription");
        let unexplained =
            discount.filter(|_| is_usage).and_then(|rate| unexplained(line, charged, rate));
        let list_price = line.list_price.checked_sub(line.voucher)?;
        Ok(Self {
            unexplained: unexplained.unwrap_or_default(),
            ..Self::priced(line, list_price, is_reserved, is_savings_plan)
        })
    }

    fn priced(
        line: &BillLine,
        list_price: Amount,
        is_reserved: bool,
        is_savings_plan: bool,
    ) -> Self {
        let is_hourly = line.transaction_type.to_lowercase().contains("hourly");
        Self {
            customer_price: line.total,
            list_price,
            unexplained: Amount::ZERO,
            reservation_fees: is_reserved.into(),
            savings_plan_fees: is_savings_plan.into(),
            upfront_fees: ((is_reserved || is_savings_plan) && !is_hourly).into(),
        }
    }
}

/// The vendor takes off what a reservation covers, and then the discount, but shows only the result.
fn unexplained(line: &BillLine, charged: Amount, discount: Decimal) -> Option<Amount> {
    let uncovered = Decimal::from(charged.units()).checked_div(discount)?.round();
    let gap = line.list_price.units().checked_sub(uncovered.try_into().ok()?)?;
    let is_real =
        uncovered > Decimal::ZERO && gap > line.list_price.units() / 100 * ROUNDING_PERCENT;
    is_real.then(|| Amount::from_units(gap))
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
