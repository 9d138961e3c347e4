//! What became of a change whose requester may not have been watching. Its JSON is stored and is sent
//! to webhooks, so fields may be added but never renamed.

use model::{Amount, Uin};
use serde::{Deserialize, Serialize};
use workflow::alerts::{AlertTopic, Newsworthy};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "type", content = "data", rename_all = "snake_case")]
pub enum OutcomeNews {
    AllocationUnknown(Change),
    /// The vendor's history shows one that was recorded as not having run.
    AppliedAfterAll(Change),
    /// It applied, and the vendor's history does not have its reference.
    ReferenceLost(Change),
    /// It has ended without effect.
    CreditNotMoved(Change),
    /// The same, for one or more rows of a batch.
    BatchRowsNotMoved {
        id: String,
        name: String,
    },
    /// A suspension or resumption was due to be sent, and has ended without effect.
    StatusNotChanged(StatusChange),
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Change {
    pub id: String,
    pub uin: Uin,
    pub name: String,
    pub amount: Amount,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct StatusChange {
    pub id: String,
    pub uin: Uin,
    pub name: String,
    pub suspends: bool,
}

impl OutcomeNews {
    /// A condition on `alerts`. These have no cause that could go away, so being seen ends them.
    pub const ENDS_WHEN_SEEN: &str =
        "cause LIKE 'applied %' OR cause LIKE 'unchanged %' OR cause = 'references'";
}

impl Newsworthy for OutcomeNews {
    fn topic(&self) -> AlertTopic {
        AlertTopic::Outcomes
    }

    fn cause(&self) -> String {
        match self {
            Self::ReferenceLost(_) => "references".to_owned(),
            Self::AllocationUnknown(change) => format!("unknown {}", change.id),
            Self::AppliedAfterAll(change) => format!("applied {}", change.id),
            Self::CreditNotMoved(Change { id, .. })
            | Self::BatchRowsNotMoved { id, .. }
            | Self::StatusNotChanged(StatusChange { id, .. }) => format!("unchanged {id}"),
        }
    }
}
