//! A customer's billing details.

use billing::pricing::{BillingDetails, TypedDetails};
use leptos::{prelude::*, server_fn::ServerFn};
use model::{Currency, Permission, Uin};
use platform::{Marked, Result};
use strum::IntoEnumIterator;

use super::percent;
use crate::{
    text::{Language, named, or_dash, t},
    ui::{Fact, Form, FormActions, FormCard, Select, TextArea, TextField, after_blank, options},
    urls,
    web::{Draft, Next, Page, Submitted, Visit, submit},
};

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
    .into_any()
}

pub async fn details_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    actor.require(Permission::Bill)?;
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
                <TextField name="legal_name" label=t!("details-name") initial=typed.legal_name placeholder=Some(customer.name) is_first=true />
                <TextArea name="address" label=t!("details-address") initial=typed.address rows=3 />
                <div class="pair">
                    <TextField name="tax_id" label=t!("tax-id") initial=typed.tax_id />
                    <TextField name="tax_percent" label=t!("details-tax-percent") initial=typed.tax_percent inputmode="decimal" />
                </div>
                <div class="pair">
                    <Select name="currency" label=t!("details-currency") choices=currencies initial=typed.currency />
                    <Select name="language" label=t!("details-language") choices=languages initial=typed.language />
                </div>
                <TextField name="payment_days" label=t!("details-payment-days") initial=typed.payment_days inputmode="numeric" />
                <TextField name="emails" label=t!("details-emails") initial=typed.emails inputmode="email" hint=t!("details-emails-hint") />
                <FormActions cancel_url><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("details"), body))
}

#[allow(clippy::too_many_arguments, reason = "they are the form's fields")]
#[server(prefix = "/actions", endpoint = "set-billing-details")]
async fn set_billing_details(
    connection: String,
    uin: Uin,
    legal_name: String,
    address: String,
    tax_id: String,
    tax_percent: String,
    currency: String,
    language: String,
    payment_days: String,
    emails: String,
) -> Submitted {
    let draft = Draft::on(urls::billing_details(&connection, uin))
        .field("legal_name", &legal_name)
        .field("address", &address)
        .field("tax_id", &tax_id)
        .field("tax_percent", &tax_percent)
        .field("currency", &currency)
        .field("language", &language)
        .field("payment_days", &payment_days)
        .field("emails", &emails);
    let typed = TypedDetails {
        legal_name,
        address,
        tax_id,
        tax_percent,
        payment_days,
        language,
        currency,
        emails,
    };
    submit(draft, async |visit| {
        visit.desk.billing.set_billing_details(&visit.actor, &connection, uin, &typed).await?;
        Ok(Next::done(urls::billing(&connection, uin), t!("details-saved")))
    })
    .await
}
