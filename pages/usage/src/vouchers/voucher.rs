//! One voucher, and what it has paid for.

use model::{Amount, Money, Month, vendor_time::ZONE_NAME};
use platform_pages::{
    live::answer,
    prelude::*,
    ui::{Filters, any_or, every_digit, fact_unless_blank},
};
use usage::vouchers::{HeldVoucher, Voucher, VoucherUse};
use wording::{DASH, minute_or_dash, month_name, or_dash, zoned_minute};

use super::{
    table::{holder, status_badges},
    words,
};

const TABLE: &str = "uses";
const MAX_MONTHS: usize = 60;

#[page(voucher)]
async fn voucher(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (connection, id): (String, String) = (visit.path("connection")?, visit.path("id")?);
    let (held, month) =
        (desk.usage.voucher(actor, &connection, &id).await?, request.query::<Month>("month"));
    let uses = desk.usage.voucher_uses(actor, &connection, &held.voucher, month).await;
    if visit.wants_export(TABLE) {
        return visit.export(&format!("voucher-{id}"), sheet(uses?));
    }
    let uses = answer(uses, |uses| table(&visit, uses))?;
    let choices =
        any_or(months(&visit, &held.voucher).map(|month| (month.to_string(), month_name(month))));
    let initial = month.map(|month| month.to_string()).unwrap_or_default();
    let title = t!("voucher-numbered", id = id);
    let parent = Link { label: t!("section-vouchers"), url: urls::vouchers(&connection) };
    let body = view! {
        <PageHeader title=title.clone() parent subtitle=status_badges(&held, &visit) />
        <Filters><Select name="month" label=t!("month") choices initial /></Filters>
        <div class="columns"><Panel title=t!("voucher-uses")>{uses}</Panel> {terms(&held, &connection)}</div>
    };
    Ok(Page::new(title, body))
}

/// Those in which it could be used, newest first.
fn months(visit: &Visit, voucher: &Voucher) -> impl Iterator<Item = Month> {
    let now = visit.desk.now();
    let (first, last) = (
        voucher.starts_at.map(Month::containing),
        voucher.expires_at.map_or(now, |at| at.min(now)),
    );
    Month::containing(last)
        .and_earlier()
        .take_while(move |&month| Some(month) >= first)
        .take(MAX_MONTHS)
}

/// A voucher is spent in fractions of a cent.
fn exact(amount: Option<Amount>) -> AnyView {
    amount.map_or_else(|| DASH.into_any(), |amount| every_digit(Money::usd(amount)))
}

fn terms(held: &HeldVoucher, connection: &str) -> AnyView {
    let voucher = &held.voucher;
    let holder = held.customer_name.is_some().then(|| holder(held, connection));
    let holder = holder.map(|holder| view! { <Fact label=t!("customer")>{holder}</Fact> });
    let amounts =
        [(t!("voucher-remaining"), voucher.remaining), (t!("voucher-value"), voucher.total)]
            .map(|(label, amount)| view! { <Fact label>{exact(amount)}</Fact> });
    let facts = [
        (t!("voucher-starts"), voucher.starts_at.map(zoned_minute).unwrap_or_default()),
        (t!("voucher-expires"), voucher.expires_at.map(zoned_minute).unwrap_or_default()),
        (t!("voucher-scope"), words::scope(&voucher.scope)),
        (t!("voucher-pay-mode"), words::pay_mode(&voucher.pay_mode)),
        (t!("voucher-purpose"), words::purpose(&voucher.purpose)),
        (t!("reason"), voucher.reason.clone()),
    ]
    .map(fact_unless_blank);
    view! { <Panel title=t!("voucher-terms")><dl class="facts">{holder} {amounts} {facts}</dl></Panel> }
}

fn table(visit: &Visit, uses: Vec<VoucherUse>) -> AnyView {
    let columns = vec![
        Column::text(t!("voucher-used-at", zone = ZONE_NAME)),
        Column::text(t!("dimension-product")),
        Column::text(t!("voucher-order")).wide_only(),
        Column::number(t!("amount")),
    ];
    let rows = visit.page_of(uses).map(|one| {
        view! {
            <tr>
                <td><span class="time">{minute_or_dash(one.at)}</span></td>
                <td>{or_dash(one.product)} <small>{one.sub_product}</small></td>
                <td class="wide-only">{or_dash(one.order_id)} <small>{words::pay_mode(&one.pay_mode)}</small></td>
                <td class="number">{exact(one.amount)}</td>
            </tr>
        }
    });
    view! { <PagedTable label=t!("voucher-uses") columns rows export=TABLE><Empty title=t!("voucher-no-uses") /></PagedTable> }
}

fn sheet(uses: Vec<VoucherUse>) -> Sheet<'static, VoucherUse> {
    Sheet::<VoucherUse>::of(uses)
        .time(t!("export-when"), |one| one.at)
        .text(t!("dimension-product"), |one| one.product.clone())
        .text(t!("discount-sub-product"), |one| one.sub_product.clone())
        .text(t!("voucher-pay-mode"), |one| words::pay_mode(&one.pay_mode))
        .text(t!("voucher-order"), |one| one.order_id.clone())
        .text(t!("voucher-bill"), |one| one.bill_id.clone())
        .usd(t!("amount"), |one| one.amount)
}
