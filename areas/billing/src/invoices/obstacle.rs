//! Why an invoice cannot be issued.

use std::collections::BTreeMap;

use access::prelude::*;
use customers::CustomerRow;
use model::Currency;
use usage::bills::{BillStatus, expected_bills};

use crate::companies::Whose;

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
    /// This and the next three are what a tax invoice may not lack. The business needs a name, an
    /// address, a tax id and a home currency.
    BusinessIncomplete,
    NoAddress,
    NoTaxId,
    NoTaxCode,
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
    /// Whether an approver may issue the invoice all the same. What a bill turns out to have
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
pub(crate) struct BillState {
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
    pub(crate) async fn all(
        whose: Whose,
        month: Month,
        now: Timestamp,
        target: &mut Target<'_>,
    ) -> Result<BTreeMap<CustomerRow, Self>> {
        let owned = || sql!("FROM (").then(whose.accounts_in(month)).then(sql!(") AS owned"));
        let mut all = BTreeMap::new();
        for connection_id in
            sql!("SELECT DISTINCT connection_id").then(owned()).all(&mut *target).await?
        {
            // The sum keeps a database from starting at the connection, which has every company's accounts.
            let states =
                sql!("SELECT uin, status, left_at, read_at, bound_at, total_before_loss FROM")
                    .then(expected_bills(connection_id, month, None, now))
                    .then(sql!("WHERE uin IN (SELECT uin"))
                    .then(owned())
                    .then(sql!("WHERE connection_id + 0 = ?)", connection_id));
            let states = states.all::<Self>(&mut *target).await?.into_iter();
            all.extend(states.map(|bill| (CustomerRow { connection_id, uin: bill.uin }, bill)));
        }
        Ok(all)
    }

    pub(crate) fn is_incomplete(&self) -> bool {
        self.status == BillStatus::Incomplete
    }

    pub(super) fn is_unreadable(&self) -> bool {
        self.has_left && self.is_incomplete()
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
