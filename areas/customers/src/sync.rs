use std::collections::BTreeSet;

use access::prelude::*;
use cloud::tencent::partner::Partner;
use connections::{settle_twin, unused};
use model::{Cause, Credit, Remedy, Tier};
use platform::optional;

use crate::{AccountRow, CustomerDesk, CustomerRow, note_missing, revisions::Subject};

/// Keeps each transaction short enough that a person's change does not wait on it.
const CUSTOMERS_PER_TRANSACTION: usize = 100;

impl CustomerDesk {
    /// Two lists are read, because a page can skip a customer when another one leaves meanwhile.
    /// A customer is current if either has them, and has left only once the vendor says so of them.
    pub async fn read_customers(&self, partner: &Partner, connection_id: i64) -> Result<()> {
        let row = |uin| CustomerRow { connection_id, uin };
        let read_at = self.now();
        let known = connections::current(connection_id, Tier::Customer, &self.db).await?;

        let listing = partner.customers().await?;
        let listed: BTreeSet<Uin> = listing.iter().map(|customer| customer.uin).collect();
        // With the first of them, so that of two twins that sync at once one sees the other.
        let mut tx = self.db.write().await?;
        if settle_twin(connection_id, Tier::Customer, &listed, &mut tx).await? {
            return tx.commit().await.and(Err(unused(Cause::Twin)));
        }
        for batch in listing.chunks(CUSTOMERS_PER_TRANSACTION) {
            for customer in batch {
                row(customer.uin).ensure(read_at, &mut tx).await?;
                row(customer.uin).store_listing(customer, read_at, &mut tx).await?;
            }
            let uins = Vec::from_iter(batch.iter().map(|customer| customer.uin));
            self.owners.note_accounts(connection_id, &uins, &mut tx).await?;
            tx.commit().await?;
            tx = self.db.write().await?;
        }
        tx.commit().await?;
        let mut current = listed.clone();
        current.extend(optional(partner.customer_uins().await).unwrap_or_default());

        let unlisted: Vec<Uin> = current.difference(&listed).copied().collect();
        let missing: Vec<Uin> = known.difference(&current).copied().collect();
        let departed = Box::pin(partner.departed_customers(&missing, current.len())).await?;
        let never_seen =
            partner.customers_beyond(current.len() + missing.len() - departed.len()).await?;
        let mut tx = self.db.write().await?;
        if !unlisted.is_empty()
            && settle_twin(connection_id, Tier::Customer, &current, &mut tx).await?
        {
            return tx.commit().await.and(Err(unused(Cause::Twin)));
        }
        for &uin in &unlisted {
            row(uin).ensure(read_at, &mut tx).await?;
        }
        self.owners.note_accounts(connection_id, &unlisted, &mut tx).await?;
        for uin in departed {
            row(uin).leave(read_at, &mut tx).await?;
        }
        note_missing(connection_id, never_seen, read_at, &mut tx).await?;
        // Gives an upgraded database its first, and shows a row that was edited by hand.
        Subject::Customers.revise(connection_id, &mut tx).await?;
        tx.commit().await?;
        let credit = optional(partner.credit_of(&unlisted).await).unwrap_or_default();
        self.store_all_credit(connection_id, &credit, read_at).await?;

        for batch in Vec::from_iter(current).chunks(CUSTOMERS_PER_TRANSACTION) {
            let answer = partner.profiles(batch).await;
            // A refusal may be over one customer. An outage would only be waited out again.
            let is_outage =
                answer.as_ref().is_err_and(|failure| failure.remedy() != Remedy::GiveUp);
            let profiles = optional(answer).unwrap_or_default();
            if is_outage {
                break;
            }
            let mut tx = self.db.write().await?;
            for profile in profiles.iter().filter(|profile| batch.contains(&profile.uin)) {
                row(profile.uin).store_profile(profile, read_at, &mut tx).await?;
                if !listed.contains(&profile.uin) {
                    row(profile.uin).store_unlisted(profile, read_at, &mut tx).await?;
                    self.owners.note_accounts(connection_id, &[profile.uin], &mut tx).await?;
                }
            }
            tx.commit().await?;
        }
        Ok(())
    }

    pub async fn store_all_credit(
        &self,
        connection_id: i64,
        credit: &[(Uin, Credit)],
        read_at: Timestamp,
    ) -> Result<()> {
        for batch in credit.chunks(CUSTOMERS_PER_TRANSACTION) {
            let mut tx = self.db.write().await?;
            for &(uin, credit) in batch {
                let row = AccountRow::from(CustomerRow { connection_id, uin });
                row.store_credit(credit, read_at, &mut tx).await?;
            }
            tx.commit().await?;
        }
        Ok(())
    }
}
