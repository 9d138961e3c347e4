//! One customer's statements, payments, prices and billing details.

use billing::statements::Heading;
use billing_pages::{
    pricing::{details_panel, price_panels, wanted_export},
    statements::status_of,
};
use books::receivables::PaymentFilter;
use customers_pages::overdue_notice;
use jiff::civil::Date;
use model::{Paging, Permission, Uin};
use platform_pages::prelude::*;
use wording::{as_typed, month_name};

use super::{ageing, export_payments, payments_panel};

#[page(billing)]
async fn account(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let (connection, uin): (String, Uin) = (visit.path("connection")?, visit.path("uin")?);
    let customer = desk.customers.customer(actor, &connection, uin).await?;
    let statements = desk.billing.customer_statements(actor, &connection, uin).await?;
    let paging = visit.paging_of("payments", Paging::DEFAULT_SIZE);
    let payments =
        desk.books.payments(actor, &connection, PaymentFilter::Customer(uin), paging).await?;
    let prices = desk.billing.prices(actor, &connection, Some(uin)).await?;
    if visit.wants_export("statements") {
        return visit.export(&format!("statements-{uin}"), sheet(statements, desk.billing.today()));
    }
    if visit.wants_export("payments") {
        return export_payments(&visit, &uin.to_string(), payments);
    }
    if let Some(file) = wanted_export(&visit, &connection, &prices) {
        return file;
    }

    let notices = Vec::from_iter(overdue_notice(&visit, &connection, uin).await?);
    let stats =
        ageing::stats(&desk.books.debts(actor, &connection, Some(uin)).await?, [None, None])?;
    let can_bill = actor.can(Permission::Bill);
    let details = desk.billing.billing_details(actor, &connection, uin).await?;
    let details = details_panel(details, can_bill.then(|| urls::billing_details(&connection, uin)));
    let oldest_unpaid =
        statements.iter().filter(|one| one.balance.is_positive()).min_by_key(|one| one.due_on);
    let record = oldest_unpaid.filter(|_| can_bill).map(|one| {
        let url = urls::record_payment(&connection, &one.number);
        view! { <a class="button primary" href=url data-dialog>{t!("payment-record")}</a> }
    });
    let statements = statements_panel(statements, &connection, desk.billing.today());
    let payments =
        (payments.total > 0).then(|| payments_panel(&visit, &connection, payments, false));
    let prices = price_panels(&visit, &connection, prices, Some(uin));
    let parent = Link { label: customer.name.clone(), url: urls::customer(&connection, uin) };
    let body = view! {
        <PageHeader title=t!("billing") parent>{record}</PageHeader>
        <Notices notices /> {stats}
        <div class="columns"><div>{statements} {payments} {prices}</div> <div>{details}</div></div>
    };
    Ok(Page::new(format!("{} · {}", t!("billing"), customer.name), body))
}

fn statements_panel(statements: Vec<Heading>, connection: &str, today: Date) -> AnyView {
    let rows = Vec::from_iter(statements.into_iter().map(|one| {
        let ((tone, label), url) = (status_of(&one, today), urls::statement(connection, &one.number));
        let due = one.due_on.filter(|_| one.balance.is_positive()).map(|day| t!("due-on", day = day.to_string()));
        let balance = as_typed(Some(one.balance).filter(|balance| !balance.is_zero()));
        view! {
            <tr>
                <th scope="row"><a href=url>{one.number}</a> <small>{month_name(one.month)}</small></th>
                <td><Badge tone label /> <small>{due}</small></td>
                <td class="number wide-only">{one.total.to_string()}</td>
                <td class="number">{wording::or_dash(balance)}</td>
            </tr>
        }
    }));
    let columns = vec![
        Column::text(t!("statement-number")),
        Column::text(t!("status")),
        Column::number(t!("total")).wide_only(),
        Column::number(t!("still-owed")),
    ];
    let content = if rows.is_empty() {
        view! { <Empty title=t!("statements-none") /> }
    } else {
        view! { <Table label=t!("statements") columns>{rows}</Table> <Export table="statements" /> }
    };
    view! { <Panel title=t!("statements")>{content}</Panel> }
}

fn sheet(statements: Vec<Heading>, today: Date) -> Sheet<'static, Heading> {
    Sheet::<Heading>::of(statements)
        .text(t!("statement-number"), |one| one.number.clone())
        .text(t!("month"), |one| one.month.to_string())
        .time(t!("issue-date"), |one| one.issued_at)
        .text(t!("due-date"), |one| one.due_on)
        .text(t!("status"), move |one| status_of(one, today).1)
        .text(t!("currency"), |one| one.total.currency.to_string())
        .number(t!("total"), |one| one.total)
        .number(t!("still-owed"), |one| one.balance)
}
