use desk::{Result, batches::Upload};
use leptos::prelude::*;
use model::Permission;

use crate::{
    imports::{UploadForm, upload_draft, uploaded_table},
    text::t,
    ui::{FormActions, FormCard, TextField},
    urls,
    web::{Next, Page, UploadedForm, Visit},
};

pub async fn upload_page(visit: Visit) -> Result<Page> {
    visit.actor.require(Permission::MoveCredit)?;
    let connection =
        visit.desk.connection(&visit.actor, &visit.path::<String>("connection")?).await?.name;
    let (action, template, cancel_url) = (
        urls::new_batch(&connection),
        urls::batch_template(&connection),
        urls::batches(&connection),
    );
    let body = view! {
        <FormCard title=t!("batch-new") intro=t!("batch-intro")>
            <UploadForm action template max_rows=tables::MAX_ROWS>
                <TextField name="reason" label=t!("reason") hint=t!("batch-reason-hint") />
                <FormActions cancel_url><button class="button primary">{t!("batch-preview")}</button></FormActions>
            </UploadForm>
        </FormCard>
    };
    Ok(Page::new(t!("batch-new"), body))
}

pub async fn receive(visit: Visit, form: UploadedForm) -> Result<Next> {
    let connection: String = visit.path("connection")?;
    let reason = form.text("reason");
    let draft = upload_draft(urls::new_batch(&connection), &form).field("reason", &reason);
    let stored = async {
        let source = uploaded_table(form)?;
        visit.desk.upload_batch(&visit.actor, &connection, Upload { source, reason }).await
    };
    Ok(match stored.await {
        Ok(id) => Next::to(urls::batch(&connection, &id)),
        Err(error) => Next::Form(draft.failed(&error)),
    })
}
