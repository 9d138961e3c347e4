//! New recovery codes, and doing without a second factor.

use access::Actor;
use leptos::{prelude::*, server_fn::ServerFn};
use platform::Result;

use crate::{
    access::{Confirm, Handover, PROOF},
    text::t,
    ui::{Form, FormActions, FormCard},
    urls,
    web::{Draft, Next, Page, Request, Submitted, Visit, submit},
};

pub async fn recovery_codes_page(_: Visit) -> Result<Page> {
    Ok(question(t!("recovery-renew"), t!("recovery-renew-intro"), RenewRecoveryCodes::PATH))
}

pub async fn remove_second_factor_page(Visit { actor, .. }: Visit) -> Result<Page> {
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

#[server(prefix = "/actions", endpoint = "renew-recovery-codes")]
async fn renew_recovery_codes(#[server(default)] proof: String) -> Submitted {
    submit(Draft::on(urls::RECOVERY_CODES).secret_field(PROOF), async |visit| {
        let Visit { desk, actor, request } = visit.ready_for_handover(proof).await?;
        let codes = desk.access.renew_recovery_codes(&actor).await?;
        hand_over_codes(&codes, urls::MY_ACCOUNT.to_owned(), &actor, &request).await
    })
    .await
}

#[server(prefix = "/actions", endpoint = "remove-second-factor")]
async fn remove_second_factor(#[server(default)] proof: String) -> Submitted {
    submit(Draft::on(urls::REMOVE_SECOND_FACTOR).secret_field(PROOF), async |visit| {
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
