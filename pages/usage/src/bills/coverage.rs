//! A total is shown with how far it can be trusted, so that a gap never passes for a zero.

use model::{Amount, Money, Month};
use platform_pages::prelude::*;
use usage::bills::{BillSummary, Coverage, LineFilter};
use wording::{ago, count, date, usd};

/// One for each currency. None while nothing is known.
pub fn totals(spent: &[Money], is_complete: bool) -> Vec<String> {
    if spent.is_empty() && is_complete {
        return vec![usd(Amount::ZERO)];
    }
    spent.iter().map(ToString::to_string).collect()
}

pub fn month_state(month: Month, coverage: Coverage) -> (Tone, String) {
    if !coverage.is_complete() {
        (Tone::Warning, t!("bills-incomplete"))
    } else if coverage.differing > 0 {
        (Tone::Bad, t!("bills-differs"))
    } else if month.is_open(expect_context::<Request>().site.desk.now()) {
        (Tone::Neutral, t!("bills-open"))
    } else {
        (Tone::Good, t!("bills-closed"))
    }
}

#[component]
pub fn MonthBadge(month: Month, coverage: Coverage) -> impl IntoView {
    let (tone, label) = month_state(month, coverage);
    view! { <Badge tone label /> }
}

#[component]
pub fn Spend(
    label: String,
    month: Month,
    summary: BillSummary,
    #[prop(optional_no_strip)] url: Option<String>,
    /// Such a page already says how fresh its bills are.
    #[prop(optional)]
    is_on_bills: bool,
) -> impl IntoView {
    let (coverage, values) =
        (summary.coverage, totals(&summary.totals(), summary.coverage.is_complete()));
    let now = expect_context::<Request>().site.desk.now();
    let note = if coverage.missing > 0 {
        t!("bills-missing", missing = count(coverage.missing), expected = count(coverage.expected))
    } else if !coverage.is_complete() {
        t!("bills-customers-unread")
    } else if let Some(read_at) = coverage.read_at.filter(|_| !is_on_bills) {
        t!("updated", ago = ago(read_at, now))
    } else if month.is_open(now) {
        t!("bills-open-until", date = date(month.closes_at() - jiff::SignedDuration::from_secs(1)))
    } else {
        t!("bills-closed-note")
    };
    let departed = (coverage.departed > 0).then(|| t!("bills-departed", count = coverage.departed));
    view! {
        <Stat label values url>
            <MonthBadge month coverage />
            <span>{note}</span>
            {departed.map(|departed| view! { <span>{departed}</span> })}
        </Stat>
    }
}

pub fn no_charges(summary: &BillSummary, filter: &LineFilter) -> AnyView {
    let coverage = summary.coverage;
    if coverage.read_at.is_none() && summary.failure.is_some() {
        view! { <Empty title=t!("bills-unread") /> }
    } else if coverage.read_at.is_none() && !coverage.is_complete() {
        view! { <Empty title=t!("bills-unread") detail=t!("bills-unread-detail") /> }
    } else if filter.groups.is_empty() && coverage.is_complete() {
        view! { <Empty title=t!("bills-none") /> }
    } else {
        view! { <Empty title=t!("lines-no-match") /> }
    }
}
