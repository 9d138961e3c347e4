//! A month among the last twelve, and day by day. Each currency has a chart of its own.

use std::collections::BTreeSet;

use jiff::Timestamp;
use model::{Amount, Currency, Money, Month, vendor_time};
use platform_pages::{
    prelude::*,
    ui::{Bar, BarChart, BarLook},
};
use usage::bills::{BillSummary, Dimension, MonthTotal, Projection};
use wording::month_name;

use super::{backfill::backfill_link, headline::is_running, scope::Scope};

/// The trend stays put while one steps through its months.
pub fn trend_end(month: Month, now: Timestamp) -> Month {
    let this_month = Month::containing(now);
    if this_month.and_earlier().take(12).any(|one| one == month) { this_month } else { month }
}

pub fn trend_charts(
    visit: &Visit,
    scope: &Scope,
    trend: &[MonthTotal],
    projection: Option<&Projection>,
) -> AnyView {
    let bar = |MonthTotal { month, totals, coverage }: &MonthTotal, currency| {
        let spent = part_in(totals, currency);
        let projection = projection.filter(|_| *month == scope.month);
        let projected = projection.map(|projection| part_in(&projection.totals, currency));
        let (name, amount) = (month_name(*month), spent.to_string());
        let readout = match projected {
            _ if coverage.read_at.is_none() && !coverage.is_complete() => {
                t!("chart-unread", name = name)
            }
            _ if !coverage.is_complete() => t!("chart-incomplete", name = name, amount = amount),
            Some(end) => {
                t!("chart-projected", name = name, amount = amount, projected = end.to_string())
            }
            None if is_running(*month) => t!("chart-so-far", name = name, amount = amount),
            None => t!("chart-value", name = name, amount = amount),
        };
        Bar {
            label: t!("month-short", month = month.number()),
            readout,
            value: spent.amount,
            projected: projected.map(|end| end.amount),
            url: urls::bill_summary(&scope.connection, *month, &scope.filter),
            look: match *month == scope.month {
                _ if !coverage.is_complete() => BarLook::Incomplete,
                true => BarLook::Chosen,
                false if is_running(*month) => BarLook::Growing,
                false => BarLook::Plain,
            },
        }
    };
    let has_unread =
        trend.iter().any(|one| one.coverage.read_at.is_none() && !one.coverage.is_complete());
    let (first, last) = (trend.first().map(|one| one.month), trend.last().map(|one| one.month));
    let [from, to] = [first, last].map(|month| month.map(month_name).unwrap_or_default());
    let charts = currencies(trend.iter().flat_map(|one| &one.totals)).into_iter().map(|currency| {
        let bars = trend.iter().map(|one| bar(one, currency)).collect();
        let backfill = has_unread.then(|| backfill_link(visit, &scope.connection, None));
        let title = t!("chart-trend", currency = currency.to_string());
        panel(title, t!("chart-range", from = &from, to = &to), bars, backfill)
    });
    charts.collect_view().into_any()
}

pub fn daily_charts(scope: &Scope, daily: &BillSummary, now: Timestamp) -> AnyView {
    let is_complete = daily.coverage.is_complete();
    let last_read = daily.coverage.read_at.map(vendor_time::day);
    let bar = |day: jiff::civil::Date, currency| {
        let name = day.to_string();
        let groups = daily.groups.iter().filter(|group| group.name == name);
        let spent = part_in(&Vec::from_iter(groups.map(|group| group.total)), currency);
        let amount = spent.to_string();
        let readout = if day > vendor_time::day(now) && spent.amount == Amount::ZERO {
            t!("chart-to-come", name = &name)
        } else if !is_complete {
            t!("chart-incomplete", name = &name, amount = amount)
        } else if Some(day) >= last_read {
            t!("chart-so-far", name = &name, amount = amount)
        } else {
            t!("chart-value", name = &name, amount = amount)
        };
        let is_labelled = day.day() == 1 || day.day() % 5 == 0;
        Bar {
            label: if is_labelled { day.day().to_string() } else { String::new() },
            readout,
            value: spent.amount,
            projected: None,
            url: scope.lines_url(&scope.filter.clone().and(Dimension::Day, &name)),
            look: if is_complete { BarLook::Chosen } else { BarLook::Incomplete },
        }
    };
    let charts = currencies(&daily.totals()).into_iter().map(|currency| {
        let bars = scope.month.days().map(|day| bar(day, currency)).collect();
        let caption =
            t!("chart-days", month = month_name(scope.month), zone = vendor_time::ZONE_NAME);
        panel(t!("chart-daily", currency = currency.to_string()), caption, bars, None)
    });
    charts.collect_view().into_any()
}

fn panel(title: String, caption: String, bars: Vec<Bar>, action: Option<AnyView>) -> AnyView {
    view! {
        <section class="panel">
            <header><h2>{title.clone()}</h2> {action}</header>
            <BarChart label=title bars caption />
        </section>
    }
}

fn currencies<'a>(totals: impl IntoIterator<Item = &'a Money>) -> BTreeSet<Currency> {
    totals.into_iter().map(|total| total.currency).collect()
}

fn part_in(totals: &[Money], currency: Currency) -> Money {
    let found = totals.iter().find(|total| total.currency == currency);
    found.copied().unwrap_or(Money { amount: Amount::ZERO, currency })
}
