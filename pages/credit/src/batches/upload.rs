use credit::batches::Upload;
use platform_pages::{
    imports::{EncodingQuestion, UploadForm, receive_table, upload_draft},
    prelude::*,
    web::UploadedForm,
};

#[page(new_batch)]
async fn upload_page(visit: Visit) -> Result<Page> {
    let connection = visit
        .desk
        .connections
        .connection(&visit.actor, &visit.path::<String>("connection")?)
        .await?
        .name;
    let (action, template, cancel_url) = (
        urls::new_batch(&connection),
        urls::batch_template(&connection),
        urls::batches(&connection),
    );
    let question = EncodingQuestion::of(&visit).await?;
    let body = view! {
        <FormCard title=t!("batch-new") intro=t!("batch-intro")>
            <UploadForm action template question max_rows=tables::MAX_ROWS>
                <TextField name="reason" label=t!("reason") hint=t!("batch-reason-hint") />
                <FormActions cancel_url><button class="button primary">{t!("batch-preview")}</button></FormActions>
            </UploadForm>
        </FormCard>
    };
    Ok(Page::new(t!("batch-new"), body))
}

#[page(new_batch)]
async fn receive(visit: Visit, form: UploadedForm) -> Result<Next> {
    let connection: String = visit.path("connection")?;
    let reason = form.text("reason");
    let draft = upload_draft(urls::new_batch(&connection), &form).field("reason", &reason);
    let Visit { desk, actor, .. } = &visit;
    receive_table(&visit, draft, form, |source| async {
        let id = desk.credit.upload_batch(actor, &connection, Upload { source, reason }).await?;
        Ok(urls::batch(&connection, &id))
    })
    .await
}
