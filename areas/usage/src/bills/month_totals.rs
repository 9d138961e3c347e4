//! The totals of all customers together, which change with each bill that is put in use.

use access::prelude::*;
use model::{AmountError, Money};
use platform::db::Db;

use super::{Bill, BillGroup, Dimension, LineFilter, field::discount};

const UNITS_PER_WHOLE: i64 = 100_000_000;

/// `?` is 1 or −1. The bill's `WHERE` follows.
const SUMS_OF_A_BILL: &str = "INSERT INTO month_totals
    SELECT connection_id, dimension, month,
        CASE dimension WHEN 'product' THEN product WHEN 'region' THEN region WHEN 'project' THEN project
            WHEN 'pay_mode' THEN pay_mode WHEN 'transaction_type' THEN transaction_type
            ELSE CAST(day AS TEXT) END,
        currency, SUM(sign * line_count),
        SUM(sign * (list_price / 100000000)), SUM(sign * (list_price % 100000000)),
        SUM(sign * (voucher / 100000000)), SUM(sign * (voucher % 100000000)),
        SUM(sign * (total / 100000000)), SUM(sign * (total % 100000000))
    FROM customer_bills JOIN bill_totals USING (copy_id) JOIN (
        SELECT 'product' AS dimension, 'kind' AS grain UNION ALL SELECT 'region', 'kind'
        UNION ALL SELECT 'project', 'kind' UNION ALL SELECT 'pay_mode', 'kind'
        UNION ALL SELECT 'transaction_type', 'kind' UNION ALL SELECT 'day', 'day'
    ) AS dimensions USING (grain) CROSS JOIN (SELECT ? AS sign) AS direction";
const ADDED_TO_THE_MONTH: &str = "GROUP BY 1, 2, 3, 4, 5
    ON CONFLICT (connection_id, dimension, month, name, currency) DO UPDATE SET
        line_count = month_totals.line_count + excluded.line_count,
        list_price_whole = month_totals.list_price_whole + excluded.list_price_whole,
        list_price_fraction = month_totals.list_price_fraction + excluded.list_price_fraction,
        voucher_whole = month_totals.voucher_whole + excluded.voucher_whole,
        voucher_fraction = month_totals.voucher_fraction + excluded.voucher_fraction,
        total_whole = month_totals.total_whole + excluded.total_whole,
        total_fraction = month_totals.total_fraction + excluded.total_fraction";

/// One group in one month.
pub(super) struct MonthGroup(pub(super) Month, pub(super) BillGroup);

impl Bill {
    /// Comes before a change to the copy in use or to its totals. [`Self::count_in`] follows it.
    pub(super) async fn count_out(self, tx: &mut Tx) -> Result<()> {
        self.count(-1, tx).await
    }

    pub(super) async fn count_in(self, tx: &mut Tx) -> Result<()> {
        self.count(1, tx).await?;
        let emptied = sql!(
            "DELETE FROM month_totals WHERE connection_id = ? AND line_count = 0",
            self.customer.connection_id
        );
        emptied.run(tx).await.map(drop)
    }

    async fn count(self, sign: i64, tx: &mut Tx) -> Result<()> {
        let upsert = sql!(SUMS_OF_A_BILL, sign).then(self.only()).then(sql!(ADDED_TO_THE_MONTH));
        upsert.run(tx).await.map(drop)
    }
}

impl LineFilter {
    pub(super) fn has_month_totals(&self, by: Dimension) -> bool {
        use Dimension::*;
        *self == Self::default()
            && matches!(by, Product | Region | Project | PayMode | TransactionType | Day)
    }
}

/// A group's name is its [`Dimension::key`].
pub(super) async fn month_totals(
    connection_id: i64,
    (first, last): (Month, Month),
    by: Dimension,
    db: &Db,
) -> Result<Vec<MonthGroup>> {
    let kept = sql!(
        "SELECT * FROM month_totals WHERE connection_id = ? AND dimension = ? AND month BETWEEN ? AND ?",
        connection_id,
        by.to_string(),
        first,
        last
    );
    kept.all(db).await
}

impl FromRow for MonthGroup {
    fn from_row(row: &Row) -> Result<Self> {
        let amount = |whole, fraction| -> Result<Amount> {
            let [whole, fraction] = [row.get::<i64>(whole)?, row.get(fraction)?].map(i128::from);
            let units = i64::try_from(whole * i128::from(UNITS_PER_WHOLE) + fraction);
            Ok(Amount::from_units(units.or(Err(AmountError::OutOfRange))?))
        };
        let list_price = amount("list_price_whole", "list_price_fraction")?;
        let voucher = amount("voucher_whole", "voucher_fraction")?;
        let total = amount("total_whole", "total_fraction")?;
        let group = BillGroup {
            name: row.get("name")?,
            uin: None,
            line_count: row.get("line_count")?,
            list_price,
            discount: discount(list_price, voucher, total)?,
            voucher,
            total: Money { amount: total, currency: row.get("currency")? },
        };
        Ok(Self(row.get("month")?, group))
    }
}
