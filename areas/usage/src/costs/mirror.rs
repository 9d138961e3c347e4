//! A month's cost is stored whole or not at all.

use access::prelude::*;
use model::Money;
use platform::db::{Db, ROWS_PER_INSERT};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cost {
    /// The account that used it, which need not be a customer. `None` if the vendor names none.
    pub owner: Option<Uin>,
    pub product_code: String,
    pub product: String,
    pub amount: Money,
    /// What it drew from a savings plan, which is not in `amount`.
    pub plan_share: Amount,
    /// Its list price, if it is the fee of a savings plan.
    pub plan_fee: Option<Amount>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MonthCosts {
    /// When the reading began.
    pub read_at: Timestamp,
    /// One for each owner, product and currency, in no order.
    pub costs: Vec<Cost>,
}

/// A month that cost nothing is one row without a cost.
struct Stored {
    read_at: Timestamp,
    cost: Option<Cost>,
}

/// `None` if the month has never been read whole.
pub async fn mirrored_costs(
    connection_id: i64,
    month: Month,
    db: &Db,
) -> Result<Option<MonthCosts>> {
    // One statement, so that the time and the totals are of the same reading.
    let stored = sql!(
        "SELECT read_at, owner_uin, product_code, product, currency, amount, plan_share, plan_fee
         FROM cost_months LEFT JOIN cost_totals USING (connection_id, month)
         WHERE connection_id = ? AND month = ?",
        connection_id,
        month
    );
    let rows: Vec<Stored> = stored.all(db).await?;
    let Some(&Stored { read_at, .. }) = rows.first() else { return Ok(None) };
    Ok(Some(MonthCosts { read_at, costs: rows.into_iter().filter_map(|row| row.cost).collect() }))
}

/// Does nothing if a later reading has finished first.
pub(crate) async fn replace_costs(
    connection_id: i64,
    month: Month,
    MonthCosts { read_at, costs }: MonthCosts,
    db: &Db,
) -> Result<()> {
    let mut tx = db.write_bulk().await?;
    let mark_read = sql!(
        "INSERT INTO cost_months (connection_id, month, read_at) VALUES (?, ?, ?)
         ON CONFLICT (connection_id, month) DO UPDATE SET read_at = excluded.read_at, is_outdated = 0
         WHERE cost_months.read_at <= excluded.read_at",
        connection_id,
        month,
        read_at
    );
    if mark_read.run(&mut tx).await? == 0 {
        return Ok(());
    }
    sql!("DELETE FROM cost_totals WHERE connection_id = ? AND month = ?", connection_id, month)
        .run(&mut tx)
        .await?;
    let values = |Cost { owner, product_code, product, amount, plan_share, plan_fee }: &Cost| {
        let Money { amount, currency } = amount;
        sql!(
            "(?, ?, ?, ?, ?, ?, ?, ?, ?)",
            connection_id,
            month,
            owner,
            product_code,
            product,
            currency,
            amount,
            plan_share,
            plan_fee,
        )
    };
    // A few at a time, since a month can have 100,000.
    for some in costs.chunks(ROWS_PER_INSERT) {
        let insert = sql!(
            "INSERT INTO cost_totals (connection_id, month, owner_uin, product_code, product, currency, amount,
                 plan_share, plan_fee) VALUES"
        );
        insert.for_rows(some.iter().map(values).collect(), &mut tx).await?;
    }
    tx.commit().await
}

impl FromRow for Stored {
    fn from_row(row: &Row) -> Result<Self> {
        let cost = match row.get("product")? {
            Some(product) => Some(Cost {
                owner: row.get("owner_uin")?,
                product_code: row.get("product_code")?,
                product,
                amount: Money { amount: row.get("amount")?, currency: row.get("currency")? },
                plan_share: row.get("plan_share")?,
                plan_fee: row.get("plan_fee")?,
            }),
            None => None,
        };
        Ok(Self { read_at: row.get("read_at")?, cost })
    }
}
