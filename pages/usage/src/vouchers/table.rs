use customers_pages::SuspendedMark;
use model::{Amount, vendor_time};
use platform_pages::prelude::*;
use usage::vouchers::{HeldVoucher, SPENDABLE};
use wording::{DASH, date_or_dash, or_dash, usd_or_dash};

use super::words;

pub const TABLE: &str = "vouchers";

#[component]
pub fn VoucherTable(
    connection: String,
    vouchers: Vec<HeldVoucher>,
    /// False where all have the same holder.
    names_holders: bool,
    children: Children,
) -> impl IntoView {
    let visit = expect_context::<Visit>();
    let mut columns = vec![Column::text(t!("voucher"))];
    columns.extend(names_holders.then(|| Column::text(t!("customer")).wide_only()));
    columns.extend([
        Column::text(t!("status")),
        Column::text(t!("voucher-pays-for")).wide_only(),
        Column::text(t!("voucher-expires")).wide_only(),
        Column::number(t!("voucher-remaining")),
        Column::number(t!("voucher-value")).wide_only(),
    ]);
    let rows = visit.page_of(vouchers).map(|held| {
        let status = status_badges(&held, &visit);
        let holder = names_holders.then(|| view! { <td class="wide-only">{holder(&held, &connection)}</td> });
        let HeldVoucher { voucher, customer_name } = held;
        let id = view! { <a href=urls::voucher(&connection, &voucher.id)>{voucher.id.clone()}</a> };
        let narrow = customer_name.filter(|_| names_holders).map(|name| view! { <small class="narrow-only">{name}</small> });
        view! {
            <tr>
                <th scope="row">{id} <small>{words::purpose(&voucher.purpose)}</small> {narrow}</th>
                {holder}
                <td>{status}</td>
                <td class="wide-only">{or_dash(words::scope(&voucher.scope))} <small>{words::pay_mode(&voucher.pay_mode)}</small></td>
                <td class="wide-only"><span class="time">{date_or_dash(voucher.expires_at)}</span></td>
                <td class="number">{left(&voucher.status, voucher.remaining)}</td>
                <td class="number wide-only">{usd_or_dash(voucher.total)}</td>
            </tr>
        }
    });
    view! { <PagedTable label=t!("section-vouchers") columns rows export=TABLE>{children.render()}</PagedTable> }
}

/// What is left on one that has ended is in no total, and must not look like money.
pub fn left(status: &str, remaining: Option<Amount>) -> AnyView {
    let is_lost = status != SPENDABLE && remaining.is_some_and(Amount::is_positive);
    let note = is_lost.then(|| view! { <small>{t!("voucher-not-usable")}</small> });
    view! { <span class:muted=is_lost>{usd_or_dash(remaining)}</span> {note} }
}

pub fn status_badges(held: &HeldVoucher, visit: &Visit) -> AnyView {
    let (code, now) = (&held.voucher.status, visit.desk.now());
    let tone = if held.voucher.is_spendable() { Tone::Good } else { Tone::Neutral };
    let soon = held.voucher.expires_at.filter(|_| held.is_expiring(now)).map(|at| {
        let label = t!(
            "voucher-days-left",
            count = vendor_time::day(now).duration_until(vendor_time::day(at)).as_hours() / 24
        );
        view! { <Badge tone=Tone::Warning label /> }
    });
    view! { <div class="state"><Badge tone label=or_dash(words::status(code)) /> {soon}</div> }
}

pub fn holder(HeldVoucher { voucher, customer_name }: &HeldVoucher, connection: &str) -> AnyView {
    match (voucher.customer, customer_name.clone()) {
        (Some(uin), Some(name)) => view! {
            <a href=urls::customer_vouchers(connection, uin)>{name}</a> <SuspendedMark uin /> <small>{uin.to_string()}</small>
        },
        (uin, _) => uin.map_or_else(|| DASH.to_owned(), |uin| uin.to_string()).into_any(),
    }
}

pub fn sheet(vouchers: Vec<HeldVoucher>) -> Sheet<'static, HeldVoucher> {
    Sheet::<HeldVoucher>::of(vouchers)
        .text(t!("voucher"), |one| one.voucher.id.clone())
        .text(t!("column-uin"), |one| one.voucher.customer)
        .text(t!("customer"), |one| one.customer_name.clone())
        .text(t!("status"), |one| words::status(&one.voucher.status))
        .usd(t!("voucher-remaining"), |one| one.voucher.remaining)
        .usd(t!("voucher-value"), |one| one.voucher.total)
        .time(t!("voucher-starts"), |one| one.voucher.starts_at)
        .time(t!("voucher-expires"), |one| one.voucher.expires_at)
        .text(t!("voucher-purpose"), |one| words::purpose(&one.voucher.purpose))
        .text(t!("voucher-pay-mode"), |one| words::pay_mode(&one.voucher.pay_mode))
        .text(t!("voucher-scope"), |one| words::scope(&one.voucher.scope))
        .text(t!("reason"), |one| one.voucher.reason.clone())
}
