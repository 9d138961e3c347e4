//! Writes what the vendor said into the mirror.
//!
//! `read_at` is when the vendor was asked. An answer older than the one stored is dropped, so a
//! slow sync cannot undo an allocation or an edit made while it ran.

use access::prelude::*;
use cloud::tencent::partner::{ListedCustomer, Profile, SUSPENDED};
use platform::text::{folded, sort_key};
use serde::{Deserialize, Serialize};

use crate::{AccountRow, revisions::Subject};

/// All that [`Subject::Customers`] stands for, as one text.
const DESCRIPTION: &str = "SELECT name || '\n' || folded_email || '\n' || folded_remark || '\n'
    || folded_legal_name || '\n'
    || COALESCE(CAST(bound_at AS TEXT), '') || '\n' || COALESCE(CAST(left_at AS TEXT), '') FROM customers";

/// Who set a value. What we did not set goes on the timeline as noticed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Us,
    Vendor,
}

/// One customer's row.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, FromRow, Serialize, Deserialize)]
pub struct CustomerRow {
    pub connection_id: i64,
    pub uin: Uin,
}

impl CustomerRow {
    /// The `WHERE` clause that finds this customer's rows in any table.
    pub fn only(self) -> Sql {
        sql!("WHERE connection_id = ? AND uin = ?", self.connection_id, self.uin)
    }

    /// Adds the customer, or brings back one who had left.
    pub(crate) async fn ensure(self, read_at: Timestamp, tx: &mut Tx) -> Result<()> {
        self.notice(read_at, sql!("'returned', '', ''"), sql!("AND left_at IS NOT NULL"), tx)
            .await?;
        let placeholder = self.uin.to_string();
        let upsert = sql!(
            "INSERT INTO customers (connection_id, uin, account_id, name, folded_name, sort_name)
             VALUES (?, ?, ?, ?, ?, ?)
             ON CONFLICT (connection_id, uin) DO UPDATE SET left_at = NULL",
            self.connection_id,
            self.uin,
            placeholder,
            placeholder,
            placeholder,
            sort_key(&placeholder),
        );
        self.redescribe(upsert, tx).await
    }

    pub(crate) async fn leave(self, read_at: Timestamp, tx: &mut Tx) -> Result<()> {
        self.notice(read_at, sql!("'left', '', ''"), sql!("AND left_at IS NULL"), tx).await?;
        self.redescribe(sql!("UPDATE customers SET left_at = ?", read_at).then(self.only()), tx)
            .await
    }

    pub(crate) async fn store_listing(
        self,
        listed: &ListedCustomer,
        read_at: Timestamp,
        tx: &mut Tx,
    ) -> Result<()> {
        let update =
            sql!("UPDATE customers SET bound_at = COALESCE(?, bound_at),", listed.bound_at,)
                // The answer to "is it verified" is asked for seldom, so it gives way when the listing changes.
                .then(sql!(
                    "verified = CASE WHEN identity_code = ? THEN verified END,",
                    listed.identity_code
                ))
                .then(sql!("identity_code = ?", listed.identity_code))
                .then(name_if_given(&listed.name))
                // These are masked, so they only stand in until a profile gives the real ones.
                .then(sql!(", phone = CASE WHEN phone = '' THEN ? ELSE phone END", listed.phone))
                .then(sql!(
                    ", email = CASE WHEN email = '' THEN ? ELSE email END",
                    listed.masked_email
                ))
                .then(sql!(
                    ", folded_email = CASE WHEN email = '' THEN ? ELSE folded_email END",
                    folded(&listed.masked_email)
                ));
        self.redescribe(update.then(self.only()), tx).await?;
        if let Some(credit) = listed.credit {
            AccountRow::from(self).store_credit(credit, read_at, tx).await?;
        }
        self.store_status(listed.account_status_code, read_at, Source::Vendor, tx).await?;
        self.store_remark(&listed.remark, read_at, Source::Vendor, tx).await
    }

    /// The listing has the last word on the name and remark, where there is one.
    pub(crate) async fn store_profile(
        self,
        profile: &Profile,
        read_at: Timestamp,
        tx: &mut Tx,
    ) -> Result<()> {
        self.store_status(profile.account_status_code, read_at, Source::Vendor, tx).await?;
        let mut update = sql!(
            "UPDATE customers SET review_code = ?, bound_at = COALESCE(?, bound_at)",
            profile.review_code,
            profile.bound_at,
        );
        if !profile.email.is_empty() {
            update = update.then(sql!(
                ", email = ?, folded_email = ?",
                profile.email,
                folded(&profile.email)
            ));
        }
        if !profile.phone.is_empty() {
            update = update.then(sql!(", phone = ?", profile.phone));
        }
        self.redescribe(update.then(self.only()), tx).await
    }

