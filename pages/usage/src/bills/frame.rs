//! What the views of a month have in common: the heading, the month, and the ways between them.

use connections::runs::Part;
use model::Month;
use platform_pages::{
    freshness::{Stale, Updated},
    prelude::*,
};
use strum::IntoEnumIterator;
use usage::bills::{BillSummary, Dimension, LineFilter};
use wording::month_name;

use super::{
    backfill::backfill_link,
    month_picker,
    scope::{Scope, group_name},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::EnumIter)]
pub enum View {
    Summary,
    Lines,
    Checks,
    /// The vendor sums up one customer at a time.
    Vendor,
    Files,
}

impl View {
    fn label(self) -> String {
        match self {
            Self::Summary => t!("bills-summary"),
            Self::Lines => t!("lines"),
            Self::Checks => t!("checks"),
            Self::Vendor => t!("vendor-figures"),
            Self::Files => t!("files"),
        }
    }

    fn url(self, scope: &Scope) -> String {
        let Scope { connection, month, filter, .. } = scope;
        match (self, filter.customer) {
            (Self::Summary, _) => scope.summary_url(filter),
            (Self::Lines, _) => scope.lines_url(filter),
            (Self::Checks, _) | (Self::Vendor, None) => scope.checks_url(),
            (Self::Vendor, Some(uin)) => urls::vendor_figures(connection, *month, uin),
            (Self::Files, customer) => urls::bill_files(connection, *month, customer),
        }
    }
}

pub async fn framed(
    visit: &Visit,
    scope: &Scope,
    view: View,
    summary: &BillSummary,
    content: impl IntoView + 'static,
) -> Result<Page> {
    let Visit { desk, actor, .. } = visit;
    let Scope { connection, month, filter, customer_name } = scope.clone();
    let freshness = match filter.customer {
        None => desk.connections.freshness(actor, &connection, Part::Bills(month)).await?,
        Some(_) => Default::default(),
    };
    let is_kept =
        filter.customer.is_some() || desk.usage.keeps_month(actor, &connection, month).await?;
    let (read_at, running, uin) = (summary.coverage.read_at, freshness.running, filter.customer);
    let actions = view! {
        {is_kept.then(|| view! { <Updated connection=connection.clone() read_at running month uin /> })}
        {(!is_kept).then(|| backfill_link(visit, &connection, Some(month)))}
        {month_picker(month, |other| same_page_in(other, visit, scope, view))}
    };
    let title = customer_name.unwrap_or_else(|| t!("section-bills"));
    let header = match uin {
        None => view! { <PageHeader title=title.clone()>{actions}</PageHeader> },
        Some(uin) => {
            let everyone =
                Scope { filter: LineFilter { customer: None, ..filter }, ..scope.clone() };
            let parent = Link { label: t!("bills-all-customers"), url: view.url(&everyone) };
            let subtitle = view! {
                <span>{t!("uin-numbered", uin = uin.to_string())}</span>
                <a href=urls::customer(&connection, uin)>{t!("lines-view-customer")}</a>
            };
            view! { <PageHeader title=title.clone() parent subtitle=subtitle.into_any()>{actions}</PageHeader> }
        }
    };
    let failure = freshness.failure.or(summary.failure.clone());
    let body = view! {
        {header}
        {views(scope, view)}
        <div id="stale" data-live><Stale failure /></div>
        {content}
    };
    Ok(Page::new(format!("{title} · {} · {}", view.label(), month_name(month)), body))
}

fn views(scope: &Scope, current: View) -> AnyView {
    let offered =
        View::iter().filter(|&view| view != View::Vendor || scope.filter.customer.is_some());
    let tabs = offered.map(|view| {
        view! { <a href=view.url(scope) aria-current=(view == current).then_some("page")>{view.label()}</a> }
    });
    view! { <nav class="tabs" aria-label=t!("bills-views")>{tabs.collect_view()}</nav> }
}

/// Keeps how the page is laid out, but no place in this month.
fn same_page_in(month: Month, visit: &Visit, scope: &Scope, view: View) -> String {
    let mut other = Scope { month, ..scope.clone() };
    other.filter.groups.remove(&Dimension::Day);
    let mut kept = urls::query_of(&visit.request.url);
    kept.retain(|(name, _)| ["by", "column", "status", "show"].contains(&name.as_str()));
    urls::adding(&view.url(&other), kept)
}

/// Each filter in force, as a link that lifts it.
pub fn filter_chips(visit: &Visit, filter: &LineFilter) -> Option<AnyView> {
    let chips = filter.groups.iter().map(|(&by, name)| {
        let words = t!("bills-filter", dimension = named("dimension", by), name = group_name(by, name));
        view! {
            <a class="chip" href=visit.request.url_with(by.into(), "") aria-label=t!("remove-named", name = &words)>
                {words.clone()} <Icon glyph=Glyph::Cross />
            </a>
        }
    });
    (!filter.groups.is_empty()).then(|| view! { <div class="chips">{chips.collect_view()}</div> })
}
