use access::audit::Action;
use model::Permission;
use platform_pages::{live::answer, prelude::*};
use resources::directories::{Directory, flattened, path_to};

const TABLE: &str = "directories";

#[page(directories)]
async fn tree(visit: Visit) -> Result<Page> {
    let connection: String = visit.path("connection")?;
    let found = visit.desk.resources.directories(&visit.actor, &connection).await;
    if visit.wants_export(TABLE) {
        return export(&visit, &connection, &found?);
    }
    let can_change = visit.actor.can(Permission::ManageProjects);
    let content = answer(found, |tree| {
        if tree.is_empty() {
            return view! { <Empty title=t!("directories-none") /> };
        }
        view! { <div class="tree">{branches(&connection, &tree, can_change)}</div> <Export table=TABLE /> }
    })?;
    let add = can_change.then(|| {
        view! {
            <a class="button primary" href=urls::new_directory(&connection, "") data-dialog>
                <Icon glyph=Glyph::Plus /> {named("action", Action::AddDirectory)}
            </a>
        }
    });
    let body = view! {
        <PageHeader title=t!("section-directories") subtitle=t!("directories-note").into_any()>{add}</PageHeader>
        <div class="panel">{content}</div>
    };
    Ok(Page::new(t!("section-directories"), body))
}

fn branches(connection: &str, directories: &[Directory], can_change: bool) -> AnyView {
    let branch = |Directory { id, name, children, .. }: &Directory| {
        let url = urls::directory(connection, id);
        let link = |words: String, url: String| {
            let label = t!("change-about", action = &words, name = name);
            view! { <a href=url aria-label=label data-dialog>{words}</a> }
        };
        let actions = can_change.then(|| {
            [
                link(t!("directory-add-inside"), urls::new_directory(connection, id)),
                link(t!("rename"), urls::rename_directory(connection, id)),
                link(t!("delete"), urls::delete_directory(connection, id)),
            ]
        });
        view! {
            <li>
                <div>
                    <a href=url><Icon glyph=Glyph::Folder /> {name.clone()}</a>
                    <span class="link-row">{actions}</span>
                </div>
                {(!children.is_empty()).then(|| branches(connection, children, can_change))}
            </li>
        }
    };
    view! { <ul>{directories.iter().map(branch).collect_view()}</ul> }
}

fn export(visit: &Visit, connection: &str, tree: &[Directory]) -> Result<Page> {
    let sheet = Sheet::<&Directory>::of(flattened(tree))
        .text(t!("id"), |one| one.id.clone())
        .text(t!("directory"), |one| {
            Vec::from_iter(path_to(tree, &one.id).iter().map(|step| &*step.name)).join(" / ")
        })
        .time(t!("created"), |one| one.created_at)
        .text(t!("created-by"), |one| one.creator.clone());
    visit.export(&format!("directories-{connection}"), sheet)
}
