use access::{Via, prelude::*};
use customers::{AccountRow, CustomerRow};
use model::{Page, Paging, Tier, VendorFailure};
use platform::{ID_CODE_CHARS, readable_id};

use super::{Ending, Evidence, State};
use crate::{CreditDesk, CreditProblem, requests::Subject};

const ID_PREFIX: &str = Subject::Allocation.id_prefix();
/// The vendor does not say how long a remark may be.
const MAX_VENDOR_REMARK_BYTES: usize = 64;
const MAX_LISTED_OPEN: i64 = 20;

/// What a person other than the requester said about an allocation.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Word {
    pub by: String,
    pub text: String,
}

impl Word {
    pub(crate) fn in_row(row: &Row, by: &str, text: &str) -> Result<Option<Self>> {
        let said = row.get::<Option<String>>(by)?.zip(row.get(text)?);
        Ok(said.map(|(by, text)| Self { by, text }))
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Allocation {
    /// Also the reference at the start of the vendor's remark.
    pub id: String,
    pub(super) connection_id: i64,
    pub tier: Tier,
    pub uin: Uin,
    /// Or the sub-reseller's.
    pub customer_name: String,
    /// Negative for a reclaim.
    pub amount: Amount,
    pub reason: String,
    pub(super) requester_id: Option<i64>,
    pub requester: String,
    pub via: Via,
    pub state: State,
    /// Whether it waits behind another allocation whose outcome is unknown.
    pub is_held_back: bool,
    /// Its own id or its batch's, if it needed approval.
    pub approval_id: Option<String>,
    /// From whoever approved or rejected it.
    pub decision: Option<Word>,
    pub batch_id: Option<String>,
    pub batch_row: Option<usize>,
    pub rule_id: Option<String>,
    /// False for a reclaim that must not go if it would leave no credit.
    pub(crate) may_leave_nothing: bool,
    pub created_at: Timestamp,
    pub(super) queued_at: Option<Timestamp>,
    pub sent_at: Option<Timestamp>,
    /// When a restore found it open. It may have been sent at any time from `sent_at` until then.
    pub restored_at: Option<Timestamp>,
    pub(super) total_before: Option<Amount>,
    pub(super) total_before_at: Option<Timestamp>,
    pub(super) first_sent_at: Option<Timestamp>,
    pub(super) due_at: Option<Timestamp>,
    pub total_after: Option<Amount>,
    pub available_after: Option<Amount>,
    /// Why the latest attempt did not succeed.
    pub failure: Option<VendorFailure>,
    pub request_id: Option<String>,
    /// What the latest look-up found, short of proof.
    pub evidence: Option<Evidence>,
    pub ending: Option<Ending>,
    /// From whoever decided its outcome when that was unknown.
    pub settlement: Option<Word>,
}

impl Allocation {
    pub(crate) fn new_id(tier: Tier) -> String {
        readable_id(Subject::allocating_to(tier).id_prefix())
    }

    pub(super) fn vendor_remark(&self) -> String {
        let remark = format!("{} {}", self.id, self.reason);
        remark[..remark.floor_char_boundary(MAX_VENDOR_REMARK_BYTES)].trim_end().to_owned()
    }

    /// The id in a remark that [`Self::vendor_remark`] wrote.
    pub fn id_in(vendor_remark: &str) -> Option<&str> {
        vendor_remark.get(vendor_remark.find(ID_PREFIX)?..)?.get(..ID_PREFIX.len() + ID_CODE_CHARS)
    }

    pub(crate) fn customer_row(&self) -> CustomerRow {
        CustomerRow { connection_id: self.connection_id, uin: self.uin }
    }

    pub(super) fn account_row(&self) -> AccountRow {
        AccountRow { tier: self.tier, key: self.customer_row() }
    }

    /// An audit entry in the requester's name.
    pub(crate) fn entry(&self, action: Action) -> Entry {
        Entry {
            connection_id: Some(self.connection_id),
            uin: Some(self.uin),
            allocation_id: Some(self.id.clone()),
            amount: Some(self.amount),
            note: Some(self.reason.clone()),
            ..Entry::new(&self.requester, self.via, action, &self.customer_name)
        }
    }
}

impl CreditDesk {
    pub async fn allocation(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
    ) -> Result<Allocation> {
        let connection = self.connections.connection(actor, connection).await?;
        let found =
            allocations().then(sql!("WHERE connection_id = ? AND id = ?", connection.id, id));
        found.optional(&self.db).await?.ok_or(Error::not_found(CreditProblem::NoSuchAllocation))
    }

    /// The oldest allocations that have not ended.
    pub async fn open_allocations(
        &self,
        actor: &Actor,
        connection: &str,
    ) -> Result<Vec<Allocation>> {
        let open = open_on(self.connections.connection(actor, connection).await?.id);
        open.then(sql!("ORDER BY ordinal LIMIT ?", MAX_LISTED_OPEN)).all(&self.db).await
    }

    pub async fn all_open_allocations(
        &self,
        actor: &Actor,
        connection: &str,
    ) -> Result<Page<Allocation>> {
        let open = open_on(self.connections.connection(actor, connection).await?.id);
        open.page(sql!("ORDER BY ordinal"), Paging::WHOLE, &self.db).await
    }
}

fn open_on(connection_id: i64) -> Sql {
    allocations().then(sql!("WHERE connection_id = ? AND due_at IS NOT NULL", connection_id))
}

pub fn allocations() -> Sql {
    sql!(
        "SELECT allocations.*, CASE WHEN tier = 'customer' THEN customers.name ELSE
                 (SELECT name FROM sub_resellers WHERE sub_resellers.connection_id = allocations.connection_id
                      AND sub_resellers.uin = allocations.uin) END AS customer_name,
             (SELECT COUNT(*) FROM allocations AS other
              WHERE other.connection_id = allocations.connection_id AND other.uin = allocations.uin
                  AND other.state = 'unknown' AND allocations.state = 'queued') AS is_held_back,
             (SELECT decider FROM approvals WHERE approvals.id = approval_id
                  AND verdict IN ('approved', 'rejected')) AS decider,
             (SELECT comment FROM approvals WHERE approvals.id = approval_id) AS comment
         FROM allocations LEFT JOIN customers USING (connection_id, uin)"
    )
}

pub(crate) async fn reload<'a>(id: &str, target: impl Into<Target<'a>>) -> Result<Allocation> {
    allocations().then(sql!("WHERE id = ?", id)).one(target).await
}

impl FromRow for Allocation {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            connection_id: row.get("connection_id")?,
            tier: row.get("tier")?,
            uin: row.get("uin")?,
            customer_name: row.get("customer_name")?,
            amount: row.get("amount")?,
            reason: row.get("reason")?,
            requester_id: row.get("requester_id")?,
            requester: row.get("requester")?,
            via: row.get("via")?,
            state: row.get("state")?,
            is_held_back: row.get("is_held_back")?,
            approval_id: row.get("approval_id")?,
            decision: Word::in_row(row, "decider", "comment")?,
            batch_id: row.get("batch_id")?,
            batch_row: row.get("batch_row")?,
            rule_id: row.get("rule_id")?,
            may_leave_nothing: row.get("may_leave_nothing")?,
            created_at: row.get("created_at")?,
            queued_at: row.get("queued_at")?,
            sent_at: row.get("sent_at")?,
            restored_at: row.get("restored_at")?,
            total_before: row.get("total_before")?,
            total_before_at: row.get("total_before_at")?,
            first_sent_at: row.get("first_sent_at")?,
            due_at: row.get("due_at")?,
            total_after: row.get("total_after")?,
            available_after: row.get("available_after")?,
            failure: row.get("failure")?,
            request_id: row.get("request_id")?,
            evidence: row.get("evidence")?,
            ending: row.get("ending")?,
            settlement: Word::in_row(row, "settler", "settling_reason")?,
        })
    }
}
