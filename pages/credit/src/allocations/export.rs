use credit::allocations::{Allocation, HistoryItem, State};
use desk::timeline::Strand;
use jiff::Timestamp;
use model::{Amount, Page};
use platform_pages::prelude::*;
use wording::explain_failure;

use super::{explain_state, history::requester_of};

/// What all the entries of a history or a timeline have in common.
pub struct HistoryLine {
    pub strand: Strand,
    pub at: Option<Timestamp>,
    pub who: String,
    pub what: String,
    pub state: Option<State>,
    pub amount: Option<Amount>,
    pub total_after: Option<Amount>,
    pub reference: Option<String>,
    pub details: String,
}

pub fn history_sheet(lines: Page<HistoryLine>) -> Sheet<'static, HistoryLine> {
    Sheet::<HistoryLine>::of(lines)
        .time(t!("export-when"), |one| one.at)
        .text(t!("export-who"), |one| one.who.clone())
        .text(t!("audit-what"), |one| one.what.clone())
        .text(t!("status"), |one| one.state.map(|state| named("state", state)))
        .usd(t!("change"), |one| one.amount)
        // The page greys out what did not apply. A sum needs a column without it.
        .usd(t!("export-moved"), |one| one.amount.filter(|_| one.state == Some(State::Applied)))
        .usd(t!("history-total-after"), |one| one.total_after)
        .text(t!("reference"), |one| one.reference.clone())
        .text(t!("audit-details"), |one| one.details.clone())
}

impl HistoryLine {
    pub fn new(strand: Strand, at: Option<Timestamp>) -> Self {
        Self {
            strand,
            at,
            who: String::new(),
            what: String::new(),
            state: None,
            amount: None,
            total_after: None,
            reference: None,
            details: String::new(),
        }
    }
}

impl From<HistoryItem> for HistoryLine {
    fn from(item: HistoryItem) -> Self {
        match item {
            HistoryItem::Ours(allocation) => Self::from(*allocation),
            HistoryItem::Console(change) => Self {
                who: change.operator,
                what: change.remark,
                state: Some(State::Applied),
                amount: Some(change.amount),
                total_after: change.total_after,
                details: t!("history-console"),
                ..Self::new(Strand::Credit, change.at)
            },
        }
    }
}

impl From<Allocation> for HistoryLine {
    fn from(allocation: Allocation) -> Self {
        let mut details = explain_state(&allocation);
        let failure = allocation.failure.as_ref().filter(|_| allocation.state != State::Applied);
        details.extend(failure.map(explain_failure));
        Self {
            strand: Strand::Credit,
            at: Some(allocation.created_at),
            who: requester_of(&allocation),
            what: allocation.reason,
            state: Some(allocation.state),
            amount: Some(allocation.amount),
            total_after: allocation.total_after,
            reference: Some(allocation.id),
            details: details.join(" "),
        }
    }
}
