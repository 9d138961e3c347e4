use jiff::Timestamp;
use model::{Month, Uin};

use crate::{
    Desk, Result,
    db::{FromRow, Row, sql},
    sync::Part,
};

/// How much of a month's bills the mirror holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Coverage {
    /// How many customers could have a bill.
    pub expected: usize,
    /// How many of their bills were never read, or may have changed since a failed reading.
    pub missing: usize,
    /// How many left before the month closed and their bill was final. The vendor no longer
    /// answers for them. One whose bill was never read also counts as missing.
    pub departed: usize,
    /// When the stalest of the bills was read.
    pub read_at: Option<Timestamp>,
    pub(super) knows_all_customers: bool,
}

impl Coverage {
    pub fn is_complete(&self) -> bool {
        self.knows_all_customers && self.missing == 0
    }
}

impl Desk {
    pub(super) async fn coverage(
        &self,
        connection_id: i64,
        month: Month,
        only: Option<Uin>,
    ) -> Result<Coverage> {
        let counts = sql!(
            "SELECT COUNT(*) AS expected,
                 COALESCE(MIN(CASE WHEN left_at IS NULL THEN read_at END), MIN(read_at)) AS read_at,
                 COUNT(*) - COUNT(CASE WHEN read_at >= ? OR failure IS NULL OR left_at IS NOT NULL
                     THEN copy_id END) AS missing,
                 COUNT(CASE WHEN read_at IS NULL OR read_at < ? THEN left_at END) AS departed
             FROM customers LEFT JOIN customer_bills AS bills
                 ON bills.connection_id = customers.connection_id AND bills.uin = customers.uin AND month = ?
             WHERE customers.connection_id = ?",
            month.closes_at(),
            month.closes_at(),
            month,
            connection_id,
        );
        let whose = match only {
            Some(uin) => sql!("AND customers.uin = ?", uin),
            // Those who left earlier or came later had no bill.
            // A month that nobody was asked about is not taken for empty on those grounds alone.
            None => sql!(
                "AND (left_at IS NULL OR left_at >= ?) AND (bound_at IS NULL OR bound_at < ? OR month IS NOT NULL
                     OR NOT EXISTS (SELECT 1 FROM customer_bills WHERE connection_id = ? AND month = ?))",
                month.starts_at(),
                month.next().starts_at(),
                connection_id,
                month,
            ),
        };
        let counts = counts.then(whose).one(&self.db).await?;
        let knows_all_customers =
            only.is_some() || self.run_of(connection_id, Part::Customers).await?.read_at.is_some();
        Ok(Coverage { knows_all_customers, ..counts })
    }
}

impl FromRow for Coverage {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            expected: row.get("expected")?,
            missing: row.get("missing")?,
            departed: row.get("departed")?,
            read_at: row.get("read_at")?,
            knows_all_customers: false,
        })
    }
}
