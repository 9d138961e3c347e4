use leptos::{prelude::*, server_fn::ServerFn};
use model::Permission;
use platform::{Marked, Result};
use workflow::approvals::TypedPolicy;

use crate::{
    access::{Confirm, PROOF},
    text::{as_typed, t},
    ui::{Choice, Choices, Form, FormActions, FormCard, Notices, TextField},
    urls,
    web::{Draft, Next, Notice, Page, Submitted, Tone, Visit, submit},
};

pub async fn policy_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
    actor.require(Permission::ManageSettings)?;
    let policy = desk.workflow.approval_policy(&actor).await?;
    let alone = (!desk.workflow.has_two_approvers(&actor).await?)
        .then(|| Notice::new(Tone::Warning, t!("policy-alone")).detail(t!("policy-alone-detail")));
    let choices = vec![
        Choice {
            value: false.to_string(),
            label: t!("policy-emptying-off"),
            detail: t!("policy-emptying-off-detail"),
        },
        Choice {
            value: true.to_string(),
            label: t!("policy-emptying-on"),
            detail: t!("policy-emptying-on-detail"),
        },
    ];
    let body = view! {
        <FormCard title=t!("policy") intro=t!("policy-intro")>
            <Notices notices=Vec::from_iter(alone) />
            <Form action=SetPolicy::PATH mark=policy.mark()>
                <TextField name="threshold" label=t!("policy-threshold") hint=t!("policy-threshold-hint")
                    initial=as_typed(policy.threshold) inputmode="decimal" is_first=true />
                <TextField name="daily_limit" label=t!("policy-limit") hint=t!("policy-limit-hint")
                    initial=as_typed(policy.daily_limit) inputmode="decimal" />
                <Choices name="covers_emptying" label=t!("policy-emptying") choices initial=policy.covers_emptying.to_string() />
                <TextField name="expiry_hours" label=t!("policy-expiry") initial=policy.expiry_hours.to_string() inputmode="numeric" />
                <Confirm />
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("policy"), body))
}

#[server(prefix = "/actions", endpoint = "set-approval-policy")]
async fn set_policy(
    threshold: String,
    daily_limit: String,
    covers_emptying: bool,
    expiry_hours: String,
    #[server(default)] proof: String,
) -> Submitted {
    let draft = Draft::on(urls::POLICY)
        .field("threshold", &threshold)
        .field("daily_limit", &daily_limit)
        .field("covers_emptying", &covers_emptying.to_string())
        .field("expiry_hours", &expiry_hours)
        .secret_field(PROOF);
    submit(draft, async |visit| {
        let visit = visit.confirmed_by(proof).await?;
        let typed = TypedPolicy { threshold, daily_limit, covers_emptying, expiry_hours };
        visit.desk.workflow.set_approval_policy(&visit.actor, &typed).await?;
        Ok(Next::done(urls::SETTINGS, t!("policy-saved")))
    })
    .await
}
