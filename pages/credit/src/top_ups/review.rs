use credit::{
    CreditProblem,
    top_ups::{FirstTopUp, Rule, RulePreview},
};
use customers::Account;
use model::Uin;
use platform_pages::{prelude::*, ui::ReviewActions};
use wording::usd;

use super::{describe_terms, form::SetTopUpRule};
use crate::allocations::{BeforeAndAfter, warnings};

pub fn review(connection: String, preview: RulePreview, overdue: Option<Notice>) -> Page {
    let RulePreview { customer, terms, reason, need, .. } = preview;
    let first = first_top_up(&customer, preview.first_top_up);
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

pub fn first_top_up(customer: &Account, first: FirstTopUp) -> Option<AnyView> {
    let held = |why| Notice::new(Tone::Warning, t!("rule-would-hold")).detail(why);
    let (notice, change) = match first {
        FirstTopUp::NotNeeded => return None,
        FirstTopUp::Adds(amount) => (
            Notice::new(Tone::Warning, t!("rule-first-top-up", amount = usd(amount))),
            Some(amount),
        ),
        FirstTopUp::Paused => (held(t!("top-ups-paused")), None),
        FirstTopUp::OnHold(hold) => (held(named("hold", hold)), None),
    };
    let figures = change.map(|change| view! { <BeforeAndAfter before=customer.credit change /> });
    Some(view! { <Notices notices=vec![notice] /> {figures} })
}

/// For a rule that has just come into force.
pub async fn rule_started(
    Visit { desk, actor, .. }: &Visit,
    connection: &str,
    uin: Uin,
) -> Result<Notice> {
    let rule = desk.credit.customer_rules(actor, connection, uin).await?.into_iter().next();
    let Rule { customer_name: name, hold, .. } =
        rule.ok_or(Error::not_found(CreditProblem::NoSuchRule))?;
    let paused = desk.credit.top_up_pause(actor).await?.map(|_| t!("top-ups-paused"));
    Ok(match paused.or(hold.map(|hold| named("hold", hold))) {
        Some(why) => Notice::new(Tone::Warning, t!("rule-started-held", name = name)).detail(why),
        None => Notice::new(Tone::Good, t!("rule-started", name = name)),
    })
}
