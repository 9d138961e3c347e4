//! What holds a customer's rule up, whether that rule is in force or only proposed.

use model::Amount;
use platform::db::FromRow;

use super::{Hold, Terms};

#[derive(FromRow)]
pub(super) struct Circumstances {
    #[row(from = "added")]
    pub(super) added_this_month: Amount,
    is_stopped: bool,
    is_overdue: bool,
    #[row(from = "lost_right")]
    has_lost_right: bool,
    is_resting: bool,
    has_request: bool,
}

impl Circumstances {
    pub(super) fn hold_on(&self, terms: Terms) -> Option<Hold> {
        let holds = [
            (self.is_stopped, Hold::CustomerStopped),
            (self.is_overdue, Hold::Overdue),
            (self.has_lost_right, Hold::AuthorLostRight),
            (self.added_this_month >= terms.monthly_cap, Hold::CapReached),
            (self.is_resting, Hold::Resting),
            (self.has_request, Hold::RequestWaiting),
        ];
        holds.into_iter().find_map(|(applies, hold)| applies.then_some(hold))
    }
}
