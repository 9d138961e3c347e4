use access::NewToken;
use leptos::{prelude::*, server_fn::ServerFn};
use model::Role;
use platform::Result;

use crate::{
    access::{Confirm, Handover, PROOF},
    text::t,
    ui::{Choice, Choices, Form, FormActions, FormCard, TextField},
    urls,
    web::{Draft, Page, Submitted, Visit, submit},
};

pub async fn new_token_page(visit: Visit) -> Result<Page> {
    let mut choices = vec![
        Choice::new(true, t!("tokens-read-only"), t!("tokens-read-only-detail")),
        Choice::new(false, t!("tokens-full"), t!("tokens-full-detail")),
    ];
    choices.truncate(if visit.actor.role() == Role::Viewer { 1 } else { 2 });
    let body = view! {
        <FormCard title=t!("tokens-create") intro=t!("tokens-create-intro")>
            <Form action=CreateToken::PATH>
                <TextField name="name" label=t!("name") hint=t!("tokens-name-hint") is_first=true />
                <TextField name="days" label=t!("tokens-days") hint=t!("tokens-days-hint", limit = NewToken::MAX_DAYS)
                    initial=NewToken::USUAL_DAYS.to_string() inputmode="numeric" />
                <Choices name="is_read_only" label=t!("tokens-may") choices initial=true.to_string() />
                <Confirm />
                <FormActions cancel_url=urls::MY_ACCOUNT>
                    <button class="button primary">{t!("tokens-create")}</button>
                </FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("tokens-create"), body))
}

#[server(prefix = "/actions", endpoint = "create-token")]
async fn create_token(
    name: String,
    days: String,
    is_read_only: bool,
    #[server(default)] proof: String,
) -> Submitted {
    let draft = Draft::on(urls::NEW_TOKEN)
        .field("name", &name)
        .field("days", &days)
        .field("is_read_only", &is_read_only.to_string())
        .secret_field(PROOF);
    submit(draft, async |visit| {
        let Visit { desk, actor, request } = visit.ready_for_handover(proof).await?;
        let token = desk
            .access
            .create_token(&actor, actor.name(), NewToken { name, days, is_read_only })
            .await?;
        let next = urls::MY_ACCOUNT.to_owned();
        let handover =
            Handover { title: t!("tokens-new-title"), intro: t!("tokens-new-intro"), next };
        handover.show(&token.into(), &request).await
    })
    .await
}
