use access::WayIn;
use platform_pages::prelude::*;
use wording::zoned_minute;

use super::{
    describe_reach,
    list::{status_of, way_in},
};
use crate::account::{export_of, sessions_panel, tokens_panel};

#[page(user)]
async fn user(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let user = desk.access.user(actor, &visit.path::<String>("name")?).await?;
    let name = user.name.clone();
    if let Some(file) = export_of(&visit, &name).await? {
        return Ok(file);
    }
    let reach = describe_reach(&desk.access.reach_of(actor, &name).await?);
    let other_accounts = super::person::other_accounts(&visit, &name).await?;
    let (sessions, tokens) =
        (sessions_panel(&visit, &name).await?, tokens_panel(&visit, &name).await?);
    let (obstacle, label) = match user.way_in {
        WayIn::Password => (user.obstacle_to_reset_by(actor), t!("reset")),
        WayIn::Link => (user.obstacle_to_reset_by(actor), t!("link-again")),
        WayIn::Provider => (user.obstacle_to_app_reset_by(actor), t!("reset-app")),
    };
    let reset = obstacle.is_none().then(|| {
        view! { <a class="button" href=urls::reset_user(&name) data-dialog>{label}</a> }
    });
    let ((tone, label), way_in, edit_url) =
        (status_of(&user), way_in(&user), urls::edit_user(&name));
    let parent = Link { label: t!("section-users"), url: urls::USERS.to_owned() };
    let body = view! {
        <PageHeader title=name.clone() parent>
            {reset}
            <a class="button primary" href=edit_url data-dialog>{t!("edit")}</a>
        </PageHeader>
        <Panel title=t!("account-access")>
            <dl class="facts">
                <Fact label=t!("status")><Badge tone label /></Fact>
                <Fact label=t!("role")>{named("role", user.role)}</Fact>
                <Fact label=t!("section-connections")>{reach}</Fact>
                <Fact label=t!("way-in")>{way_in}</Fact>
                <Fact label=t!("same-person")>{other_accounts}</Fact>
                <Fact label=t!("users-last-sign-in")>{user.signed_in_at.map_or_else(|| t!("never"), zoned_minute)}</Fact>
            </dl>
        </Panel>
        {sessions}
        {tokens}
    };
    Ok(Page::new(name, body))
}
