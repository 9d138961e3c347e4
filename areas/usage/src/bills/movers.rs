//! Where spend rose or fell most.

use access::prelude::*;
use model::Money;

use super::{
    Dimension, LineFilter,
    status::{expected_bills, is_whole},
};
use crate::UsageDesk;

const WHOLE_SHARE: i64 = 1000;
const MAX_NAMED: usize = 20;

/// A customer's product, or for one customer a product's instance.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mover {
    pub uin: Uin,
    pub customer_name: String,
    pub product: String,
    pub instance: Option<String>,
    pub total: Money,
    /// While the month is running, only the share of the month before that has passed of this one.
    pub before: Amount,
    pub change: Amount,
}

/// The customers whose spend cannot be compared, for want of a whole bill in one of the months.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct LeftOut {
    /// The first few.
    pub names: Vec<String>,
    pub count: usize,
}

impl UsageDesk {
    pub async fn left_out_of_movers(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        filter: &LineFilter,
    ) -> Result<LeftOut> {
        let revisions = self.billed_connection(actor, connection, filter).await?;
        let (connection_id, now) = (revisions.connection_id, self.now());
        let expected = |month| {
            sql!("uin IN (SELECT uin FROM")
                .then(expected_bills(connection_id, month, filter.customer, now))
                .then(sql!(")"))
        };
        let left_out = sql!(
            "SELECT name, COUNT(*) OVER () FROM customers WHERE connection_id = ? AND (",
            connection_id
        )
        .then(expected(month))
        .then(sql!("OR"))
        .then(expected(month.previous()))
        .then(sql!(") AND NOT (1 = 1"))
        .then(whole_in_both(connection_id, month, now))
        .then(sql!(") ORDER BY name LIMIT ?", MAX_NAMED));
        let found =
            revisions.answer::<(String, usize)>(left_out, &[month.previous(), month]).await?;
        Ok(LeftOut {
            names: found.iter().map(|(name, _)| name.clone()).collect(),
            count: found.first().map_or(0, |(_, count)| *count),
        })
    }

    /// Largest change first. Leaves out customers whose bill is incomplete in either month.
    pub async fn bill_movers(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        filter: &LineFilter,
        limit: usize,
    ) -> Result<Vec<Mover>> {
        let revisions = self.billed_connection(actor, connection, filter).await?;
        let connection_id = revisions.connection_id;
        // See `Obstacle::Payment`.
        if filter.groups.contains_key(&Dimension::Payment) {
            return Ok(Vec::new());
        }
        let now = self.now();
        let share = share_passed(month, now);
        let (finest, instance) = match filter.customer {
            Some(_) => (Dimension::Instance, "instance_id"),
            None => (Dimension::Product, "CAST(NULL AS TEXT)"),
        };
        let earlier = if share == WHOLE_SHARE {
            sql!("earlier")
        } else {
            sql!("earlier / ? * ?", WHOLE_SHARE, share)
        };
        let movers = sql!(
            "SELECT *, (SELECT name FROM customers WHERE connection_id = ? AND uin = moved.uin) AS customer_name
             FROM (SELECT uin, product, instance, currency, total,",
            connection_id
        )
        .then(earlier)
        .then(sql!("AS earlier FROM (SELECT bills.uin, product,"))
        .then(sql!(instance))
        .then(sql!(
            "AS instance, currency, CAST(SUM(CASE WHEN month = ? THEN total ELSE 0 END) AS BIGINT) AS total,
                 CAST(SUM(CASE WHEN month = ? THEN 0 ELSE total END) AS BIGINT) AS earlier",
            month,
            month
        ))
        .then(filter.rows(connection_id, (month.previous(), month), &[finest]))
        .then(sql!("GROUP BY 1, 2, 3, 4) AS both_months) AS moved WHERE ABS(total - earlier) >= ?", Amount::CENT))
        .then(whole_in_both(connection_id, month, now))
        .then(sql!("ORDER BY ABS(total - earlier) DESC, uin, product, instance LIMIT ?", limit));
        Ok(revisions.answer(movers, &[month.previous(), month]).await?.to_vec())
    }
}

/// Conditions on `uin`, each beginning with `AND`.
fn whole_in_both(connection_id: i64, month: Month, now: Timestamp) -> Sql {
    let whole_in = |month| {
        sql!(
            "AND uin IN (SELECT uin FROM customer_bills AS bills JOIN customers USING (connection_id, uin)
                 WHERE connection_id = ? AND month = ? AND",
            connection_id,
            month
        )
        .then(is_whole(month, now))
        .then(sql!(")"))
    };
    whole_in(month).then(whole_in(month.previous()))
}

/// In thousandths.
fn share_passed(month: Month, now: Timestamp) -> i64 {
    let seconds_to = |instant: Timestamp| instant.as_second() - month.starts_at().as_second();
    (seconds_to(now) * WHOLE_SHARE / seconds_to(month.next().starts_at())).clamp(0, WHOLE_SHARE)
}

impl FromRow for Mover {
    fn from_row(row: &Row) -> Result<Self> {
        let total = Money { amount: row.get("total")?, currency: row.get("currency")? };
        let before = row.get("earlier")?;
        Ok(Self {
            uin: row.get("uin")?,
            customer_name: row.get("customer_name")?,
            product: row.get("product")?,
            instance: row.get("instance")?,
            total,
            before,
            change: total.amount.checked_sub(before)?,
        })
    }
}
