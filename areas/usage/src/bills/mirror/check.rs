//! Sets a bill against the vendor's own total.

use access::prelude::*;
use platform::{as_answer, optional};

use super::{Depth, Grain, Reading, bill::InUse};
use crate::bills::TOLERANCE;

impl Reading {
    /// A total that differs is first taken as a sign that our copy is stale, and the bill is read
    /// again. A failure is kept with the bill.
    pub async fn check(&self) -> Result<()> {
        let Some(in_use) = self.bill.in_use(&self.desk.db).await? else { return Ok(()) };
        let outcome = self.compare(&in_use).await;
        if let Err(Error::Vendor(failure)) = &outcome {
            self.bill.note(sql!("check_failure = ?", failure), &self.desk).await?;
        }
        outcome
    }

    async fn compare(&self, in_use: &InUse) -> Result<()> {
        let Self { desk, partner, bill, .. } = self;
        let ask = || partner.bill_total(bill.customer.uin, bill.month);
        let mut vendor_total = ask().await?;
        let depths: &[Depth] = if bill.month.is_open(desk.now()) {
            &[Depth::NewLines, Depth::Whole]
        } else {
            &[Depth::Whole]
        };
        for &depth in depths {
            let difference = vendor_total.checked_sub(self.our_total(&desk.db).await?)?;
            // A difference that has outlasted a whole reading is not chased again until it moves.
            let unexplained = difference.checked_sub(in_use.difference.unwrap_or_default())?;
            if difference.abs().min(unexplained.abs()) <= TOLERANCE {
                break;
            }
            self.copy(depth).await?;
            vendor_total = ask().await?;
        }
        optional(as_answer(self.update_payment().await)?);

        let mut tx = desk.db.write_bulk().await?;
        let difference = vendor_total.checked_sub(self.our_total(&mut tx).await?)?;
        let checked = sql!(
            "checked_at = ?, vendor_total = ?, difference = ?, check_failure = NULL",
            desk.now(),
            vendor_total,
            difference
        );
        bill.set(checked, &mut tx).await?;
        tx.commit().await
    }

    /// Of all currencies together, since the vendor's total names none.
    pub(super) async fn our_total<'a>(&self, target: impl Into<Target<'a>>) -> Result<Amount> {
        let totals = sql!("SELECT total FROM customer_bills JOIN bill_totals USING (copy_id)")
            .then(self.bill.only())
            .then(sql!("AND grain = ?", Grain::Whole));
        Ok(Amount::checked_sum(totals.all::<Amount>(target).await?)?)
    }
}
