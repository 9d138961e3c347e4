use desk::{
    Error, Result,
    batches::{Upload, UploadSource},
};
use leptos::prelude::*;
use model::{Permission, Problem};

use crate::{
    text::{count, t},
    ui::{Downloads, FormActions, FormCard, TextArea, TextField},
    urls,
    web::{Draft, Next, Page, UploadedForm, Visit},
};

pub async fn upload_page(visit: Visit) -> Result<Page> {
    visit.actor.require(Permission::MoveCredit)?;
    let connection =
        visit.desk.connection(&visit.actor, &visit.path::<String>("connection")?).await?.name;
    let limits =
        t!("batch-file-hint", rows = count(tables::MAX_ROWS), size = tables::MAX_BYTES >> 20);
    let (action, template, cancel_url) = (
        urls::new_batch(&connection),
        urls::batch_template(&connection),
        urls::batches(&connection),
    );
    let body = view! {
        <FormCard title=t!("batch-new") intro=t!("batch-intro")>
            <div class="actions" role="group" aria-labelledby="template">
                <span id="template">{t!("batch-template")}</span> <Downloads url=template />
            </div>
            <form method="post" action=action enctype="multipart/form-data" novalidate>
                <TextField name="file" label=t!("batch-file") kind="file" hint=limits />
                <TextArea name="cells" label=t!("batch-cells") hint=t!("batch-cells-hint") rows=6 />
                <TextField name="reason" label=t!("reason") hint=t!("batch-reason-hint") />
                <FormActions cancel_url><button class="button primary">{t!("batch-preview")}</button></FormActions>
            </form>
        </FormCard>
    };
    Ok(Page::new(t!("batch-new"), body))
}

pub async fn receive(visit: Visit, mut form: UploadedForm) -> Result<Next> {
    let connection: String = visit.path("connection")?;
    let (cells, reason) = (form.text("cells"), form.text("reason"));
    let draft = Draft::on(urls::new_batch(&connection))
        .secret_field("file")
        .long_field("cells", &cells)
        .field("reason", &reason);
    let stored = async {
        let source = match (form.problem, form.take_file("file")) {
            (Some(problem), _) => return Err(Error::invalid("file", problem)),
            (_, Some(_)) if !cells.trim().is_empty() => {
                return Err(Error::invalid("file", Problem::FileAndCells));
            }
            (_, Some((name, bytes))) => UploadSource::File { name, bytes, encoding: None },
            (_, None) => UploadSource::Pasted(cells),
        };
        visit.desk.upload_batch(&visit.actor, &connection, Upload { source, reason }).await
    };
    Ok(match stored.await {
        Ok(id) => Next::to(urls::batch(&connection, &id)),
        Err(error) => Next::Form(draft.failed(&error)),
    })
}
