use model::Month;
use platform_pages::{live::answer, prelude::*, ui::options};
use usage::{
    own_bills::{CostDimension, OwnGrouping, OwnSummary},
    vendor_bills::Subtotal,
};
use wording::{or_dash, usd, usd_or_dash};

use super::{header::month_page, pick::Picks, tags::Tags};

pub const TABLE: &str = "summary";
const DIMENSIONS: [CostDimension; 3] =
    [CostDimension::Product, CostDimension::Project, CostDimension::Tag];

#[page(latest_own_bills)]
async fn latest(visit: Visit) -> Result<Page> {
    let month = Month::containing(visit.desk.now());
    Ok(Page::Moved(urls::own_bills(&visit.path::<String>("connection")?, month)))
}

#[page(own_bills)]
async fn summary(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (connection, month): (String, Month) = (visit.path("connection")?, visit.path("month")?);
    let by = request.query("by").filter(|by| DIMENSIONS.contains(by)).unwrap_or_default();
    let tags = Tags::of(&visit, &connection, month, by).await?;
    let grouping = match by {
        CostDimension::Tag => OwnGrouping::Tag(tags.chosen.clone()),
        CostDimension::Project => OwnGrouping::Project,
        _ => OwnGrouping::Product,
    };
    let content = match tags.in_place_of_figures(by)? {
        Some(content) => content,
        None => {
            let found = desk.usage.own_summary(actor, &connection, month, &grouping).await;
            if visit.wants_export(TABLE) {
                return export(&visit, month, &grouping, found?);
            }
            answer(found, |found| table(&grouping, found))?
        }
    };
    let content = view! {
        <Picks>
            <Select name="by" label=t!("bills-group-by") initial=by.to_string()
                choices=options("cost-dimension", DIMENSIONS) />
            {tags.pick()}
        </Picks>
        <div class="panel">{content}</div>
    };
    Ok(month_page(&connection, month, content.into_any()))
}

fn heading(by: &OwnGrouping) -> String {
    match by {
        OwnGrouping::Product => named("cost-dimension", CostDimension::Product),
        OwnGrouping::Project => named("cost-dimension", CostDimension::Project),
        OwnGrouping::Tag(key) => t!("own-tag-named", key = key),
    }
}

pub fn group_name(name: &str, is_tag: bool) -> String {
    if is_tag && name.is_empty() { t!("own-untagged") } else { or_dash(name.to_owned()) }
}

pub fn table(by: &OwnGrouping, OwnSummary { groups, total }: OwnSummary) -> AnyView {
    if groups.is_empty() {
        return view! { <Empty title=t!("bills-none") /> };
    }
    let row = |sum: &Subtotal, is_part: bool| {
        let name = group_name(&sum.name, !is_part && matches!(by, OwnGrouping::Tag(_)));
        view! {
            <tr class:part=is_part>
                <th scope="row">{name}</th>
                <td class="number wide-only muted">{usd_or_dash(sum.list_price)}</td>
                <td class="number wide-only muted">{usd_or_dash(sum.voucher)}</td>
                <td class="number">{usd(sum.total)}</td>
            </tr>
        }
    };
    let rows = groups.iter().flat_map(|group| {
        std::iter::once(row(group, false)).chain(group.parts.iter().map(|part| row(part, true)))
    });
    let rows = rows.collect_view();
    let columns = vec![
        Column::text(heading(by)),
        Column::number(t!("cost-basis-list-price")).wide_only(),
        Column::number(t!("field-voucher")).wide_only(),
        Column::number(t!("cost-basis-cost")),
    ];
    view! {
        <Table label=t!("bills-summary") columns>
            {rows}
            <tr class="total">
                <th scope="row">{t!("total")}</th>
                <td class="wide-only" colspan="2"></td>
                <td class="number">{usd(total)}</td>
            </tr>
        </Table>
        <Export table=TABLE />
    }
}

/// A row for each part where there are parts, so that a column adds up to the bill.
pub fn export(visit: &Visit, month: Month, by: &OwnGrouping, found: OwnSummary) -> Result<Page> {
    let mut rows = Vec::new();
    for group in found.groups {
        let name = group_name(&group.name, matches!(by, OwnGrouping::Tag(_)));
        if group.parts.is_empty() || *by == OwnGrouping::Product {
            rows.push((name, Subtotal { name: String::new(), ..group }));
        } else {
            rows.extend(group.parts.into_iter().map(|part| (name.clone(), part)));
        }
    }
    let mut sheet =
        Sheet::<(String, Subtotal)>::of(rows).text(heading(by), |(name, _)| name.clone());
    if *by != OwnGrouping::Product {
        sheet = sheet.text(heading(&OwnGrouping::Product), |(_, sum)| sum.name.clone());
    }
    let sheet = sheet
        .usd(t!("cost-basis-list-price"), |(_, sum)| sum.list_price)
        .usd(t!("field-voucher"), |(_, sum)| sum.voucher)
        .usd(t!("cost-basis-cost"), |(_, sum)| sum.total);
    visit.export(&format!("own-summary-{month}"), sheet)
}