    /// For a customer whom the listing leaves out.
    pub(crate) async fn store_unlisted(
        self,
        profile: &Profile,
        read_at: Timestamp,
        tx: &mut Tx,
    ) -> Result<()> {
        let update = sql!("UPDATE customers SET left_at = NULL").then(name_if_given(&profile.name));
        self.redescribe(update.then(self.only()), tx).await?;
        self.store_remark(&profile.remark, read_at, Source::Vendor, tx).await
    }

    pub(crate) async fn store_remark(
        self,
        remark: &str,
        read_at: Timestamp,
        source: Source,
        tx: &mut Tx,
    ) -> Result<()> {
        if source == Source::Vendor {
            let differs = sql!(
                "AND remark_read_at > 0 AND remark_read_at < ? AND remark <> ?",
                read_at,
                remark
            );
            self.notice(read_at, sql!("'remark', remark, ?", remark), differs, tx).await?;
        }
        let update = sql!(
            "UPDATE customers SET remark = ?, folded_remark = ?, remark_read_at = ?",
            remark,
            folded(remark),
            read_at
        );
        let if_newer = self.only().then(sql!("AND remark_read_at < ?", read_at));
        self.redescribe(update.then(if_newer), tx).await
    }

    /// So that a search finds them by the names of their company.
    pub async fn note_legal_name(self, name: &str, tx: &mut Tx) -> Result<()> {
        let update = sql!("UPDATE customers SET folded_legal_name = ?", folded(name));
        self.redescribe(update.then(self.only()), tx).await
    }

    /// Without a code, the last one stands.
    pub async fn store_status(
        self,
        code: Option<i64>,
        read_at: Timestamp,
        source: Source,
        tx: &mut Tx,
    ) -> Result<()> {
        let Some(code) = code else { return Ok(()) };
        if source == Source::Vendor {
            let values = sql!("'status', CAST(account_status_code AS TEXT), ?", code.to_string());
            let differs = sql!(
                "AND status_read_at < ? AND account_status_code <> ? AND NOT EXISTS (SELECT 1 FROM suspensions",
                read_at,
                code
            );
            let is_ours =
                sql!("AND state IN ('sending', 'unknown') AND suspends = ?)", code == SUSPENDED);
            self.notice(read_at, values, differs.then(self.only()).then(is_ours), tx).await?;
        }
        sql!("UPDATE customers SET account_status_code = ?, status_read_at = ?", code, read_at)
            .then(suspension_start(code, read_at, source))
            .then(self.only())
            .then(sql!("AND status_read_at < ?", read_at))
            .run(tx)
            .await
            .map(drop)
    }

    /// For a statement that may change the [`DESCRIPTION`]. Most readings leave it as it was.
    async fn redescribe(self, change: Sql, tx: &mut Tx) -> Result<()> {
        let describe = || sql!(DESCRIPTION).then(self.only());
        let before: Option<String> = describe().optional(&mut *tx).await?;
        change.run(&mut *tx).await?;
        if before == describe().optional(&mut *tx).await? {
            return Ok(());
        }
        Subject::Customers.revise(self.connection_id, tx).await
    }

    /// Keeps a change for the timeline, if the customer's row meets `condition`. `values` are the
    /// part that changed, and its old and new value.
    async fn notice(self, at: Timestamp, values: Sql, condition: Sql, tx: &mut Tx) -> Result<()> {
        let insert = sql!(
            "INSERT INTO noticed_changes (connection_id, uin, at, part, old_value, new_value)
             SELECT connection_id, uin, ?,",
            at
        );
        let found = sql!("FROM customers").then(self.only()).then(condition);
        insert.then(values).then(found).run(tx).await.map(drop)
    }
}

/// One that we only noticed counts from when they were last seen running, so that no warning is late.
fn suspension_start(code: i64, read_at: Timestamp, source: Source) -> Sql {
    if code != SUSPENDED {
        return sql!(", suspended_at = NULL, was_found_suspended = 0");
    }
    match source {
        Source::Us => sql!(", suspended_at = COALESCE(suspended_at, ?)", read_at),
        Source::Vendor => sql!(
            ", suspended_at = COALESCE(suspended_at, NULLIF(status_read_at, 0), ?),
             was_found_suspended = CASE WHEN status_read_at = 0 THEN 1 ELSE was_found_suspended END",
            read_at
        ),
    }
}

fn name_if_given(name: &str) -> Sql {
    if name.trim().is_empty() {
        sql!("")
    } else {
        sql!(", name = ?, folded_name = ?, sort_name = ?", name, folded(name), sort_key(name))
    }
}

impl super::Customer {
    pub fn row(&self) -> CustomerRow {
        CustomerRow { connection_id: self.connection_id, uin: self.uin }
    }
}
