use billing::business::TypedBusiness;
use platform::Marked;
use platform_pages::{
    prelude::*,
    ui::{TextArea, Tick, after_blank},
};

use super::tax_code_choices;
use crate::currency_choices;

#[page(BUSINESS)]
async fn business_page(visit: Visit) -> Result<Page> {
    let typed = visit.desk.billing.typed_business(&visit.actor).await?;
    let (mark, codes) =
        (typed.mark(), after_blank(t!("tax-none"), tax_code_choices(&visit).await?));
    let currencies = after_blank(t!("home-currency-none"), currency_choices());
    let body = view! {
        <FormCard title=t!("business") intro=t!("letterhead-intro")>
            <Form action=SetBusiness::PATH mark>
                <TextField name=TypedBusiness::NAME label=t!("details-name") hint=t!("business-name-hint") initial=typed.name is_first=true />
                <TextArea name=TypedBusiness::ADDRESS label=t!("details-address") initial=typed.address rows=3 />
                <div class="pair">
                    <TextField name=TypedBusiness::TAX_ID label=t!("tax-id") initial=typed.tax_id />
                    <Select name=TypedBusiness::HOME_CURRENCY label=t!("home-currency") choices=currencies initial=typed.home_currency />
                </div>
                <Tick name=TypedBusiness::TAX_REGISTERED label=t!("tax-registered") detail=t!("tax-registered-detail") initial=typed.tax_registered />
                <Select name=TypedBusiness::DEFAULT_TAX_CODE label=t!("default-tax-code") hint=t!("default-tax-code-hint") choices=codes initial=typed.default_tax_code />
                <Confirm />
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("business"), body))
}

#[action]
async fn set_business(
    #[form] typed: TypedBusiness,
    #[secret(optional)] proof: String,
) -> Submitted {
    submit(Draft::posted(urls::BUSINESS), async |visit| {
        let visit = visit.confirmed_by(proof).await?;
        visit.desk.billing.change_business(&visit.actor, |all| *all = typed).await?;
        Ok(Next::done(urls::SETTINGS, t!("letterhead-saved")))
    })
    .await
}
