//! Takes a connection out of use, or brings it back.

use connections::Connection;
use platform_pages::prelude::*;

#[page(archive_connection)]
pub async fn archive(visit: Visit) -> Result<Page> {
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

#[action]
async fn archive_connection(
    name: String,
    archives: bool,
    #[secret(optional)] proof: String,
) -> Submitted {
    submit(Draft::posted(urls::archive_connection(&name)), async |visit| {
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
