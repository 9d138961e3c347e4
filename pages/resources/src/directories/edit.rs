use access::audit::Action;
use platform_pages::prelude::*;
use resources::{
    directories::{flattened, path_to},
    projects::Place,
};
use workflow_pages::changes::{ChangeForm, Origin, name_list, submit_change};

use crate::places::{Scope, Tab};

#[page(new_top_directory)]
async fn add(visit: Visit) -> Result<Page> {
    let connection: String = visit.path("connection")?;
    visit.desk.connections.any_connection(&visit.actor, &connection).await?;
    let mut form = ChangeForm::new(&visit, Action::AddDirectory, urls::directories(&connection))?;
    if let Some(parent) = visit.request.query::<String>("in") {
        let name = visit
            .desk
            .resources
            .place_name(&visit.actor, &connection, &Place::Directory(parent.clone()))
            .await?;
        form = form.intro(t!("directory-inside", name = name)).hidden("parent", parent);
    }
    Ok(form.posting_to(AddDirectory::PATH, name_field(String::new())))
}

#[page(rename_directory)]
async fn rename(visit: Visit) -> Result<Page> {
    let scope = Scope::of(&visit)?;
    let name =
        visit.desk.resources.place_name(&visit.actor, &scope.connection, &scope.place).await?;
    let form =
        ChangeForm::new(&visit, Action::RenameDirectory, urls::directories(&scope.connection))?;
    Ok(form
        .about(&name)
        .replacing(&name)
        .hidden("directory", scope.id())
        .posting_to(RenameDirectory::PATH, name_field(name)))
}

#[page(delete_directory)]
async fn delete(visit: Visit) -> Result<Page> {
    let (Visit { desk, actor, .. }, scope) = (&visit, Scope::of(&visit)?);
    let form = scope.form(&visit, Action::DeleteDirectory, Tab::Projects).await?;
    let projects = desk.resources.directory_projects(actor, &scope.connection, scope.id()).await?;
    if !projects.is_empty() {
        let projects =
            projects.into_iter().map(|one| (one.name, t!("project-in", name = one.directory_name)));
        return Ok(form.intro(t!("directory-blocked")).without_button(name_list(projects)));
    }
    let tree = desk.resources.directories(actor, &scope.connection).await?;
    let below =
        path_to(&tree, scope.id()).pop().map(|own| flattened(&own.children)).unwrap_or_default();
    let intro =
        if below.is_empty() { t!("directory-delete-intro") } else { t!("directory-delete-with") };
    let below = (!below.is_empty())
        .then(|| name_list(below.iter().map(|one| (one.name.clone(), one.id.clone()))));
    Ok(form.intro(intro).destructive(true).posting_to(DeleteDirectory::PATH, below))
}

fn name_field(initial: String) -> impl IntoView {
    view! { <TextField name="name" label=t!("name") initial is_first=true /> }
}

#[action]
async fn add_directory(at: Origin, parent: Option<String>, #[field] name: String) -> Submitted {
    submit_change(&at, Action::AddDirectory, at.draft(), async |Visit { desk, actor, .. }| {
        desk.resources.add_directory(&actor, &at.connection, parent, &name).await
    })
    .await
}

#[action]
async fn rename_directory(at: Origin, directory: String, #[field] name: String) -> Submitted {
    submit_change(
        &at,
        Action::RenameDirectory,
        at.draft(),
        async |Visit { desk, actor, .. }| {
            desk.resources.rename_directory(&actor, &at.connection, &directory, &name).await
        },
    )
    .await
}

#[action]
async fn delete_directory(at: Origin, directory: String) -> Submitted {
    let at = Origin { back: urls::directories(&at.connection), ..at };
    submit_change(
        &at,
        Action::DeleteDirectory,
        at.draft(),
        async |Visit { desk, actor, .. }| {
            desk.resources.delete_directory(&actor, &at.connection, &directory).await
        },
    )
    .await
}
