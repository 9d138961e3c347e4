//! A month by one dimension. A group's name leads a level down, and its net to its lines.

use std::collections::BTreeMap;

use customers_pages::CustomerCell;
use model::{Amount, Money, Paging, Uin};
use platform_pages::{
    prelude::*,
    ui::{Meter, Pagination},
};
use tables::Value;
use usage::bills::{BillGroup, ComparedGroup, Comparison, CustomerStatus, Dimension, LineFilter};
use wording::{DASH, month_name, signed};

use super::{
    checks::status_badge,
    coverage::no_charges,
    headline::{is_running, percent_change},
    scope::{Scope, group_name},
};

#[derive(Clone, Copy)]
pub struct Groups<'a> {
    pub scope: &'a Scope,
    pub by: Dimension,
    pub comparison: &'a Comparison,
    /// Needed only by customer.
    pub statuses: &'a BTreeMap<Uin, CustomerStatus>,
}

impl Groups<'_> {
    pub fn table(&self, paging: Paging) -> AnyView {
        let Self { scope, by, comparison, .. } = *self;
        if comparison.groups.rows.is_empty() {
            return no_charges(&comparison.summary, &scope.filter);
        }
        let shown = model::Page::cut_from(comparison.groups.rows.iter().collect(), paging);
        let rows = shown.items.into_iter().map(|row| self.row(row)).collect_view();
        let is_complete = comparison.summary.coverage.is_complete();
        let totals = comparison.totals.iter().map(|row| {
            let label = if is_complete { t!("total") } else { t!("bills-total-incomplete") };
            view! {
                <tr class="total">
                    <th scope="row">{label}</th>
                    <td class:wide-only=by != Dimension::Customer></td>
                    {self.amounts(row, &scope.filter)}
                </tr>
            }
        });
        let totals = totals.collect_view();
        let change = Column::number(if is_running(scope.month) && by != Dimension::Day {
            t!(
                "bills-change-running",
                month = t!("month-short", month = scope.month.previous().number())
            )
        } else {
            t!("bills-change")
        });
        let (second, change) = match by {
            Dimension::Customer => (Column::text(t!("checks-column")), change.wide_only()),
            _ => (Column::text(t!("bills-share")).wide_only(), change),
        };
        let columns = vec![
            Column::text(named("dimension", by)),
            second,
            Column::number(t!("field-list-price")).wide_only(),
            Column::number(t!("field-discount")).wide_only(),
            Column::number(t!("field-voucher")).wide_only(),
            Column::number(t!("field-net")),
            change,
        ];
        let before = month_name(scope.month.previous());
        let note = match (comparison.groups.obstacle, by, is_running(scope.month)) {
            (Some(obstacle), ..) => named("no-change", obstacle),
            (_, Dimension::Day, true) => t!("bills-change-note-days-running", month = before),
            (_, Dimension::Day, false) => t!("bills-change-note-days", month = before),
            (.., true) => t!("bills-change-note-running", month = before),
            (.., false) => t!("bills-change-note", month = before),
        };
        view! {
            <Table label=t!("section-bills") columns>{rows} {totals}</Table>
            <p class="footnote">{note} " " {t!("bills-rounding-note")}</p>
            <Pagination paging total=shown.total export="groups" />
        }
    }

    fn row(&self, row: &ComparedGroup) -> AnyView {
        let (Self { scope, by, .. }, BillGroup { name, uin, total, .. }) = (*self, &row.group);
        let (filter, start) = match *uin {
            Some(uin) => {
                let filter = LineFilter { customer: Some(uin), ..scope.filter.clone() };
                let (name, url) = (name.clone(), scope.summary_url(&filter));
                let badge = self.status_of(&row.group).map(status_badge);
                (filter, view! { <CustomerCell name uin url /> <td>{badge}</td> })
            }
            None => {
                let filter = scope.filter.clone().and(by, name);
                let url = match by {
                    Dimension::Day | Dimension::Instance => scope.lines_url(&filter),
                    _ => scope.summary_url(&filter),
                };
                let share =
                    self.percent_of_total(*total).map(|percent| view! { <Meter percent /> });
                let cells = view! {
                    <th scope="row"><a href=url>{group_name(by, name)}</a></th>
                    <td class="wide-only share">{share}</td>
                };
                (filter, cells.into_any())
            }
        };
        view! { <tr>{start} {self.amounts(row, &filter)}</tr> }
    }

    fn amounts(&self, row: &ComparedGroup, filter: &LineFilter) -> AnyView {
        let BillGroup { list_price, discount, voucher, total, .. } = row.group;
        let money = |amount| Money { amount, ..total };
        let parts = [list_price, discount, voucher].map(money).map(|part| {
            view! { <td class="number wide-only muted" title=part.unrounded()>{part.to_string()}</td> }
        });
        let url = self.scope.lines_url(filter);
        view! {
            {parts}
            <td class="number"><a class="plain" href=url title=total.unrounded()>{total.to_string()}</a></td>
            <td class="number change" class:wide-only=self.by == Dimension::Customer>
                {change_cell(row.before, row.change.map(money))}
            </td>
        }
    }

    fn status_of(&self, group: &BillGroup) -> Option<&CustomerStatus> {
        self.statuses.get(&group.uin?)
    }

    /// `None` where a refund makes a share meaningless.
    fn percent_of_total(&self, part: Money) -> Option<u8> {
        let totals = self.comparison.summary.totals();
        let whole = totals.iter().find(|total| total.currency == part.currency)?.amount;
        let (part, whole) = (i128::from(part.amount.units()), i128::from(whole.units()));
        let is_a_share = whole > 0 && (0..=whole).contains(&part);
        is_a_share.then(|| u8::try_from((part * 100 + whole / 2) / whole).ok())?
    }
}

pub fn change_cell(before: Option<Amount>, change: Option<Money>) -> AnyView {
    let Some((before, change)) = before.zip(change) else { return DASH.into_any() };
    let is_new = before == Amount::ZERO && change.amount != Amount::ZERO;
    let percent = percent_change(before, change.amount).or_else(|| is_new.then(|| t!("bills-new")));
    view! { {signed(change)} <small>{percent}</small> }
}

pub fn export_groups(visit: &Visit, groups: &Groups<'_>) -> Result<Page> {
    let Groups { scope, by, comparison, .. } = *groups;
    let mut sheet = Sheet::<ComparedGroup>::of(comparison.groups.rows.clone()).text(
        named("dimension", by),
        move |row| match row.group.name.parse() {
            Ok(day) if by == Dimension::Day => Value::Date(day),
            _ => group_name(by, &row.group.name).into(),
        },
    );
    if by == Dimension::Customer {
        sheet = sheet.text(t!("field-uin"), |row| row.group.uin).text(t!("checks-column"), |row| {
            groups.status_of(&row.group).map(|found| named("bill-status", found.status))
        });
    }
    let sheet = sheet
        .text(t!("field-currency"), |row| row.group.total.currency.to_string())
        .number(t!("lines"), |row| row.group.line_count)
        .number(t!("field-list-price"), |row| row.group.list_price)
        .number(t!("field-discount"), |row| row.group.discount)
        .number(t!("field-voucher"), |row| row.group.voucher)
        .number(t!("field-net"), |row| row.group.total.amount)
        .number(month_name(scope.month.previous()), |row| row.before)
        .number(t!("bills-change"), |row| row.change);
    visit.export(&scope.file_stem(&format!("bills-by-{by}"), &comparison.summary), sheet)
}
