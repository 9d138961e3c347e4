//! Whether a customer's services run, and the way to change that.

use credit::{allocations::State, suspensions::Suspension};
use customers::{Customer, Standing};
use model::Permission;
use platform_pages::prelude::*;

#[component]
pub fn Service(connection: String, customer: Customer, open: Option<Suspension>) -> impl IntoView {
    let suspends = customer.standing != Standing::Suspended;
    let can_ask = expect_context::<Visit>().actor.can(Permission::EditCustomers);
    let link = match open.filter(|open| open.state == State::AwaitingApproval) {
        Some(waiting) => Some((urls::approval(&waiting.id), t!("approval-open"))),
        None => can_ask.then(|| {
            let act = if suspends { t!("suspend-short") } else { t!("resume-short") };
            (urls::suspension(&connection, customer.uin, suspends), act)
        }),
    };
    let link = link.map(|(url, act)| view! { <a href=url data-dialog>{act}</a> });
    let words = if suspends { t!("services-not-suspended") } else { t!("standing-suspended") };
    (customer.standing != Standing::Former).then(|| {
        view! { <Fact label=t!("services")><p id="services" class="editable" data-live><span>{words}</span> {link}</p></Fact> }
    })
}
