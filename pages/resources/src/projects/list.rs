use access::audit::Action;
use connections::{Feature, Kind};
use model::{Permission, vendor_time::ZONE_NAME};
use platform_pages::{live::answer, prelude::*, ui::Filters};
use resources::projects::Project;
use wording::{DASH, minute_or_dash};

pub const TABLE: &str = "projects";

#[page(projects)]
async fn list(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (connection, search): (String, _) = (visit.path("connection")?, request.query_text("find"));
    let kind = desk.connections.connection_for(actor, &connection, Feature::Projects).await?.kind;
    let found = desk.resources.projects(actor, &connection, &search).await;
    if visit.wants_export(TABLE) {
        return export(&visit, &connection, found?);
    }
    let content = answer(found, |found| table(&visit, &connection, kind, found))?;
    let add = actor.can(Permission::ManageProjects).then(|| {
        view! {
            <a class="button primary" href=urls::new_project(&connection) data-dialog>
                <Icon glyph=Glyph::Plus /> {named("action", Action::CreateProject)}
            </a>
        }
    });
    let note = if kind.supports(Feature::Zone) {
        t!("projects-zone-note")
    } else {
        t!("projects-public-note")
    };
    let body = view! {
        <PageHeader title=t!("section-projects") subtitle=note.into_any()>{add}</PageHeader>
        <Filters><TextField name="find" label=t!("projects-find") kind="search" initial=search /></Filters>
        <div class="panel">{content}</div>
    };
    Ok(Page::new(t!("section-projects"), body))
}

pub fn table(visit: &Visit, connection: &str, kind: Kind, found: Vec<Project>) -> AnyView {
    let is_zone = kind.supports(Feature::Zone);
    let has_actions = !is_zone && visit.actor.can(Permission::ManageProjects);
    let mut columns = vec![
        Column::text(t!("project")),
        Column::text(t!("description")).wide_only(),
        Column::text(if is_zone { t!("directory") } else { t!("status") }),
        Column::text(t!("created-at", zone = ZONE_NAME)).wide_only(),
    ];
    columns.extend(has_actions.then(|| Column::number(t!("actions"))));
    let rows = visit.page_of(found).map(|project| {
        let standing =
            if is_zone { directory_link(connection, &project) } else { status(&project) };
        view! {
            <tr>
                {name_cell(&project, is_zone.then(|| urls::project(connection, &project.id)))}
                <td class="wide-only muted">{project.description.clone()}</td>
                <td>{standing}</td>
                <td class="wide-only">
                    <span class="time">{minute_or_dash(project.created_at)}</span>
                    <small>{project.creator.clone()}</small>
                </td>
                {has_actions.then(|| actions(connection, &project))}
            </tr>
        }
    });
    let is_searching = !visit.request.query_text("find").trim().is_empty();
    let title = if is_searching { t!("projects-no-match") } else { t!("projects-none") };
    view! { <PagedTable label=t!("section-projects") columns rows export=TABLE><Empty title /></PagedTable> }
}

pub fn name_cell(project: &Project, url: Option<String>) -> AnyView {
    let name = match url {
        Some(url) => view! { <a href=url>{project.name.clone()}</a> },
        None => project.name.clone().into_any(),
    };
    view! { <th scope="row">{name} <small>{project.id.clone()}</small></th> }
}

pub fn export(visit: &Visit, connection: &str, found: Vec<Project>) -> Result<Page> {
    let sheet = Sheet::<Project>::of(found)
        .text(t!("id"), |one| one.id.clone())
        .text(t!("project"), |one| one.name.clone())
        .text(t!("description"), |one| one.description.clone())
        .text(t!("directory"), |one| one.directory_name.clone())
        .text(t!("status"), status_in_words)
        .time(t!("created"), |one| one.created_at)
        .text(t!("created-by"), |one| one.creator.clone());
    visit.export(&format!("projects-{connection}"), sheet)
}

fn directory_link(connection: &str, project: &Project) -> AnyView {
    if project.directory_id.is_empty() {
        return DASH.into_any();
    }
    view! { <a href=urls::directory(connection, &project.directory_id)>{project.directory_name.clone()}</a> }
}

fn status(project: &Project) -> AnyView {
    let tone = if project.is_disabled { Tone::Neutral } else { Tone::Good };
    view! { <Badge tone label=status_in_words(project) /> }
}

fn status_in_words(project: &Project) -> String {
    if project.is_disabled { t!("project-disabled") } else { t!("project-enabled") }
}

fn actions(connection: &str, project: &Project) -> AnyView {
    let Project { id, name, .. } = project;
    let switch = if project.is_disabled { t!("project-enable") } else { t!("project-disable") };
    let switch_named = t!("change-about", action = &switch, name = name);
    view! {
        <td class="number links">
            <a href=urls::edit_project(connection, id) aria-label=t!("edit-named", name = name) data-dialog>{t!("edit")}</a>
            <a href=urls::switch_project(connection, id) aria-label=switch_named data-dialog>{switch}</a>
        </td>
    }
}
