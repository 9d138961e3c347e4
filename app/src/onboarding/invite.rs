use credit::onboarding::{INVITATION_DAYS, TypedInvitation};
use leptos::{prelude::*, server_fn::ServerFn};
use model::{Permission, Tier};
use platform::Result;

use crate::{
    text::{named, t},
    ui::{Form, FormActions, FormCard, TextField},
    urls,
    web::{Draft, Next, Page, Submitted, Visit, submit},
};

pub async fn invite_page(visit: Visit) -> Result<Page> {
    visit.actor.require(Permission::EditCustomers)?;
    let (connection, tier): (String, Tier) = (visit.path("connection")?, visit.path("tier")?);
    visit.desk.connections.connection(&visit.actor, &connection).await?;
    let (title, cancel_url) = (named("invite", tier), urls::onboarding(&connection));
    let papers = (tier == Tier::SubReseller).then(|| {
        view! { <TextField name="material_url" label=t!("invite-papers") hint=t!("invite-papers-hint") /> }
    });
    let body = view! {
        <FormCard title=title.clone() intro=t!("invite-intro", days = INVITATION_DAYS)>
            <Form action=Invite::PATH hidden=vec![("connection", connection), ("tier", tier.to_string())]>
                <TextField name="email" label=t!("profile-email") kind="email" is_first=true />
                {papers}
                <FormActions cancel_url><button class="button primary">{t!("invite-send")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

#[server(prefix = "/actions", endpoint = "invite")]
async fn invite(
    connection: String,
    tier: Tier,
    email: String,
    #[server(default)] material_url: String,
) -> Submitted {
    let draft = Draft::on(urls::invite(&connection, tier))
        .field("email", &email)
        .field("material_url", &material_url);
    submit(draft, async |visit| {
        let typed = TypedInvitation { tier, email, material_url };
        visit.desk.credit.invite(&visit.actor, &connection, &typed).await?;
        Ok(Next::done(urls::onboarding(&connection), t!("invite-sent", email = typed.email.trim())))
    })
    .await
}
