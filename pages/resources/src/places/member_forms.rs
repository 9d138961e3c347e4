use access::audit::Action;
use model::Uin;
use platform_pages::{prelude::*, ui::Ticked};
use resources::projects::{Policy, marked_member};
use workflow_pages::changes::{Origin, name_list, on_lines, selected, submit_change};

use super::{Scope, Tab, scope::posted_place};

#[page(add_to_project, add_to_directory)]
async fn add_members_page(visit: Visit) -> Result<Page> {
    let scope = Scope::of(&visit)?;
    let form = scope.form(&visit, Action::AddMembers, Tab::Members).await?;
    let (people, policies) =
        visit.desk.resources.member_choices(&visit.actor, &scope.connection, &scope.place).await?;
    if people.is_empty() {
        return Ok(form.intro(t!("members-all-added")).without_button(()));
    }
    let choices = people.into_iter().map(|one| Choice {
        value: one.uin.to_string(),
        label: one.name,
        detail: one.uin.to_string(),
    });
    let fields = view! {
        <Choices name=AddMembers::PEOPLE label=t!("people") choices=choices.collect() initial=String::new() takes_several=true />
        {policy_choices(policies, &[])}
    };
    Ok(form.intro(t!("members-add-intro")).posting_to(AddMembers::PATH, fields))
}

#[page(project_member, directory_member)]
async fn policies_page(visit: Visit) -> Result<Page> {
    let (scope, uin): (_, Uin) = (Scope::of(&visit)?, visit.path("uin")?);
    let (member, policies) =
        visit.desk.resources.member(&visit.actor, &scope.connection, &scope.place, uin).await?;
    let form = scope.form(&visit, Action::SetPolicies, Tab::Members).await?.hidden("uin", uin);
    let form = form
        .replacing(&marked_member(&member))
        .intro(t!("members-policies-intro", name = &member.name));
    Ok(form.posting_to(SetPolicies::PATH, policy_choices(policies, &member.policies)))
}

#[page(remove_from_project, remove_from_directory)]
async fn remove_members_page(visit: Visit) -> Result<Page> {
    let (scope, uins) = (Scope::of(&visit)?, selected(&visit));
    let form = scope.form(&visit, Action::RemoveMembers, Tab::Members).await?;
    let people = match visit
        .desk
        .resources
        .chosen_members(&visit.actor, &scope.connection, &scope.place, &uins)
        .await
    {
        Ok(people) => {
            people.into_iter().map(|one| (one.name, one.policies.join(&t!("list-comma"))))
        }
        Err(error) => return form.stopped_by(error),
    };
    let form =
        form.intro(t!("members-remove-intro")).hidden("ids", uins.join("\n")).destructive(true);
    Ok(form.posting_to(RemoveMembers::PATH, name_list(people)))
}

fn policy_choices(policies: Vec<Policy>, held: &[String]) -> AnyView {
    let choices = policies.into_iter().map(|one| Choice {
        value: one.name.clone(),
        label: one.name,
        detail: one.description,
    });
    view! { <Choices name="policies" label=t!("policies") choices=choices.collect() initial=held.join("\n") takes_several=true /> }
}

#[action]
async fn add_members(
    at: Origin,
    project: Option<String>,
    directory: Option<String>,
    #[field(optional)] people: Ticked,
    #[field(optional)] policies: Ticked,
) -> Submitted {
    let (people, policies) = (people.values(), policies.values());
    let draft = at.draft();
    submit_change(&at, Action::AddMembers, draft, async |Visit { desk, actor, .. }| {
        desk.resources
            .add_members(
                &actor,
                &at.connection,
                posted_place(project, directory)?,
                &people,
                &policies,
            )
            .await
    })
    .await
}

#[action]
async fn set_policies(
    at: Origin,
    project: Option<String>,
    directory: Option<String>,
    uin: Uin,
    #[field(optional)] policies: Ticked,
) -> Submitted {
    let policies = policies.values();
    let draft = at.draft();
    submit_change(&at, Action::SetPolicies, draft, async |Visit { desk, actor, .. }| {
        let place = posted_place(project, directory)?;
        desk.resources.set_policies(&actor, &at.connection, place, uin, &policies).await
    })
    .await
}

#[action]
async fn remove_members(
    at: Origin,
    project: Option<String>,
    directory: Option<String>,
    ids: String,
) -> Submitted {
    submit_change(&at, Action::RemoveMembers, at.draft(), async |Visit { desk, actor, .. }| {
        desk.resources
            .remove_members(
                &actor,
                &at.connection,
                posted_place(project, directory)?,
                &on_lines(&ids),
            )
            .await
    })
    .await
}
