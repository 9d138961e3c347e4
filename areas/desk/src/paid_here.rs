//! Where the books and the vendor disagree on whether a customer has paid.

use access::Actor;
use billing::statements::Heading;
use books::receivables::Payment;
use platform::Result;
use usage::bills;

use crate::Desk;

impl Desk {
    /// Whether a statement has been settled with one of `payments`, while the vendor does not yet
    /// count its bill as paid.
    pub async fn is_paid_only_here(
        &self,
        actor: &Actor,
        connection: &str,
        heading: &Heading,
        payments: &[Payment],
    ) -> Result<bool> {
        let has_payment = payments.iter().any(|one| one.amount.is_positive() && !one.is_reversed);
        if !has_payment || heading.cancelled_by.is_some() || heading.balance.is_positive() {
            return Ok(false);
        }
        let statuses =
            self.usage.bill_statuses(actor, connection, heading.month, Some(heading.uin)).await?;
        Ok(statuses.iter().any(|bill| bill.payment.is_some_and(|one| one != bills::Payment::Paid)))
    }
}
