use access::{Reach, UserChange, WayIn};
use model::Problem;
use platform::Marked;
use platform_pages::{
    prelude::*,
    ui::{Ticked, hidden_inputs},
};

use super::{
    reach::reach_fields,
    role_choices::{RoleChoices, chosen_role},
};

#[page(edit_user)]
async fn edit(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let user = desk.access.user(actor, &visit.path::<String>("name")?).await?;
    let title = t!("edit-named", name = &user.name);
    let role = if user.way_in == WayIn::Provider {
        // Giving them a connection is the moment to notice that they are here already.
        let other_accounts = super::person::other_accounts(&visit, &user.name).await?;
        view! {
            {hidden_inputs(vec![("role", user.role.to_string())])}
            <p>{t!("users-role-from-provider", role = named("role", user.role))}</p>
            <dl class="facts"><Fact label=t!("same-person")>{other_accounts}</Fact></dl>
        }
    } else {
        view! { <RoleChoices initial=user.role /> }
    };
    let stored = UserChange::none(&user, desk.access.reach_of(actor, &user.name).await?);
    let (mark, reach) = (stored.mark(), reach_fields(&visit, stored.reach).await?);
    let choices = vec![
        Choice::new(false, t!("users-active"), t!("users-active-detail")),
        Choice::new(true, t!("users-disabled"), t!("users-disabled-detail")),
    ];
    let body = view! {
        <FormCard title=title.clone()>
            <Form action=ChangeUser::PATH mark hidden=vec![("username", user.name)]>
                {role}
                {reach}
                <Choices name=ChangeUser::DISABLED label=t!("status") choices initial=user.is_disabled.to_string() />
                <Confirm />
                <FormActions cancel_url=urls::USERS>
                    <button class="button primary">{t!("save")}</button>
                </FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

#[action]
async fn change_user(
    username: String,
    #[field] role: String,
    #[field] disabled: String,
    #[field] is_limited: bool,
    #[field(optional)] connections: Ticked,
    #[secret(optional)] proof: String,
) -> Submitted {
    let ticked = connections.values();
    let draft = Draft::posted(urls::edit_user(&username));
    submit(draft, async |visit| {
        let Visit { desk, actor, .. } = visit.confirmed_by(proof).await?;
        let is_disabled = disabled
            .parse()
            .map_err(|_| Error::invalid(ChangeUser::DISABLED, Problem::NotAChoice))?;
        let reach = Reach::chosen(is_limited, ticked, is_disabled)?;
        let change = UserChange { role: chosen_role(&role)?, is_disabled, reach };
        desk.access.change_user(&actor, &username, change).await?;
        Ok(Next::done(urls::USERS, t!("saved-named", name = username)))
    })
    .await
}
