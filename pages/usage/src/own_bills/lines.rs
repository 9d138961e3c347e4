use model::{Money, Month, vendor_time::ZONE_NAME};
use platform_pages::{
    live::answer,
    prelude::*,
    ui::{StepLink, any_or, every_digit, options},
};
use strum::IntoEnumIterator;
use usage::own_bills::{CostDimension, OwnLine, OwnLineFilter, OwnLines, PayMode, TransactionType};
use wording::{as_typed, count, minute_or_dash, or_dash};

use super::{header::month_page, pick::Picks};

const TABLE: &str = "lines";

#[page(own_lines)]
async fn lines(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (connection, month): (String, Month) = (visit.path("connection")?, visit.path("month")?);
    let filter = OwnLineFilter {
        pay_mode: request.query("pay_mode"),
        transaction_type: request.query("transaction_type"),
    };
    if visit.wants_export(TABLE) {
        let lines = desk.usage.all_own_lines(actor, &connection, month, filter).await?;
        return visit.export(&format!("own-lines-{month}"), sheet(lines));
    }
    let page = request.query::<u32>("page").unwrap_or(1).max(1);
    let found = desk.usage.own_lines(actor, &connection, month, filter, page).await;
    let by_tag =
        urls::with(&urls::own_bills(&connection, month), "by", &CostDimension::Tag.to_string());
    let content = answer(found, |found| match found.lines.is_empty() && page == 1 {
        true if filter == OwnLineFilter::default() => {
            view! { <Empty title=t!("bills-none") /> }
        }
        true => view! { <Empty title=t!("own-no-match") /> },
        false => table(found, page, &by_tag, request),
    })?;
    let content = view! {
        <Picks>
            <Select name="pay_mode" label=t!("cost-dimension-pay-mode") initial=as_typed(filter.pay_mode)
                choices=any_or(options("own-pay-mode", PayMode::iter())) />
            <Select name="transaction_type" label=t!("cost-dimension-transaction-type")
                initial=as_typed(filter.transaction_type)
                choices=any_or(options("own-type", TransactionType::iter())) />
        </Picks>
        <div class="panel">{content}</div>
    };
    Ok(month_page(&connection, month, content.into_any()))
}

fn table(
    OwnLines { lines, has_more }: OwnLines,
    page: u32,
    by_tag: &str,
    request: &Request,
) -> AnyView {
    let columns = vec![
        Column::text(t!("own-settled", zone = ZONE_NAME)),
        Column::text(t!("cost-dimension-product")),
        Column::text(t!("cost-dimension-region")).wide_only(),
        Column::text(t!("own-tags")).wide_only(),
        Column::number(t!("cost-basis-cost")),
    ];
    let status =
        if lines.is_empty() { t!("own-past-the-end") } else { t!("own-page", page = count(page)) };
    let rows = lines.into_iter().map(|line| row(line, by_tag)).collect_view();
    let [previous, next] =
        [Some(page - 1).filter(|&page| page > 0), page.checked_add(1).filter(|_| has_more)]
            .map(|page| page.map(|page| request.url_with("page", &page.to_string())));
    view! {
        <Table label=t!("lines") columns>{rows}</Table>
        <div class="pagination">
            <span role="status">{status}</span>
            <Export table=TABLE />
            <StepLink url=previous glyph=Glyph::Left label=t!("pages-previous") />
            <StepLink url=next glyph=Glyph::Right label=t!("pages-next") />
        </div>
    }
}

fn row(line: OwnLine, by_tag: &str) -> AnyView {
    let settled = minute_or_dash(line.settled_at);
    let detail = [line.instance_id, line.pay_mode].into_iter().filter(|part| !part.is_empty());
    let tags = line
        .tags
        .iter()
        .map(|tag| view! { <a href=urls::with(by_tag, "tag", &tag.0)>{tag_text(tag)}</a> });
    view! {
        <tr>
            <td><span class="time">{settled}</span> <small>{line.transaction_type}</small></td>
            <td>{or_dash(line.product)} <small>{detail.collect::<Vec<_>>().join(" · ")}</small></td>
            <td class="wide-only">{or_dash(line.region)} <small>{line.project}</small></td>
            <td class="wide-only"><div class="tags">{tags.collect_view()}</div></td>
            <td class="number">{every_digit(Money { amount: line.total, currency: line.currency })}</td>
        </tr>
    }
}

fn tag_text((key, value): &(String, String)) -> String {
    format!("{key}: {value}")
}

fn sheet<'a>(lines: Vec<OwnLine>) -> Sheet<'a, OwnLine> {
    Sheet::<OwnLine>::of(lines)
        .text(t!("own-settled", zone = ZONE_NAME), |line| line.settled_at)
        .text(t!("reference"), |line| line.transaction_id.clone())
        .text(t!("cost-dimension-transaction-type"), |line| line.transaction_type.clone())
        .text(t!("cost-dimension-product"), |line| line.product.clone())
        .text(t!("field-component"), |line| line.component.clone())
        .text(t!("dimension-instance"), |line| line.instance_id.clone())
        .text(t!("cost-dimension-pay-mode"), |line| line.pay_mode.clone())
        .text(t!("cost-dimension-region"), |line| line.region.clone())
        .text(t!("cost-dimension-project"), |line| line.project.clone())
        .text(t!("own-tags"), |line| line.tags.iter().map(tag_text).collect::<Vec<_>>().join("; "))
        .text(t!("field-currency"), |line| line.currency.to_string())
        .number(t!("cost-basis-list-price"), |line| line.list_price)
        .number(t!("cost-basis-cost"), |line| line.total)
}
