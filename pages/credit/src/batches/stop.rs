use platform_pages::prelude::*;

#[page(stop_batch)]
async fn stop_page(visit: Visit) -> Result<Page> {
    let (connection, id): (String, String) = (visit.path("connection")?, visit.path("id")?);
    let back = urls::batch(&connection, &id);
    if !visit
        .desk
        .credit
        .batch(&visit.actor, &connection, &id)
        .await?
        .can_be_stopped_by(&visit.actor)
    {
        return Ok(Page::Moved(back));
    }
    let body = view! {
        <FormCard title=t!("batch-stop") intro=t!("batch-stop-intro")>
            <Form action=StopBatch::PATH hidden=vec![("connection", connection), ("id", id)]>
                <div class="form-actions">
                    <a class="button quiet" href=back data-cancel>{t!("back")}</a>
                    <button class="button danger">{t!("batch-stop")}</button>
                </div>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("batch-stop"), body))
}

#[action]
async fn stop_batch(connection: String, id: String) -> Submitted {
    let url = urls::batch(&connection, &id);
    submit(Draft::posted(&url), async |visit| {
        visit.desk.credit.stop_batch(&visit.actor, &connection, &id).await?;
        Ok(Next::done(&url, t!("batch-stopped")))
    })
    .await
}
