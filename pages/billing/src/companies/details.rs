//! A company's billing details.

use billing::companies::{Company, NO_TAX_ID, PaymentTerms, TypedCompany};
use model::{CompanyId, Permission};
use platform::Marked;
use platform_pages::{
    prelude::*,
    ui::{TextArea, Tick, after_blank, fact_unless_blank, options},
};
use strum::IntoEnumIterator;
use wording::{Language, as_typed, or_dash};

use crate::{
    currency_choices,
    settings::{describe_tax_code, tax_code_choices},
};

pub fn describe_terms(terms: PaymentTerms) -> String {
    match terms {
        PaymentTerms::NetDays(days) => t!("details-days", count = days),
        PaymentTerms::EndOfMonth(months) => t!("details-month-end", count = months),
    }
}

pub async fn details_panel(
    Visit { desk, actor, .. }: &Visit,
    company: &Company,
) -> Result<AnyView> {
    let default = desk.billing.business(actor).await?.default_tax_code;
    let code = company.tax_code.clone().or(default);
    let code = desk
        .billing
        .tax_codes(actor)
        .await?
        .into_iter()
        .find(|one| Some(&one.code) == code.as_ref());
    let tax = code.as_ref().map_or_else(|| t!("tax-none"), describe_tax_code);
    let (name, details) = (company.legal_name().to_owned(), company.details.clone());
    let (url, label) = (urls::edit_company(company.id), t!("edit-named", name = t!("details")));
    let edit = actor
        .can(Permission::Bill)
        .then(|| view! { <a href=url aria-label=label data-dialog>{t!("edit")}</a> });
    let currency =
        details.currency.map_or_else(|| t!("details-bill-currency"), |one| one.to_string());
    let tax_id =
        if details.tax_id == NO_TAX_ID { t!("tax-id-none") } else { or_dash(details.tax_id) };
    let list = company.price_list.clone().map(|list| {
        view! { <Fact label=t!("price-list")><a href=urls::price_list(list.id)>{list.name}</a></Fact> }
    });
    let others = [
        (t!("details-emails"), company.invoice_addresses().join(", ")),
        (t!("po-number"), details.po_number),
        (t!("company-owner"), details.owner),
        (t!("details-prepaid"), as_typed(details.is_prepaid.then(|| t!("details-prepaid-detail")))),
        (t!("details-credit-limit"), as_typed(details.credit_limit)),
    ];
    Ok(view! {
        <section class="panel">
            <header><h2>{t!("details")}</h2> {edit}</header>
            <dl class="facts">
                <Fact label=t!("details-name")>{name}</Fact>
                <Fact label=t!("details-address")><span class="note-text">{or_dash(details.address)}</span></Fact>
                <Fact label=t!("tax-id")>{tax_id}</Fact>
                <Fact label=t!("tax")>{tax}</Fact>
                <Fact label=t!("details-terms")>{describe_terms(details.terms)}</Fact>
                <Fact label=t!("details-currency")>{currency}</Fact>
                <Fact label=t!("details-language")>{named("language", details.language)}</Fact>
                {list} {others.map(fact_unless_blank)}
            </dl>
        </section>
    })
}

#[page(edit_company)]
async fn edit_page(visit: Visit) -> Result<Page> {
    let company = visit.desk.billing.company(&visit.actor, visit.path("company")?).await?;
    let typed = TypedCompany::from(&company);
    let (mark, fields) = (typed.mark(), company_fields(&visit, typed).await?);
    let (intro, cancel_url) = (t!("details-intro", name = company.name), urls::company(company.id));
    let hidden = vec![("company", company.id.to_string())];
    let body = view! {
        <FormCard title=t!("details") intro>
            <Form action=ChangeCompany::PATH mark hidden>
                {fields}
                <FormActions cancel_url><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("details"), body))
}

pub(super) async fn company_fields(visit: &Visit, typed: TypedCompany) -> Result<AnyView> {
    let Visit { desk, actor, .. } = visit;
    let default = desk.billing.business(actor).await?.default_tax_code;
    let default = default.map_or_else(|| t!("tax-none"), |code| t!("tax-code-usual", code = code));
    let codes = after_blank(default, tax_code_choices(visit).await?);
    let lists = desk
        .billing
        .price_lists(actor)
        .await?
        .into_iter()
        .map(|one| (one.list.name.clone(), one.list.name));
    let lists = after_blank(t!("price-list-none"), lists);
    let months = (1..=PaymentTerms::MAX_MONTHS)
        .map(|months| (months.to_string(), describe_terms(PaymentTerms::EndOfMonth(months))));
    let terms = after_blank(t!("details-net-days"), months);
    let currencies = after_blank(t!("details-bill-currency"), currency_choices());
    let languages = options("language", Language::iter());
    Ok(view! {
        <div class="pair">
            <TextField name=TypedCompany::NAME label=t!("company-name") initial=typed.name is_first=true />
            <TextField name=TypedCompany::LEGAL_NAME label=t!("details-name") hint=t!("details-name-hint") initial=typed.legal_name />
        </div>
        <TextArea name=TypedCompany::ADDRESS label=t!("details-address") initial=typed.address rows=3 />
        <div class="pair">
            <TextField name=TypedCompany::TAX_ID label=t!("tax-id") hint=t!("tax-id-hint") initial=typed.tax_id />
            <Select name=TypedCompany::TAX_CODE label=t!("tax-code") choices=codes initial=typed.tax_code />
            <Select name=TypedCompany::CURRENCY label=t!("details-currency") choices=currencies initial=typed.currency />
            <Select name=TypedCompany::LANGUAGE label=t!("details-language") choices=languages initial=typed.language />
            <Select name=TypedCompany::MONTHS_TO_PAY label=t!("details-terms") choices=terms initial=typed.months_to_pay />
            <div data-if-net-days><TextField name=TypedCompany::PAYMENT_DAYS label=t!("details-payment-days") initial=typed.payment_days inputmode="numeric" /></div>
        </div>
        <TextField name=TypedCompany::EMAILS label=t!("details-emails") initial=typed.emails inputmode="email" hint=t!("details-emails-hint") />
        <div class="pair">
            <Select name=TypedCompany::PRICE_LIST label=t!("price-list") choices=lists initial=typed.price_list />
            <TextField name=TypedCompany::PO_NUMBER label=t!("po-number") initial=typed.po_number />
            <TextField name=TypedCompany::OWNER label=t!("company-owner") hint=t!("company-owner-hint") initial=typed.owner />
            <TextField name=TypedCompany::CREDIT_LIMIT label=t!("details-credit-limit") hint=t!("details-credit-limit-hint") initial=typed.credit_limit inputmode="decimal" />
        </div>
        <Tick name=TypedCompany::PREPAID label=t!("details-prepaid") detail=t!("details-prepaid-detail") initial=typed.prepaid />
    })
}

#[action]
async fn change_company(company: CompanyId, #[form] typed: TypedCompany) -> Submitted {
    submit(Draft::posted(urls::edit_company(company)), async |visit| {
        visit.desk.billing.change_company(&visit.actor, company, |all| *all = typed).await?;
        Ok(Next::done(urls::company(company), t!("details-saved")))
    })
    .await
}
