use billing::margin::{Figures, Margin, MarginRow, Subject, UnownedCost, View};
use model::{Cash, Month, Uin};
use platform_pages::prelude::*;
use usage::bills::{Dimension, LineFilter};
use wording::{DASH, invoices::product_name, month_name};

pub fn share(figures: &Figures) -> Option<String> {
    figures.margin_percent.map(|percent| format!("{percent}%").replace('-', "−"))
}

pub fn left_out(figures: &Figures) -> Option<String> {
    let is_partial = figures.margin.is_some() && !figures.uncosted.is_zero();
    is_partial.then(|| t!("margin-left-out", amount = figures.uncosted.to_string()))
}

fn name_of(subject: &Subject) -> String {
    match subject {
        Subject::Customer(_, name) => name.clone(),
        Subject::Product(name) => product_name(name),
        Subject::Items => t!("margin-items"),
        Subject::Month(month) => month_name(*month),
    }
}

pub fn rows(
    visit: &Visit,
    connection: &str,
    scope: (Month, Option<Uin>),
    view: View,
    rows: Vec<MarginRow>,
) -> AnyView {
    let columns = vec![
        Column::text(named("margin-subject", view)),
        Column::number(t!("revenue")),
        Column::number(t!("cost")).wide_only(),
        Column::number(t!("margin")),
        Column::number(t!("margin-percent")).wide_only(),
    ];
    let rows = visit.page_of(rows).map(|one| row(one, connection, scope));
    view! {
        <div class="panel"><PagedTable label=t!("margin") columns rows export="margin"><Empty title=t!("margin-none") /></PagedTable></div>
    }
}

fn row(row: MarginRow, connection: &str, (month, only): (Month, Option<Uin>)) -> AnyView {
    let (name, figures) = (name_of(&row.subject), row.figures);
    let (url, under) = match &row.subject {
        Subject::Customer(uin, _) => {
            (urls::of_customer(urls::margin(connection, month), Some(*uin)), Some(uin.to_string()))
        }
        Subject::Product(product) => {
            let mut filter = LineFilter::from(only);
            filter.groups.extend([(Dimension::Product, product.clone())]);
            (urls::bill_summary(connection, month, &filter), None)
        }
        Subject::Items => (urls::PRICES.to_owned(), None),
        Subject::Month(month) => (urls::of_customer(urls::margin(connection, *month), only), None),
    };
    let below =
        row.is_below_cost().then(|| view! { " " <Badge tone=Tone::Bad label=t!("below-cost") /> });
    let known = |cash: Option<Cash>| match cash {
        Some(cash) => cash.to_string().into_any(),
        None => view! { <span class="muted">{t!("unknown")}</span> },
    };
    view! {
        <tr>
            <th scope="row"><a href=url>{name}</a> {below} <small>{under}</small> <small class="wraps">{left_out(&figures)}</small></th>
            <td class="number">{known(figures.revenue)}</td>
            <td class="number wide-only">{known(figures.cost)}</td>
            <td class="number">{known(figures.margin)}</td>
            <td class="number wide-only">{share(&figures).unwrap_or_else(|| DASH.to_owned())}</td>
        </tr>
    }
}

pub fn unowned(costs: Vec<UnownedCost>) -> Option<AnyView> {
    let rows = Vec::from_iter(costs.into_iter().map(|UnownedCost { owner, amount }| {
        let owner = owner
            .map_or_else(|| t!("unowned-nobody"), |uin| t!("uin-numbered", uin = uin.to_string()));
        view! { <tr><th scope="row">{owner}</th> <td class="number">{amount.to_string()}</td></tr> }
    }));
    let columns = vec![Column::text(t!("unowned-owner")), Column::number(t!("cost"))];
    (!rows.is_empty()).then(|| {
        view! {
            <Panel title=t!("unowned")>
                <Table label=t!("unowned") columns>{rows}</Table>
                <p class="footnote">{t!("unowned-detail")}</p>
                <Export table="unowned" />
            </Panel>
        }
    })
}

/// What is unknown is left blank.
pub fn wanted_export(
    visit: &Visit,
    stem: &str,
    margin: &Margin,
    view: View,
) -> Option<Result<Page>> {
    if visit.wants_export("unowned") {
        let sheet = Sheet::<UnownedCost>::of(margin.unowned.clone())
            .text(t!("column-uin"), |one| one.owner)
            .text(t!("currency"), |one| one.amount.currency.to_string())
            .number(t!("cost"), |one| one.amount.amount);
        return Some(visit.export(&format!("unowned-cost-{stem}"), sheet));
    }
    visit.wants_export("margin").then(|| {
        let mut sheet = Sheet::<MarginRow>::of(margin.rows.clone());
        if view == View::Customer {
            sheet = sheet.text(t!("column-uin"), |row| match row.subject {
                Subject::Customer(uin, _) => Some(uin),
                _ => None,
            });
        }
        let sheet = sheet
            .text(named("margin-subject", view), |row| name_of(&row.subject))
            .text(t!("currency"), |row| row.figures.currency.to_string())
            .number(t!("revenue"), |row| row.figures.revenue)
            .number(t!("cost"), |row| row.figures.cost)
            .number(t!("margin"), |row| row.figures.margin)
            .number(t!("margin-percent"), |row| row.figures.margin_percent)
            .number(t!("margin-uncosted"), |row| row.figures.uncosted);
        visit.export(&format!("margin-by-{view}-{stem}"), sheet)
    })
}
