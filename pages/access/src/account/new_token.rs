use access::NewToken;
use model::Role;
use platform_pages::prelude::*;

use crate::sign_in::Handover;

#[page(NEW_TOKEN)]
async fn new_token_page(visit: Visit) -> Result<Page> {
    let mut choices = vec![
        Choice::new(true, t!("tokens-read-only"), t!("tokens-read-only-detail")),
        Choice::new(false, t!("tokens-full"), t!("tokens-full-detail")),
    ];
    choices.truncate(if visit.actor.role() == Role::Viewer { 1 } else { 2 });
    let body = view! {
        <FormCard title=t!("tokens-create") intro=t!("tokens-create-intro")>
            <Form action=CreateToken::PATH>
                <TextField name=NewToken::NAME label=t!("name") hint=t!("tokens-name-hint") is_first=true />
                <TextField name=NewToken::DAYS label=t!("tokens-days") hint=t!("tokens-days-hint", limit = NewToken::MAX_DAYS)
                    initial=NewToken::USUAL_DAYS.to_string() inputmode="numeric" />
                <Choices name=NewToken::IS_READ_ONLY label=t!("tokens-may") choices initial=true.to_string() />
                <Confirm />
                <FormActions cancel_url=urls::MY_ACCOUNT>
                    <button class="button primary">{t!("tokens-create")}</button>
                </FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("tokens-create"), body))
}

#[action]
async fn create_token(#[secret(optional)] proof: String, #[form] typed: NewToken) -> Submitted {
    let draft = Draft::posted(urls::NEW_TOKEN);
    submit(draft, async |visit| {
        let Visit { desk, actor, request } = visit.ready_for_handover(proof).await?;
        let token = desk.access.create_token(&actor, actor.name(), typed).await?;
        let next = urls::MY_ACCOUNT.to_owned();
        let handover =
            Handover { title: t!("tokens-new-title"), intro: t!("tokens-new-intro"), next };
        handover.show(&token.into(), &request).await
    })
    .await
}
