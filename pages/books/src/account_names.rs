use books::accounts::AccountNames;
use platform::Marked;
use platform_pages::prelude::*;

#[page(ACCOUNT_NAMES)]
async fn account_names_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
    let stored = desk.books.account_names(&actor).await?;
    let (mark, AccountNames { receivable, revenue, tax, bank }) = (stored.mark(), stored);
    let body = view! {
        <FormCard title=t!("books") intro=t!("books-accounts")>
            <Form action=SetAccountNames::PATH mark>
                <div class="pair">
                    <TextField name=AccountNames::RECEIVABLE label=t!("section-receivables") initial=receivable />
                    <TextField name=AccountNames::REVENUE label=t!("revenue") initial=revenue />
                    <TextField name=AccountNames::TAX label=t!("tax") initial=tax />
                    <TextField name=AccountNames::BANK label=t!("books-bank") initial=bank />
                </div>
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("books"), body))
}

#[action]
async fn set_account_names(#[form] typed: AccountNames) -> Submitted {
    submit(Draft::posted(urls::ACCOUNT_NAMES), async |visit| {
        visit.desk.books.set_account_names(&visit.actor, &typed).await?;
        Ok(Next::done(urls::SETTINGS, t!("books-saved")))
    })
    .await
}
