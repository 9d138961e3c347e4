use access::Reach;
use leptos::{prelude::*, server_fn::ServerFn};
use model::{Permission, Role};
use platform::Result;

use super::{
    reach::{reach_fields, with_reach},
    reset::hand_over_link,
    role_choices::{RoleChoices, chosen_role},
};
use crate::{
    access::{Confirm, PROOF},
    text::t,
    ui::{Form, FormActions, FormCard, TextField, Ticked},
    urls,
    web::{Draft, Page, Submitted, Visit, submit},
};

pub async fn add(visit: Visit) -> Result<Page> {
    visit.actor.require(Permission::ManageUsers)?;
    let reach = reach_fields(&visit, Reach::Everywhere).await?;
    let body = view! {
        <FormCard title=t!("users-add") intro=t!("users-add-intro")>
            <Form action=InviteUser::PATH>
                <TextField name="username" label=t!("username") is_first=true />
                <RoleChoices initial=Role::Viewer />
                {reach}
                <Confirm />
                <FormActions cancel_url=urls::USERS>
                    <button class="button primary">{t!("users-add-submit")}</button>
                </FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("users-add"), body))
}

#[server(prefix = "/actions", endpoint = "invite-user")]
async fn invite_user(
    username: String,
    role: String,
    #[server(default)] is_limited: bool,
    #[server(default)] connections: Ticked,
    #[server(default)] proof: String,
) -> Submitted {
    let ticked = connections.values();
    let draft = Draft::on(urls::NEW_USER).field("username", &username).field("role", &role);
    submit(with_reach(draft, is_limited, &ticked).secret_field(PROOF), async |visit| {
        let Visit { desk, actor, request } = visit.ready_for_handover(proof).await?;
        let reach = Reach::chosen(is_limited, ticked, false)?;
        let (user, link) =
            desk.access.invite_user(&actor, &username, chosen_role(&role)?, &reach).await?;
        hand_over_link(&user.name, link, &request).await
    })
    .await
}
