use std::collections::BTreeSet;

use access::prelude::*;
use cloud::{
    Priority,
    tencent::partner::{ListedSubReseller, Partner},
};
use connections::{current, settle_twin, unused};
use model::{Cause, Tier, VendorFailure};
use platform::text::{folded, sort_key};

use super::PartnerRole;
use crate::{AccountRow, CustomerDesk, CustomerRow};

impl CustomerDesk {
    pub async fn read_sub_resellers(&self, connection_id: i64) -> Result<()> {
        let (partner, read_at) =
            (self.connections.partner(connection_id, Priority::Background).await?, self.now());
        let mut gone = current(connection_id, Tier::SubReseller, &self.db).await?;
        let is_expected =
            PartnerRole::may_have_sub_resellers(self.read_role(&partner, connection_id).await?);
        let mut listed = Vec::new();
        // One reply that gives another role does not end those who are known.
        if is_expected || !gone.is_empty() {
            match list_whole(&partner, &mut gone).await {
                Err(failure) if !is_expected && failure.cause == Cause::NotPermitted => {}
                answer => listed = answer?,
            }
        }
        let mut tx = self.db.write_bulk().await?;
        let uins = listed.iter().map(|one| one.uin).collect();
        if settle_twin(connection_id, Tier::SubReseller, &uins, &mut tx).await? {
            return tx.commit().await.and(Err(unused(Cause::Twin)));
        }
        for uin in gone {
            let leave = sql!("UPDATE sub_resellers SET left_at = ?", read_at);
            leave.then(CustomerRow { connection_id, uin }.only()).run(&mut tx).await?;
        }
        for one in &listed {
            store(connection_id, one, read_at, &mut tx).await?;
        }
        tx.commit().await
    }

    /// Does nothing if the vendor does not list it.
    pub async fn read_sub_reseller(&self, key: CustomerRow) -> Result<()> {
        let (partner, read_at) =
            (self.connections.partner(key.connection_id, Priority::Person).await?, self.now());
        let Some(listed) = partner.sub_reseller(key.uin).await? else { return Ok(()) };
        let mut tx = self.db.write().await?;
        store(key.connection_id, &listed, read_at, &mut tx).await?;
        tx.commit().await
    }
}

/// Leaves in `gone` only those of whom the vendor knows nothing when it is asked about each, and
/// none while it reckons more than it has shown.
async fn list_whole(
    partner: &Partner,
    gone: &mut BTreeSet<Uin>,
) -> std::result::Result<Vec<ListedSubReseller>, VendorFailure> {
    let mut listed = partner.sub_resellers().await?;
    gone.retain(|&uin| listed.iter().all(|one| one.uin != uin));
    for uin in gone.clone() {
        if let Some(found) = partner.sub_reseller(uin).await? {
            gone.remove(&uin);
            listed.push(found);
        }
    }
    if !gone.is_empty() && partner.reckons_more_sub_resellers(listed.len()).await? {
        gone.clear();
    }
    Ok(listed)
}

pub fn searched_text(name: &str, uin: Uin, email: &str, remark: &str) -> String {
    folded(&format!("{name} {uin} {email} {remark}"))
}

async fn store(
    connection_id: i64,
    listed: &ListedSubReseller,
    read_at: Timestamp,
    tx: &mut Tx,
) -> Result<()> {
    let ListedSubReseller { uin, name, email, remark, .. } = listed;
    let upsert = sql!(
        "INSERT INTO sub_resellers (connection_id, uin, name, sort_name, email, phone, remark, folded_text,
             customers, voucher_total, voucher_remaining, bound_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
         ON CONFLICT (connection_id, uin) DO UPDATE SET name = excluded.name, sort_name = excluded.sort_name,
             email = excluded.email, phone = excluded.phone, remark = excluded.remark,
             folded_text = excluded.folded_text, customers = excluded.customers,
             voucher_total = excluded.voucher_total, voucher_remaining = excluded.voucher_remaining,
             bound_at = excluded.bound_at, left_at = NULL",
        connection_id,
        uin,
        name,
        sort_key(name),
        email,
        listed.phone,
        remark,
        searched_text(name, *uin, email, remark),
        listed.customers,
        listed.voucher_total,
        listed.voucher_remaining,
        listed.bound_at,
    );
    upsert.run(&mut *tx).await?;
    let Some(credit) = listed.credit else { return Ok(()) };
    let key = CustomerRow { connection_id, uin: *uin };
    AccountRow { tier: Tier::SubReseller, key }.store_credit(credit, read_at, tx).await
}
