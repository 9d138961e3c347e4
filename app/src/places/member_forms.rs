use access::audit::Action;
use leptos::{prelude::*, server_fn::ServerFn};
use model::{Permission, Uin};
use platform::Result;
use resources::projects::{Policy, marked_member};

use super::{Scope, scope::posted_place};
use crate::{
    changes::{Origin, name_list, on_lines, selected, submit_change},
    text::t,
    ui::{Choice, Choices, Ticked},
    web::{Page, Submitted, Visit},
};

const LIST: &str = "/members";

pub async fn add_members_page(visit: Visit) -> Result<Page> {
    visit.actor.require(Permission::ManageMembers)?;
    let scope = Scope::of(&visit)?;
    let form = scope.form(&visit, Action::AddMembers, LIST).await?;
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
        <Choices name="people" label=t!("people") choices=choices.collect() initial=String::new() takes_several=true />
        {policy_choices(policies, &[])}
    };
    Ok(form.intro(t!("members-add-intro")).posting_to(AddMembers::PATH, fields))
}

pub async fn policies_page(visit: Visit) -> Result<Page> {
    let (scope, uin): (_, Uin) = (Scope::of(&visit)?, visit.path("uin")?);
    let (member, policies) =
        visit.desk.resources.member(&visit.actor, &scope.connection, &scope.place, uin).await?;
    let form = scope.form(&visit, Action::SetPolicies, LIST).await?.hidden("uin", uin);
    let form = form
        .replacing(&marked_member(&member))
        .intro(t!("members-policies-intro", name = &member.name));
    Ok(form.posting_to(SetPolicies::PATH, policy_choices(policies, &member.policies)))
}

pub async fn remove_members_page(visit: Visit) -> Result<Page> {
    visit.actor.require(Permission::ManageMembers)?;
    let (scope, uins) = (Scope::of(&visit)?, selected(&visit));
    let form = scope.form(&visit, Action::RemoveMembers, LIST).await?;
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
    view! { <Choices name="policies" label=t!("policies") choices=choices.collect() initial=held.join("\n") takes_several=true /> }.into_any()
}

#[server(prefix = "/actions", endpoint = "add-members")]
async fn add_members(
    at: Origin,
    project: Option<String>,
    directory: Option<String>,
    #[server(default)] people: Ticked,
    #[server(default)] policies: Ticked,
) -> Submitted {
    let (people, policies) = (people.values(), policies.values());
    let draft =
        at.draft().field("people", &people.join("\n")).field("policies", &policies.join("\n"));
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

#[server(prefix = "/actions", endpoint = "set-policies")]
async fn set_policies(
    at: Origin,
    project: Option<String>,
    directory: Option<String>,
    uin: Uin,
    #[server(default)] policies: Ticked,
) -> Submitted {
    let policies = policies.values();
    let draft = at.draft().field("policies", &policies.join("\n"));
    submit_change(&at, Action::SetPolicies, draft, async |Visit { desk, actor, .. }| {
        let place = posted_place(project, directory)?;
        desk.resources.set_policies(&actor, &at.connection, place, uin, &policies).await
    })
    .await
}

#[server(prefix = "/actions", endpoint = "remove-members")]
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
