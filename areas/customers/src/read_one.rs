//! Reads one customer afresh from the vendor.

use cloud::{
    Priority,
    tencent::partner::{ListedCustomer, Partner},
};
use platform::{Result, db::sql, optional};

use crate::{
    CustomerDesk,
    mirror::{CustomerRow, Source},
};

impl CustomerDesk {
    /// Reads their row of the vendor's list, which any partner may. `None` if it has none.
    pub async fn read_customer(&self, row: CustomerRow) -> Result<Option<ListedCustomer>> {
        let (partner, read_at) =
            (self.connections.partner(row.connection_id, Priority::Person).await?, self.now());
        let Some(listed) = partner.customer(row.uin).await? else { return Ok(None) };
        let mut tx = self.db.write().await?;
        row.ensure(read_at, &mut tx).await?;
        row.store_listing(&listed, read_at, &mut tx).await?;
        self.owners.note_accounts(row.connection_id, &[row.uin], &mut tx).await?;
        tx.commit().await?;
        Ok(Some(listed))
    }

    /// The code of their account's status, from the list or else from their profile.
    pub async fn read_status(&self, row: CustomerRow) -> Result<Option<i64>> {
        if let Some(code) =
            self.read_customer(row).await?.and_then(|listed| listed.account_status_code)
        {
            return Ok(Some(code));
        }
        let profiles = self
            .connections
            .partner(row.connection_id, Priority::Person)
            .await?
            .profiles(&[row.uin])
            .await?;
        Ok(profiles
            .iter()
            .find(|profile| profile.uin == row.uin)
            .and_then(|profile| profile.account_status_code))
    }

    /// As [`Self::read_customer`], for one who has just joined: with their whole address if it can be had.
    pub async fn welcome(&self, row: CustomerRow) -> Result<Option<ListedCustomer>> {
        let listed = self.read_customer(row).await?;
        if listed.is_some() {
            let partner = self.connections.partner(row.connection_id, Priority::Person).await?;
            self.read_profile(&partner, row).await?;
        }
        Ok(listed)
    }

    pub async fn read_profile(&self, partner: &Partner, row: CustomerRow) -> Result<()> {
        let (read_at, uins) = (self.now(), [row.uin]);
        let (profiles, verified) =
            tokio::join!(partner.profiles(&uins), partner.is_verified(row.uin));
        let (profiles, verified) = (optional(profiles), optional(verified).flatten());
        let mut tx = self.db.write().await?;
        if let Some(profile) = profiles.iter().flatten().find(|profile| profile.uin == row.uin) {
            row.store_profile(profile, read_at, &mut tx).await?;
            // A blank may only mean that the field was left out, which the listing will settle.
            if !profile.remark.is_empty() {
                row.store_remark(&profile.remark, read_at, Source::Vendor, &mut tx).await?;
            }
        }
        if let Some(verified) = verified {
            sql!("UPDATE customers SET verified = ?", verified)
                .then(row.only())
                .run(&mut tx)
                .await?;
        }
        tx.commit().await
    }
}
