//! The figures at the top of a month.

use model::{Amount, Money, Month};
use platform_pages::prelude::*;
use usage::bills::{BillStatus, ComparedRows, Comparison, Coverage, Projection};
use wording::{count, month_name, signed};

use super::{Spend, checks::StatusBadge, coverage::totals, scope::Scope};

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
}

fn projected(Projection { totals, days }: &Projection) -> AnyView {
    let note = t!("projection-method", days = *days);
    view! {
        <Stat label=t!("projection") values=totals.iter().map(ToString::to_string).collect()>
            <Badge tone=Tone::Neutral label=t!("projection-badge") />
            <span>{note}</span>
        </Stat>
    }
}

/// A month that is still running would always look like a fall, so it gets the last one's total.
fn month_before(scope: &Scope, comparison: &Comparison) -> AnyView {
    let (before, ComparedRows { rows, obstacle }) = (scope.month.previous(), &comparison.overall);
    if is_running(scope.month) {
        let (values, note) = match &comparison.month_before {
            Some(spent) => (totals(spent, true), t!("bills-whole-month")),
            None => (Vec::new(), t!("bills-incomplete")),
        };
        let label = t!("bills-spend-in", month = month_name(before));
        let url = Some(urls::bill_summary(&scope.connection, before, &scope.filter));
        return view! { <Stat label values url>{note}</Stat> };
    }
    let changes =
        rows.iter().filter_map(|row| Some(Money { amount: row.change?, ..row.group.total }));
    let percents = rows.iter().filter_map(|row| percent_change(row.before?, row.change?));
    let note = obstacle
        .map_or_else(|| Vec::from_iter(percents).join(" · "), |one| named("no-change", one));
    let (label, values) =
        (t!("bills-change-from", month = month_name(before)), changes.map(signed).collect());
    view! { <Stat label values>{note}</Stat> }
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
