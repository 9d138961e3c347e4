//! What the bills hold, and how much of it has yet to be charged.

use std::collections::{BTreeMap, btree_map::Entry};

use access::prelude::*;
use usage::bills::Products;

use super::Whose;
use crate::pricing::Usage;

pub(super) type ByCustomer = BTreeMap<Uin, Vec<Usage>>;

struct Part {
    uin: Uin,
    usage: Usage,
    is_on_bill: bool,
}

/// Charged or not.
pub(crate) async fn usage_of_month<'a>(
    whose: Whose,
    month: Month,
    products: &Products,
    target: impl Into<Target<'a>>,
) -> Result<ByCustomer> {
    summed(held(bills_of(whose, month)), products, target).await
}

/// What the functions below take: rows of `connection_id`, `month`, `uin` and `copy_id`.
pub(super) fn bills_of(whose: Whose, month: Month) -> Sql {
    sql!("SELECT connection_id, month, uin, copy_id FROM customer_bills")
        .then(whose.only())
        .then(sql!("AND month = ?", month))
}

/// A line can be below its discounted price for other reasons, so the gap is taken for a
/// reservation's only where the bill shows its fee, or an earlier one shows it paid up front.
/// A savings plan covers any product.
pub(super) fn held(bills: Sql) -> Sql {
    sql!(
        "SELECT uin, month, product_code, product, currency, CAST(1 AS BIGINT) AS is_on_bill, customer_price,
             list_price - CASE WHEN unexplained <> 0 AND EXISTS (
                 SELECT 1 FROM customer_bills AS theirs JOIN bill_products AS fees ON fees.copy_id = theirs.copy_id
                 WHERE theirs.connection_id = bills.connection_id AND theirs.uin = bills.uin AND theirs.month <= bills.month
                     AND (theirs.month = bills.month OR upfront_fees > 0)
                     AND (savings_plan_fees > 0 OR reservation_fees > 0 AND CASE
                         WHEN '' IN (fees.product_code, used.product_code) THEN fees.product = used.product
                         ELSE fees.product_code = used.product_code END)
             ) THEN unexplained ELSE 0 END AS list_price FROM ("
    )
    .then(bills)
    .then(sql!(") AS bills JOIN bill_products AS used ON used.copy_id = bills.copy_id"))
}

pub(super) fn uncharged(bills: Sql) -> Sql {
    let less = || {
        sql!("UNION ALL SELECT uin, month, product_code, product, currency, 0, -customer_price, -list_price FROM (")
            .then(bills.clone())
    };
    held(bills.clone())
        .then(less())
        .then(sql!(") AS bills JOIN billed_usage USING (connection_id, month, uin)"))
        .then(less())
        // A bill that is gone gives back what was charged, and no more.
        .then(sql!(
            ") AS bills JOIN recounted_usage USING (connection_id, month, uin)
             WHERE EXISTS (SELECT 1 FROM bill_products WHERE copy_id = bills.copy_id)"
        ))
}

/// One for each product, under the name that the bill now gives it. By month, and then largest first.
pub(super) async fn summed<'a>(
    rows: Sql,
    products: &Products,
    target: impl Into<Target<'a>>,
) -> Result<ByCustomer> {
    let mut parts: Vec<Part> = rows.all(target).await?;
    parts.sort_by_cached_key(|Part { usage, is_on_bill, .. }| {
        (!is_on_bill, usage.customer_price.abs().negated(), usage.product.clone())
    });
    let mut sums = BTreeMap::new();
    for Part { uin, mut usage, .. } in parts {
        usage.product_code = products.code_of(&usage.product_code, &usage.product).to_owned();
        let name = usage.product_code.is_empty().then(|| usage.product.clone());
        match sums.entry((uin, usage.month, usage.currency, usage.product_code.clone(), name)) {
            Entry::Vacant(first) => {
                first.insert(usage);
            }
            Entry::Occupied(mut sum) => {
                let sum = sum.get_mut();
                sum.customer_price = sum.customer_price.checked_add(usage.customer_price)?;
                sum.list_price = sum.list_price.checked_add(usage.list_price)?;
            }
        }
    }
    let mut by_customer = ByCustomer::new();
    for ((uin, ..), usage) in sums {
        by_customer.entry(uin).or_default().push(usage);
    }
    for theirs in by_customer.values_mut() {
        theirs.sort_by_cached_key(|usage| {
            (usage.month, usage.currency, usage.customer_price.negated(), usage.product.clone())
        });
    }
    Ok(by_customer)
}

impl FromRow for Part {
    fn from_row(row: &Row) -> Result<Self> {
        let usage = Usage {
            month: row.get("month")?,
            product_code: row.get("product_code")?,
            product: row.get("product")?,
            currency: row.get("currency")?,
            list_price: row.get("list_price")?,
            customer_price: row.get("customer_price")?,
        };
        Ok(Self { uin: row.get("uin")?, usage, is_on_bill: row.get("is_on_bill")? })
    }
}
