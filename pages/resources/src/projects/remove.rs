//! An enterprise zone's project can be deleted. Any other can only be disabled.

use access::audit::Action;
use platform_pages::prelude::*;
use resources::projects::Blockers;
use workflow_pages::changes::{ChangeForm, Origin, submit_change};

#[page(delete_project)]
async fn delete(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let (connection, id): (String, String) = (visit.path("connection")?, visit.path("project")?);
    let (name, url) = (
        desk.resources.project(actor, &connection, &id).await?.name,
        urls::project(&connection, &id),
    );
    let Blockers { resources, quotas } =
        desk.resources.project_blockers(actor, &connection, &id).await?;
    let form = ChangeForm::new(&visit, Action::DeleteProject, url.clone())?.about(&name);
    if resources == 0 && quotas == 0 {
        let form = form.intro(t!("project-delete-intro")).hidden("id", id).destructive(true);
        return Ok(form.posting_to(DeleteProject::PATH, ()));
    }
    let steps = [
        (resources > 0).then(|| (url, t!("project-blocked-resources", count = resources))),
        (quotas > 0).then(|| {
            (urls::quotas(&connection, &id, ""), t!("project-blocked-quotas", count = quotas))
        }),
    ];
    let steps =
        steps.map(|step| step.map(|(url, words)| view! { <li><a href=url>{words}</a></li> }));
    Ok(form.intro(t!("project-blocked")).without_button(view! { <ul class="names">{steps}</ul> }))
}

#[page(switch_project)]
async fn switch(visit: Visit) -> Result<Page> {
    let (connection, id): (String, String) = (visit.path("connection")?, visit.path("project")?);
    let project = visit.desk.resources.project(&visit.actor, &connection, &id).await?;
    let disables = !project.is_disabled;
    let intro = if disables { t!("project-disable-intro") } else { t!("project-enable-intro") };
    let form = ChangeForm::new(&visit, switch_action(disables), urls::projects(&connection))?;
    let form = form.about(&project.name).intro(intro).hidden("id", id).hidden("disables", disables);
    Ok(form.destructive(disables).posting_to(SwitchProject::PATH, ()))
}

fn switch_action(disables: bool) -> Action {
    if disables { Action::DisableProject } else { Action::EnableProject }
}

#[action]
async fn delete_project(at: Origin, id: String) -> Submitted {
    let at = Origin { back: urls::projects(&at.connection), ..at };
    submit_change(&at, Action::DeleteProject, at.draft(), async |Visit { desk, actor, .. }| {
        desk.resources.delete_project(&actor, &at.connection, &id).await
    })
    .await
}

#[action]
async fn switch_project(at: Origin, id: String, disables: bool) -> Submitted {
    submit_change(
        &at,
        switch_action(disables),
        at.draft(),
        async |Visit { desk, actor, .. }| {
            desk.resources.set_project_disabled(&actor, &at.connection, &id, disables).await
        },
    )
    .await
}
