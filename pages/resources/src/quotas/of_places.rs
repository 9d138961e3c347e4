use access::audit::Action;
use platform_pages::{
    live::answer,
    prelude::*,
    ui::{Selection, tick, tick_column},
};
use resources::{
    projects::{Right, Right::*},
    quotas::Quota,
};

use super::{
    describe::{apply_link, use_cells, use_columns, with_quota_columns, with_use_columns},
    import::sheet_by_levels,
};
use crate::places::{Route, Scope, Tab, action_link};

const TABLE: &str = "quotas";
const RIGHTS: [Right; 5] = [
    AddProjectQuota,
    BatchAddProjectQuota,
    ModifyProjectQuota,
    DeleteProjectQuota,
    ApplyProjectQuota,
];

/// A directory's are changed in their projects.
#[page(project_quotas, directory_quotas)]
async fn of_place(visit: Visit) -> Result<Page> {
    let scope = Scope::of(&visit)?;
    let header = scope.header(&visit).await?;
    let mut found =
        visit.desk.resources.quotas(&visit.actor, &scope.connection, &scope.place).await;
    if scope.is_project() {
        found.iter_mut().flatten().for_each(|quota| quota.project_name.clone_from(&header.name));
    }
    if visit.wants_export(TABLE) {
        let sheet = if scope.is_project() {
            with_use_columns(sheet_by_levels(found?, |quota| &quota.levels), |quota| quota)
        } else {
            with_quota_columns(Sheet::<Quota>::of(found?), |quota| quota)
        };
        return visit.export(&format!("quotas-{}", scope.id()), sheet);
    }
    let rights = scope.rights(&visit, if scope.is_project() { &RIGHTS } else { &[] }).await?;
    let tools = [
        (BatchAddProjectQuota, Action::ImportQuotas, urls::import_quotas as Route),
        (AddProjectQuota, Action::AddQuota, urls::add_quota),
    ]
    .map(|(right, action, route)| {
        rights.contains(&right).then(|| action_link(action, scope.url(route), false))
    });
    let content = answer(found, |found| table(&visit, &scope, found, &rights))?;
    Ok(header.above(Tab::Quotas, tools, content))
}

fn table(visit: &Visit, scope: &Scope, found: Vec<Quota>, rights: &[Right]) -> AnyView {
    let connection = &scope.connection;
    let [can_delete, can_change, can_apply] =
        [DeleteProjectQuota, ModifyProjectQuota, ApplyProjectQuota]
            .map(|right| rights.contains(&right));
    let act =
        (can_delete && !found.is_empty()).then(|| (t!("delete"), scope.url(urls::delete_quotas)));
    let mut columns = Vec::from_iter(can_delete.then(tick_column));
    columns.push(Column::text(t!("quota")));
    columns.extend((!scope.is_project()).then(|| Column::text(t!("project"))));
    columns.extend(use_columns());
    columns.extend((can_change || can_apply).then(|| Column::number(t!("actions"))));
    let rows = visit.page_of(found).map(|quota| {
        let project = (!scope.is_project())
            .then(|| view! { <td><a href=urls::quota(connection, &quota)>{quota.project_name.clone()}</a></td> });
        let change = can_change.then(|| {
            let label = t!("edit-named", name = &quota.name);
            view! { <a href=urls::change_quota(connection, &quota) aria-label=label data-dialog>{t!("edit")}</a> }
        });
        let apply = apply_link(connection, &quota).filter(|_| can_apply);
        view! {
            <tr>
                {can_delete.then(|| tick(&quota.key, &quota.name))}
                <th scope="row">{quota.name.clone()}</th>
                {project}
                {use_cells(&quota)}
                {(can_change || can_apply).then(|| view! { <td><div class="row-actions">{change} {apply}</div></td> })}
            </tr>
        }
    });
    view! {
        <Selection act>
            <PagedTable label=t!("tab-quotas") columns rows export=TABLE><Empty title=t!("quotas-none") /></PagedTable>
        </Selection>
    }
}
