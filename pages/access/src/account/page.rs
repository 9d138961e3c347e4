use platform_pages::prelude::*;

use super::{export_of, sessions_panel, tokens_panel};
use crate::users::describe_reach;

#[page(MY_ACCOUNT)]
async fn account(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let name = actor.name().to_owned();
    if let Some(file) = export_of(&visit, &name).await? {
        return Ok(file);
    }
    let reach = describe_reach(&desk.access.reach_of(actor, &name).await?);
    let way_in = if actor.is_of_provider() {
        view! { <Fact label=t!("way-in")>{t!("sso")}</Fact> }
    } else {
        view! { <Fact label=t!("password")><a href=urls::MY_PASSWORD data-dialog>{t!("password-change")}</a></Fact> }
    };
    let second_factor = second_factor(&visit).await?;
    let (sessions, tokens) =
        (sessions_panel(&visit, &name).await?, tokens_panel(&visit, &name).await?);
    let role = named("role", actor.role());
    let body = view! {
        <PageHeader title=t!("my-account") subtitle=name.into_any() />
        <Panel title=t!("account-access")>
            <dl class="facts">
                <Fact label=t!("role")>{role}</Fact>
                <Fact label=t!("section-connections")>{reach}</Fact>
                {way_in}
                {second_factor}
            </dl>
        </Panel>
        {sessions}
        {tokens}
    };
    Ok(Page::new(t!("my-account"), body))
}

async fn second_factor(Visit { desk, actor, .. }: &Visit) -> Result<AnyView> {
    // For them it is no step of signing in, and the provider may make it needless.
    let (label, off_tone, remove_label) = if actor.is_of_provider() {
        (t!("confirming-app"), Tone::Neutral, t!("confirming-app-remove"))
    } else {
        (t!("second-factor"), Tone::Warning, t!("second-factor-remove"))
    };
    if !actor.has_second_factor() {
        let off = view! {
            <Fact label>
                <span class="with-links">
                    <Badge tone=off_tone label=t!("second-factor-off") />
                    <a href=urls::MY_SECOND_FACTOR>{t!("second-factor-set-up")}</a>
                </span>
            </Fact>
        };
        return Ok(off.into_any());
    }
    let left = t!("recovery-left", count = desk.access.recovery_codes_left(actor).await?);
    let remove = desk.access.may_remove_second_factor(actor).await?.then(|| {
        view! { <a href=urls::REMOVE_SECOND_FACTOR data-dialog>{remove_label}</a> }
    });
    let on = view! {
        <Fact label>
            <span class="with-links">
                <Badge tone=Tone::Good label=t!("second-factor-on") />
                <a href=urls::MY_SECOND_FACTOR>{t!("second-factor-replace")}</a>
                {remove}
            </span>
        </Fact>
        <Fact label=t!("recovery-codes")>
            <span class="with-links">
                <span>{left}</span>
                <a href=urls::RECOVERY_CODES data-dialog>{t!("recovery-renew")}</a>
            </span>
        </Fact>
    };
    Ok(on.into_any())
}
