//! What the bills hold, and how much of it has yet to be charged.

use std::collections::{BTreeMap, btree_map::Entry};

use access::prelude::*;
use customers::CustomerRow;
use model::CompanyId;

use super::BilledExtra;
use crate::{
    companies::Whose,
    pricing::{Catalogue, Usage},
};

pub(super) type ByAccount = BTreeMap<CustomerRow, Vec<Usage>>;

struct Part {
    usage: Usage,
    is_on_bill: bool,
}

/// The bills of `month`, charged or not, under the companies that own their accounts in `owned_in`.
pub(crate) async fn usage_of_month<'a>(
    whose: Whose,
    owned_in: Month,
    month: Month,
    catalogue: &Catalogue,
    target: impl Into<Target<'a>>,
) -> Result<BTreeMap<CompanyId, Vec<Usage>>> {
    #[derive(FromRow)]
    struct Owner {
        company_id: CompanyId,
        #[row(flatten)]
        account: CustomerRow,
    }
    let mut target = target.into();
    let mut usage = summed(held(bills_of(whose, owned_in, month)), catalogue, &mut target).await?;
    let mut owners: Vec<Owner> = whose.accounts_in(owned_in).all(target).await?;
    owners.sort_by_key(|owner| owner.account);
    let mut all = BTreeMap::<CompanyId, Vec<Usage>>::new();
    for Owner { company_id, account } in owners {
        all.entry(company_id).or_default().extend(usage.remove(&account).unwrap_or_default());
    }
    Ok(all)
}

/// What the functions below take: rows of `connection_id`, `month`, `uin` and `copy_id`.
pub(super) fn bills_of(whose: Whose, owned_in: Month, month: Month) -> Sql {
    sql!("SELECT connection_id, month, uin, copy_id FROM company_accounts JOIN customer_bills USING (connection_id, uin)")
        .then(whose.only())
        .then(sql!("AND ? BETWEEN first_month AND last_month AND month = ?", owned_in, month))
}

/// A line can be below its discounted price for other reasons, so the gap is taken for a
/// reservation's only where the bill shows its fee, or an earlier one shows it paid up front.
/// A savings plan covers any product.
const IS_RESERVED: &str = "unexplained <> 0 AND EXISTS (
    SELECT 1 FROM customer_bills AS theirs JOIN bill_products AS fees ON fees.copy_id = theirs.copy_id
    WHERE theirs.connection_id = bills.connection_id AND theirs.uin = bills.uin AND theirs.month <= bills.month
        AND (theirs.month = bills.month OR upfront_fees > 0)
        AND (savings_plan_fees > 0 OR reservation_fees > 0 AND CASE
            WHEN '' IN (fees.product_code, used.product_code) THEN fees.product = used.product
            ELSE fees.product_code = used.product_code END))";

fn products_on(bills: Sql) -> Sql {
    sql!("FROM (")
        .then(bills)
        .then(sql!(") AS bills JOIN bill_products AS used ON used.copy_id = bills.copy_id"))
}

pub(crate) fn held(bills: Sql) -> Sql {
    sql!(
        "SELECT connection_id, uin, month, product_code, product, currency, CAST(1 AS BIGINT) AS is_on_bill,
             customer_price, list_price - CASE WHEN"
    )
    .then(sql!(IS_RESERVED))
    .then(sql!("THEN unexplained ELSE 0 END AS list_price"))
    .then(products_on(bills))
}

/// Rows of `product_code`, `product` and `currency`: those whose list price [`held`] lowers.
pub(super) fn reserved(bills: Sql) -> Sql {
    sql!("SELECT product_code, product, currency")
        .then(products_on(bills))
        .then(sql!("WHERE"))
        .then(sql!(IS_RESERVED))
}

pub(super) fn uncharged(bills: Sql) -> Sql {
    held(bills.clone()).then(sql!("UNION ALL")).then(charged_times(-1, bills))
}

pub(super) fn charged(bills: Sql) -> Sql {
    charged_times(1, bills)
}

