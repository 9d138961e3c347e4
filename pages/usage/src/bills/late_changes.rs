//! Changes to a month after the vendor had closed it.

use customers_pages::CustomerCell;
use model::vendor_time::ZONE_NAME;
use platform_pages::prelude::*;
use usage::bills::LateChange;
use wording::{minute, signed};

use super::scope::Scope;

pub fn late_notice(changes: &[LateChange]) -> Result<Option<Notice>> {
    let net = Vec::from_iter(LateChange::net(changes)?.into_iter().map(signed));
    Ok((!net.is_empty()).then(|| {
        Notice::new(Tone::Warning, t!("late-notice", amount = net.join(&t!("list-comma"))))
            .detail(t!("late-notice-detail"))
    }))
}

pub fn late_panel(scope: &Scope, changes: Vec<LateChange>) -> Option<AnyView> {
    if changes.is_empty() {
        return None;
    }
    let rows = changes.into_iter().map(|LateChange { uin, customer_name, noticed_at, amount, lines_added }| {
        view! {
            <tr>
                <CustomerCell name=customer_name uin url=urls::bill(&scope.connection, scope.month, uin) />
                <td><span class="time">{minute(noticed_at)}</span></td>
                <td class="number wide-only">{format!("{lines_added:+}").replace('-', "−")}</td>
                <td class="number" title=amount.unrounded()>{signed(amount)}</td>
            </tr>
        }
    });
    let rows = rows.collect_view();
    let columns = vec![
        Column::text(t!("customer")),
        Column::text(t!("export-with-unit", label = t!("late-noticed"), unit = ZONE_NAME)),
        Column::number(t!("lines")).wide_only(),
        Column::number(t!("amount")),
    ];
    let panel = view! {
        <Panel title=t!("late")>
            <Table label=t!("late") columns>{rows}</Table>
            <Export table="late" />
        </Panel>
    };
    Some(panel.into_any())
}

pub fn late_sheet(changes: Vec<LateChange>) -> Sheet<'static, LateChange> {
    Sheet::<LateChange>::of(changes)
        .text(t!("field-uin"), |one| one.uin)
        .text(t!("customer"), |one| one.customer_name.clone())
        .time(t!("late-noticed"), |one| one.noticed_at)
        .number(t!("lines"), |one| one.lines_added)
        .text(t!("field-currency"), |one| one.amount.currency.to_string())
        .number(t!("amount"), |one| one.amount.amount)
}
