use customers_pages::SuspendedMark;
use model::Money;
use platform_pages::prelude::*;
use usage::bills::{BillSummary, Dimension, LeftOut, LineFilter, Mover};
use wording::{in_words, month_name};

use super::{
    groups::change_cell,
    headline::is_running,
    scope::{Scope, group_name},
};

pub fn movers_panel(scope: &Scope, movers: Vec<Mover>, left_out: &LeftOut) -> Option<AnyView> {
    if movers.is_empty() {
        return None;
    }
    let rows = movers.into_iter().map(|mover| row(scope, mover)).collect_view();
    let first =
        if scope.filter.customer.is_some() { t!("dimension-instance") } else { t!("customer") };
    let columns = vec![
        Column::text(first),
        Column::text(t!("dimension-product")),
        Column::number(before_heading(scope)).wide_only(),
        Column::number(month_name(scope.month)).wide_only(),
        Column::number(t!("bills-change")),
    ];
    let note = is_running(scope.month)
        .then(|| t!("movers-note", month = month_name(scope.month.previous())));
    let gap = (left_out.count > 0).then(|| {
        let words =
            t!("movers-left-out", count = left_out.count, names = in_words(&left_out.names));
        view! { <p class="footnote">{words}</p> }
    });
    let panel = view! {
        <Panel title=t!("movers")>
            <Table label=t!("movers") columns>{rows}</Table>
            {gap}
            {note.map(|note| view! { <p class="footnote">{note}</p> })}
            <Export table="movers" />
        </Panel>
    };
    Some(panel.into_any())
}

fn before_heading(scope: &Scope) -> String {
    let month = month_name(scope.month.previous());
    if is_running(scope.month) { t!("movers-pro-rata", month = month) } else { month }
}

fn row(scope: &Scope, mover: Mover) -> AnyView {
    let Mover { uin, customer_name, product, instance, total, before, change } = mover;
    let filter = LineFilter { customer: Some(uin), ..scope.filter.clone() }
        .and(Dimension::Product, &product);
    let mark = instance.is_none().then(|| view! { <SuspendedMark uin /> });
    let (name, url) = match instance {
        Some(id) => (
            group_name(Dimension::Instance, &id),
            scope.lines_url(&filter.and(Dimension::Instance, &id)),
        ),
        None => (customer_name, scope.summary_url(&filter)),
    };
    view! {
        <tr>
            <th scope="row"><a href=url>{name}</a> {mark}</th>
            <td>{group_name(Dimension::Product, &product)}</td>
            <td class="number wide-only muted">{Money { amount: before, ..total }.to_string()}</td>
            <td class="number wide-only">{total.to_string()}</td>
            <td class="number change">{change_cell(Some(before), Some(Money { amount: change, ..total }))}</td>
        </tr>
    }
}

pub fn export_movers(
    visit: &Visit,
    scope: &Scope,
    summary: &BillSummary,
    movers: Vec<Mover>,
    left_out: &LeftOut,
) -> Result<Page> {
    let sheet = Sheet::<Mover>::of(movers)
        .text(t!("field-uin"), |one| one.uin)
        .text(t!("customer"), |one| one.customer_name.clone())
        .text(t!("dimension-product"), |one| one.product.clone())
        .text(t!("dimension-instance"), |one| one.instance.clone())
        .text(t!("field-currency"), |one| one.total.currency.to_string())
        .number(before_heading(scope), |one| one.before)
        .number(month_name(scope.month), |one| one.total.amount)
        .number(t!("bills-change"), |one| one.change);
    let table = match left_out.count {
        0 => "movers".to_owned(),
        count => format!("movers-without-{count}-customers"),
    };
    visit.export(&scope.file_stem(&table, summary), sheet)
}
