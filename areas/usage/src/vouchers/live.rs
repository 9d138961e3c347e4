use std::{cmp::Reverse, collections::HashMap};

use access::prelude::*;
use cloud::Priority;
use connections::Feature;
use customers::{Customer, CustomerQuery};
use model::Page;
use platform::optional;

use super::{BillingQuota, Voucher, VoucherBalance, VoucherPool, VoucherTotal, VoucherUse};
use crate::{UsageDesk, UsageProblem};

impl UsageDesk {
    pub async fn voucher_pool(&self, actor: &Actor, connection: &str) -> Result<VoucherPool> {
        let id = self.connections.connection(actor, connection).await?.id;
        Ok(self.connections.partner(id, Priority::Person).await?.voucher_pool().await?)
    }

    /// `None` for a customer of whom the vendor says nothing.
    pub async fn voucher_totals(
        &self,
        actor: &Actor,
        connection: &str,
        query: &CustomerQuery,
    ) -> Result<Page<(Customer, Option<VoucherTotal>)>> {
        let customers = self.customers.customers(actor, connection, query).await?;
        let uins = Vec::from_iter(customers.items.iter().map(|customer| customer.uin));
        let id = self.connections.connection(actor, connection).await?.id;
        let totals =
            self.connections.partner(id, Priority::Person).await?.voucher_totals(&uins).await?;
        let totals = HashMap::<Uin, VoucherTotal>::from_iter(totals);
        Ok(customers.map(|customer| {
            let total = totals.get(&customer.uin).copied();
            (customer, total)
        }))
    }

    /// The vendor's total for one customer, and the balance of each of their vouchers.
    pub async fn voucher_balances(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
    ) -> Result<(Option<VoucherTotal>, Vec<VoucherBalance>)> {
        let connection_id = self.customers.customer(actor, connection, uin).await?.connection_id;
        let (partner, uins) =
            (self.connections.partner(connection_id, Priority::Person).await?, [uin]);
        let (totals, balances) =
            tokio::join!(partner.voucher_totals(&uins), partner.voucher_balances(uin));
        let mut totals = optional(totals).into_iter().flatten();
        Ok((totals.find_map(|(of, total)| (of == uin).then_some(total)), balances?))
    }

    /// Newest first.
    pub async fn voucher_uses(
        &self,
        actor: &Actor,
        connection: &str,
        voucher: &Voucher,
        month: Option<Month>,
    ) -> Result<Vec<VoucherUse>> {
        let on = self.connections.connection_for(actor, connection, Feature::Vouchers).await?;
        let missing = || Error::not_found(UsageProblem::NoSuchVoucher);
        let id = voucher.id.parse().map_err(|_| missing())?;
        let mut uses = if on.kind.supports(Feature::Reselling) {
            let partner = self.connections.partner(on.id, Priority::Person).await?;
            partner.voucher_uses(voucher.customer.ok_or_else(missing)?, id, month).await?
        } else {
            self.own_key(&on).await?.voucher_uses(id, month).await?
        };
        uses.sort_by_key(|one| Reverse(one.at));
        Ok(uses)
    }

    /// The credit that a customer's own key sees.
    pub async fn billing_quota(&self, actor: &Actor, connection: &str) -> Result<BillingQuota> {
        let connection =
            self.connections.connection_for(actor, connection, Feature::OwnBills).await?;
        Ok(self.own_key(&connection).await?.billing_quota().await?)
    }
}
