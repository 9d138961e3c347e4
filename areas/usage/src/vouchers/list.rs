use std::{cmp::Reverse, time::Duration};

use access::prelude::*;
use connections::{Feature, runs::Part};
use platform::text::has_every_word;

use super::{Voucher, mirror::vouchers_on};
use crate::{UsageDesk, UsageProblem};

pub const EXPIRING_WITHIN_DAYS: u64 = 30;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HeldVoucher {
    pub voucher: Voucher,
    /// `None` if its holder is not in the mirror, or holds the key.
    pub customer_name: Option<String>,
}

/// A blank code lets everything through.
#[derive(Debug, Clone, Default)]
pub struct VoucherFilter {
    /// Every word must occur in the id, the reason, or the holder's name or UIN.
    pub search: String,
    pub customer: Option<Uin>,
    pub status: String,
    pub purpose: String,
    pub pay_mode: String,
    pub scope: String,
    pub only_expiring: bool,
}

impl HeldVoucher {
    /// Whether money on it will soon be lost.
    pub fn is_expiring(&self, now: Timestamp) -> bool {
        let Voucher { remaining, expires_at, .. } = &self.voucher;
        let soon = now..=now + Duration::from_hours(24 * EXPIRING_WITHIN_DAYS);
        self.voucher.is_spendable()
            && remaining.is_some_and(Amount::is_positive)
            && expires_at.is_some_and(|at| soon.contains(&at))
    }
}

impl VoucherFilter {
    /// The newest first, or of those that expire, the soonest.
    pub fn apply(&self, mut all: Vec<HeldVoucher>, now: Timestamp) -> Vec<HeldVoucher> {
        all.retain(|held| self.admits(held) && (!self.only_expiring || held.is_expiring(now)));
        all.sort_by_cached_key(|HeldVoucher { voucher, .. }| {
            let expires_at = voucher.expires_at.filter(|_| self.only_expiring);
            (expires_at, Reverse(voucher.starts_at), voucher.id.clone())
        });
        all
    }

    fn admits(&self, HeldVoucher { voucher, customer_name }: &HeldVoucher) -> bool {
        let codes = [
            (&self.status, &voucher.status),
            (&self.purpose, &voucher.purpose),
            (&self.pay_mode, &voucher.pay_mode),
            (&self.scope, &voucher.scope),
        ];
        let uin = voucher.customer.map(|uin| uin.to_string()).unwrap_or_default();
        let name = customer_name.as_deref().unwrap_or_default();
        codes.iter().all(|(wanted, code)| wanted.is_empty() || wanted.eq_ignore_ascii_case(code))
            && self.customer.is_none_or(|uin| voucher.customer == Some(uin))
            && has_every_word(
                &self.search,
                &format!("{} {} {uin} {name}", voucher.id, voucher.reason),
            )
    }
}

impl UsageDesk {
    /// A partner's from the mirror, or a customer's own from the vendor. In no order.
    pub async fn vouchers(&self, actor: &Actor, connection: &str) -> Result<Vec<HeldVoucher>> {
        let connection =
            self.connections.connection_for(actor, connection, Feature::Vouchers).await?;
        if connection.kind.supports(Feature::Reselling) {
            return vouchers_on(connection.id).all(&self.db).await;
        }
        let own = self.own_key(&connection).await?.vouchers().await?;
        Ok(own.into_iter().map(|voucher| HeldVoucher { voucher, customer_name: None }).collect())
    }

    /// How fresh [`Self::vouchers`] is. `None` until a partner's have been read.
    pub async fn vouchers_read_at(
        &self,
        actor: &Actor,
        connection: &str,
    ) -> Result<Option<Timestamp>> {
        let on = self.connections.connection_for(actor, connection, Feature::Vouchers).await?;
        if on.kind.supports(Feature::Reselling) {
            return Ok(self.connections.run_of(on.id, Part::Vouchers).await?.read_at);
        }
        Ok(Some(self.now()))
    }

    pub async fn voucher(&self, actor: &Actor, connection: &str, id: &str) -> Result<HeldVoucher> {
        let on = self.connections.connection_for(actor, connection, Feature::Vouchers).await?;
        let found = if on.kind.supports(Feature::Reselling) {
            vouchers_on(on.id).then(sql!("AND id = ?", id)).optional(&self.db).await?
        } else {
            self.vouchers(actor, connection).await?.into_iter().find(|held| held.voucher.id == id)
        };
        found.ok_or(Error::not_found(UsageProblem::NoSuchVoucher))
    }
}
