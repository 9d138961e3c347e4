//! Finds out which lines are paid. A line does not say, but the vendor can list either kind.

use access::prelude::*;

use super::{Reading, draft::Draft};
use crate::bills::Payment;

impl Reading {
    pub(super) async fn update_payment(&self) -> Result<()> {
        let Self { desk, bill, .. } = self;
        let line_count = bill.in_use(&desk.db).await?.map_or(0, |copy| copy.bookmark.line_count);
        if line_count == 0 || bill.month == Month::containing(desk.now()) {
            return Ok(());
        }
        let has_any = |is_paid| self.pages().paid(is_paid).any();
        let payment = match (has_any(true).await?, has_any(false).await?) {
            (true, false) => Some(Payment::Paid),
            (false, true) => Some(Payment::Unpaid),
            (true, true) => self.label_lines(line_count).await?.then_some(Payment::Partly),
            (false, false) => None,
        };
        bill.note(sql!("payment = ?", payment), desk).await
    }

    /// Replaces the bill by its paid and its unpaid lines. Returns false, having changed nothing,
    /// unless those two lists make up the bill exactly.
    async fn label_lines(&self, line_count: usize) -> Result<bool> {
        let mut draft = Draft::begin(&self.desk, self.bill, false).await?;
        for payment in [Payment::Paid, Payment::Unpaid] {
            draft.bookmark.last_page = 1;
            self.read_on(&mut draft, &[], Some(payment)).await?;
        }
        let total = self.our_total(&self.desk.db).await?;
        if (draft.bookmark.line_count, draft.tally.total()?) == (line_count, total) {
            return self.replace_with(draft, false).await;
        }
        draft.discard(&self.desk).await.map(|()| false)
    }
}
