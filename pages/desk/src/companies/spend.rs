//! What a company's accounts have spent, month by month.

use desk::company_spend::MonthSpend;
use model::{Amount, Money};
use platform_pages::prelude::*;
use wording::{month_name, or_dash};

pub const TABLE: &str = "spend";

/// A whole month without any line cost nothing.
fn totals(spend: &MonthSpend) -> Vec<Money> {
    let nothing =
        (spend.totals.is_empty() && spend.is_complete).then_some(Money::usd(Amount::ZERO));
    spend.totals.iter().copied().chain(nothing).collect()
}

pub fn spend_panel(visit: &Visit, months: Vec<MonthSpend>) -> Option<AnyView> {
    let row = |spend: &MonthSpend| {
        let badge = match spend.is_complete {
            false => Some((Tone::Warning, t!("bills-incomplete"))),
            true => {
                spend.month.is_open(visit.desk.now()).then(|| (Tone::Neutral, t!("bills-open")))
            }
        };
        let badge = badge.map(|(tone, label)| view! { " " <Badge tone label /> });
        let total = Vec::from_iter(totals(spend).iter().map(Money::to_string)).join(" + ");
        view! {
            <tr>
                <th scope="row">{month_name(spend.month)} {badge}</th>
                <td class="number">{or_dash(total)}</td>
            </tr>
        }
    };
    let rows = Vec::from_iter(months.iter().map(row));
    let columns = vec![Column::text(t!("month")), Column::number(t!("total"))];
    (!rows.is_empty()).then(|| {
        view! {
            <Panel title=t!("company-spend")>
                <Table label=t!("company-spend") columns>{rows}</Table>
                <p class="footnote">{t!("company-spend-note")}</p> <Export table=TABLE />
            </Panel>
        }
    })
}

pub fn spend_sheet(months: Vec<MonthSpend>) -> Sheet<'static, (MonthSpend, Option<Money>)> {
    let mut rows = Vec::new();
    for spend in months {
        let totals = totals(&spend);
        rows.extend(totals.iter().map(|&total| (spend.clone(), Some(total))));
        rows.extend(totals.is_empty().then_some((spend, None)));
    }
    Sheet::<(MonthSpend, Option<Money>)>::of(rows)
        .text(t!("month"), |(one, _)| one.month.to_string())
        .text(t!("status"), |(one, _)| (!one.is_complete).then(|| t!("bills-incomplete")))
        .text(t!("currency"), |(_, total)| total.map(|total| total.currency.to_string()))
        .number(t!("total"), |(_, total)| total.map(|total| total.amount))
}
