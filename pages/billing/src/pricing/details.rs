//! A customer's billing details.

use billing::pricing::{BillingDetails, TypedDetails};
use model::{Currency, Uin};
use platform::Marked;
use platform_pages::{
    prelude::*,
    ui::{TextArea, after_blank, options},
};
use strum::IntoEnumIterator;
use wording::{Language, or_dash, percent};

/// With `edit_url`, for someone who may change them.
pub fn details_panel(details: BillingDetails, edit_url: Option<String>) -> AnyView {
    let or = |text: String, otherwise: String| if text.is_empty() { otherwise } else { text };
    let label = t!("edit-named", name = t!("details"));
    let edit =
        edit_url.map(|url| view! { <a href=url aria-label=label data-dialog>{t!("edit")}</a> });
    let currency =
        details.currency.map_or_else(|| t!("details-bill-currency"), |one| one.to_string());
    view! {
        <section class="panel">
            <header><h2>{t!("details")}</h2> {edit}</header>
            <dl class="facts">
                <Fact label=t!("details-name")>{or(details.legal_name, t!("details-as-vendor"))}</Fact>
                <Fact label=t!("details-address")><span class="note-text">{or_dash(details.address)}</span></Fact>
                <Fact label=t!("tax-id")>{or_dash(details.tax_id)}</Fact>
                <Fact label=t!("details-tax-rate")>{percent(details.tax_percent)}</Fact>
                <Fact label=t!("details-terms")>{t!("details-days", count = details.payment_days)}</Fact>
                <Fact label=t!("details-currency")>{currency}</Fact>
                <Fact label=t!("details-language")>{named("language", details.language)}</Fact>
                <Fact label=t!("details-emails")>{or(details.emails, t!("details-as-vendor"))}</Fact>
            </dl>
        </section>
    }
}

#[page(billing_details)]
async fn details_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let (connection, uin): (String, Uin) = (visit.path("connection")?, visit.path("uin")?);
    let customer = desk.customers.customer(actor, &connection, uin).await?;
    let stored = desk.billing.billing_details(actor, &connection, uin).await?;
    let (mark, typed) = (stored.mark(), TypedDetails::from(stored));
    let currencies =
        Currency::common().map(|currency| (currency.to_string(), currency.to_string()));
    let currencies = after_blank(t!("details-bill-currency"), currencies);
    let languages = options("language", Language::iter());
    let (intro, cancel_url) =
        (t!("details-intro", name = &customer.name), urls::billing(&connection, uin));
    let body = view! {
        <FormCard title=t!("details") intro>
            <Form action=SetBillingDetails::PATH mark hidden=vec![("connection", connection), ("uin", uin.to_string())]>
                <TextField name=TypedDetails::LEGAL_NAME label=t!("details-name") initial=typed.legal_name placeholder=Some(customer.name) is_first=true />
                <TextArea name=TypedDetails::ADDRESS label=t!("details-address") initial=typed.address rows=3 />
                <div class="pair">
                    <TextField name=TypedDetails::TAX_ID label=t!("tax-id") initial=typed.tax_id />
                    <TextField name=TypedDetails::TAX_PERCENT label=t!("details-tax-percent") initial=typed.tax_percent inputmode="decimal" />
                </div>
                <div class="pair">
                    <Select name=TypedDetails::CURRENCY label=t!("details-currency") choices=currencies initial=typed.currency />
                    <Select name=TypedDetails::LANGUAGE label=t!("details-language") choices=languages initial=typed.language />
                </div>
                <TextField name=TypedDetails::PAYMENT_DAYS label=t!("details-payment-days") initial=typed.payment_days inputmode="numeric" />
                <TextField name=TypedDetails::EMAILS label=t!("details-emails") initial=typed.emails inputmode="email" hint=t!("details-emails-hint") />
                <FormActions cancel_url><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("details"), body))
}

#[action]
async fn set_billing_details(
    connection: String,
    uin: Uin,
    #[form] typed: TypedDetails,
) -> Submitted {
    let draft = Draft::posted(urls::billing_details(&connection, uin));
    submit(draft, async |visit| {
        visit.desk.billing.set_billing_details(&visit.actor, &connection, uin, &typed).await?;
        Ok(Next::done(urls::billing(&connection, uin), t!("details-saved")))
    })
    .await
}
