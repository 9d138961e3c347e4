//! A rule's terms, and the choice between them and their review, which shares its address.

use credit::top_ups::{Terms, TypedRule};
use customers_pages::overdue_notice;
use model::{Amount, Uin};
use platform::Marked;
use platform_pages::{prelude::*, ui::note_stored};
use wording::{as_typed, usd_or_dash};

use super::{describe_terms, review, rule_started};

#[page(top_up_rule)]
async fn rule_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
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
        || view! { <button class="button" name=SetTopUpRule::STEP value="remove">{t!("rule-remove")}</button> },
    );
    let reason = rule.map(|rule| rule.reason).unwrap_or_default();
    let available = usd_or_dash(customer.credit.map(|credit| credit.available));
    let intro = t!("rule-intro", name = &customer.name, available = available);
    let cancel_url = urls::customer(&connection, uin);
    let body = view! {
        <FormCard title=t!("subject-rule") intro>
            <Notices notices=Vec::from_iter(waiting) />
            <Form action=SetTopUpRule::PATH mark hidden=vec![("connection", connection), ("uin", uin.to_string())]>
                <TextField name=TypedRule::BELOW label=t!("rule-below") initial=below inputmode="decimal" is_first=true />
                <TextField name=TypedRule::TARGET label=t!("rule-target") initial=target inputmode="decimal" />
                <TextField name=TypedRule::MONTHLY_CAP label=t!("rule-cap") initial=cap inputmode="decimal" hint=t!("rule-cap-hint") />
                <TextField name=TypedRule::REASON label=t!("reason") initial=reason hint=t!("rule-reason-hint") />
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

#[action]
pub async fn set_top_up_rule(
    connection: String,
    uin: Uin,
    #[optional] step: Step,
    #[form] typed: TypedRule,
) -> Submitted {
    let draft = Draft::posted(urls::top_up_rule(&connection, uin));
    let customer = urls::customer(&connection, uin);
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
