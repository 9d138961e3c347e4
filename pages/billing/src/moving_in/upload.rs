use billing::moving_in::{Exported, Subject};
use model::vendor_time;
use platform_pages::{
    imports::{EncodingQuestion, UploadForm, receive_table, upload_draft},
    prelude::*,
    web::UploadedForm,
};
use wording::moving_in::headings;

use super::list_of;

const TABLE: &str = "present";

#[page(IMPORT_COMPANIES)]
async fn companies_form(visit: Visit) -> Result<Page> {
    upload_page(visit, Subject::Companies).await
}

#[page(IMPORT_COMPANIES)]
async fn receive_companies(visit: Visit, form: UploadedForm) -> Result<Next> {
    receive(visit, form, Subject::Companies).await
}

#[page(IMPORT_PRICES)]
async fn prices_form(visit: Visit) -> Result<Page> {
    upload_page(visit, Subject::Prices).await
}

#[page(IMPORT_PRICES)]
async fn receive_prices(visit: Visit, form: UploadedForm) -> Result<Next> {
    receive(visit, form, Subject::Prices).await
}

#[page(IMPORT_OPEN_ITEMS)]
async fn open_items_form(visit: Visit) -> Result<Page> {
    upload_page(visit, Subject::OpenItems).await
}

#[page(IMPORT_OPEN_ITEMS)]
async fn receive_open_items(visit: Visit, form: UploadedForm) -> Result<Next> {
    receive(visit, form, Subject::OpenItems).await
}

async fn upload_page(visit: Visit, subject: Subject) -> Result<Page> {
    if visit.wants_export(TABLE) {
        let Exported { fields, rows } = visit.desk.billing.export(&visit.actor, subject).await?;
        let stem = format!("{subject}-{}", vendor_time::day(visit.desk.now()));
        return visit.download(&stem, &headings(fields), rows);
    }
    let (title, action) = (named("import", subject), urls::import(subject).to_owned());
    let template = urls::with(&action, "export", TABLE);
    let question = EncodingQuestion::of(&visit).await?;
    let rules =
        question.is_none().then(|| view! { <p class="muted">{named("import-rules", subject)}</p> });
    let body = view! {
        <FormCard title=title.clone() intro=named("import-intro", subject)>
            {rules}
            <UploadForm action template template_label=t!("import-download") question max_rows=tables::MAX_ROWS>
                <FormActions cancel_url=list_of(subject).url><button class="button primary">{t!("batch-preview")}</button></FormActions>
            </UploadForm>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

async fn receive(visit: Visit, form: UploadedForm, subject: Subject) -> Result<Next> {
    let draft = upload_draft(urls::import(subject).to_owned(), &form);
    receive_table(&visit, draft, form, |source| async {
        Ok(urls::import_preview(
            subject,
            &visit.desk.billing.hold_table(&visit.actor, source).await?,
        ))
    })
    .await
}
