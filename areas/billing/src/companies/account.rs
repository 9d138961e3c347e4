use access::prelude::*;
use customers::CustomerRow;
use model::CompanyId;
use serde::{Deserialize, Serialize};

use super::{Company, visible_company};
use crate::{BillingDesk, BillingProblem};

const COLUMNS: &str =
    "connection_id, uin, connections.name AS connection, account_id, customers.name";
const CONNECTIONS: &str = "JOIN connections ON connections.id = connection_id";

/// An account at a vendor. Its JSON is frozen into invoices, so fields may be added but never renamed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, FromRow)]
pub struct Account {
    /// Where the mirror keeps it. People and scripts know it by `connection` and `id`.
    #[row(flatten)]
    pub row: CustomerRow,
    pub connection: String,
    /// The vendor's, which need not be a number.
    #[row(from = "account_id")]
    pub id: String,
    pub name: String,
}

/// An account, for the months in which it is one company's.
#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct Owned {
    pub company_id: CompanyId,
    #[row(flatten)]
    pub account: Account,
    /// [`Month::FIRST`] and [`Month::LAST`] stand for no beginning and no end.
    pub first_month: Month,
    pub last_month: Month,
    /// Its connection is neither archived nor a twin, so its bills are invoiced.
    pub is_in_use: bool,
}

impl Owned {
    pub fn includes(&self, month: Month) -> bool {
        (self.first_month..=self.last_month).contains(&month)
    }

    /// Whether nobody takes it over later.
    pub fn is_lasting(&self) -> bool {
        self.last_month == Month::LAST
    }

    /// To be followed by a `WHERE` clause.
    pub(crate) fn all() -> Sql {
        sql!("SELECT company_id, first_month, last_month,")
            .then(sql!(COLUMNS))
            .then(sql!(
                ", CASE WHEN archived_at IS NULL AND twin_of IS NULL THEN 1 ELSE 0 END AS is_in_use
                 FROM company_accounts JOIN customers USING (connection_id, uin)"
            ))
            .then(sql!(CONNECTIONS))
    }
}

impl Account {
    /// To be followed by a `WHERE` clause.
    pub(crate) fn all() -> Sql {
        sql!("SELECT").then(sql!(COLUMNS)).then(sql!("FROM customers")).then(sql!(CONNECTIONS))
    }

    pub(crate) async fn owner_in<'a>(
        &self,
        month: Month,
        target: impl Into<Target<'a>>,
    ) -> Result<CompanyId> {
        let owner = sql!("SELECT company_id FROM company_accounts").then(self.row.only());
        owner.then(sql!("AND ? BETWEEN first_month AND last_month", month)).one(target).await
    }
}

impl BillingDesk {
    /// Current or former, by the name of its connection and the vendor's id for it.
    pub async fn account(&self, actor: &Actor, connection: &str, id: &str) -> Result<Account> {
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let that = sql!("WHERE connection_id = ? AND account_id = ?", connection_id, id.trim());
        let found = Account::all().then(that).optional(&self.db).await?;
        found.ok_or(Error::not_found(BillingProblem::NoSuchAccount))
    }

    /// For the pages of the mirror, which know it by its row there.
    pub async fn account_of(&self, actor: &Actor, connection: &str, uin: Uin) -> Result<Account> {
        let row = self.customers.customer(actor, connection, uin).await?.row();
        Account::all().then(row.only()).one(&self.db).await
    }

    /// Not found if the actor may not see all of that company's accounts.
    pub async fn owner_of(
        &self,
        actor: &Actor,
        account: &Account,
        month: Month,
    ) -> Result<Company> {
        visible_company(actor, account.owner_in(month, &self.db).await?, &self.db).await
    }
}
