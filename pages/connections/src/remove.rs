use platform_pages::prelude::*;

#[page(remove_connection)]
async fn remove(visit: Visit) -> Result<Page> {
    let name = visit
        .desk
        .connections
        .any_connection(&visit.actor, &visit.path::<String>("name")?)
        .await?
        .name;
    if visit.desk.connections.has_records(&visit.actor, &name).await? {
        return crate::archive::archive(visit).await;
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

#[action]
async fn remove_connection(name: String, #[secret(optional)] proof: String) -> Submitted {
    submit(Draft::posted(urls::remove_connection(&name)), async |visit| {
        let visit = visit.confirmed_by(proof).await?;
        visit.desk.connections.remove_connection(&visit.actor, &name, &visit.desk).await?;
        Ok(Next::done(urls::CONNECTIONS, t!("connections-removed", name = name)))
    })
    .await
}
