//! The projects under a directory, and how they are put in and taken out.

use access::audit::Action;
use leptos::{prelude::*, server_fn::ServerFn};
use model::Permission;
use platform::Result;
use resources::projects::Project;

use crate::{
    changes::{Origin, name_list, on_lines, selected, submit_change},
    live::answer,
    places::{Scope, Tab, action_link},
    projects::{TABLE, export, name_cell},
    text::t,
    ui::{Choice, Choices, Column, Empty, PagedTable, Selection, Ticked, tick, tick_column},
    urls,
    web::{Page, Submitted, Visit},
};

pub async fn projects(visit: Visit) -> Result<Page> {
    let scope = Scope::of(&visit)?;
    let header = scope.header(&visit).await?;
    let found =
        visit.desk.resources.directory_projects(&visit.actor, &scope.connection, scope.id()).await;
    if visit.wants_export(TABLE) {
        return export(&visit, scope.id(), found?);
    }
    let can_change = visit.actor.can(Permission::ManageProjects);
    let add = can_change.then(|| action_link(Action::FileProjects, scope.url("/file"), true));
    let content = answer(found, |found| table(&visit, &scope, found, can_change))?;
    Ok(header.above(Tab::Projects, add, content))
}

/// A project of a directory further down is taken out there.
fn table(visit: &Visit, scope: &Scope, found: Vec<Project>, can_change: bool) -> AnyView {
    let is_own = |project: &Project| project.directory_id == scope.id();
    let act = (can_change && found.iter().any(is_own))
        .then(|| (t!("directory-take-out"), scope.url("/unfile")));
    let mut columns = Vec::from_iter(act.is_some().then(tick_column));
    columns.extend([t!("project"), t!("directory")].map(Column::text));
    let rows = visit.page_of(found).map(|project| {
        let tick = act.is_some().then(|| {
            if is_own(&project) { tick(&project.id, &project.name) } else { view! { <td class="tick"></td> }.into_any() }
        });
        view! {
            <tr>
                {tick}
                {name_cell(&project, Some(urls::project(&scope.connection, &project.id)))}
                <td><a href=urls::directory(&scope.connection, &project.directory_id)>{project.directory_name.clone()}</a></td>
            </tr>
        }
        .into_any()
    });
    view! {
        <Selection act>
            <PagedTable label=t!("tab-projects") columns rows export=TABLE><Empty title=t!("directory-empty") /></PagedTable>
        </Selection>
    }
    .into_any()
}

pub async fn file(visit: Visit) -> Result<Page> {
    visit.actor.require(Permission::ManageProjects)?;
    let scope = Scope::of(&visit)?;
    let form = scope.form(&visit, Action::FileProjects, "").await?;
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
        <Choices name="projects" label=t!("section-projects") choices=choices.collect() initial=String::new() takes_several=true />
    };
    Ok(form.intro(t!("directory-file-intro")).posting_to(FileProjects::PATH, field))
}

pub async fn unfile(visit: Visit) -> Result<Page> {
    visit.actor.require(Permission::ManageProjects)?;
    let (scope, ids) = (Scope::of(&visit)?, selected(&visit));
    let form = scope.form(&visit, Action::UnfileProjects, "").await?;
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

#[server(prefix = "/actions", endpoint = "file-projects")]
async fn file_projects(
    at: Origin,
    directory: String,
    #[server(default)] projects: Ticked,
) -> Submitted {
    let projects = projects.values();
    let draft = at.draft().field("projects", &projects.join("\n"));
    submit_change(&at, Action::FileProjects, draft, async |Visit { desk, actor, .. }| {
        desk.resources.file_projects(&actor, &at.connection, &directory, &projects).await
    })
    .await
}

#[server(prefix = "/actions", endpoint = "unfile-projects")]
async fn unfile_projects(at: Origin, directory: String, ids: String) -> Submitted {
    submit_change(&at, Action::UnfileProjects, at.draft(), async |Visit { desk, actor, .. }| {
        desk.resources.unfile_projects(&actor, &at.connection, &directory, &on_lines(&ids)).await
    })
    .await
}
