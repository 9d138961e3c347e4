use billing_pages::moving_in::first_steps;
use model::Permission;
use platform_pages::prelude::*;

#[page(HOME)]
async fn home(visit: Visit) -> Result<Page> {
    let connections = visit.desk.connections.connections(&visit.actor).await?;
    if let Some(connection) = visit.current_connection(&connections).await? {
        return Ok(Page::Moved(urls::overview(&connection)));
    }
    let can_add = visit.actor.can(Permission::ManageConnections);
    let add = can_add.then(|| {
        view! { <a class="button primary" href=urls::NEW_CONNECTION>{t!("connections-add")}</a> }
    });
    let (title, detail) = match (visit.actor.is_limited(), can_add) {
        (true, _) => (t!("welcome-unassigned"), t!("welcome-unassigned-detail")),
        (_, true) => (t!("welcome-title"), t!("welcome-admin")),
        _ => (t!("welcome-title"), t!("welcome-others")),
    };
    let steps = first_steps(&visit).await?;
    let is_alone = steps.is_none();
    let body = view! {
        <div class="empty" class:whole-page=is_alone>
            <h1>{title}</h1>
            <p>{detail}</p>
            {add}
        </div>
        {steps}
    };
    Ok(Page::new(t!("section-overview"), body))
}