fn charged_times(sign: i64, bills: Sql) -> Sql {
    let rows = || {
        sql!(
            "SELECT connection_id, uin, month, product_code, product, currency, CAST(0 AS BIGINT) AS is_on_bill,
                 customer_price * ? AS customer_price, list_price * ? AS list_price FROM (",
            sign,
            sign
        )
        .then(bills.clone())
    };
    rows()
        .then(sql!(") AS bills JOIN billed_usage USING (connection_id, month, uin) UNION ALL"))
        .then(rows())
        // A bill that is gone gives back what was charged, and no more.
        .then(sql!(
            ") AS bills JOIN recounted_usage USING (connection_id, month, uin)
             WHERE EXISTS (SELECT 1 FROM bill_products WHERE copy_id = bills.copy_id)"
        ))
}

/// `months` are rows of `connection_id`, `month` and `uin`. What has been cancelled is left out.
pub(super) async fn billed_extras<'a>(
    months: Sql,
    target: impl Into<Target<'a>>,
) -> Result<Vec<BilledExtra>> {
    let rows = sql!("SELECT connection_id, uin, month, purpose, currency, amount FROM (")
        .then(months)
        .then(sql!(") AS months JOIN billed_extras USING (connection_id, month, uin)"));
    let mut sums = BTreeMap::new();
    for BilledExtra { account, month, purpose, currency, amount } in rows.all(target).await? {
        *sums.entry((account, month, purpose, currency)).or_insert(rust_decimal::Decimal::ZERO) +=
            amount;
    }
    let left = sums.into_iter().filter(|(_, amount)| !amount.is_zero());
    let extra = |((account, month, purpose, currency), amount)| BilledExtra {
        account,
        month,
        purpose,
        currency,
        amount,
    };
    Ok(left.map(extra).collect())
}

/// One for each product, under the name that the bill now gives it. By month, and then largest first.
pub(crate) async fn summed<'a>(
    rows: Sql,
    catalogue: &Catalogue,
    target: impl Into<Target<'a>>,
) -> Result<ByAccount> {
    let mut parts: Vec<Part> = rows.all(target).await?;
    parts.sort_by_cached_key(|Part { usage, is_on_bill }| {
        (!is_on_bill, usage.customer_price.abs().negated(), usage.product.clone())
    });
    let coded = parts.into_iter().map(|Part { usage, .. }| {
        let products = catalogue.on(usage.account.connection_id);
        Usage {
            product_code: products.code_of(&usage.product_code, &usage.product).to_owned(),
            ..usage
        }
    });
    let mut by_account = ByAccount::new();
    for usage in netted(coded)? {
        by_account.entry(usage.account).or_default().push(usage);
    }
    for theirs in by_account.values_mut() {
        theirs.sort_by_cached_key(|usage| {
            (usage.month, usage.currency, usage.customer_price.negated(), usage.product.clone())
        });
    }
    Ok(by_account)
}

/// One for each account, month, currency and product, under the first name that it has here.
pub(super) fn netted(all: impl IntoIterator<Item = Usage>) -> Result<Vec<Usage>> {
    let mut sums = BTreeMap::new();
    for usage in all {
        let name = usage.product_code.is_empty().then(|| usage.product.clone());
        match sums.entry((
            usage.account,
            usage.month,
            usage.currency,
            usage.product_code.clone(),
            name,
        )) {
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
    Ok(sums.into_values().collect())
}

impl FromRow for Part {
    fn from_row(row: &Row) -> Result<Self> {
        let usage = Usage {
            account: CustomerRow::from_row(row)?,
            month: row.get("month")?,
            product_code: row.get("product_code")?,
            product: row.get("product")?,
            currency: row.get("currency")?,
            list_price: row.get("list_price")?,
            customer_price: row.get("customer_price")?,
        };
        Ok(Self { usage, is_on_bill: row.get("is_on_bill")? })
    }
}

impl FromRow for BilledExtra {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            account: CustomerRow::from_row(row)?,
            month: row.get("month")?,
            purpose: row.get("purpose")?,
            currency: row.get("currency")?,
            amount: row.parsed("amount")?.unwrap_or_default(),
        })
    }
}
