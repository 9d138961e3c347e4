use platform::Marked;
use platform_pages::{prelude::*, ui::TextArea};

#[page(HOW_TO_PAY)]
async fn how_to_pay_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
    let initial = desk.billing.letterhead(&actor).await?.how_to_pay;
    let mark = initial.mark();
    let body = view! {
        <FormCard title=t!("payment-instructions") intro=t!("letterhead-intro")>
            <Form action=SetHowToPay::PATH mark>
                <TextArea name=SetHowToPay::HOW_TO_PAY label=t!("how-to-pay") hint=t!("how-to-pay-hint") initial rows=4 />
                <Confirm />
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("payment-instructions"), body))
}

#[action]
async fn set_how_to_pay(
    #[field] how_to_pay: String,
    #[secret(optional)] proof: String,
) -> Submitted {
    submit(Draft::posted(urls::HOW_TO_PAY), async |visit| {
        let visit = visit.confirmed_by(proof).await?;
        visit.desk.billing.set_how_to_pay(&visit.actor, &how_to_pay).await?;
        Ok(Next::done(urls::SETTINGS, t!("letterhead-saved")))
    })
    .await
}
