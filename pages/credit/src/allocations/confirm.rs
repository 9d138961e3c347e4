//! Sends a reviewed change.

use credit::{
    CreditProblem,
    allocations::{Allocation, Reviewed, State},
};
use platform_pages::prelude::*;

use super::{form::CreditForm, outcome};

#[action]
pub async fn move_credit(
    #[form] form: CreditForm,
    earlier_allocations: i64,
    leaves_nothing: bool,
    #[optional] needs_approval: bool,
) -> Submitted {
    let (change, reviewed) =
        (form.change(), Reviewed { earlier_allocations, leaves_nothing, needs_approval });
    submit(form.draft(), async |visit| {
        let (desk, actor) = (&visit.desk, &visit.actor);
        match desk
            .credit
            .confirm_allocation(actor, &form.connection, &form.key, &change, reviewed)
            .await
        {
            Ok(allocation) => Ok(after(&allocation, &form)),
            Err(error) if error.is(CreditProblem::ReviewOutdated) => {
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
    match allocation.state {
        State::Refused => Next::Form(form.draft_for_a_new_attempt().noting(outcome(allocation))),
        // In the address, so that the page can follow it to its end.
        state if state.is_open() => Next::to(urls::allocation(&form.connection, allocation)),
        _ => Next::Page(form.account_url(), Some(outcome(allocation))),
    }
}
