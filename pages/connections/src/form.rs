use connections::{Connection, Kind, TypedKeys};
use platform_pages::prelude::*;
use strum::IntoEnumIterator;

use crate::{route::route_fields, save::SaveConnection};

#[page(NEW_CONNECTION)]
async fn add(_: Visit) -> Result<Page> {
    let body = view! {
        <FormCard title=t!("connections-add") intro=t!("connections-add-intro")>
            <ConnectionForm existing=None mark=None />
        </FormCard>
    };
    Ok(Page::new(t!("connections-add"), body))
}

#[page(edit_connection)]
async fn edit(visit: Visit) -> Result<Page> {
    let connection =
        visit.desk.connections.any_connection(&visit.actor, &visit.path::<String>("name")?).await?;
    let mark = visit.desk.connections.connection_mark(&visit.actor, &connection.name).await?;
    let title = t!("edit-named", name = &connection.name);
    let body = view! {
        <FormCard title=title.clone() intro=t!("connections-edit-intro")>
            <ConnectionForm existing=Some(connection) mark=Some(mark) />
        </FormCard>
    };
    Ok(Page::new(title, body))
}

#[component]
fn ConnectionForm(existing: Option<Connection>, mark: Option<String>) -> impl IntoView {
    let is_new = existing.is_none();
    let kind = existing.as_ref().map(|connection| connection.kind);
    let route =
        route_fields(kind, existing.as_ref().map(|one| one.route.clone()).unwrap_or_default());
    let kingsoft_names = kind.is_none_or(|kind| kind == Kind::Kingsoft).then(|| {
        view! { <small data-only-for=is_new.then(|| Kind::Kingsoft.to_string())>{t!("connections-kingsoft-names")}</small> }
    });
    let mut hidden = Vec::from_iter(existing.map(|connection| ("existing", connection.name)));
    hidden.extend(kind.map(|kind| ("kind", kind.to_string())));
    let stored = (!is_new).then(|| t!("connections-key-stored"));
    let [key_id, secret, token] = [stored.clone(), stored.clone(), stored];
    let save = if is_new { t!("connections-save-new") } else { t!("save") };
    view! {
        <Form action=SaveConnection::PATH hidden mark>
            {is_new.then(name_and_kind)}
            {kingsoft_names}
            <TextField name=TypedKeys::KEY_ID label=t!("connections-key-id") placeholder=key_id />
            <TextField name=TypedKeys::SECRET label=t!("connections-secret") kind="password"
                autocomplete="new-password" placeholder=secret />
            <TextField name=TypedKeys::TOKEN label=t!("connections-token") kind="password"
                autocomplete="new-password" placeholder=token hint=t!("connections-token-hint") />
            {route}
            <Confirm />
            <FormActions cancel_url=urls::CONNECTIONS>
                <button class="button" name=SaveConnection::ONLY_TEST value="true">{t!("connections-test")}</button>
                <button class="button primary">{save}</button>
            </FormActions>
        </Form>
    }
}

fn name_and_kind() -> impl IntoView {
    let kinds = Choice::each("kind", Kind::iter());
    view! {
        <TextField name=SaveConnection::NAME label=t!("name") hint=t!("connections-name-hint") is_first=true />
        <Choices name=SaveConnection::KIND label=t!("connections-kind") choices=kinds
            initial=Kind::TencentPartner.to_string() />
    }
}
