use std::net::IpAddr;

use access::{Via, audit::Outcome, prelude::*};
use customers::CustomerRow;
use model::VendorFailure;

use crate::{
    CreditDesk, CreditProblem,
    allocations::{Ending, State, Word},
};

/// A request to suspend, or to resume.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Suspension {
    pub id: String,
    pub(super) connection_id: i64,
    pub uin: Uin,
    pub customer_name: String,
    /// False if it resumes.
    pub suspends: bool,
    pub reason: String,
    pub(super) requester_id: Option<i64>,
    pub requester: String,
    via: Via,
    address: Option<IpAddr>,
    pub state: State,
    pub created_at: Timestamp,
    pub(super) queued_at: Option<Timestamp>,
    pub(super) sent_at: Option<Timestamp>,
    pub(super) due_at: Option<Timestamp>,
    pub ending: Option<Ending>,
    pub failure: Option<VendorFailure>,
    /// From whoever approved or rejected it.
    pub decision: Option<Word>,
}

impl Suspension {
    pub(super) fn customer_row(&self) -> CustomerRow {
        CustomerRow { connection_id: self.connection_id, uin: self.uin }
    }

    /// An audit entry in the requester's name.
    pub(super) fn entry(&self, outcome: Outcome) -> Entry {
        let action = if self.suspends { Action::SuspendCustomer } else { Action::ResumeCustomer };
        Entry {
            outcome: Some(outcome),
            address: self.address,
            connection_id: Some(self.connection_id),
            uin: Some(self.uin),
            allocation_id: Some(self.id.clone()),
            note: Some(self.reason.clone()),
            ..Entry::new(&self.requester, self.via, action, &self.customer_name)
        }
    }
}

impl CreditDesk {
    pub async fn suspension(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
    ) -> Result<Suspension> {
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let found =
            suspensions().then(sql!("WHERE connection_id = ? AND id = ?", connection_id, id));
        found.optional(&self.db).await?.ok_or(Error::not_found(CreditProblem::NoSuchSuspension))
    }

    /// The id under which this request waits or waited for approval.
    pub async fn suspension_approval_id(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
    ) -> Result<String> {
        actor.require(Permission::EditCustomers)?;
        let id = self.suspension(actor, connection, id).await?.id;
        let asked = sql!("SELECT id FROM approvals WHERE id = ?", id).optional(&self.db).await?;
        asked.ok_or(Error::refused(CreditProblem::NothingToApprove))
    }

    /// The customer's latest request that took effect.
    pub async fn applied_suspension(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
    ) -> Result<Option<Suspension>> {
        let theirs =
            suspensions().then(self.customers.customer(actor, connection, uin).await?.row().only());
        theirs
            .then(sql!("AND state = 'applied' ORDER BY ordinal DESC LIMIT 1"))
            .optional(&self.db)
            .await
    }

    /// The customer's latest request that has not ended.
    pub async fn open_suspension(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
    ) -> Result<Option<Suspension>> {
        open_for(self.customers.customer(actor, connection, uin).await?.row())
            .optional(&self.db)
            .await
    }
}

pub fn suspensions() -> Sql {
    sql!(
        "SELECT suspensions.*, name,
             (SELECT decider FROM approvals WHERE approvals.id = suspensions.id
                  AND verdict IN ('approved', 'rejected')) AS decider,
             (SELECT comment FROM approvals WHERE approvals.id = suspensions.id) AS comment
         FROM suspensions JOIN customers USING (connection_id, uin)"
    )
}

/// The latest first.
pub(super) fn open_for(customer: CustomerRow) -> Sql {
    suspensions().then(customer.only()).then(sql!("AND ended_at IS NULL ORDER BY ordinal DESC"))
}

pub(super) async fn reload<'a>(id: &str, target: impl Into<Target<'a>>) -> Result<Suspension> {
    suspensions().then(sql!("WHERE id = ?", id)).one(target).await
}

impl FromRow for Suspension {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            connection_id: row.get("connection_id")?,
            uin: row.get("uin")?,
            customer_name: row.get("name")?,
            suspends: row.get("suspends")?,
            reason: row.get("reason")?,
            requester_id: row.get("requester_id")?,
            requester: row.get("requester")?,
            via: row.get("via")?,
            address: row.get("address")?,
            state: row.get("state")?,
            created_at: row.get("created_at")?,
            queued_at: row.get("queued_at")?,
            sent_at: row.get("sent_at")?,
            due_at: row.get("due_at")?,
            ending: row.get("ending")?,
            failure: row.get("failure")?,
            decision: Word::in_row(row, "decider", "comment")?,
        })
    }
}
