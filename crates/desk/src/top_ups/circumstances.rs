//! What holds a customer's rule up, whether that rule is in force or only proposed.

use model::Amount;

use super::{Hold, Terms};
use crate::{
    Result,
    db::{FromRow, Row},
};

pub(super) struct Circumstances {
    pub(super) added_this_month: Amount,
    is_stopped: bool,
    is_overdue: bool,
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

impl FromRow for Circumstances {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            added_this_month: row.get("added")?,
            is_stopped: row.get("is_stopped")?,
            is_overdue: row.get("is_overdue")?,
            has_lost_right: row.get("lost_right")?,
            is_resting: row.get("is_resting")?,
            has_request: row.get("has_request")?,
        })
    }
}
