use access::prelude::*;
use customers::Account;
use model::Tier;
use platform::db::stored_as_text;
use serde::{Deserialize, Serialize};
use strum::IntoEnumIterator;
use workflow::approvals::{Matter, Request};

use crate::{allocations::State, batches::BatchState};

pub type Approval = workflow::approvals::Approval<Subject>;

#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Subject {
    Allocation,
    Batch,
    Rule,
    PoolAllocation,
    Suspension,
    Resumption,
}

stored_as_text!(Subject);

impl Subject {
    pub fn of_id(id: &str) -> Option<Self> {
        Self::iter().find(|subject| id.starts_with(subject.id_prefix()))
    }

    pub(crate) const fn id_prefix(self) -> &'static str {
        match self {
            Self::Allocation => "RD-",
            Self::Batch => "RB-",
            Self::Rule => "RT-",
            Self::PoolAllocation => "RP-",
            Self::Suspension => "RS-",
            Self::Resumption => "RR-",
        }
    }

    pub(crate) const fn allocating_to(tier: Tier) -> Self {
        match tier {
            Tier::Customer => Self::Allocation,
            Tier::SubReseller => Self::PoolAllocation,
        }
    }

    pub fn tier(self) -> Tier {
        if self == Self::PoolAllocation { Tier::SubReseller } else { Tier::Customer }
    }

    pub fn is_allocation(self) -> bool {
        matches!(self, Self::Allocation | Self::PoolAllocation)
    }

    /// Whether it stops or starts a customer's services, and so has no amount.
    pub fn is_about_service(self) -> bool {
        matches!(self, Self::Suspension | Self::Resumption)
    }

    pub(crate) fn about<'a>(
        self,
        account: &'a Account,
        id: &'a str,
        amount: Amount,
        reason: &'a str,
    ) -> Request<'a, Self> {
        Request {
            id,
            subject: self,
            connection_id: account.connection_id,
            name: &account.name,
            uin: Some(account.uin),
            amount,
            reason,
            total_before: account.credit.map(|credit| credit.total),
        }
    }
}

/// A rule has none: it simply starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sequel {
    Single(State),
    Batch(BatchState),
}

impl Matter for Subject {
    type Sequel = Sequel;

    const SEQUEL_COLUMNS: &str =
        "COALESCE((SELECT state FROM allocations WHERE allocations.id = approvals.id),
             (SELECT state FROM suspensions WHERE suspensions.id = approvals.id)) AS state,
         (SELECT COUNT(*) FROM allocations WHERE batch_id = approvals.id) AS all_rows,
         (SELECT COUNT(*) FROM allocations WHERE batch_id = approvals.id AND state = 'applied') AS applied_rows,
         (SELECT COUNT(*) FROM allocations WHERE batch_id = approvals.id AND ended_at IS NULL) AS open_rows";

    fn sequel_in(self, row: &Row) -> Result<Option<Sequel>> {
        Ok(match self {
            Self::Batch => Some(Sequel::Batch(BatchState::once_released(row)?)),
            _ => row.get::<Option<State>>("state")?.map(Sequel::Single),
        })
    }

    fn has_amount(self) -> bool {
        !self.is_about_service()
    }
}
