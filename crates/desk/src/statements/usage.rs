//! What the bills hold, and how much of it has yet to be charged.

use std::collections::BTreeMap;

use model::{Month, Uin};

use super::Whose;
use crate::{
    Result,
    db::{FromRow, Row, Sql, Target, sql},
    pricing::Usage,
};

type ByCustomer = BTreeMap<Uin, Vec<Usage>>;

struct Theirs(Uin, Usage);

/// Charged or not.
pub(crate) async fn usage_of_month<'a>(
    whose: Whose,
    month: Month,
    target: impl Into<Target<'a>>,
) -> Result<ByCustomer> {
    summed(held(bills_of(whose, month)), target).await
}

pub(super) async fn uncharged_of_month<'a>(
    whose: Whose,
    month: Month,
    target: impl Into<Target<'a>>,
) -> Result<ByCustomer> {
    summed(uncharged(bills_of(whose, month)), target).await
}

/// What the closed bills of earlier months have gained or lost since they were charged.
pub(super) async fn uncharged_before<'a>(
    whose: Whose,
    month: Month,
    target: impl Into<Target<'a>>,
) -> Result<ByCustomer> {
    summed(uncharged(reread_before(whose, month)), target).await
}

fn bills_of(whose: Whose, month: Month) -> Sql {
    sql!("SELECT connection_id, month, uin, copy_id FROM customer_bills")
        .then(whose.only())
        .then(sql!("AND month = ?", month))
}

pub(super) fn reread_before(whose: Whose, month: Month) -> Sql {
    sql!(
        "SELECT connection_id, month, uin, copy_id, statement
         FROM closed_bills JOIN customer_bills USING (connection_id, month, uin)"
    )
    .then(whose.only())
    .then(sql!("AND month < ? AND (charged_read_at IS NULL OR charged_read_at <> read_at)", month))
}

/// An adjustment may have no list price. Its amount stands in, or a rule on list prices would lose it.
fn held(bills: Sql) -> Sql {
    sql!(
        "SELECT uin, month, product, currency, total AS customer_price,
             CASE WHEN list_price = 0 THEN total ELSE list_price - voucher END AS list_price FROM ("
    )
    .then(bills)
    .then(sql!(") AS bills JOIN bill_totals USING (copy_id) WHERE grain = 'kind'"))
}

fn uncharged(bills: Sql) -> Sql {
    held(bills.clone())
        .then(sql!(
            "UNION ALL SELECT uin, month, product, currency, -customer_price, -list_price FROM ("
        ))
        .then(bills)
        .then(sql!(") AS bills JOIN billed_usage USING (connection_id, month, uin)"))
}

/// By month, and then largest first.
async fn summed<'a>(rows: Sql, target: impl Into<Target<'a>>) -> Result<ByCustomer> {
    let sums = sql!(
        "SELECT uin, month, product, currency, CAST(SUM(customer_price) AS BIGINT) AS customer_price,
             CAST(SUM(list_price) AS BIGINT) AS list_price FROM ("
    )
    .then(rows)
    .then(sql!(") AS parts GROUP BY uin, month, product, currency"));
    let mut sums: Vec<Theirs> = sums.all(target).await?;
    sums.sort_by_cached_key(|Theirs(_, usage)| {
        (usage.month, usage.currency, usage.customer_price.negated(), usage.product.clone())
    });
    let mut by_customer = ByCustomer::new();
    for Theirs(uin, usage) in sums {
        by_customer.entry(uin).or_default().push(usage);
    }
    Ok(by_customer)
}

impl FromRow for Theirs {
    fn from_row(row: &Row) -> Result<Self> {
        let usage = Usage {
            month: row.get("month")?,
            product: row.get("product")?,
            currency: row.get("currency")?,
            list_price: row.get("list_price")?,
            customer_price: row.get("customer_price")?,
        };
        Ok(Self(row.get("uin")?, usage))
    }
}
