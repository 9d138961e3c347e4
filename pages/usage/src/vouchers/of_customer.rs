//! One customer's vouchers. The vendor has two lists of them, with no id in common.

use connections::runs::Part;
use customers_pages::SuspendedMark;
use model::Uin;
use platform_pages::{
    freshness::{List, Stale, Updated},
    live::answer,
    prelude::*,
};
use usage::vouchers::{VoucherBalance, VoucherFilter};
use wording::usd_or_dash;

use super::{
    figures::stat,
    table::{TABLE, VoucherTable, left, sheet},
    words,
};

const BALANCES: &str = "balances";

#[page(customer_vouchers)]
async fn of_customer(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let (connection, uin): (String, Uin) = (visit.path("connection")?, visit.path("uin")?);
    let name = desk.customers.customer(actor, &connection, uin).await?.name;
    let theirs = VoucherFilter { customer: Some(uin), ..VoucherFilter::default() };
    let vouchers = theirs.apply(desk.usage.vouchers(actor, &connection).await?, desk.now());
    if visit.wants_export(TABLE) {
        return visit.export(&format!("vouchers-{connection}-{uin}"), sheet(vouchers));
    }
    let live = desk.usage.voucher_balances(actor, &connection, uin).await;
    if visit.wants_export(BALANCES) {
        return visit
            .export(&format!("voucher-balances-{connection}-{uin}"), balance_sheet(live?.1));
    }
    let totals = live.as_ref().ok().and_then(|(total, _)| *total).map(|total| {
        view! {
            <div class="stats">
                {stat(t!("vouchers-remaining"), total.remaining, t!("overview-remaining-note"))}
                {stat(t!("vouchers-total"), total.total, t!("overview-remaining-note"))}
            </div>
        }
    });
    let balances = answer(live, |(_, balances)| balance_table(balances))?;
    let freshness = desk.connections.freshness(actor, &connection, Part::Vouchers).await?;
    let none =
        if freshness.read_at.is_some() { t!("vouchers-none") } else { t!("vouchers-unread") };
    let parent = Link { label: name.clone(), url: urls::customer(&connection, uin) };
    let title = t!("vouchers-of", name = name);
    let subtitle =
        view! { <span>{t!("uin-numbered", uin = uin.to_string())}</span> <SuspendedMark uin /> };
    let updated = view! {
        <Updated connection=connection.clone() read_at=freshness.read_at running=freshness.running list=List::Vouchers />
    };
    let body = view! {
        <PageHeader title=title.clone() parent subtitle=subtitle.into_any()>{updated}</PageHeader>
        {totals}
        <div id="vouchers" class="stack" data-live>
            <Stale failure=freshness.failure />
            <div class="panel">
                <VoucherTable connection vouchers names_holders=false><Empty title=none /></VoucherTable>
            </div>
        </div>
        <Panel title=t!("voucher-balances")>{balances}</Panel>
    };
    Ok(Page::new(title, body))
}

fn balance_table(balances: Vec<VoucherBalance>) -> AnyView {
    if balances.is_empty() {
        return view! { <Empty title=t!("vouchers-none") /> };
    }
    let columns = vec![
        Column::text(t!("voucher-code")),
        Column::text(t!("status")),
        Column::number(t!("voucher-remaining")),
        Column::number(t!("voucher-value")).wide_only(),
    ];
    let rows = balances.into_iter().map(|VoucherBalance { code, status, total, remaining }| {
        view! {
            <tr>
                <th scope="row">{code}</th>
                <td>{words::status(&status)}</td>
                <td class="number">{left(&status, remaining)}</td>
                <td class="number wide-only">{usd_or_dash(total)}</td>
            </tr>
        }
    });
    let rows = rows.collect_view();
    view! {
        <Table label=t!("voucher-balances") columns>{rows}</Table>
        <p class="footnote">{t!("voucher-balances-note")}</p>
        <Export table=BALANCES />
    }
}

fn balance_sheet(balances: Vec<VoucherBalance>) -> Sheet<'static, VoucherBalance> {
    Sheet::<VoucherBalance>::of(balances)
        .text(t!("voucher-code"), |one| one.code.clone())
        .text(t!("status"), |one| words::status(&one.status))
        .usd(t!("voucher-remaining"), |one| one.remaining)
        .usd(t!("voucher-value"), |one| one.total)
}
