//! A total is shown with how far it can be trusted, so that a gap never passes for a zero.

use desk::bills::BillSummary;
use leptos::prelude::*;
use model::{Amount, Month};

use crate::{
    text::{ago, date, t, usd},
    ui::{Badge, Stat},
    web::{Request, Tone},
};

/// One for each currency. None while nothing is known.
pub fn totals(summary: &BillSummary) -> Vec<String> {
    if summary.totals().is_empty() && summary.coverage.is_complete() {
        return vec![usd(Amount::ZERO)];
    }
    summary.totals().iter().map(ToString::to_string).collect()
}

#[component]
pub fn MonthBadge(month: Month, is_complete: bool) -> impl IntoView {
    let (tone, label) = if !is_complete {
        (Tone::Warning, t!("bills-incomplete"))
    } else if month.is_open(expect_context::<Request>().site.desk.now()) {
        (Tone::Neutral, t!("bills-open"))
    } else {
        (Tone::Good, t!("bills-closed"))
    };
    view! { <Badge tone label /> }
}

#[component]
pub fn Spend(
    label: String,
    month: Month,
    summary: BillSummary,
    /// For a page that is not about bills, and so does not say how fresh they are.
    #[prop(optional_no_strip)]
    url: Option<String>,
) -> impl IntoView {
    let (coverage, values) = (summary.coverage, totals(&summary));
    let now = expect_context::<Request>().site.desk.now();
    let note = if coverage.missing > 0 {
        t!("bills-missing", missing = coverage.missing, expected = coverage.expected)
    } else if !coverage.is_complete() {
        t!("bills-customers-unread")
    } else if let Some(read_at) = coverage.read_at.filter(|_| url.is_some()) {
        t!("updated", ago = ago(read_at, now))
    } else if month.is_open(now) {
        t!("bills-open-until", date = date(month.closes_at() - jiff::SignedDuration::from_secs(1)))
    } else {
        t!("bills-closed-note")
    };
    let departed = (coverage.departed > 0).then(|| t!("bills-departed", count = coverage.departed));
    view! {
        <Stat label values url>
            <MonthBadge month is_complete=coverage.is_complete() />
            <span>{note}</span>
            {departed.map(|departed| view! { <span>{departed}</span> })}
        </Stat>
    }
}
