use customers::{AccountStatus, Customer};
use platform_pages::prelude::*;
use wording::{date, or_dash};

use crate::remark::Remark;

#[component]
pub fn Profile(connection: String, customer: Customer) -> impl IntoView {
    let facts = [
        (t!("profile-email"), Some(customer.email.clone())),
        (t!("profile-phone"), Some(customer.phone.clone())),
        (t!("profile-verification"), customer.verification.map(|how| named("verification", how))),
        (t!("profile-account-status"), customer.account_status.map(account_status)),
        (t!("profile-since"), customer.bound_at.map(date)),
    ]
    .map(|(label, value)| {
        view! { <Fact label>{or_dash(value.unwrap_or_default())}</Fact> }
    });
    view! {
        <Panel title=t!("profile")>
            <dl class="facts">
                <Fact label=t!("remark")><Remark connection customer /></Fact>
                {facts}
            </dl>
        </Panel>
    }
}

pub fn account_status(status: AccountStatus) -> String {
    match status {
        AccountStatus::Normal => t!("account-normal"),
        AccountStatus::KeptInService => t!("account-kept-in-service"),
        AccountStatus::Suspended => t!("standing-suspended"),
        AccountStatus::Other(code) => t!("account-other", code = code.to_string()),
    }
}
