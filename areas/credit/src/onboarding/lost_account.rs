//! Finds the account that a request made, when its answer was lost.

use access::prelude::*;
use cloud::Priority;
use connections::Connection;
use model::{Remedy, vendor_time};
use platform::input::fold;

use crate::{CreditDesk, CreditProblem, allocations::CAN_ARRIVE_FOR};

impl CreditDesk {
    /// The customer with exactly this address, if they joined no earlier than the request could run.
    pub(super) async fn find_by_email(
        &self,
        on: &Connection,
        email: &str,
        sent_at: Timestamp,
    ) -> Result<Option<Uin>> {
        let partner = self.connections.partner(on.id, Priority::Person).await?;
        // The vendor's examples give this time as a bare date too.
        let earliest = sent_at - CAN_ARRIVE_FOR;
        let is_new =
            |at| at >= earliest || vendor_time::start_of(vendor_time::day(earliest)) == Some(at);
        let mut listed = partner.customers_by_email(email).await?;
        listed.retain(|customer| customer.bound_at.is_none_or(is_new));
        let uins = Vec::from_iter(listed.iter().map(|customer| customer.uin));
        let profiles = match partner.profiles(&uins).await {
            // A masked address will do, but a whole one is worth waiting out an outage for.
            Err(failure) if failure.remedy() == Remedy::GiveUp => Vec::new(),
            answer => answer?,
        };
        listed.retain(|customer| {
            let profile =
                profiles.iter().find(|one| one.uin == customer.uin && !one.email.is_empty());
            could_be(profile.map_or(&customer.masked_email, |profile| &profile.email), email)
        });
        match listed.as_slice() {
            [] | [_] => Ok(listed.first().map(|customer| customer.uin)),
            _ => Err(Error::refused(CreditProblem::SeveralAccounts)),
        }
    }
}

/// Whether an address, of which the vendor may have starred out a part, can be this one.
fn could_be(shown: &str, email: &str) -> bool {
    let (shown, email) = (fold(shown), fold(email));
    match shown.split_once('*').zip(shown.rsplit_once('*')) {
        Some(((start, _), (_, end))) => email.starts_with(start) && email.ends_with(end),
        None => shown == email,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_masked_address_matches_only_what_it_could_hide() {
        for shown in ["Billing@acme.example", "bill*****@acme.example", "b****g@acme.example"] {
            assert!(could_be(shown, "billing@acme.example"), "{shown}");
        }
        for shown in
            ["e-billing@acme.example", "e-bi*****@acme.example", "bill*****@acme.example.org", ""]
        {
            assert!(!could_be(shown, "billing@acme.example"), "{shown}");
        }
    }
}
