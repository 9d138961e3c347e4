use std::collections::BTreeMap;

use access::prelude::*;
use cloud::Priority;
use model::{Cause, VendorFailure};

use super::{HeldVoucher, Voucher};
use crate::UsageDesk;

const READINGS: usize = 2;

impl UsageDesk {
    /// Replaces the list as a whole, or not at all.
    pub async fn read_vouchers(&self, connection_id: i64) -> Result<()> {
        let read_at = self.now();
        let vouchers = self.whole_list(connection_id).await?;
        let values = |one: &Voucher| {
            sql!(
                "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                connection_id,
                one.id,
                one.customer,
                one.status,
                one.total,
                one.remaining,
                one.purpose,
                one.pay_mode,
                one.scope,
                one.starts_at,
                one.expires_at,
                one.reason,
                read_at,
            )
        };
        let mut tx = self.db.write_bulk().await?;
        let ours = sql!("FROM vouchers WHERE connection_id = ?", connection_id);
        let newer =
            sql!("SELECT read_at").then(ours.clone()).then(sql!("AND read_at > ?", read_at));
        if newer.exists(&mut tx).await? {
            return Ok(());
        }
        sql!("DELETE").then(ours).run(&mut tx).await?;
        let insert = sql!(
            "INSERT INTO vouchers (connection_id, id, uin, status, total, remaining, purpose, pay_mode,
                 scope, starts_at, expires_at, reason, read_at) VALUES"
        );
        insert.for_rows(vouchers.iter().map(values).collect(), &mut tx).await?;
        tx.commit().await
    }

    /// A voucher stays listed when it is spent, so a list that lacks a known one is read again, and
    /// held against the vendor's own count.
    async fn whole_list(&self, connection_id: i64) -> Result<Vec<Voucher>> {
        let partner = self.connections.partner(connection_id, Priority::Background).await?;
        let known = sql!("SELECT id FROM vouchers WHERE connection_id = ?", connection_id);
        let (known, mut listed) = (known.all::<String>(&self.db).await?, BTreeMap::new());
        for _ in 0..READINGS {
            listed.extend(partner.vouchers().await?.into_iter().map(|one| (one.id.clone(), one)));
            if known.iter().all(|id| listed.contains_key(id)) {
                return Ok(listed.into_values().collect());
            }
        }
        if partner.reckons_more_vouchers(listed.len()).await? {
            let words = "it lists fewer vouchers than it counts";
            return Err(VendorFailure::new(
                "DescribeCustomerVoucherList",
                Cause::UnreadableReply,
                words,
            )
            .into());
        }
        Ok(listed.into_values().collect())
    }
}

pub(super) fn vouchers_on(connection_id: i64) -> Sql {
    sql!(
        "SELECT vouchers.*, name FROM vouchers LEFT JOIN customers USING (connection_id, uin)
         WHERE connection_id = ?",
        connection_id
    )
}

impl FromRow for HeldVoucher {
    fn from_row(row: &Row) -> Result<Self> {
        let voucher = Voucher {
            id: row.get("id")?,
            customer: row.get("uin")?,
            status: row.get("status")?,
            total: row.get("total")?,
            remaining: row.get("remaining")?,
            purpose: row.get("purpose")?,
            pay_mode: row.get("pay_mode")?,
            scope: row.get("scope")?,
            starts_at: row.get("starts_at")?,
            expires_at: row.get("expires_at")?,
            reason: row.get("reason")?,
        };
        Ok(Self { voucher, customer_name: row.get("name")? })
    }
}
