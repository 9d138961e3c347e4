use access::prelude::*;
use cloud::Priority;
use model::{Page, Paging, Tier};
use platform::text::{has_every_word, with_every_word};

use super::IndirectCustomer;
use crate::{Account, CustomerDesk, CustomerProblem, CustomerRow, credit_in};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SubReseller {
    pub account: Account,
    pub email: String,
    pub phone: String,
    pub remark: String,
    pub customers: Option<i64>,
    pub voucher_total: Option<Amount>,
    pub voucher_remaining: Option<Amount>,
    pub bound_at: Option<Timestamp>,
}

impl CustomerDesk {
    /// By name, with former ones last. Every word of `search` must occur in the name, UIN, email
    /// or remark.
    pub async fn sub_resellers(
        &self,
        actor: &Actor,
        connection: &str,
        search: &str,
        paging: Paging,
    ) -> Result<Page<SubReseller>> {
        self.find_sub_resellers(
            self.connections.connection(actor, connection).await?.id,
            search,
            paging,
        )
        .await
    }

    pub async fn find_sub_resellers(
        &self,
        connection_id: i64,
        search: &str,
        paging: Paging,
    ) -> Result<Page<SubReseller>> {
        sql!("SELECT * FROM sub_resellers WHERE connection_id = ?", connection_id)
            .then(with_every_word(search, "folded_text"))
            .page(sql!("ORDER BY left_at IS NOT NULL, sort_name, uin"), paging, &self.db)
            .await
    }

    /// With its credit read again, if the vendor answers soon.
    pub async fn sub_reseller(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
    ) -> Result<SubReseller> {
        let key = CustomerRow {
            connection_id: self.connections.connection(actor, connection).await?.id,
            uin,
        };
        let mut found = self.mirrored_sub_reseller(key).await?;
        if !found.account.is_former {
            found.account = self.with_fresh_credit(found.account).await?;
        }
        Ok(found)
    }

    /// Live, and newest first. Every word of `search` must occur in the name or UIN.
    pub async fn indirect_customers(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
        search: &str,
    ) -> Result<Vec<IndirectCustomer>> {
        let account = self.account(actor, connection, Tier::SubReseller, uin).await?;
        let partner = self.connections.partner(account.connection_id, Priority::Person).await?;
        let mut customers = partner.indirect_customers(uin).await?;
        customers.retain(|one| has_every_word(search, &format!("{} {}", one.name, one.uin)));
        customers.sort_by_key(|customer| std::cmp::Reverse(customer.bound_at));
        Ok(customers)
    }

    pub(crate) async fn mirrored_sub_reseller(&self, key: CustomerRow) -> Result<SubReseller> {
        let found = sql!("SELECT * FROM sub_resellers").then(key.only()).optional(&self.db).await?;
        found.ok_or(Error::not_found(CustomerProblem::NoSuchSubReseller))
    }
}

impl FromRow for SubReseller {
    fn from_row(row: &Row) -> Result<Self> {
        let account = Account {
            tier: Tier::SubReseller,
            connection_id: row.get("connection_id")?,
            uin: row.get("uin")?,
            name: row.get("name")?,
            credit: credit_in(row)?,
            credit_read_at: row.get("credit_read_at")?,
            is_former: row.get::<Option<Timestamp>>("left_at")?.is_some(),
            is_suspended: false,
        };
        Ok(Self {
            account,
            email: row.get("email")?,
            phone: row.get("phone")?,
            remark: row.get("remark")?,
            customers: row.get("customers")?,
            voucher_total: row.get("voucher_total")?,
            voucher_remaining: row.get("voucher_remaining")?,
            bound_at: row.get("bound_at")?,
        })
    }
}
