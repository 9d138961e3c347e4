//! The figures at the top of a month.

use desk::bills::{BillStatus, ComparedGroup, Comparison, Coverage, Projection};
use leptos::prelude::*;
use model::{Amount, Money, Month};

use super::{Spend, checks::StatusBadge, scope::Scope};
use crate::{
    text::{count, month_name, signed, t},
    ui::{Badge, Stat},
    urls,
    web::{Request, Tone},
};

pub fn headline(
    scope: &Scope,
    comparison: &Comparison,
    projection: Option<&Projection>,
) -> AnyView {
    let (month, summary) = (scope.month, comparison.summary.clone());
    let (label, coverage) = (t!("bills-spend-in", month = month_name(month)), summary.coverage);
    view! {
        <div class="stats">
            <Spend label month summary url=Some(scope.lines_url(&scope.filter)) is_on_bills=true />
            {projection.map(projected)}
            {month_before(scope, comparison)}
            {checked(scope, coverage)}
        </div>
    }
    .into_any()
}

fn projected(Projection { totals, days }: &Projection) -> AnyView {
    let note = t!("projection-method", days = *days);
    view! {
        <Stat label=t!("projection") values=totals.iter().map(ToString::to_string).collect()>
            <Badge tone=Tone::Neutral label=t!("projection-badge") />
            <span>{note}</span>
        </Stat>
    }
    .into_any()
}

/// A month that is still running would always look like a fall, so it gets the last one's total.
fn month_before(scope: &Scope, comparison: &Comparison) -> AnyView {
    let before = scope.month.previous();
    let each = |part: fn(&ComparedGroup) -> Option<Amount>| {
        let rows = comparison.overall.iter();
        rows.filter_map(move |row| Some(Money { amount: part(row)?, ..row.group.total }))
    };
    let (label, values, url) = if is_running(scope.month) {
        let url = urls::bill_summary(&scope.connection, before, &scope.filter);
        let values = each(|row| row.before).map(|money| money.to_string()).collect();
        (t!("bills-spend-in", month = month_name(before)), values, Some(url))
    } else {
        let values = each(|row| row.change).map(signed).collect();
        (t!("bills-change-from", month = month_name(before)), values, None)
    };
    let note = if !comparison.is_comparable {
        t!("bills-not-comparable")
    } else if is_running(scope.month) {
        t!("bills-whole-month")
    } else {
        let percents =
            comparison.overall.iter().filter_map(|row| percent_change(row.before?, row.change?));
        percents.collect::<Vec<_>>().join(" · ")
    };
    view! { <Stat label values url>{note}</Stat> }.into_any()
}

fn checked(scope: &Scope, coverage: Coverage) -> AnyView {
    let value = t!(
        "checks-matched",
        matched = count(coverage.matched),
        expected = count(coverage.expected)
    );
    let others =
        [BillStatus::Differs, BillStatus::Incomplete, BillStatus::Unchecked].map(|status| {
            let customers = coverage.count(status);
            (customers > 0).then(|| view! { <StatusBadge status customers /> })
        });
    let all_match = (coverage.matched == coverage.expected).then(|| t!("checks-within-a-cent"));
    view! {
        <Stat label=t!("checks-headline") values=vec![value] url=Some(scope.checks_url())>{others} {all_match}</Stat>
    }
    .into_any()
}

pub fn is_running(month: Month) -> bool {
    month == Month::containing(expect_context::<Request>().site.desk.now())
}

/// To a tenth. `None` where there was nothing to grow from.
pub fn percent_change(before: Amount, change: Amount) -> Option<String> {
    let (before, size) = (i128::from(before.units()), i128::from(change.abs().units()));
    let tenths = (before > 0).then(|| (size * 1000 + before / 2) / before)?;
    let sign = if tenths == 0 {
        ""
    } else if change.is_negative() {
        "−"
    } else {
        "+"
    };
    Some(format!("{sign}{}.{}%", count(tenths / 10), tenths % 10))
}
