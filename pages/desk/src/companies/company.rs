//! One company: its accounts, spend, invoices, balance, prices, people and history.

use billing::{companies::Company, invoices::Heading, pricing::Holder};
use billing_pages::{
    companies::{contacts_panel, details_panel},
    pricing::{prices_panel, wanted_export},
};
use books::receivables::PaymentFilter;
use books_pages::{
    invoices::{invoices_panel, invoices_sheet},
    receivables::{balance_stats, export_payments, payments_panel},
};
use model::{CompanyId, Paging, Permission};
use platform_pages::prelude::*;
use wording::invoices::describe_obstacle;

use super::{
    accounts::{self, accounts_panel, accounts_sheet},
    spend::{self, spend_panel, spend_sheet},
    timeline::{self, export_timeline, timeline_panel},
};

#[page(company)]
async fn company(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let company = desk.billing.company(actor, visit.path("company")?).await?;
    let (id, today) = (company.id, desk.billing.today());
    if id != visit.path::<CompanyId>("company")? {
        return Ok(Page::Moved(urls::company(id)));
    }
    if visit.wants_export(accounts::TABLE) {
        return visit.export(&format!("accounts-{id}"), accounts_sheet(company));
    }
    if visit.wants_export(timeline::TABLE) {
        return Box::pin(export_timeline(&visit, &company)).await;
    }
    let spend = Box::pin(desk.company_spend(actor, id)).await?;
    if visit.wants_export(spend::TABLE) {
        return visit.export(&format!("spend-{id}"), spend_sheet(spend));
    }
    let invoices = desk.billing.company_invoices(actor, id).await?;
    // Whole, as the invoices are, since the address's page number is the timeline's.
    let payments = desk.books.payments(actor, PaymentFilter::Company(id), Paging::WHOLE).await?;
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
    let timeline = Box::pin(timeline_panel(&visit, &company)).await?;
    let lacks = desk.billing.business(actor).await?.tax_registered.then(|| lacks(&company));
    let actions = actor.can(Permission::Bill).then(|| actions(id, &invoices));
    let (accounts, contacts) = (accounts_panel(&visit, &company), contacts_panel(&visit, &company));
    let spend = spend_panel(&visit, spend);
    let invoices = invoices_panel(invoices, today);
    let payments = (payments.total > 0).then(|| payments_panel(&visit, payments, false));
    let prices = prices_panel(&visit, t!("section-prices"), prices, Some(&Holder::Company(id)));
    let parent = Link { label: t!("section-companies"), url: urls::COMPANIES.to_owned() };
    let body = view! {
        <PageHeader title=company.name.clone() parent>{actions}</PageHeader>
        <Notices notices=Vec::from_iter(lacks.flatten()) /> {stats}
        <div class="columns">
            <div>{accounts} {invoices} {payments} {prices} {timeline}</div>
            <div>{details} {contacts} {spend}</div>
        </div>
    };
    Ok(Page::new(company.name, body))
}

fn lacks(company: &Company) -> Option<Notice> {
    let each = Vec::from_iter(company.lacks().map(describe_obstacle));
    let notice = Notice::new(Tone::Warning, each.join(" · ")).detail(t!("company-lacks-detail"));
    (!each.is_empty()).then_some(notice)
}

fn actions(id: CompanyId, invoices: &[Heading]) -> AnyView {
    let oldest_unpaid =
        invoices.iter().filter(|one| one.balance.is_positive()).min_by_key(|one| one.due_on);
    let record = oldest_unpaid.map(|one| {
        view! { <a class="button primary" href=urls::record_payment(&one.number) data-dialog>{t!("payment-record")}</a> }
    });
    view! {
        <a class="button" href=urls::merge_company(id)>{t!("merge")}</a>
        <a class="button" href=urls::one_off(id)>{t!("one-off-new")}</a>
        {record}
    }
}
