//! Each customer's month against the vendor's own total.

use connections::runs::Part;
use customers_pages::CustomerCell;
use model::{Money, Paging};
use platform_pages::{
    prelude::*,
    ui::{Tabs, every_digit},
};
use strum::IntoEnumIterator;
use usage::bills::{BillStatus, CustomerStatus, Dimension};
use wording::{DASH, ago, count, describe_progress, signed, vendor_small_print, zoned_minute};

use super::{
    frame::{View, framed},
    late_changes::{late_panel, late_sheet},
    scope::Scope,
};

#[page(all_bill_checks)]
async fn checks(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let scope = Scope::of(&visit).await?;
    let (connection, month, only) = (&scope.connection, scope.month, scope.filter.customer);
    let wanted: Option<BillStatus> = request.query("status");
    let summary =
        desk.usage.bill_summary(actor, connection, month, only, Dimension::Payment).await?;
    let late = desk.usage.late_bill_changes(actor, connection, month, only).await?;
    let mut statuses = desk.usage.bill_statuses(actor, connection, month, only).await?;
    statuses.retain(|one| wanted.is_none_or(|wanted| one.status == wanted));
    if visit.wants_export("late") {
        return visit.export(&scope.file_stem("late-changes", &summary), late_sheet(late));
    }
    if visit.wants_export("checks") {
        return visit.export(&scope.file_stem("checks", &summary), sheet(statuses));
    }

    let checking = desk.connections.freshness(actor, connection, Part::Checks(month)).await?;
    let progress = checking.running.map(|progress| {
        view! { " " <strong data-busy>{t!("checks-running", progress = describe_progress(progress))}</strong> }
    });
    let failure = checking
        .failure
        .map(|failure| Notice::new(Tone::Warning, t!("checks-failed")).because(&failure));
    let counted = |words: String, customers: usize| {
        t!("checks-counted", status = words, count = count(customers))
    };
    let coverage = summary.coverage;
    let choices =
        [(String::new(), counted(t!("checks-all"), coverage.expected))].into_iter().chain(
            BillStatus::iter().map(|one| {
                (one.to_string(), counted(named("bill-status", one), coverage.count(one)))
            }),
        );
    let (choices, current) =
        (choices.collect(), wanted.map(|one| one.to_string()).unwrap_or_default());
    let tabs = only
        .is_none()
        .then(|| view! { <Tabs label=t!("status") parameter="status" choices current /> });
    let rows = model::Page::cut_from(statuses, visit.paging(Paging::DEFAULT_SIZE))
        .map(|one| row(&scope, one));
    let content = view! {
        <div id="bills" data-live>
            <p class="muted">{t!("checks-intro")} {progress}</p>
            <Notices notices=Vec::from_iter(failure) />
            {late_panel(&scope, late)}
            {tabs}
            <div class="panel">
                <PagedTable label=t!("checks") columns=columns() rows export="checks">
                    <Empty title=t!("checks-none") />
                </PagedTable>
            </div>
        </div>
    };
    framed(&visit, &scope, View::Checks, &summary, content.into_any()).await
}

fn columns() -> Vec<Column> {
    vec![
        Column::text(t!("customer")),
        Column::text(t!("checks-column")),
        Column::text(t!("dimension-payment")).wide_only(),
        Column::text(t!("checks-read")).wide_only(),
        Column::text(t!("checks-checked")).wide_only(),
        Column::number(t!("checks-ours")).wide_only(),
        Column::number(t!("checks-theirs")),
    ]
}

fn row(scope: &Scope, found: CustomerStatus) -> AnyView {
    let now = expect_context::<Request>().site.desk.now();
    let (badge, why) = (status_badge(&found), explanation(&found));
    let small_print = found.failure.as_ref().map(vendor_small_print);
    let times = [found.read_at, found.checked_at].map(|at| {
        let words = at.map_or_else(|| DASH.to_owned(), |at| ago(at, now));
        view! { <td class="wide-only muted" title=at.map(zoned_minute)>{words}</td> }
    });
    let [ours, theirs] = [found.our_total(), found.vendor_total]
        .map(|total| total.map_or_else(|| DASH.into_any(), every_digit));
    let CustomerStatus { uin, name, payment, status, .. } = found;
    let compare = (status == BillStatus::Differs).then(|| {
        view! { " " <a class="in-text" href=urls::vendor_figures(&scope.connection, scope.month, uin)>{t!("vendor-figures")}</a> }
    });
    view! {
        <tr>
            <CustomerCell name uin url=urls::bill(&scope.connection, scope.month, uin) />
            <td>{badge} {why.map(|why| view! { <small title=small_print>{why} {compare}</small> })}</td>
            <td class="wide-only">{payment.map_or_else(|| DASH.to_owned(), |one| named("payment", one))}</td>
            {times}
            <td class="number wide-only">{ours}</td>
            <td class="number">{theirs}</td>
        </tr>
    }
}

fn explanation(found: &CustomerStatus) -> Option<String> {
    match found.status {
        BillStatus::Matched => None,
        BillStatus::Differs => Some(t!("checks-differs-detail")),
        _ if found.has_left => Some(t!("checks-left")),
        _ => found.failure.as_ref().map(|failure| named("cause", failure.cause)),
    }
}

fn sheet(statuses: Vec<CustomerStatus>) -> Sheet<'static, CustomerStatus> {
    let amount = |money: Option<Money>| money.map(|money| money.amount);
    Sheet::<CustomerStatus>::of(statuses)
        .text(t!("field-uin"), |one| one.uin)
        .text(t!("customer"), |one| one.name.clone())
        .text(t!("checks-column"), |one| named("bill-status", one.status))
        .text(t!("audit-details"), explanation)
        .text(t!("dimension-payment"), |one| one.payment.map(|payment| named("payment", payment)))
        .time(t!("checks-read"), |one| one.read_at)
        .time(t!("checks-checked"), |one| one.checked_at)
        .text(t!("field-currency"), |one| one.vendor_total.map(|total| total.currency.to_string()))
        .number(t!("checks-ours"), move |one| amount(one.our_total()))
        .number(t!("checks-theirs"), move |one| amount(one.vendor_total))
        .number(t!("checks-difference"), move |one| amount(one.difference))
}

fn tone_of(status: BillStatus) -> Tone {
    match status {
        BillStatus::Differs => Tone::Bad,
        BillStatus::Incomplete => Tone::Warning,
        BillStatus::Unchecked => Tone::Neutral,
        BillStatus::Matched => Tone::Good,
    }
}

pub fn status_badge(found: &CustomerStatus) -> AnyView {
    let label = match found.difference {
        Some(by) if found.status == BillStatus::Differs => {
            t!("checks-differs-by", amount = signed(by))
        }
        _ => named("bill-status", found.status),
    };
    view! { <Badge tone=tone_of(found.status) label /> }
}

#[component]
pub fn StatusBadge(status: BillStatus, customers: usize) -> impl IntoView {
    let label =
        t!("checks-counted", status = named("bill-status", status), count = count(customers));
    view! { <Badge tone=tone_of(status) label /> }
}
