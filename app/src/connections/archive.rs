//! Takes a connection out of use, or brings it back.

use connections::Connection;
use leptos::{prelude::*, server_fn::ServerFn};
use model::Permission;
use platform::Result;

use crate::{
    access::{Confirm, PROOF},
    text::{explain_problem, t},
    ui::{Form, FormActions, FormCard},
    urls,
    web::{Draft, Next, Notice, Page, Submitted, Tone, Visit, submit},
};

pub async fn archive(visit: Visit) -> Result<Page> {
    visit.actor.require(Permission::ManageConnections)?;
    let Connection { name, is_archived, .. } =
        visit.desk.connections.any_connection(&visit.actor, &visit.path::<String>("name")?).await?;
    let (title, intro) = if is_archived {
        (t!("connections-unarchive-named", name = &name), t!("connections-unarchive-intro"))
    } else {
        (t!("connections-archive-named", name = &name), t!("connections-archive-intro"))
    };
    let (act, hidden) =
        (title.clone(), vec![("name", name), ("archives", (!is_archived).to_string())]);
    let body = view! {
        <FormCard title=title.clone() intro>
            <Form action=ArchiveConnection::PATH hidden>
                <Confirm />
                <FormActions cancel_url=urls::CONNECTIONS>
                    <button class="button primary">{act}</button>
                </FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

/// For every page of a connection that is archived or is a twin.
pub fn out_of_use(visit: &Visit, connections: &[Connection]) -> Option<Notice> {
    let name = visit.path::<String>("connection").ok()?.to_lowercase();
    let problem = connections.iter().find(|one| one.name.to_lowercase() == name)?.obstacle()?;
    Some(Notice::new(Tone::Warning, explain_problem(problem)))
}

#[server(prefix = "/actions", endpoint = "archive-connection")]
async fn archive_connection(
    name: String,
    archives: bool,
    #[server(default)] proof: String,
) -> Submitted {
    submit(Draft::on(urls::archive_connection(&name)).secret_field(PROOF), async |visit| {
        let Visit { desk, actor, .. } = visit.confirmed_by(proof).await?;
        let done = if archives {
            desk.connections.archive_connection(&actor, &name, &desk).await?;
            t!("connections-archived-named", name = name)
        } else {
            desk.connections.unarchive_connection(&actor, &name).await?;
            t!("connections-unarchived-named", name = name)
        };
        Ok(Next::done(urls::CONNECTIONS, done))
    })
    .await
}
