use platform::db::stored_as_text;
use workflow::once::Lifecycle;

/// Matches the allocations that have moved credit or still may.
pub(crate) const COUNTED: &str = "(ended_at IS NULL OR state = 'applied')";

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum State {
    AwaitingApproval,
    Rejected,
    Queued,
    Sending,
    Applied,
    Refused,
    Unknown,
    NotApplied,
    Cancelled,
}
stored_as_text!(State);

impl Lifecycle for State {
    const COLUMN: &str = "state";

    fn may_become(self) -> &'static [Self] {
        use State::*;
        match self {
            // A restore puts whatever was open in doubt.
            AwaitingApproval => &[Queued, Rejected, Cancelled, Unknown],
            // One from before this start may turn out to have run.
            Queued => &[Sending, Queued, NotApplied, Cancelled, Unknown, Applied],
            // It is queued again only if it certainly did not run. That answer can come late.
            Sending | Unknown => &[Applied, Refused, NotApplied, Queued, Unknown],
            // The vendor's history has the last word.
            Refused | NotApplied | Rejected | Cancelled => &[Applied],
            Applied => &[],
        }
    }
}

impl State {
    pub fn is_open(self) -> bool {
        self == Self::AwaitingApproval || self.is_under_way()
    }

    /// Whether it may end at any moment, without anyone acting.
    pub fn is_under_way(self) -> bool {
        matches!(self, Self::Queued | Self::Sending | Self::Unknown)
    }
}

/// Why an allocation ended, where its state leaves that open.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Ending {
    /// Nobody approved it in time.
    Expired,
    /// It could not be sent in time.
    Lapsed,
    RightLost,
    WouldLeaveNothing,
    WouldOverdraw,
    BatchStopped,
    RuleStopped,
    NoLongerNeeded,
    /// It was sent, and the vendor's records prove that it never arrived.
    NeverRan,
    /// A suspension or resumption was sent, can no longer arrive, and does not show at the vendor.
    NotInEffect,
}
stored_as_text!(Ending);
