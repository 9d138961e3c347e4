//! Balances by how long they have been due.

use books::receivables::{Age, Debt};
use model::Cash;
use platform_pages::prelude::*;
use strum::IntoEnumIterator;
use wording::DASH;

pub const TABLE: &str = "ageing";

pub fn balance_stats(debts: &[Debt], urls: [Option<String>; 2]) -> Result<AnyView> {
    let sums = |part: fn(&Debt) -> Cash| -> Result<Vec<String>> {
        let sums = Cash::sums(debts.iter().map(part).filter(|cash| !cash.is_zero()))?;
        Ok(sums.iter().map(Cash::to_string).collect())
    };
    let (owed, overdue, held) = (sums(Debt::owed)?, sums(|debt| debt.overdue)?, sums(Debt::held)?);
    let held = (!held.is_empty())
        .then(|| view! { <Stat label=t!("held") values=held>{t!("held-detail")}</Stat> });
    let longest = debts.iter().map(|debt| debt.days_overdue).max().filter(|days| *days > 0);
    let [owed_url, overdue_url] = urls;
    Ok(view! {
        <div class="stats">
            <Stat label=t!("outstanding") values=owed url=owed_url />
            <Stat label=t!("overdue") values=overdue url=overdue_url>{longest.map(|days| t!("overdue-longest", count = days))}</Stat>
            {held}
        </div>
    })
}

pub fn table(visit: &Visit, debts: Vec<Debt>, none: String) -> AnyView {
    let ages = Age::iter().map(|age| Column::number(named("age", age)).wide_only());
    let columns = [Column::text(t!("company"))]
        .into_iter()
        .chain(ages)
        .chain([t!("owed"), t!("held")].map(Column::number));
    let (columns, rows) = (Vec::from_iter(columns), visit.page_of(debts).map(row));
    view! {
        <div class="panel"><PagedTable label=t!("ageing") columns rows export=TABLE><Empty title=none /></PagedTable></div>
    }
}

fn row(debt: Debt) -> AnyView {
    let shown = |cash: Cash| if cash.is_zero() { DASH.to_owned() } else { cash.to_string() };
    let ages =
        Age::iter().map(|age| view! { <td class="number wide-only">{shown(debt.aged(age))}</td> });
    let (ages, owed, held) = (ages.collect_view(), shown(debt.owed()), shown(debt.held()));
    let late = (debt.days_overdue > 0)
        .then(|| view! { " " <Badge tone=Tone::Bad label=t!("overdue-days", count = debt.days_overdue) /> });
    view! {
        <tr>
            <th scope="row"><a href=urls::company(debt.company_id)>{debt.name}</a> {late}</th>
            {ages}
            <td class="number"><strong>{owed}</strong></td>
            <td class="number">{held}</td>
        </tr>
    }
}

pub fn export(visit: &Visit, debts: Vec<Debt>) -> Result<Page> {
    let sheet = Sheet::<Debt>::of(debts)
        .text(t!("company"), |debt| debt.name.clone())
        .text(t!("currency"), |debt| debt.balance.currency.to_string());
    let sheet = Age::iter()
        .fold(sheet, |sheet, age| sheet.number(named("age", age), move |debt| debt.aged(age)));
    visit.export("receivables", sheet.number(t!("owed"), Debt::owed).number(t!("held"), Debt::held))
}
