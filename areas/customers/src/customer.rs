use access::prelude::*;
use cloud::tencent::partner::SUSPENDED;
use model::Credit;
use platform::db::stored_as_text;

use crate::{CustomerDesk, CustomerProblem, Deletion};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Customer {
    pub connection_id: i64,
    pub uin: Uin,
    /// The UIN, if the vendor gives no name.
    pub name: String,
    pub email: String,
    pub phone: String,
    pub remark: String,
    /// `None` when the vendor has not given it.
    pub credit: Option<Credit>,
    pub credit_read_at: Timestamp,
    /// The recent average. `None` while the bills do not tell.
    pub daily_spend: Option<Amount>,
    pub standing: Standing,
    pub account_status: Option<AccountStatus>,
    /// Of their data, while they are suspended.
    pub deletion: Option<Deletion>,
    pub verification: Option<Verification>,
    pub bound_at: Option<Timestamp>,
    /// When everything about this one customer was last read from the vendor.
    pub checked_at: Option<Timestamp>,
    pub history_read_at: Option<Timestamp>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Standing {
    Good,
    /// Less than a tenth of the credit is left.
    Low,
    InArrears,
    NoCredit,
    Suspended,
    /// The vendor no longer lists them under this partner.
    Former,
}
stored_as_text!(Standing);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AccountStatus {
    Normal,
    KeptInService,
    Suspended,
    Other(i64),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Verification {
    Company,
    Individual,
    Verified,
    InReview,
    Rejected,
    NotVerified,
}

impl CustomerDesk {
    pub async fn customer(&self, actor: &Actor, connection: &str, uin: Uin) -> Result<Customer> {
        let connection = self.connections.connection(actor, connection).await?;
        self.mirrored_customer(connection.id, uin).await
    }

    /// On every connection.
    pub async fn suspended_customers(&self, actor: &Actor) -> Result<Vec<Uin>> {
        actor.require(Permission::Read)?;
        // The code is written out, or its partial index would not be used.
        sql!("SELECT uin FROM customers WHERE account_status_code = 2 AND left_at IS NULL AND")
            .then(actor.reaching("connection_id"))
            .all(&self.db)
            .await
    }

    pub async fn mirrored_customer(&self, connection_id: i64, uin: Uin) -> Result<Customer> {
        let found =
            customers_of(connection_id).then(sql!("AND uin = ?", uin)).optional(&self.db).await?;
        found.ok_or(Error::not_found(CustomerProblem::NoSuchCustomer))
    }
}

/// Former ones too.
pub async fn all_customers<'a>(
    connection_id: i64,
    target: impl Into<Target<'a>>,
) -> Result<Vec<Customer>> {
    customers_of(connection_id).then(sql!("ORDER BY uin")).all(target).await
}

/// Standing is worked out in SQL, so that a filter and a badge cannot disagree.
pub fn customers_of(connection_id: i64) -> Sql {
    sql!(
        "SELECT connection_id, uin, name, email, phone, remark, credit_total, credit_available, credit_read_at,
             daily_spend, standing, account_status_code, verified, identity_code, review_code, bound_at,
             checked_at, history_read_at, suspended_at, was_found_suspended
         FROM (
             SELECT *, CASE
                 WHEN left_at IS NOT NULL THEN 'former'
                 WHEN account_status_code = 2 THEN 'suspended'
                 WHEN credit_available < 0 THEN 'in_arrears'
                 WHEN credit_total IS NULL OR (credit_total <= 0 AND credit_available = 0) THEN 'no_credit'
                 WHEN credit_available < credit_total / 10 THEN 'low'
                 ELSE 'good' END AS standing
             FROM customers
         ) AS rated WHERE connection_id = ?",
        connection_id,
    )
}

/// From any row that has a customer's two credit columns.
pub fn credit_in(row: &Row) -> Result<Option<Credit>> {
    let figures = row.get::<Option<_>>("credit_total")?.zip(row.get("credit_available")?);
    Ok(figures.map(|(total, available)| Credit { total, available }))
}

impl FromRow for Customer {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            connection_id: row.get("connection_id")?,
            uin: row.get("uin")?,
            name: row.get("name")?,
            email: row.get("email")?,
            phone: row.get("phone")?,
            remark: row.get("remark")?,
            credit: credit_in(row)?,
            credit_read_at: row.get("credit_read_at")?,
            daily_spend: row.get("daily_spend")?,
            standing: row.get("standing")?,
            account_status: row.get::<Option<i64>>("account_status_code")?.map(Into::into),
            deletion: Deletion::in_row(row)?,
            verification: Verification::of(
                row.get("verified")?,
                row.get("identity_code")?,
                row.get("review_code")?,
            ),
            bound_at: row.get("bound_at")?,
            checked_at: row.get("checked_at")?,
            history_read_at: row.get("history_read_at")?,
        })
    }
}

impl From<i64> for AccountStatus {
    fn from(code: i64) -> Self {
        match code {
            0 => Self::Normal,
            1 => Self::KeptInService,
            SUSPENDED => Self::Suspended,
            other => Self::Other(other),
        }
    }
}

impl Verification {
    /// Three vendor actions each tell a part of this.
    pub fn of(
        verified: Option<bool>,
        identity_code: Option<i64>,
        review_code: Option<i64>,
    ) -> Option<Self> {
        match (verified, identity_code, review_code) {
            (None, None, None | Some(-999)) => None,
            (Some(true) | None, Some(1), _) => Some(Self::Individual),
            (Some(true) | None, Some(2), _) => Some(Self::Company),
            (Some(true), ..) | (None, _, Some(3)) => Some(Self::Verified),
            (.., Some(0 | 1)) => Some(Self::InReview),
            (.., Some(2)) => Some(Self::Rejected),
            _ => Some(Self::NotVerified),
        }
    }
}
