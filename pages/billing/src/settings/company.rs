use platform::Marked;
use platform_pages::prelude::*;

#[page(COMPANY)]
async fn company_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
    let company = desk.billing.company(&actor).await?;
    let (mark, initial) = (company.mark(), company.name.unwrap_or_default());
    let body = view! {
        <FormCard title=t!("company") intro=t!("company-intro")>
            <Form action=SetCompany::PATH mark>
                <TextField name=SetCompany::NAME label=t!("company-name") hint=t!("company-name-hint") initial is_first=true />
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("company"), body))
}

#[action]
async fn set_company(#[field] name: String) -> Submitted {
    submit(Draft::posted(urls::COMPANY), async |visit| {
        visit.desk.billing.set_company_name(&visit.actor, &name).await?;
        Ok(Next::done(urls::SETTINGS, t!("company-saved")))
    })
    .await
}
