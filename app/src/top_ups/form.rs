//! A rule's terms, and the choice between them and their review, which shares its address.

use credit::top_ups::{Terms, TypedRule};
use leptos::{prelude::*, server_fn::ServerFn};
use model::{Amount, Permission, Uin};
use platform::{Error, Marked, Result};

use super::{describe_terms, review::review, rule_started};
use crate::{
    receivables::overdue_notice,
    text::{as_typed, t, usd_or_dash},
    ui::{Form, FormActions, FormCard, Notices, TextField, note_stored},
    urls,
    web::{Draft, Next, Notice, Page, Submitted, Tone, Visit, submit},
};

pub async fn rule_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    actor.require(Permission::MoveCredit)?;
    let (connection, uin): (String, Uin) = (visit.path("connection")?, visit.path("uin")?);
    let draft = Draft::current();
    if draft.is_under_review() {
        let [below, target, monthly_cap, reason] = ["below", "target", "monthly_cap", "reason"]
            .map(|name| draft.value(name).unwrap_or_default());
        match desk
            .credit
            .preview_top_up_rule(
                actor,
                &connection,
                uin,
                &TypedRule { below, target, monthly_cap, reason },
            )
            .await
        {
            Ok(preview) => {
                let overdue = overdue_notice(&visit, &connection, uin).await?;
                return Ok(review(connection, preview, overdue));
            }
            Err(error @ Error::Invalid(_)) => provide_context(draft.failed(&error)),
            Err(error) => return Err(error),
        }
    }
    first_step(&visit, connection, uin).await
}

async fn first_step(
    Visit { desk, actor, .. }: &Visit,
    connection: String,
    uin: Uin,
) -> Result<Page> {
    let customer = desk.customers.customer(actor, &connection, uin).await?;
    let mut rules = desk.credit.customer_rules(actor, &connection, uin).await?;
    let mark = rules.mark();
    let waiting = rules.pop_if(|rule| rule.awaits_approval);
    let terms = waiting.as_ref().map(|rule| describe_terms(rule.terms));
    note_stored("waiting", t!("approvals-waiting"), terms.clone().unwrap_or_default());
    let waiting = waiting.zip(terms).map(|(rule, terms)| {
        Notice::new(Tone::Warning, t!("rule-other-waiting", name = rule.author))
            .detail(terms)
            .detail(t!("rule-other-waiting-detail"))
    });
    let rule = rules.pop();
    let term = |part: fn(Terms) -> Amount| as_typed(rule.as_ref().map(|rule| part(rule.terms)));
    let [below, target, cap] =
        [term(|terms| terms.below), term(|terms| terms.target), term(|terms| terms.monthly_cap)];
    let remove = rule.is_some().then(
        || view! { <button class="button" name="step" value="remove">{t!("rule-remove")}</button> },
    );
    let reason = rule.map(|rule| rule.reason).unwrap_or_default();
    let available = usd_or_dash(customer.credit.map(|credit| credit.available));
    let intro = t!("rule-intro", name = &customer.name, available = available);
    let cancel_url = urls::customer(&connection, uin);
    let body = view! {
        <FormCard title=t!("subject-rule") intro>
            <Notices notices=Vec::from_iter(waiting) />
            <Form action=SetTopUpRule::PATH mark hidden=vec![("connection", connection), ("uin", uin.to_string())]>
                <TextField name="below" label=t!("rule-below") initial=below inputmode="decimal" is_first=true />
                <TextField name="target" label=t!("rule-target") initial=target inputmode="decimal" />
                <TextField name="monthly_cap" label=t!("rule-cap") initial=cap inputmode="decimal" hint=t!("rule-cap-hint") />
                <TextField name="reason" label=t!("reason") initial=reason hint=t!("rule-reason-hint") />
                <FormActions cancel_url><button class="button primary">{t!("credit-review")}</button> {remove}</FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("subject-rule"), body))
}

#[derive(Debug, Clone, Copy, Default, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    #[default]
    Review,
    Back,
    Confirm,
    Remove,
}

#[server(prefix = "/actions", endpoint = "set-top-up-rule")]
pub async fn set_top_up_rule(
    connection: String,
    uin: Uin,
    below: String,
    target: String,
    monthly_cap: String,
    reason: String,
    #[server(default)] step: Step,
) -> Submitted {
    let draft = Draft::on(urls::top_up_rule(&connection, uin))
        .field("below", &below)
        .field("target", &target)
        .field("monthly_cap", &monthly_cap)
        .field("reason", &reason);
    let (typed, customer) =
        (TypedRule { below, target, monthly_cap, reason }, urls::customer(&connection, uin));
    submit(draft.clone(), async |visit| {
        let Visit { desk, actor, .. } = &visit;
        Ok(match step {
            Step::Review => Next::Form(draft.under_review()),
            Step::Back => Next::Form(draft),
            Step::Remove => {
                desk.credit.remove_top_up_rule(actor, &connection, uin).await?;
                Next::done(customer, t!("rule-removed"))
            }
            Step::Confirm => {
                match desk.credit.set_top_up_rule(actor, &connection, uin, &typed).await? {
                    rule if rule.awaits_approval => {
                        Next::Page(customer, Some(Notice::new(Tone::Neutral, t!("rule-awaiting"))))
                    }
                    _ => Next::Page(customer, Some(rule_started(&visit, &connection, uin).await?)),
                }
            }
        })
    })
    .await
}
