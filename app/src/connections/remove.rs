use leptos::{prelude::*, server_fn::ServerFn};
use model::Permission;
use platform::Result;

use crate::{
    access::{Confirm, PROOF},
    text::t,
    ui::{Form, FormActions, FormCard},
    urls,
    web::{Draft, Next, Page, Submitted, Visit, submit},
};

pub async fn remove(visit: Visit) -> Result<Page> {
    visit.actor.require(Permission::ManageConnections)?;
    let name = visit
        .desk
        .connections
        .any_connection(&visit.actor, &visit.path::<String>("name")?)
        .await?
        .name;
    if visit.desk.connections.has_records(&visit.actor, &name).await? {
        return super::archive(visit).await;
    }
    let title = t!("remove-named", name = &name);
    let act = title.clone();
    let body = view! {
        <FormCard title=title.clone() intro=t!("connections-remove-intro")>
            <Form action=RemoveConnection::PATH hidden=vec![("name", name)]>
                <Confirm />
                <FormActions cancel_url=urls::CONNECTIONS>
                    <button class="button danger">{act}</button>
                </FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

#[server(prefix = "/actions", endpoint = "remove-connection")]
async fn remove_connection(name: String, #[server(default)] proof: String) -> Submitted {
    submit(Draft::on(urls::remove_connection(&name)).secret_field(PROOF), async |visit| {
        let visit = visit.confirmed_by(proof).await?;
        visit.desk.connections.remove_connection(&visit.actor, &name).await?;
        Ok(Next::done(urls::CONNECTIONS, t!("connections-removed", name = name)))
    })
    .await
}
