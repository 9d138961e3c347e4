//! What the vendor's records say about an allocation that its history does not name.

use std::time::Duration;

use jiff::Timestamp;
use model::{Amount, Tier};
use platform::db::stored_as_json;
use serde::{Deserialize, Serialize};

use super::{Allocation, ConsoleChange, send::SIGN_WITHIN, vendor_history::Matched};

/// The vendor accepts a signature while its own clock is within this of the time signed.
const CLOCK_TOLERANCE: Duration = Duration::from_mins(5);
/// For a request that was accepted at the last moment to run and reach the history.
const MARGIN: Duration = Duration::from_secs(40);
/// After this the vendor refuses a request, however late the network delivers it. The tolerance
/// counts twice, since our clock may be ahead of the vendor's by that much.
pub(crate) const CAN_ARRIVE_FOR: Duration =
    SIGN_WITHIN.saturating_add(CLOCK_TOLERANCE.saturating_mul(2)).saturating_add(MARGIN);
const MAX_SHOWN_CHANGES: usize = 20;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Evidence {
    pub read_at: Timestamp,
    /// The customer's total credit as last read before sending.
    pub total_before: Option<Amount>,
    pub total_now: Option<Amount>,
    /// Entries from around that time that no allocation of ours explains, newest first.
    pub other_changes: Vec<ConsoleChange>,
    /// `None` when this proves that it never ran.
    pub doubt: Option<Doubt>,
}
stored_as_json!(Evidence);

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Doubt {
    /// The history has an entry of this size without our reference.
    Lookalike,
    /// Total credit has moved by exactly this amount.
    TotalMatches,
    /// Total credit has moved in a way that the history does not explain.
    TotalUnexplained,
    TotalUnknown,
    /// Nothing suggests that it ran, but its signature is still good.
    MayStillArrive,
    /// A pool is as it was. With no history, that does not prove that nothing ran and was undone.
    TotalUnmoved,
    /// Nothing suggests that it ran, but this vendor's history has lost a reference before.
    NoReferences,
}

impl Allocation {
    pub fn can_arrive_until(&self) -> Timestamp {
        self.sent_at.max(self.restored_at).unwrap_or(self.created_at) + CAN_ARRIVE_FOR
    }

    /// `at` is by the vendor's clock. An entry without a time could be from any.
    pub(super) fn could_have_run_at(&self, at: Option<Timestamp>) -> bool {
        let earliest = self.sent_at.unwrap_or(self.created_at) - CLOCK_TOLERANCE - MARGIN;
        at.is_none_or(|at| (earliest..self.can_arrive_until()).contains(&at))
    }

    /// The one entry that looks like this allocation, if there is just one.
    pub(super) fn likely_entry(&self) -> Option<&ConsoleChange> {
        let changes = self.evidence.as_ref()?.other_changes.iter();
        let mut alike = changes
            .filter(|change| change.amount == self.amount && self.could_have_run_at(change.at));
        alike.next().filter(|_| alike.next().is_none())
    }

    /// `history` is whole, oldest first, and was asked for at `read_at` or later, as was `total_now`.
    pub(super) fn weigh(
        &self,
        history: &[Matched],
        total_now: Option<Amount>,
        read_at: Timestamp,
    ) -> Evidence {
        let known_since = self.total_before_at.or(self.sent_at).unwrap_or(self.created_at);
        let since = known_since - CLOCK_TOLERANCE - MARGIN;
        let recent: Vec<&Matched> = history
            .iter()
            .rev()
            .filter(|found| found.entry.at.is_none_or(|at| at >= since))
            .collect();
        let others =
            recent.iter().filter(|found| found.allocation_id.is_none()).map(|found| &found.entry);

        // One of the opposite sign counts too: someone may have undone it in the console.
        let has_lookalike = others.clone().any(|entry| {
            entry.amount == self.amount.negated()
                || (entry.amount == self.amount && self.could_have_run_at(entry.at))
        });
        let moved =
            total_now.zip(self.total_before).and_then(|(now, before)| now.checked_sub(before).ok());
        let doubt = match moved {
            _ if has_lookalike => Some(Doubt::Lookalike),
            None => Some(Doubt::TotalUnknown),
            Some(moved) if moved == self.amount => Some(Doubt::TotalMatches),
            Some(moved) if !is_sum_of_newest(moved, &recent) => Some(Doubt::TotalUnexplained),
            Some(_) if read_at < self.can_arrive_until() => Some(Doubt::MayStillArrive),
            Some(_) => (self.tier == Tier::SubReseller).then_some(Doubt::TotalUnmoved),
        };
        let other_changes = others.take(MAX_SHOWN_CHANGES).map(|entry| ConsoleChange {
            at: entry.at,
            operator: entry.operator.clone(),
            amount: entry.amount,
            total_after: entry.total_after,
            remark: entry.remark.clone(),
        });
        Evidence {
            read_at,
            total_before: self.total_before,
            total_now,
            other_changes: other_changes.collect(),
            doubt,
        }
    }
}

/// The clocks do not tell which entries came after our last reading, so any number of them may have.
fn is_sum_of_newest(moved: Amount, newest_first: &[&Matched]) -> bool {
    let mut sums = newest_first.iter().scan(Amount::ZERO, |sum, found| {
        *sum = sum.checked_add(found.entry.amount).ok()?;
        Some(*sum)
    });
    moved == Amount::ZERO || sums.any(|sum| sum == moved)
}
