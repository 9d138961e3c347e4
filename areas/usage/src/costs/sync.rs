//! Reads a month of the partner's own cost, and says when that is needed again.

use access::prelude::*;
use cloud::{
    Priority,
    tencent::costs::{CostPages, is_on_record},
};
use connections::runs::{Progress, Run};
use model::{Cause, VendorFailure};

use crate::{
    UsageDesk,
    costs::{MonthCosts, Tally, replace_costs},
};

impl UsageDesk {
    /// Whether it was last read before `stale_before`, or before a late change to its bills.
    pub async fn is_cost_stale(
        &self,
        connection_id: i64,
        month: Month,
        stale_before: Timestamp,
    ) -> Result<bool> {
        if !is_on_record(month, self.now()) {
            return Ok(false);
        }
        let fresh = sql!(
            "SELECT read_at FROM cost_months WHERE connection_id = ? AND month = ? AND read_at >= ?
                 AND is_outdated = 0 AND NOT EXISTS (SELECT id FROM late_bill_changes AS late
                     WHERE late.connection_id = cost_months.connection_id
                         AND late.month = cost_months.month AND noticed_at > read_at)",
            connection_id,
            month,
            stale_before,
        );
        Ok(!fresh.exists(&self.db).await?)
    }

    /// A month that the vendor no longer gives out stays as it is, and is no longer failing.
    pub async fn sync_costs(&self, run: Run, month: Month) -> Result<()> {
        if is_on_record(month, self.now()) {
            self.connections.record_run(run, self.read_costs(run, month)).await
        } else {
            self.connections.forget_failure(run).await
        }
    }

    async fn read_costs(&self, run: Run, month: Month) -> Result<()> {
        let read_at = self.now();
        let access = self.connections.access(run.connection_id, Priority::Background).await?;
        let (mut pages, mut tally) = (CostPages::new(access, month), Tally::default());
        while let Some(charges) = pages.next().await? {
            tally.add(charges)?;
            // A large month takes many minutes, in which the run must not look dead.
            let progress = Progress { lines: pages.lines_read(), ..Progress::default() };
            self.connections.note_progress(run, progress).await?;
        }
        let reading = MonthCosts { read_at, costs: tally.into_costs() };
        let known = sql!(
            "SELECT amount FROM cost_totals WHERE connection_id = ? AND month = ?",
            run.connection_id,
            month
        );
        if reading.costs.is_empty() && known.exists(&self.db).await? {
            let why = "a month that had cost came back empty";
            return Err(
                VendorFailure::new("DescribeBillDetail", Cause::UnreadableReply, why).into()
            );
        }
        replace_costs(run.connection_id, month, reading, &self.db).await
    }
}
