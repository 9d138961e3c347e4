use std::{cmp::Reverse, collections::BTreeMap};

use access::prelude::*;
use customers::revisions::Revisions;
use model::{Currency, Money, VendorFailure};

use super::{Coverage, Dimension, LineFilter, field::discount, month_totals::month_totals};
use crate::UsageDesk;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BillSummary {
    /// All groups together, once for each currency. Currencies are never added up.
    pub overall: Vec<BillGroup>,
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
    pub line_count: usize,
    pub list_price: Amount,
    pub discount: Amount,
    pub voucher: Amount,
    /// The list price less discount and vouchers.
    pub total: Money,
}

impl BillSummary {
    pub fn totals(&self) -> Vec<Money> {
        self.overall.iter().map(|all| all.total).collect()
    }

    pub fn line_count(&self) -> usize {
        self.overall.iter().map(|all| all.line_count).sum()
    }

    pub(super) fn line_counts(&self) -> BTreeMap<Uin, usize> {
        let mut counts = BTreeMap::new();
        for group in &self.groups {
            if let Some(uin) = group.uin {
                *counts.entry(uin).or_default() += group.line_count;
            }
        }
        counts
    }
}

impl BillGroup {
    pub(super) fn empty(name: String, uin: Option<Uin>, currency: Currency) -> Self {
        let [list_price, discount, voucher, amount] = [Amount::ZERO; 4];
        let total = Money { amount, currency };
        Self { name, uin, line_count: 0, list_price, discount, voucher, total }
    }

    fn add(&mut self, other: &Self) -> Result<()> {
        self.line_count += other.line_count;
        self.list_price = self.list_price.checked_add(other.list_price)?;
        self.discount = self.discount.checked_add(other.discount)?;
        self.voucher = self.voucher.checked_add(other.voucher)?;
        self.total.amount = self.total.amount.checked_add(other.total.amount)?;
        Ok(())
    }
}

impl UsageDesk {
    /// A month's spend at the customers' price.
    pub async fn bill_summary(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        filter: impl Into<LineFilter>,
        by: Dimension,
    ) -> Result<BillSummary> {
        let filter = filter.into();
        let revisions = self.billed_connection(actor, connection, &filter).await?;
        self.summarise(&revisions, month, &filter, by).await
    }

    pub(super) async fn summarise(
        &self,
        revisions: &Revisions<'_>,
        month: Month,
        filter: &LineFilter,
        by: Dimension,
    ) -> Result<BillSummary> {
        let connection_id = revisions.connection_id;
        // Read before the totals: during a sync this errs towards "incomplete".
        let coverage = self.coverage(revisions, &[month], filter.customer).await?.remove(0);
        let failure = sql!(
            "SELECT failure FROM customer_bills AS bills JOIN customers USING (connection_id, uin)
             WHERE connection_id = ? AND month = ? AND failure IS NOT NULL AND left_at IS NULL",
            connection_id,
            month
        )
        .then(LineFilter::from(filter.customer).conditions())
        .then(sql!("ORDER BY uin LIMIT 1"));
        let failure = revisions.answer(failure, &[month]).await?.first().cloned();
        let mut groups: Vec<BillGroup> = if filter.has_month_totals(by) {
            let kept = month_totals(connection_id, (month, month), by, &self.db).await?;
            kept.into_iter().map(|kept| kept.1).collect()
        } else {
            revisions.answer(grouped(connection_id, month, filter, by), &[month]).await?.to_vec()
        };
        for group in &mut groups {
            group.name = by.name_of(std::mem::take(&mut group.name));
        }
        sort(&mut groups, by, |group| group);
        Ok(BillSummary { overall: overall(&groups)?, groups, coverage, failure })
    }
}

fn grouped(connection_id: i64, month: Month, filter: &LineFilter, by: Dimension) -> Sql {
    let names = match by {
        Dimension::Customer => sql!(
            "(SELECT name FROM customers WHERE connection_id = ? AND uin = bills.uin) AS name, bills.uin",
            connection_id
        ),
        _ => by.key().then(sql!("AS name, CAST(NULL AS BIGINT) AS uin")),
    };
    sql!("SELECT")
        .then(names)
        .then(sql!(
            ", currency, CAST(SUM(line_count) AS BIGINT) AS line_count, CAST(SUM(total) AS BIGINT) AS total,
             CAST(SUM(list_price) AS BIGINT) AS list_price, CAST(SUM(voucher) AS BIGINT) AS voucher"
        ))
        .then(filter.rows(connection_id, (month, month), &[by]))
        .then(sql!(if by == Dimension::Customer { "GROUP BY 2, 3" } else { "GROUP BY 1, 3" }))
}

pub(super) fn sort<T>(rows: &mut [T], by: Dimension, group_of: fn(&T) -> &BillGroup) {
    fn key(group: &BillGroup, by: Dimension) -> impl Ord {
        let size = if by == Dimension::Day { Amount::ZERO } else { group.total.amount };
        (group.total.currency, Reverse(size), &group.name, group.uin)
    }
    rows.sort_by(|one, other| key(group_of(one), by).cmp(&key(group_of(other), by)));
}

pub(super) fn overall(groups: &[BillGroup]) -> Result<Vec<BillGroup>> {
    let mut overall = BTreeMap::new();
    for group in groups {
        let currency = group.total.currency;
        let empty = || BillGroup::empty(String::new(), None, currency);
        overall.entry(currency).or_insert_with(empty).add(group)?;
    }
    Ok(overall.into_values().collect())
}

impl FromRow for BillGroup {
    fn from_row(row: &Row) -> Result<Self> {
        let (list_price, voucher) = (row.get("list_price")?, row.get("voucher")?);
        let total = Money { amount: row.get("total")?, currency: row.get("currency")? };
        Ok(Self {
            name: row.get("name")?,
            uin: row.get("uin")?,
            line_count: row.get("line_count")?,
            list_price,
            discount: discount(list_price, voucher, total.amount)?,
            voucher,
            total,
        })
    }
}
