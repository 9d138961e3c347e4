use platform::Marked;
use platform_pages::prelude::*;
use wording::as_typed;
use workflow::approvals::TypedPolicy;

#[page(POLICY)]
async fn policy_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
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
            <Form action=SetApprovalPolicy::PATH mark=policy.mark()>
                <TextField name=TypedPolicy::THRESHOLD label=t!("policy-threshold") hint=t!("policy-threshold-hint")
                    initial=as_typed(policy.threshold) inputmode="decimal" is_first=true />
                <TextField name=TypedPolicy::DAILY_LIMIT label=t!("policy-limit") hint=t!("policy-limit-hint")
                    initial=as_typed(policy.daily_limit) inputmode="decimal" />
                <Choices name=TypedPolicy::COVERS_EMPTYING label=t!("policy-emptying") choices initial=policy.covers_emptying.to_string() />
                <TextField name=TypedPolicy::EXPIRY_HOURS label=t!("policy-expiry") initial=policy.expiry_hours.to_string() inputmode="numeric" />
                <Confirm />
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("policy"), body))
}

#[action]
async fn set_approval_policy(
    #[secret(optional)] proof: String,
    #[form] typed: TypedPolicy,
) -> Submitted {
    let draft = Draft::posted(urls::POLICY);
    submit(draft, async |visit| {
        let visit = visit.confirmed_by(proof).await?;
        visit.desk.workflow.set_approval_policy(&visit.actor, &typed).await?;
        Ok(Next::done(urls::SETTINGS, t!("policy-saved")))
    })
    .await
}
