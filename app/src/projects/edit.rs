use access::audit::Action;
use connections::Feature;
use leptos::{prelude::*, server_fn::ServerFn};
use model::Permission;
use platform::{Error, Result};
use resources::projects::{Project, TypedProject, marked_project};

use crate::{
    changes::{ChangeForm, Origin, submit_change},
    text::t,
    ui::TextField,
    urls,
    web::{Draft, Page, Submitted, Visit},
};

pub async fn add(visit: Visit) -> Result<Page> {
    visit.actor.require(Permission::ManageProjects)?;
    let connection: String = visit.path("connection")?;
    visit.desk.connections.connection_for(&visit.actor, &connection, Feature::Projects).await?;
    let form = ChangeForm::new(&visit, Action::CreateProject, urls::projects(&connection))?;
    with_fields(&visit, &connection, form, Project::default()).await
}

pub async fn edit(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    actor.require(Permission::ManageProjects)?;
    let (connection, id): (String, String) = (visit.path("connection")?, visit.path("project")?);
    let project = desk.resources.project(actor, &connection, &id).await?;
    let has_page =
        desk.connections.any_connection(actor, &connection).await?.kind.supports(Feature::Zone);
    let back = if has_page { urls::project(&connection, &id) } else { urls::projects(&connection) };
    let form = ChangeForm::new(&visit, Action::EditProject, back)?.about(&project.name);
    let form = form.hidden("id", id).replacing(&marked_project(&project));
    with_fields(&visit, &connection, form, project).await
}

/// With `?name=` it also says whether that name is free.
async fn with_fields(
    visit: &Visit,
    connection: &str,
    form: ChangeForm,
    old: Project,
) -> Result<Page> {
    let Visit { desk, actor, request } = visit;
    let (typed, mut hint) = (request.query_text("name"), t!("project-name-hint"));
    if !typed.trim().is_empty() && typed.trim() != old.name {
        let draft = Draft::current().field("name", &typed);
        match desk.resources.project_name_problem(actor, connection, &typed).await {
            Ok(Some(problem)) => draft.failed(&Error::invalid("name", problem)).make_current(),
            Ok(None) => hint = t!("project-name-free"),
            // It is checked again when the form is sent.
            Err(Error::Vendor(_)) => {}
            Err(error) => return Err(error),
        }
    }
    let checked_at = urls::path_of(&request.url).to_owned();
    let fields = view! {
        <TextField name="name" label=t!("name") initial=old.name hint checked_at is_first=true />
        <TextField name="description" label=t!("description-optional") initial=old.description />
    };
    Ok(form.posting_to(SaveProject::PATH, fields))
}

#[server(prefix = "/actions", endpoint = "save-project")]
async fn save_project(
    at: Origin,
    id: Option<String>,
    name: String,
    description: String,
) -> Submitted {
    let action = if id.is_some() { Action::EditProject } else { Action::CreateProject };
    let draft = at.draft().field("name", &name).field("description", &description);
    submit_change(&at, action, draft, async |Visit { desk, actor, .. }| {
        let typed = TypedProject { id, name, description };
        desk.resources.save_project(&actor, &at.connection, typed).await
    })
    .await
}
