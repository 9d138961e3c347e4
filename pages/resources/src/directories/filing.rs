//! The projects under a directory, and how they are put in and taken out.

use access::audit::Action;
use model::Permission;
use platform_pages::{
    live::answer,
    prelude::*,
    ui::{Selection, Ticked, tick, tick_column},
};
use resources::projects::Project;
use workflow_pages::changes::{Origin, name_list, on_lines, selected, submit_change};

use crate::{
    places::{Scope, Tab, action_link},
    projects::{TABLE, export, name_cell},
};

#[page(directory)]
async fn projects(visit: Visit) -> Result<Page> {
    let scope = Scope::of(&visit)?;
    let header = scope.header(&visit).await?;
    let found =
        visit.desk.resources.directory_projects(&visit.actor, &scope.connection, scope.id()).await;
    if visit.wants_export(TABLE) {
        return export(&visit, scope.id(), found?);
    }
    let can_change = visit.actor.can(Permission::ManageProjects);
    let add =
        can_change.then(|| action_link(Action::FileProjects, scope.url(urls::file_projects), true));
    let content = answer(found, |found| table(&visit, &scope, found, can_change))?;
    Ok(header.above(Tab::Projects, add, content))
}

/// A project of a directory further down is taken out there.
fn table(visit: &Visit, scope: &Scope, found: Vec<Project>, can_change: bool) -> AnyView {
    let is_own = |project: &Project| project.directory_id == scope.id();
    let act = (can_change && found.iter().any(is_own))
        .then(|| (t!("directory-take-out"), scope.url(urls::unfile_projects)));
    let mut columns = Vec::from_iter(act.is_some().then(tick_column));
    columns.extend([t!("project"), t!("directory")].map(Column::text));
    let rows = visit.page_of(found).map(|project| {
        let tick = act.is_some().then(|| {
            if is_own(&project) { tick(&project.id, &project.name) } else { view! { <td class="tick"></td> } }
        });
        view! {
            <tr>
                {tick}
                {name_cell(&project, Some(urls::project(&scope.connection, &project.id)))}
                <td><a href=urls::directory(&scope.connection, &project.directory_id)>{project.directory_name.clone()}</a></td>
            </tr>
        }
    });
    view! {
        <Selection act>
            <PagedTable label=t!("tab-projects") columns rows export=TABLE><Empty title=t!("directory-empty") /></PagedTable>
        </Selection>
    }
}

#[page(file_projects)]
async fn file(visit: Visit) -> Result<Page> {
    let scope = Scope::of(&visit)?;
    let form = scope.form(&visit, Action::FileProjects, Tab::Projects).await?;
    let projects = visit.desk.resources.unfiled_projects(&visit.actor, &scope.connection).await?;
    if projects.is_empty() {
        return Ok(form.intro(t!("directory-all-filed")).without_button(()));
    }
    let choices = projects.into_iter().map(|one| Choice {
        value: one.id.clone(),
        label: one.name,
        detail: one.id,
    });
    let field = view! {
        <Choices name=FileProjects::PROJECTS label=t!("section-projects") choices=choices.collect() initial=String::new() takes_several=true />
    };
    Ok(form.intro(t!("directory-file-intro")).posting_to(FileProjects::PATH, field))
}

#[page(unfile_projects)]
async fn unfile(visit: Visit) -> Result<Page> {
    let (scope, ids) = (Scope::of(&visit)?, selected(&visit));
    let form = scope.form(&visit, Action::UnfileProjects, Tab::Projects).await?;
    let projects = match visit
        .desk
        .resources
        .chosen_directory_projects(&visit.actor, &scope.connection, scope.id(), &ids)
        .await
    {
        Ok(projects) => projects.into_iter().map(|one| (one.name, one.id)),
        Err(error) => return form.stopped_by(error),
    };
    let form =
        form.intro(t!("directory-unfile-intro")).hidden("ids", ids.join("\n")).destructive(true);
    Ok(form.posting_to(UnfileProjects::PATH, name_list(projects)))
}

#[action]
async fn file_projects(
    at: Origin,
    directory: String,
    #[field(optional)] projects: Ticked,
) -> Submitted {
    let projects = projects.values();
    let draft = at.draft();
    submit_change(&at, Action::FileProjects, draft, async |Visit { desk, actor, .. }| {
        desk.resources.file_projects(&actor, &at.connection, &directory, &projects).await
    })
    .await
}

#[action]
async fn unfile_projects(at: Origin, directory: String, ids: String) -> Submitted {
    submit_change(&at, Action::UnfileProjects, at.draft(), async |Visit { desk, actor, .. }| {
        desk.resources.unfile_projects(&actor, &at.connection, &directory, &on_lines(&ids)).await
    })
    .await
}
