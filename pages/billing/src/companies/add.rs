use billing::companies::TypedCompany;
use platform_pages::prelude::*;

use super::details::company_fields;

#[page(NEW_COMPANY)]
async fn new_company(visit: Visit) -> Result<Page> {
    visit.actor.require_unlimited()?;
    let fields = company_fields(&visit, TypedCompany::default()).await?;
    let body = view! {
        <FormCard title=t!("company-add") intro=t!("company-add-intro")>
            <Form action=AddCompany::PATH>
                {fields}
                <FormActions cancel_url=urls::COMPANIES><button class="button primary">{t!("company-add")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("company-add"), body))
}

#[action]
async fn add_company(#[form] typed: TypedCompany) -> Submitted {
    submit(Draft::posted(urls::NEW_COMPANY), async |Visit { desk, actor, .. }| {
        let company = desk.billing.add_company(&actor, &typed).await?;
        Ok(Next::done(urls::company(company.id), t!("saved-named", name = company.name)))
    })
    .await
}
