//! Sends a reviewed change, and says what became of it.

use desk::credit::{Allocation, State};
use leptos::prelude::*;
use model::Uin;

use super::form::CreditForm;
use crate::{
    text::{t, usd},
    urls,
    web::{Next, Notice, Submitted, Tone, submit},
};

#[server(prefix = "/actions", endpoint = "move-credit")]
pub async fn move_credit(
    connection: String,
    uin: Uin,
    is_reclaim: bool,
    key: String,
    amount: String,
    reason: String,
) -> Submitted {
    let form = CreditForm { connection, uin, is_reclaim, key, amount, reason };
    submit(form.draft(), async |visit| {
        let CreditForm { connection, key, .. } = &form;
        let allocation = visit.desk.allocate(&visit.actor, connection, key, &form.change()).await?;
        if allocation.state == State::Refused {
            let mut draft = form.draft();
            draft.notices.push(outcome(&allocation));
            return Ok(Next::Form(draft));
        }
        Ok(Next::Page(urls::customer(connection, uin), Some(outcome(&allocation))))
    })
    .await
}

fn outcome(allocation: &Allocation) -> Notice {
    let (name, amount) = (&allocation.customer_name, usd(allocation.amount.abs()));
    let with_cause = |notice: Notice| allocation.failure.iter().fold(notice, Notice::caused_by);
    match allocation.state {
        State::Applied => {
            let title = if allocation.amount.is_negative() {
                t!("outcome-reclaimed", amount = amount, name = name)
            } else {
                t!("outcome-allocated", amount = amount, name = name)
            };
            let available = allocation.available_after.map(usd);
            let detail = available.map(|available| t!("outcome-available", available = available));
            detail.into_iter().fold(Notice::new(Tone::Good, title), Notice::detail)
        }
        State::Refused | State::NotApplied | State::Cancelled => {
            let notice = Notice::new(Tone::Bad, t!("outcome-not-moved"));
            allocation.failure.iter().fold(notice, Notice::because)
        }
        State::Sending | State::Unknown => {
            with_cause(Notice::new(Tone::Warning, t!("outcome-unknown")))
                .detail(t!("outcome-unknown-detail"))
        }
        State::Queued if allocation.is_held_back => {
            Notice::new(Tone::Warning, t!("outcome-waiting")).detail(t!("outcome-held-back"))
        }
        State::Queued => with_cause(Notice::new(Tone::Warning, t!("outcome-waiting")))
            .detail(t!("outcome-waiting-detail")),
    }
}
