use access::audit::Action;
use platform_pages::{
    live::answer,
    prelude::*,
    ui::{Selection, tick, tick_column},
};
use resources::projects::{Member, Right};

use super::{Scope, Tab, action_link};

const TABLE: &str = "members";

#[page(project_members, directory_members)]
async fn members(visit: Visit) -> Result<Page> {
    use Right::*;
    let scope = Scope::of(&visit)?;
    let header = scope.header(&visit).await?;
    let found = visit.desk.resources.members(&visit.actor, &scope.connection, &scope.place).await;
    if visit.wants_export(TABLE) {
        let sheet = Sheet::<Member>::of(found?)
            .text(t!("column-uin"), |one| one.uin)
            .text(t!("name"), |one| one.name.clone())
            .text(t!("policies"), |one| one.policies.join(&t!("list-separator")));
        return visit.export(&format!("members-{}", scope.id()), sheet);
    }
    let rights = scope
        .rights(&visit, &[AddProjectMemberPolicy, ModifyProjectMemberPolicy, RemoveProjectMember])
        .await?;
    let add = rights.contains(&AddProjectMemberPolicy).then(|| {
        action_link(
            Action::AddMembers,
            scope.either(urls::add_to_project, urls::add_to_directory),
            true,
        )
    });
    let content = answer(found, |found| table(&visit, &scope, found, &rights))?;
    Ok(header.above(Tab::Members, add, content))
}

fn table(visit: &Visit, scope: &Scope, found: Vec<Member>, rights: &[Right]) -> AnyView {
    let can_remove = rights.contains(&Right::RemoveProjectMember);
    let can_change = rights.contains(&Right::ModifyProjectMemberPolicy);
    let member_url = if scope.is_project() { urls::project_member } else { urls::directory_member };
    let act = (can_remove && !found.is_empty()).then(|| {
        (t!("remove"), scope.either(urls::remove_from_project, urls::remove_from_directory))
    });
    let mut columns = Vec::from_iter(can_remove.then(tick_column));
    columns.extend([t!("member"), t!("policies")].map(Column::text));
    columns.extend(can_change.then(|| Column::number(t!("actions"))));
    let rows = visit.page_of(found).map(|Member { uin, name, policies }| {
        let change = can_change.then(|| {
            let (url, label) = (member_url(&scope.connection, scope.id(), uin), t!("edit-named", name = &name));
            view! { <td class="number"><a href=url aria-label=label data-dialog>{t!("edit")}</a></td> }
        });
        let policies = policies.into_iter().map(|label| view! { <Badge tone=Tone::Neutral label /> });
        view! {
            <tr>
                {can_remove.then(|| tick(&uin.to_string(), &name))}
                <th scope="row">{name.clone()} <small>{uin.to_string()}</small></th>
                <td><div class="badges">{policies.collect_view()}</div></td>
                {change}
            </tr>
        }
    });
    view! {
        <Selection act>
            <PagedTable label=t!("tab-members") columns rows export=TABLE><Empty title=t!("members-none") /></PagedTable>
        </Selection>
    }
}
