//! The days of a month, each checked against the vendor only when a person asks.

use jiff::civil::Date;
use model::{Month, vendor_time};
use platform_pages::{live::unanswered, prelude::*};
use usage::{
    UsageProblem,
    vendor_bills::{Compared, DayComparison, DaysToCheck, FIRST_DAY_WITH_A_TOTAL},
};
use wording::or_dash;

use super::vendor_figures::{cell, columns, ours_and_difference};

const CHECK: &str = "check";
const ALL: &str = "all";

pub fn wanted(request: &Request) -> Result<DaysToCheck> {
    match request.query::<String>(CHECK).as_deref() {
        None => Ok(DaysToCheck::None),
        Some(ALL) => Ok(DaysToCheck::All),
        Some(day) => day
            .parse()
            .map(DaysToCheck::One)
            .map_err(|_| Error::refused(UsageProblem::DayNotInMonth)),
    }
}

pub fn panel(
    DayComparison { rows, failure }: DayComparison,
    month: Month,
    table: &'static str,
) -> AnyView {
    let request = expect_context::<Request>();
    let can_check = vendor_time::day(month.starts_at()) >= FIRST_DAY_WITH_A_TOTAL;
    let note = if can_check { t!("vendor-days-note") } else { t!("problem-no-daily-totals") };
    let check_all = can_check.then(|| {
        view! { <a class="button" href=request.url_with(CHECK, ALL)>{t!("vendor-check-all")}</a> }
    });
    let failure = failure.map(|failure| unanswered(t!("vendor-days-failed"), &failure));
    let rows = rows.iter().map(|day| row(day, &request, can_check)).collect_view();
    view! {
        <section class="panel compared">
            <div class="offer"><p class="muted">{note}</p> {check_all}</div>
            {failure}
            <Table label=t!("vendor-days") columns=columns(t!("dimension-day"))>{rows}</Table>
            <Export table />
        </section>
    }
}

fn row(day: &Compared, request: &Request, can_check: bool) -> AnyView {
    let theirs = if can_check && day.vendor.is_none() && day.name.parse::<Date>().is_ok() {
        let url = format!("{}#day-{}", request.url_with(CHECK, &day.name), day.name);
        let label = t!("vendor-check-named", day = &day.name);
        view! { <a href=url aria-label=label>{t!("vendor-check")}</a> <span class="fine-digits"></span> }
    } else {
        cell(day, day.vendor)
    };
    view! {
        <tr id=day.vendor.map(|_| format!("day-{}", day.name))>
            <th scope="row">{or_dash(day.name.clone())}</th>
            <td class="number">{theirs}</td>
            {ours_and_difference(day)}
        </tr>
    }
}
