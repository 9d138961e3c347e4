use access::audit::Action;
use model::Permission;
use platform_pages::prelude::*;
use resources::{ResourceProblem, directories::path_to, projects::Right};

use super::{Scope, scope::Route};

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Tab {
    Projects,
    Resources,
    Members,
    Quotas,
    Applications,
}

/// What stands above every tab of a project or a directory.
pub struct Header {
    pub name: String,
    view: AnyView,
    tabs: [(Tab, String); 4],
}

impl Scope {
    /// It fails if there is no such place, so it is read before anything under it.
    pub async fn header(&self, visit: &Visit) -> Result<Header> {
        use Tab::*;
        let ((name, view), tabs) = if self.is_project() {
            (project_heading(visit, self).await?, [Resources, Members, Quotas, Applications])
        } else {
            (directory_heading(visit, self).await?, [Projects, Resources, Members, Quotas])
        };
        Ok(Header { name, view, tabs: tabs.map(|tab| (tab, self.tab_url(tab))) })
    }
}

impl Header {
    /// `tools` stand between the tabs and the panel.
    pub fn above(self, current: Tab, tools: impl IntoView + 'static, content: AnyView) -> Page {
        let Self { name, view: heading, tabs } = self;
        let links = tabs.map(|(tab, url)| {
            view! { <a href=url aria-current=(tab == current).then_some("true")>{named("tab", tab)}</a> }
        });
        let title = format!("{} · {name}", named("tab", current));
        let body = view! {
            {heading}
            <nav class="tabs" aria-label=name>{links}</nav>
            <div class="tools">{tools.into_any()}</div>
            <div class="panel">{content}</div>
        };
        Page::new(title, body)
    }
}

/// A button to the form of this action. One of a single step opens as a dialog.
pub fn action_link(action: Action, url: String, is_single_step: bool) -> AnyView {
    view! { <a class="button" href=url data-dialog=is_single_step>{named("action", action)}</a> }
}

async fn project_heading(visit: &Visit, scope: &Scope) -> Result<(String, AnyView)> {
    let rights = scope.rights(visit, &[Right::ModifyProjectName, Right::DeleteProject]).await?;
    let project = visit.desk.resources.project(&visit.actor, &scope.connection, scope.id()).await?;
    let actions = [
        (Right::ModifyProjectName, Action::EditProject, urls::edit_project as Route),
        (Right::DeleteProject, Action::DeleteProject, urls::delete_project),
    ]
    .map(|(right, action, route)| {
        rights.contains(&right).then(|| action_link(action, scope.url(route), true))
    });
    let directory = (!project.directory_id.is_empty()).then(|| {
        let words = t!("project-in", name = &project.directory_name);
        view! { <a href=urls::directory(&scope.connection, &project.directory_id)>{words}</a> }
    });
    let description = Some(project.description).filter(|text| !text.is_empty());
    let subtitle = view! { <span>{project.id}</span> {description.map(|text| view! { <span>{text}</span> })} {directory} };
    let parent = Link { label: t!("section-projects"), url: urls::projects(&scope.connection) };
    let heading = view! { <PageHeader title=project.name.clone() parent subtitle=subtitle.into_any()>{actions}</PageHeader> };
    Ok((project.name, heading.into_any()))
}

async fn directory_heading(visit: &Visit, scope: &Scope) -> Result<(String, AnyView)> {
    let connection = &scope.connection;
    let tree = visit.desk.resources.directories(&visit.actor, connection).await?;
    let mut above = path_to(&tree, scope.id());
    let name = above.pop().ok_or(Error::not_found(ResourceProblem::NoSuchDirectory))?.name.clone();
    let steps = above.iter().map(|one| {
        view! { <a href=urls::directory(connection, &one.id)>{one.name.clone()}</a> " / " }
    });
    let path =
        (!above.is_empty()).then(|| view! { <span>{steps.collect_view()} {name.clone()}</span> });
    let subtitle = view! { <span>{scope.id().to_owned()}</span> {path} };
    let actions = visit.actor.can(Permission::ManageProjects).then(|| {
        [
            action_link(Action::AddDirectory, urls::new_directory(connection, scope.id()), true),
            action_link(Action::RenameDirectory, scope.url(urls::rename_directory), true),
            action_link(Action::DeleteDirectory, scope.url(urls::delete_directory), true),
        ]
    });
    let parent = Link { label: t!("section-directories"), url: urls::directories(connection) };
    let heading = view! { <PageHeader title=name.clone() parent subtitle=subtitle.into_any()>{actions}</PageHeader> };
    Ok((name, heading.into_any()))
}
