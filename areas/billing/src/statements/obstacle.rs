//! Why a statement cannot be issued.

use std::collections::BTreeMap;

use access::prelude::*;
use model::Currency;
use usage::bills::{BillStatus, expected_bills};

use super::Whose;

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr, strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub enum Obstacle {
    MonthOpen,
    CustomersUnread,
    /// The vendor counts more than it has listed.
    CustomersMissing,
    BillIncomplete,
    BillUnchecked,
    BillDiffers,
    /// It has vanished or lost much since an earlier reading, and no approver has accepted that.
    BillShrank,
    /// Before their bill was final and checked. The vendor no longer answers for them.
    CustomerLeft,
    /// An earlier bill has changed, and has not matched the vendor's total since.
    LateChangeUnconfirmed,
    SeveralCurrencies,
    NoRate {
        from: Currency,
        to: Currency,
    },
    UnknownCurrency {
        currency: Currency,
    },
    NoFont {
        script: &'static str,
    },
}

impl Obstacle {
    /// Whether an approver may issue the statement all the same. What a bill turns out to have
    /// lacked is then carried forward.
    pub fn can_be_overruled(self) -> bool {
        matches!(
            self,
            Self::BillUnchecked
                | Self::BillDiffers
                | Self::CustomerLeft
                | Self::LateChangeUnconfirmed
        )
    }
}

#[derive(FromRow)]
pub(super) struct BillState {
    uin: Uin,
    status: BillStatus,
    #[row(is_set = "left_at")]
    has_left: bool,
    #[row(is_set = "total_before_loss")]
    has_shrunk: bool,
    read_at: Option<Timestamp>,
    bound_at: Option<Timestamp>,
}

impl BillState {
    /// Of those who could have a bill for the month.
    pub(super) async fn all(
        whose: Whose,
        month: Month,
        now: Timestamp,
        target: &mut Target<'_>,
    ) -> Result<BTreeMap<Uin, Self>> {
        let states = sql!("SELECT uin, status, left_at, read_at, bound_at, total_before_loss FROM")
            .then(expected_bills(whose.connection_id, month, None, now))
            .then(sql!("WHERE uin BETWEEN ? AND ?", whose.first, whose.last));
        Ok(states.all(target).await?.into_iter().map(|bill: Self| (bill.uin, bill)).collect())
    }

    pub(super) fn is_unreadable(&self) -> bool {
        self.has_left && self.status == BillStatus::Incomplete
    }

    pub(super) fn had_joined(&self, month: Month) -> bool {
        self.bound_at.is_none_or(|bound_at| bound_at < month.next().starts_at())
    }

    /// For a month that the vendor has closed.
    pub(super) fn obstacle(&self, month: Month, has_charges: bool) -> Option<Obstacle> {
        let is_final = self.read_at.is_some_and(|read_at| !month.is_open(read_at));
        match (self.status, self.has_left) {
            (BillStatus::Differs, _) => Some(Obstacle::BillDiffers),
            (BillStatus::Incomplete, false) => Some(Obstacle::BillIncomplete),
            _ if self.has_shrunk => Some(Obstacle::BillShrank),
            (BillStatus::Matched, _) if is_final => None,
            (_, true) => has_charges.then_some(Obstacle::CustomerLeft),
            (_, false) => has_charges.then_some(Obstacle::BillUnchecked),
        }
    }
}
