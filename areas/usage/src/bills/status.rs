//! How far each customer's month can be trusted.

use access::prelude::*;
use model::{Currency, Money, VendorFailure};
use platform::db::stored_as_text;

use super::{LineFilter, Payment};
use crate::UsageDesk;

/// The vendor's total is a float, so it can be this far from the sum of its own lines.
pub const TOLERANCE: Amount = Amount::CENT;

/// In the order in which they need a person.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub enum BillStatus {
    Differs,
    Incomplete,
    Unchecked,
    Matched,
}
stored_as_text!(BillStatus);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CustomerStatus {
    pub uin: Uin,
    pub name: String,
    pub has_left: bool,
    pub status: BillStatus,
    /// The vendor's total, once it has been set against the lines that we now hold.
    pub vendor_total: Option<Money>,
    /// The vendor's total less ours.
    pub difference: Option<Money>,
    pub payment: Option<Payment>,
    pub read_at: Option<Timestamp>,
    pub checked_at: Option<Timestamp>,
    /// Why the latest reading failed, or else the latest check.
    pub failure: Option<VendorFailure>,
}

impl CustomerStatus {
    /// The sum of the lines that the vendor's total was set against.
    pub fn our_total(&self) -> Option<Money> {
        let (theirs, difference) = self.vendor_total.zip(self.difference)?;
        Some(Money { amount: theirs.amount.checked_sub(difference.amount).ok()?, ..theirs })
    }
}

/// Whether a row of `bills` and `customers` holds all that the vendor would give. The vendor no
/// longer answers for a customer who has left.
pub(super) fn is_whole(month: Month, now: Timestamp) -> Sql {
    let read = sql!("(bills.copy_id IS NOT NULL AND (left_at IS NOT NULL OR");
    let recently = if month.is_open(now) {
        sql!("failure IS NULL))")
    } else {
        sql!("read_at >= ?))", month.closes_at())
    };
    read.then(recently)
}

/// A table `expected` of those who could have a bill, each with its `status`.
pub fn expected_bills(connection_id: i64, month: Month, only: Option<Uin>, now: Timestamp) -> Sql {
    let whose = match only {
        Some(uin) => sql!("AND customers.uin = ?", uin),
        // Those who left earlier or came later had no bill.
        // A month that nobody was asked about is not taken for empty on those grounds alone.
        None => sql!(
            "AND (left_at IS NULL OR left_at >= ?) AND (bound_at IS NULL OR bound_at < ? OR month IS NOT NULL
                 OR NOT EXISTS (SELECT 1 FROM customer_bills WHERE connection_id = ? AND month = ?))",
            month.starts_at(),
            month.next().starts_at(),
            connection_id,
            month,
        ),
    };
    sql!(
        "(SELECT customers.uin, name, bound_at, left_at, copy_id, read_at, bills.checked_at, vendor_total, difference,
             total_before_loss, payment, COALESCE(failure, check_failure) AS failure, CASE WHEN NOT"
    )
    .then(is_whole(month, now))
    .then(sql!(
        "THEN 'incomplete' WHEN bills.checked_at IS NULL THEN 'unchecked'
             WHEN ABS(difference) > ? THEN 'differs' ELSE 'matched' END AS status
         FROM customers LEFT JOIN customer_bills AS bills
             ON bills.connection_id = customers.connection_id AND bills.uin = customers.uin AND month = ?
         WHERE customers.connection_id = ?",
        TOLERANCE,
        month,
        connection_id,
    ))
    .then(whose)
    .then(sql!(") AS expected"))
}

impl UsageDesk {
    /// Those that need a person first, and then by name.
    pub async fn bill_statuses(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        only: Option<Uin>,
    ) -> Result<Vec<CustomerStatus>> {
        let revisions = self.billed_connection(actor, connection, &LineFilter::from(only)).await?;
        let statuses = sql!(
            "SELECT *, (SELECT MAX(currency) FROM bill_totals
                 WHERE copy_id = expected.copy_id AND grain = 'whole') AS currency FROM"
        )
        .then(expected_bills(revisions.connection_id, month, only, self.now()));
        let mut all: Vec<CustomerStatus> = revisions.answer(statuses, &[month]).await?.to_vec();
        all.sort_by_cached_key(|one| (one.status, platform::text::sort_key(&one.name), one.uin));
        Ok(all)
    }
}

impl FromRow for CustomerStatus {
    fn from_row(row: &Row) -> Result<Self> {
        let status = row.get("status")?;
        let is_checked = matches!(status, BillStatus::Differs | BillStatus::Matched);
        let currency = row.get::<Option<Currency>>("currency")?.unwrap_or(Currency::USD);
        let checked = |column| -> Result<Option<Money>> {
            let amount: Option<Amount> = row.get(column)?;
            Ok(amount.filter(|_| is_checked).map(|amount| Money { amount, currency }))
        };
        Ok(Self {
            uin: row.get("uin")?,
            name: row.get("name")?,
            has_left: row.get::<Option<Timestamp>>("left_at")?.is_some(),
            status,
            vendor_total: checked("vendor_total")?,
            difference: checked("difference")?,
            payment: row.get("payment")?,
            read_at: row.get("read_at")?,
            checked_at: row.get("checked_at")?,
            failure: row.get("failure")?,
        })
    }
}
