//! One company's invoices, payments, prices and billing details.

use billing::pricing::Holder;
use billing_pages::{
    companies::details_panel,
    pricing::{prices_panel, wanted_export},
};
use books::receivables::PaymentFilter;
use books_pages::{
    invoices::{invoices_panel, invoices_sheet},
    receivables::{balance_stats, export_payments, payments_panel},
};
use model::{Paging, Permission};
use platform_pages::prelude::*;

#[page(company)]
async fn company(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let company = desk.billing.company(actor, visit.path("company")?).await?;
    let (id, today) = (company.id, desk.billing.today());
    let invoices = desk.billing.company_invoices(actor, id).await?;
    let paging = visit.paging_of("payments", Paging::DEFAULT_SIZE);
    let payments = desk.books.payments(actor, PaymentFilter::Company(id), paging).await?;
    let prices = desk.billing.prices(actor, Some(id)).await?;
    if visit.wants_export("invoices") {
        return visit.export(&format!("invoices-{id}"), invoices_sheet(invoices.into(), today));
    }
    if visit.wants_export("payments") {
        return export_payments(&visit, &id.to_string(), payments);
    }
    if let Some(file) = wanted_export(&visit, &prices) {
        return file;
    }

    let stats = balance_stats(&desk.books.debts(actor, Some(id)).await?, [None, None])?;
    let details = details_panel(&visit, &company).await?;
    let oldest_unpaid =
        invoices.iter().filter(|one| one.balance.is_positive()).min_by_key(|one| one.due_on);
    let record = oldest_unpaid.filter(|_| actor.can(Permission::Bill)).map(|one| {
        view! { <a class="button primary" href=urls::record_payment(&one.number) data-dialog>{t!("payment-record")}</a> }
    });
    let invoices = invoices_panel(invoices, today);
    let payments = (payments.total > 0).then(|| payments_panel(&visit, payments, false));
    let prices = prices_panel(&visit, t!("section-prices"), prices, Some(&Holder::Company(id)));
    let parent = Link { label: t!("section-companies"), url: urls::COMPANIES.to_owned() };
    let body = view! {
        <PageHeader title=company.name.clone() parent>{record}</PageHeader>
        {stats}
        <div class="columns"><div>{invoices} {payments} {prices}</div> <div>{details}</div></div>
    };
    Ok(Page::new(company.name, body))
}
