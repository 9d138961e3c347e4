//! Where the books and the vendor disagree on whether a customer has paid.

use access::Actor;
use billing::invoices::Invoice;
use books::receivables::Payment;
use platform::Result;
use usage::bills;

use crate::Desk;

impl Desk {
    /// Whether an invoice has been settled with one of `payments`, while the vendor does not yet
    /// count all of its bills as paid.
    pub async fn is_paid_only_here(
        &self,
        actor: &Actor,
        Invoice { heading, content }: &Invoice,
        payments: &[Payment],
    ) -> Result<bool> {
        let has_payment = payments.iter().any(|one| one.amount.is_positive() && !one.is_reversed);
        if !has_payment
            || !heading.is_monthly
            || heading.cancelled_by.is_some()
            || heading.balance.is_positive()
        {
            return Ok(false);
        }
        for account in &content.accounts {
            let (connection, only) = (&account.connection, Some(account.row.uin));
            let statuses = self.usage.bill_statuses(actor, connection, heading.month, only).await?;
            if statuses
                .iter()
                .any(|bill| bill.payment.is_some_and(|one| one != bills::Payment::Paid))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
