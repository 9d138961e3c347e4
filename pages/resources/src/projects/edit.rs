use access::audit::Action;
use connections::Feature;
use platform_pages::prelude::*;
use resources::projects::{Project, TypedProject, marked_project};
use workflow_pages::changes::{ChangeForm, Origin, submit_change};

#[page(new_project)]
async fn add(visit: Visit) -> Result<Page> {
    let connection: String = visit.path("connection")?;
    visit.desk.connections.connection_for(&visit.actor, &connection, Feature::Projects).await?;
    let form = ChangeForm::new(&visit, Action::CreateProject, urls::projects(&connection))?;
    with_fields(&visit, &connection, form, Project::default()).await
}

#[page(edit_project)]
async fn edit(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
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
            Ok(Some(problem)) => {
                draft.failed(&Error::invalid(TypedProject::NAME, problem)).make_current()
            }
            Ok(None) => hint = t!("project-name-free"),
            // It is checked again when the form is sent.
            Err(Error::Vendor(_)) => {}
            Err(error) => return Err(error),
        }
    }
    let checked_at = urls::path_of(&request.url).to_owned();
    let fields = view! {
        <TextField name=TypedProject::NAME label=t!("name") initial=old.name hint checked_at is_first=true />
        <TextField name=TypedProject::DESCRIPTION label=t!("description-optional") initial=old.description />
    };
    Ok(form.posting_to(SaveProject::PATH, fields))
}

#[action]
async fn save_project(at: Origin, id: Option<String>, #[form] typed: TypedProject) -> Submitted {
    let action = if id.is_some() { Action::EditProject } else { Action::CreateProject };
    let draft = at.draft();
    submit_change(&at, action, draft, async |Visit { desk, actor, .. }| {
        desk.resources.save_project(&actor, &at.connection, typed).await
    })
    .await
}
