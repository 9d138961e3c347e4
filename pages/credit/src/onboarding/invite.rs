use credit::onboarding::{INVITATION_DAYS, TypedInvitation};
use model::Tier;
use platform_pages::prelude::*;

#[page(invite)]
async fn invite_page(visit: Visit) -> Result<Page> {
    let (connection, tier): (String, Tier) = (visit.path("connection")?, visit.path("tier")?);
    visit.desk.connections.connection(&visit.actor, &connection).await?;
    let (title, cancel_url) = (named("invite", tier), urls::onboarding(&connection));
    let papers = (tier == Tier::SubReseller).then(|| {
        view! { <TextField name=TypedInvitation::MATERIAL_URL label=t!("invite-papers") hint=t!("invite-papers-hint") /> }
    });
    let body = view! {
        <FormCard title=title.clone() intro=t!("invite-intro", days = INVITATION_DAYS)>
            <Form action=Invite::PATH hidden=vec![("connection", connection), ("tier", tier.to_string())]>
                <TextField name=TypedInvitation::EMAIL label=t!("profile-email") kind="email" is_first=true />
                {papers}
                <FormActions cancel_url><button class="button primary">{t!("invite-send")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

#[action]
async fn invite(connection: String, tier: Tier, #[form] typed: TypedInvitation) -> Submitted {
    let draft = Draft::posted(urls::invite(&connection, tier));
    submit(draft, async |visit| {
        visit.desk.credit.invite(&visit.actor, &connection, &typed).await?;
        Ok(Next::done(urls::onboarding(&connection), t!("invite-sent", email = typed.email.trim())))
    })
    .await
}
