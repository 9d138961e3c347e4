//! Whose bills a sync reads or checks.

use jiff::Timestamp;
use model::{Month, Uin};

use crate::{Desk, Result, db::sql};

impl Desk {
    /// The bills that were last read before `stale_before`, or that failed.
    pub(super) async fn bills_to_read(
        &self,
        connection_id: i64,
        month: Month,
        stale_before: Timestamp,
    ) -> Result<Vec<Uin>> {
        let stale = sql!(
            "SELECT customers.uin FROM customers LEFT JOIN customer_bills AS bills
                 ON bills.connection_id = customers.connection_id AND bills.uin = customers.uin AND month = ?
             WHERE customers.connection_id = ? AND left_at IS NULL
                 AND (read_at IS NULL OR read_at < ? OR failure IS NOT NULL)
             ORDER BY CASE WHEN failure IS NULL THEN 0 ELSE 1 END, read_at NULLS FIRST, customers.uin",
            month,
            connection_id,
            stale_before,
        );
        stale.all(&self.db).await
    }

    /// The bills that have changed, or were last checked before `stale_before`.
    pub(super) async fn bills_to_check(
        &self,
        connection_id: i64,
        month: Month,
        stale_before: Timestamp,
    ) -> Result<Vec<Uin>> {
        let stale = sql!(
            "SELECT uin FROM customer_bills AS bills JOIN customers USING (connection_id, uin)
             WHERE connection_id = ? AND month = ? AND left_at IS NULL AND read_at >= ? AND failure IS NULL
                 AND (bills.checked_at IS NULL OR bills.checked_at < ? OR check_failure IS NOT NULL)
             ORDER BY CASE WHEN check_failure IS NULL THEN 0 ELSE 1 END, bills.checked_at NULLS FIRST, uin",
            connection_id,
            month,
            // A closed month's final reading comes first.
            if month.is_open(self.now()) { Timestamp::UNIX_EPOCH } else { month.closes_at() },
            stale_before,
        );
        stale.all(&self.db).await
    }
}
