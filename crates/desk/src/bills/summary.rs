use std::{cmp::Reverse, collections::BTreeMap};

use model::{Amount, Currency, Money, Month, Uin, VendorFailure, vendor_time};

use super::{BillLine, Coverage};
use crate::{
    Desk, Result,
    access::Actor,
    db::{FromRow, Row, Sql, sql, stored_as_text},
};

#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub enum Dimension {
    #[default]
    Customer,
    Product,
    Region,
    Project,
    PayMode,
    Day,
}
stored_as_text!(Dimension);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BillSummary {
    /// One for each currency. They are never added together.
    pub totals: Vec<Money>,
    /// Largest first within a currency, or in order of date for days.
    pub groups: Vec<BillGroup>,
    pub coverage: Coverage,
    /// Why a customer's bill could not be read, for the first such customer.
    pub failure: Option<VendorFailure>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BillGroup {
    pub name: String,
    /// Set when grouping by customer.
    pub uin: Option<Uin>,
    pub total: Money,
}

impl Dimension {
    /// The group of a line within one customer's bill.
    pub(super) fn name_of(self, line: &BillLine) -> String {
        match self {
            Self::Customer => String::new(),
            Self::Product => line.product.clone(),
            Self::Region => line.region.clone(),
            Self::Project => line.project.clone(),
            Self::PayMode => line.pay_mode.clone(),
            Self::Day => {
                line.settled_at.map(|at| vendor_time::day(at).to_string()).unwrap_or_default()
            }
        }
    }
}

impl Desk {
    /// A month's spend at the customers' price, for one customer or all.
    pub async fn bill_summary(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        only: Option<Uin>,
        by: Dimension,
    ) -> Result<BillSummary> {
        let connection = self.connection(actor, connection).await?;
        let mut bills = sql!("WHERE connection_id = ? AND month = ?", connection.id, month);
        if let Some(uin) = only {
            self.mirrored_customer(connection.id, uin).await?;
            bills = bills.then(sql!("AND uin = ?", uin));
        }
        // Read before the totals: during a sync this errs towards "incomplete".
        let coverage = self.coverage(connection.id, month, only).await?;
        let failure =
            sql!("SELECT failure FROM customer_bills JOIN customers USING (connection_id, uin)")
                .then(bills.clone());
        let failure = failure
            .then(sql!("AND failure IS NOT NULL AND left_at IS NULL ORDER BY uin LIMIT 1"))
            .optional(&self.db)
            .await?;

        let mut groups: Vec<BillGroup> = grouped(by, bills).all(&self.db).await?;
        groups.sort_by_cached_key(|group| {
            let size = if by == Dimension::Day { Amount::ZERO } else { group.total.amount };
            (group.total.currency, Reverse(size), group.name.clone(), group.uin)
        });
        Ok(BillSummary { totals: total_by_currency(&groups)?, groups, coverage, failure })
    }

    /// The months in which the mirror holds a bill of this customer, newest first.
    pub async fn billed_months(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
    ) -> Result<Vec<Month>> {
        let customer = self.customer(actor, connection, uin).await?.row();
        let months = sql!("SELECT month FROM customer_bills").then(customer.only());
        months.then(sql!("ORDER BY month DESC LIMIT 12")).all(&self.db).await
    }
}

fn grouped(by: Dimension, bills: Sql) -> Sql {
    let (select, group) = match by {
        Dimension::Customer => (
            "SELECT customers.name, uin, currency, total
             FROM customer_bills JOIN customers USING (connection_id, uin) JOIN bill_totals USING (copy_id)",
            "",
        ),
        _ => (
            "SELECT name, CAST(NULL AS BIGINT) AS uin, currency, CAST(SUM(total) AS BIGINT) AS total
             FROM customer_bills JOIN bill_totals USING (copy_id)",
            "GROUP BY name, currency",
        ),
    };
    sql!(select).then(bills).then(sql!("AND dimension = ?", by)).then(sql!(group))
}

fn total_by_currency(groups: &[BillGroup]) -> Result<Vec<Money>> {
    let mut totals = BTreeMap::<Currency, Amount>::new();
    for BillGroup { total, .. } in groups {
        let sum = totals.entry(total.currency).or_default();
        *sum = sum.checked_add(total.amount)?;
    }
    Ok(totals.into_iter().map(|(currency, amount)| Money { amount, currency }).collect())
}

impl FromRow for BillGroup {
    fn from_row(row: &Row) -> Result<Self> {
        let total = Money { amount: row.get("total")?, currency: row.get("currency")? };
        Ok(Self { name: row.get("name")?, uin: row.get("uin")?, total })
    }
}
