//! New recovery codes, and doing without a second factor.

use access::Actor;
use platform_pages::prelude::*;

use crate::sign_in::Handover;

#[page(RECOVERY_CODES)]
async fn recovery_codes_page(_: Visit) -> Result<Page> {
    Ok(question(t!("recovery-renew"), t!("recovery-renew-intro"), RenewRecoveryCodes::PATH))
}

#[page(REMOVE_SECOND_FACTOR)]
async fn remove_second_factor_page(Visit { actor, .. }: Visit) -> Result<Page> {
    let (title, intro) = if actor.is_of_provider() {
        (t!("confirming-app-remove"), t!("confirming-app-remove-intro"))
    } else {
        (t!("second-factor-remove"), t!("second-factor-remove-intro"))
    };
    Ok(question(title, intro, RemoveSecondFactor::PATH))
}

fn question(title: String, intro: String, action: &'static str) -> Page {
    let act = title.clone();
    let body = view! {
        <FormCard title=title.clone() intro>
            <Form action>
                <Confirm />
                <FormActions cancel_url=urls::MY_ACCOUNT><button class="button primary">{act}</button></FormActions>
            </Form>
        </FormCard>
    };
    Page::new(title, body)
}

pub(super) async fn hand_over_codes(
    codes: &[String],
    next: String,
    actor: &Actor,
    request: &Request,
) -> Result<Next> {
    let intro =
        if actor.is_of_provider() { t!("confirming-app-codes") } else { t!("recovery-intro") };
    let handover = Handover { title: t!("recovery-title"), intro, next };
    handover.show(&codes.join("\n").into(), request).await
}

#[action]
async fn renew_recovery_codes(#[secret(optional)] proof: String) -> Submitted {
    submit(Draft::posted(urls::RECOVERY_CODES), async |visit| {
        let Visit { desk, actor, request } = visit.ready_for_handover(proof).await?;
        let codes = desk.access.renew_recovery_codes(&actor).await?;
        hand_over_codes(&codes, urls::MY_ACCOUNT.to_owned(), &actor, &request).await
    })
    .await
}

#[action]
async fn remove_second_factor(#[secret(optional)] proof: String) -> Submitted {
    submit(Draft::posted(urls::REMOVE_SECOND_FACTOR), async |visit| {
        let Visit { desk, actor, .. } = visit.confirmed_by(proof).await?;
        desk.access.remove_second_factor(&actor).await?;
        let done = if actor.is_of_provider() {
            t!("confirming-app-removed")
        } else {
            t!("second-factor-removed")
        };
        Ok(Next::done(urls::MY_ACCOUNT, done))
    })
    .await
}
