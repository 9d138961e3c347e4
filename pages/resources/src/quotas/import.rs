use access::audit::Action;
use platform_pages::{
    imports::{EncodingQuestion, UploadForm, receive_table, upload_draft},
    prelude::*,
    web::UploadedForm,
};
use resources::quotas::{Levels, MAX_IMPORTED_QUOTAS};
use tables::Heading;

use crate::places::Scope;

#[page(import_quotas)]
async fn upload_page(visit: Visit) -> Result<Page> {
    let scope = Scope::of(&visit)?;
    let name =
        visit.desk.resources.place_name(&visit.actor, &scope.connection, &scope.place).await?;
    let title = t!("change-about", action = named("action", Action::ImportQuotas), name = name);
    let [action, template, cancel_url] =
        [urls::import_quotas, urls::quota_template, urls::project_quotas]
            .map(|route| scope.url(route));
    let question = EncodingQuestion::of(&visit).await?;
    let body = view! {
        <FormCard title=title.clone() intro=t!("quota-import-intro")>
            <UploadForm action template question max_rows=MAX_IMPORTED_QUOTAS>
                <FormActions cancel_url><button class="button primary">{t!("batch-preview")}</button></FormActions>
            </UploadForm>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

#[page(import_quotas)]
async fn receive(visit: Visit, form: UploadedForm) -> Result<Next> {
    let scope = Scope::of(&visit)?;
    let draft = upload_draft(scope.url(urls::import_quotas), &form);
    let Visit { desk, actor, .. } = &visit;
    receive_table(&visit, draft, form, |source| async {
        let id = desk.resources.upload_quotas(actor, &scope.connection, scope.id(), source).await?;
        Ok(urls::quota_import(&scope.connection, scope.id(), &id))
    })
    .await
}

#[page(quota_template)]
async fn template(visit: Visit) -> Result<Page> {
    visit
        .desk
        .connections
        .any_connection(&visit.actor, &visit.path::<String>("connection")?)
        .await?;
    let mut headings = Vec::from(level_headings().map(Heading::text));
    headings.push(Heading::number(t!("column-limit")));
    visit.download("quota-template", &headings, [])
}

fn level_headings() -> [String; 4] {
    [t!("column-product"), t!("column-sub-product"), t!("column-item"), t!("column-sub-item")]
}

/// Begins a sheet that can be uploaded again.
pub fn sheet_by_levels<T: 'static>(rows: Vec<T>, names: fn(&T) -> &Levels) -> Sheet<'static, T> {
    let levels = level_headings().into_iter().enumerate();
    levels.fold(Sheet::<T>::of(rows), |sheet, (depth, heading)| {
        sheet.text(heading, move |row| names(row)[depth].clone())
    })
}
