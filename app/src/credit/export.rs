use desk::{
    Result,
    credit::{Allocation, HistoryItem, State},
};
use jiff::Timestamp;
use model::{Amount, Paging, Uin};

use super::{explain_state, history::requester_of};
use crate::{
    text::{explain_failure, named, t},
    web::{Page, Sheet, Visit},
};

/// What the two kinds of history have in common.
struct Change {
    at: Option<Timestamp>,
    who: String,
    reason: String,
    state: State,
    amount: Amount,
    total_after: Option<Amount>,
    reference: Option<String>,
    details: String,
}

pub async fn export_history(visit: &Visit, connection: &str, uin: Uin) -> Result<Page> {
    let history = visit.desk.credit_history(&visit.actor, connection, uin, Paging::WHOLE).await?;
    let sheet = Sheet::<Change>::of(history.map(Change::from))
        .time(t!("export-when"), |one| one.at)
        .text(t!("export-who"), |one| one.who.clone())
        .text(t!("reason"), |one| one.reason.clone())
        .text(t!("status"), |one| named("state", one.state))
        .usd(t!("change"), |one| one.amount)
        // The page greys out what did not apply. A sum needs a column without it.
        .usd(t!("export-moved"), |one| (one.state == State::Applied).then_some(one.amount))
        .usd(t!("history-total-after"), |one| one.total_after)
        .text(t!("reference"), |one| one.reference.clone())
        .text(t!("audit-details"), |one| one.details.clone());
    visit.export(&format!("credit-history-{connection}-{uin}"), sheet)
}

impl From<HistoryItem> for Change {
    fn from(item: HistoryItem) -> Self {
        match item {
            HistoryItem::Ours(allocation) => Self::from(*allocation),
            HistoryItem::Console(change) => Self {
                at: change.at,
                who: change.operator,
                reason: change.remark,
                state: State::Applied,
                amount: change.amount,
                total_after: change.total_after,
                reference: None,
                details: t!("history-console"),
            },
        }
    }
}

impl From<Allocation> for Change {
    fn from(allocation: Allocation) -> Self {
        let mut details = explain_state(&allocation);
        let failure = allocation.failure.as_ref().filter(|_| allocation.state != State::Applied);
        details.extend(failure.map(explain_failure));
        Self {
            at: Some(allocation.created_at),
            who: requester_of(&allocation),
            reason: allocation.reason,
            state: allocation.state,
            amount: allocation.amount,
            total_after: allocation.total_after,
            reference: Some(allocation.id),
            details: details.join(" "),
        }
    }
}
