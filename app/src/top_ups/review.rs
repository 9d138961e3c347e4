use desk::{credit::Account, top_ups::RulePreview};
use leptos::{prelude::*, server_fn::ServerFn};
use model::Amount;

use super::{describe_terms, form::SetTopUpRule};
use crate::{
    credit::{BeforeAndAfter, warnings},
    text::{t, usd},
    ui::{Fact, Form, FormCard, Notices, ReviewActions},
    urls,
    web::{Notice, Page, Tone},
};

pub fn review(connection: String, preview: RulePreview, overdue: Option<Notice>) -> Page {
    let RulePreview { customer, terms, reason, need, .. } = preview;
    let first = preview.first_top_up.map(|amount| first_top_up(&customer, amount));
    let (amount, name) = (usd(terms.monthly_cap), &customer.name);
    let act = t!("rule-confirm", amount = amount, name = name);
    let act = if need.is_some() { t!("ask-for-approval", act = act) } else { act };
    let cancel_url = urls::customer(&connection, customer.uin);
    let hidden = vec![
        ("connection", connection),
        ("uin", customer.uin.to_string()),
        ("below", terms.below.to_string()),
        ("target", terms.target.to_string()),
        ("monthly_cap", terms.monthly_cap.to_string()),
        ("reason", reason.clone()),
    ];
    let whom = format!("{} · {}", customer.name, customer.uin);
    let body = view! {
        <FormCard title=t!("review-title")>
            <dl class="facts review">
                <Fact label=t!("customer")>{whom}</Fact>
                <Fact label=t!("rule-terms")><strong>{describe_terms(terms)}</strong></Fact>
                <Fact label=t!("reason")>{reason}</Fact>
            </dl>
            {first}
            <Notices notices=Vec::from_iter(overdue.into_iter().chain(need.map(warnings::needs_approval))) />
            <Form action=SetTopUpRule::PATH hidden>
                <ReviewActions cancel_url act />
            </Form>
        </FormCard>
    };
    Page::new(t!("review-title"), body)
}

pub fn first_top_up(customer: &Account, amount: Amount) -> AnyView {
    let notice = Notice::new(Tone::Warning, t!("rule-first-top-up", amount = usd(amount)));
    view! { <Notices notices=vec![notice] /> <BeforeAndAfter before=customer.credit change=amount /> }.into_any()
}
