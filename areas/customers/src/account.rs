//! Whoever holds credit: a customer, or a sub-reseller with its pool.

use std::time::Duration;

use access::prelude::*;
use cloud::{Priority, tencent::partner::Partner};
use connections::table_of;
use model::{Cause, Credit, Tier, VendorFailure};
use platform::jobs::wait_briefly;

use crate::{Customer, CustomerDesk, CustomerRow, Standing};

pub(crate) const FRESH_FOR: Duration = Duration::from_secs(10);
const PATIENCE: Duration = Duration::from_secs(3);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Account {
    pub tier: Tier,
    pub connection_id: i64,
    pub uin: Uin,
    pub name: String,
    /// `None` when the vendor has not given it.
    pub credit: Option<Credit>,
    pub credit_read_at: Timestamp,
    pub is_former: bool,
    pub is_suspended: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct AccountRow {
    pub tier: Tier,
    /// Also names the queue of its allocations.
    pub key: CustomerRow,
}

impl Account {
    pub fn is_emptied_by(&self, change: Amount) -> bool {
        self.credit.is_some_and(|credit| credit.is_emptied_by(change))
    }

    pub fn row(&self) -> AccountRow {
        let key = CustomerRow { connection_id: self.connection_id, uin: self.uin };
        AccountRow { tier: self.tier, key }
    }
}

impl From<Customer> for Account {
    fn from(customer: Customer) -> Self {
        let Customer { connection_id, uin, name, credit, credit_read_at, standing, .. } = customer;
        Self {
            tier: Tier::Customer,
            connection_id,
            uin,
            name,
            credit,
            credit_read_at,
            is_former: standing == Standing::Former,
            is_suspended: standing == Standing::Suspended,
        }
    }
}

impl From<CustomerRow> for AccountRow {
    fn from(key: CustomerRow) -> Self {
        Self { tier: Tier::Customer, key }
    }
}

impl AccountRow {
    pub fn table(self) -> Sql {
        table_of(self.tier)
    }

    /// An answer older than the one stored is dropped.
    pub async fn store_credit(self, credit: Credit, read_at: Timestamp, tx: &mut Tx) -> Result<()> {
        let set = sql!(
            "SET credit_total = ?, credit_available = ?, credit_read_at = ?",
            credit.total,
            credit.available,
            read_at,
        );
        let update = sql!("UPDATE").then(self.table()).then(set).then(self.key.only());
        update.then(sql!("AND credit_read_at < ?", read_at)).run(tx).await.map(drop)
    }
}

impl CustomerDesk {
    pub async fn account(
        &self,
        actor: &Actor,
        connection: &str,
        tier: Tier,
        uin: Uin,
    ) -> Result<Account> {
        let key = CustomerRow {
            connection_id: self.connections.connection(actor, connection).await?.id,
            uin,
        };
        self.mirrored_account(AccountRow { tier, key }).await
    }

    pub async fn mirrored_account(&self, row: AccountRow) -> Result<Account> {
        Ok(match row.tier {
            Tier::Customer => {
                self.mirrored_customer(row.key.connection_id, row.key.uin).await?.into()
            }
            Tier::SubReseller => self.mirrored_sub_reseller(row.key).await?.account,
        })
    }

    pub async fn with_fresh_credit(&self, account: Account) -> Result<Account> {
        if self.is_fresh(&account) { Ok(account) } else { self.reread_credit(account.row()).await }
    }

    /// Falls back on the mirror when the vendor is slow or down.
    pub async fn reread_credit(&self, row: AccountRow) -> Result<Account> {
        let desk = self.clone();
        let read = async move {
            let partner = desk.connections.partner(row.key.connection_id, Priority::Person).await?;
            desk.read_credit(&partner, row).await.map(drop)
        };
        match wait_briefly(PATIENCE, read).await {
            Ok(_) | Err(Error::Vendor(_)) => self.mirrored_account(row).await,
            Err(error) => Err(error),
        }
    }

    pub fn is_fresh(&self, account: &Account) -> bool {
        self.now() < account.credit_read_at + FRESH_FOR
    }

    /// For a decision that must not rest on the mirror.
    pub async fn require_credit(&self, partner: &Partner, row: AccountRow) -> Result<Credit> {
        let action = match row.tier {
            Tier::Customer => "QueryCreditByUinList",
            Tier::SubReseller => "QuerySubAgentsDetailV2",
        };
        let missing = || {
            VendorFailure::new(action, Cause::UnreadableReply, "it gives no credit for this UIN")
        };
        Ok(self.read_credit(partner, row).await?.ok_or_else(missing)?)
    }

    pub async fn read_credit(&self, partner: &Partner, row: AccountRow) -> Result<Option<Credit>> {
        let (read_at, uin) = (self.now(), row.key.uin);
        let credit = match row.tier {
            Tier::Customer => {
                let answer = partner.credit_of(&[uin]).await?;
                answer.into_iter().find_map(|(of, credit)| (of == uin).then_some(credit))
            }
            Tier::SubReseller => partner.sub_reseller(uin).await?.and_then(|one| one.credit),
        };
        let Some(credit) = credit else { return Ok(None) };
        let mut tx = self.db.write().await?;
        row.store_credit(credit, read_at, &mut tx).await?;
        tx.commit().await?;
        Ok(Some(credit))
    }
}
