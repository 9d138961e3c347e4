use billing::statements::Letterhead;
use platform::Marked;
use platform_pages::{prelude::*, ui::TextArea};

#[page(LETTERHEAD)]
async fn letterhead_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
    let stored = desk.billing.letterhead(&actor).await?;
    let (mark, Letterhead { address, tax_id, how_to_pay, .. }) = (stored.mark(), stored);
    let body = view! {
        <FormCard title=t!("letterhead") intro=t!("letterhead-intro")>
            <Form action=SetLetterhead::PATH mark>
                <TextArea name=SetLetterhead::ADDRESS label=t!("details-address") initial=address rows=3 />
                <TextField name=SetLetterhead::TAX_ID label=t!("tax-id") initial=tax_id />
                <TextArea name=SetLetterhead::HOW_TO_PAY label=t!("how-to-pay") hint=t!("how-to-pay-hint") initial=how_to_pay rows=4 />
                <Confirm />
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("letterhead"), body))
}

#[action]
async fn set_letterhead(
    #[field] address: String,
    #[field] tax_id: String,
    #[field] how_to_pay: String,
    #[secret(optional)] proof: String,
) -> Submitted {
    let draft = Draft::posted(urls::LETTERHEAD);
    submit(draft, async |visit| {
        let visit = visit.confirmed_by(proof).await?;
        let typed = Letterhead { address, tax_id, how_to_pay, logo_id: None };
        visit.desk.billing.set_letterhead(&visit.actor, &typed).await?;
        Ok(Next::done(urls::SETTINGS, t!("letterhead-saved")))
    })
    .await
}
