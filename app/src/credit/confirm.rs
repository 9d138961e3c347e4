//! Sends a reviewed change.

use desk::{
    Error,
    credit::{Allocation, Reviewed, State},
};
use leptos::prelude::*;
use model::{Problem, Uin};

use super::{form::CreditForm, outcome};
use crate::{
    urls,
    web::{Next, Submitted, submit},
};

#[allow(clippy::too_many_arguments, reason = "they are the form's fields")]
#[server(prefix = "/actions", endpoint = "move-credit")]
pub async fn move_credit(
    connection: String,
    uin: Uin,
    is_reclaim: bool,
    key: String,
    amount: String,
    reason: String,
    earlier_allocations: i64,
    leaves_nothing: bool,
    #[server(default)] needs_approval: bool,
) -> Submitted {
    let form = CreditForm { connection, uin, is_reclaim, key, amount, reason };
    let (change, reviewed) =
        (form.change(), Reviewed { earlier_allocations, leaves_nothing, needs_approval });
    submit(form.draft(), async |visit| {
        let (desk, actor) = (&visit.desk, &visit.actor);
        match desk.confirm_allocation(actor, &form.connection, &form.key, &change, reviewed).await {
            Ok(allocation) => Ok(after(&allocation, &form)),
            Err(error @ Error::Refused(Problem::ReviewOutdated)) => {
                Ok(Next::Form(form.draft_under_review().failed(&error)))
            }
            Err(error) if is_about_the_key(&error) => {
                Ok(Next::Form(form.draft_for_a_new_attempt().failed(&error)))
            }
            Err(error) => Err(error),
        }
    })
    .await
}

fn is_about_the_key(error: &Error) -> bool {
    matches!(error, Error::Invalid(found) if found.iter().any(|one| one.field == "idempotency_key"))
}

fn after(allocation: &Allocation, form: &CreditForm) -> Next {
    let customer = urls::customer(&form.connection, form.uin);
    match allocation.state {
        State::Refused => {
            let mut draft = form.draft_for_a_new_attempt();
            draft.notices.push(outcome(allocation));
            Next::Form(draft)
        }
        // In the address, so that the page can follow it to its end.
        state if state.is_open() => {
            Next::to(urls::allocation(&form.connection, form.uin, &allocation.id))
        }
        _ => Next::Page(customer, Some(outcome(allocation))),
    }
}
