use access::Reach;
use model::Role;
use platform_pages::{prelude::*, ui::Ticked};

use super::{
    reach::reach_fields,
    reset::hand_over_link,
    role_choices::{RoleChoices, chosen_role},
};

#[page(NEW_USER)]
async fn add(visit: Visit) -> Result<Page> {
    let reach = reach_fields(&visit, Reach::Everywhere).await?;
    let body = view! {
        <FormCard title=t!("users-add") intro=t!("users-add-intro")>
            <Form action=InviteUser::PATH>
                <TextField name=InviteUser::USERNAME label=t!("username") is_first=true />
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

#[action]
async fn invite_user(
    #[field] username: String,
    #[field] role: String,
    #[field(optional)] is_limited: bool,
    #[field(optional)] connections: Ticked,
    #[secret(optional)] proof: String,
) -> Submitted {
    let ticked = connections.values();
    let draft = Draft::posted(urls::NEW_USER);
    submit(draft, async |visit| {
        let Visit { desk, actor, request } = visit.ready_for_handover(proof).await?;
        let reach = Reach::chosen(is_limited, ticked, false)?;
        let (user, link) =
            desk.access.invite_user(&actor, &username, chosen_role(&role)?, &reach).await?;
        hand_over_link(&user.name, link, &request).await
    })
    .await
}
