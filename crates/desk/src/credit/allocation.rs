use jiff::Timestamp;
use model::{Amount, Uin, VendorFailure};

use crate::{
    Desk, Error, Missing, Result,
    access::{Actor, Via},
    audit::{Action, Entry},
    customers::mirror::CustomerRow,
    db::{FromRow, Row, Sql, Target, sql, stored_as_text},
    random::readable_code,
};

const ID_PREFIX: &str = "RD-";
const ID_CODE_CHARS: usize = 12;
/// The vendor does not say how long a remark may be.
const MAX_VENDOR_REMARK_BYTES: usize = 64;
const MAX_LISTED_OPEN: i64 = 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum State {
    Queued,
    Sending,
    Applied,
    Refused,
    Unknown,
    NotApplied,
    Cancelled,
}
stored_as_text!(State);

impl State {
    pub fn is_open(self) -> bool {
        matches!(self, Self::Queued | Self::Sending | Self::Unknown)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Allocation {
    /// Also the reference at the start of the vendor's remark.
    pub id: String,
    pub(super) connection_id: i64,
    pub uin: Uin,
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
    pub created_at: Timestamp,
    pub(super) first_sent_at: Option<Timestamp>,
    pub(super) due_at: Option<Timestamp>,
    pub total_after: Option<Amount>,
    pub available_after: Option<Amount>,
    /// Why the latest attempt did not succeed.
    pub failure: Option<VendorFailure>,
    pub request_id: Option<String>,
}

impl Allocation {
    pub(super) fn new_id() -> String {
        format!("{ID_PREFIX}{}", readable_code(ID_CODE_CHARS))
    }

    pub(super) fn vendor_remark(&self) -> String {
        let remark = format!("{} {}", self.id, self.reason);
        remark[..remark.floor_char_boundary(MAX_VENDOR_REMARK_BYTES)].trim_end().to_owned()
    }

    /// The id in a remark that [`Self::vendor_remark`] wrote.
    pub(super) fn id_in(vendor_remark: &str) -> Option<&str> {
        vendor_remark.get(vendor_remark.find(ID_PREFIX)?..)?.get(..ID_PREFIX.len() + ID_CODE_CHARS)
    }

    pub(super) fn customer_row(&self) -> CustomerRow {
        CustomerRow { connection_id: self.connection_id, uin: self.uin }
    }

    /// An audit entry in the requester's name.
    pub(super) fn entry(&self, action: Action) -> Entry {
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

impl Desk {
    pub async fn allocation(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
    ) -> Result<Allocation> {
        let connection = self.connection(actor, connection).await?;
        let found =
            allocations().then(sql!("WHERE connection_id = ? AND id = ?", connection.id, id));
        found.optional(&self.db).await?.ok_or(Error::NotFound(Missing::Allocation))
    }

    /// The oldest allocations that have not ended.
    pub async fn open_allocations(
        &self,
        actor: &Actor,
        connection: &str,
    ) -> Result<Vec<Allocation>> {
        let connection = self.connection(actor, connection).await?;
        let open = sql!(
            "WHERE connection_id = ? AND due_at IS NOT NULL ORDER BY ordinal LIMIT ?",
            connection.id,
            MAX_LISTED_OPEN
        );
        allocations().then(open).all(&self.db).await
    }
}

pub(super) fn allocations() -> Sql {
    sql!(
        "SELECT allocations.*, customers.name AS customer_name,
             (SELECT COUNT(*) FROM allocations AS other
              WHERE other.connection_id = allocations.connection_id AND other.uin = allocations.uin
                  AND other.state = 'unknown' AND allocations.state = 'queued') AS is_held_back
         FROM allocations JOIN customers USING (connection_id, uin)"
    )
}

pub(super) async fn reload<'a>(id: &str, target: impl Into<Target<'a>>) -> Result<Allocation> {
    allocations().then(sql!("WHERE id = ?", id)).one(target).await
}

impl FromRow for Allocation {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            connection_id: row.get("connection_id")?,
            uin: row.get("uin")?,
            customer_name: row.get("customer_name")?,
            amount: row.get("amount")?,
            reason: row.get("reason")?,
            requester_id: row.get("requester_id")?,
            requester: row.get("requester")?,
            via: row.get("via")?,
            state: row.get("state")?,
            is_held_back: row.get("is_held_back")?,
            created_at: row.get("created_at")?,
            first_sent_at: row.get("first_sent_at")?,
            due_at: row.get("due_at")?,
            total_after: row.get("total_after")?,
            available_after: row.get("available_after")?,
            failure: row.get("failure")?,
            request_id: row.get("request_id")?,
        })
    }
}
