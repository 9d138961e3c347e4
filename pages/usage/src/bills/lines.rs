use model::{Amount, Money, vendor_time};
use platform_pages::{
    prelude::*,
    ui::{StepLink, every_digit},
};
use usage::bills::{Cursor, CustomerLine, Field, FieldValue, LineKey, LinePage};
use wording::{DASH, bill_lines::heading, count, month_name};

use super::{
    Spend,
    coverage::no_charges,
    downloads::download_lines,
    frame::{View, framed},
    line_filters::{chosen_columns, filter_form, wide_only_columns},
    scope::Scope,
};

const PAGE_SIZE: usize = 50;

#[page(all_bill_lines)]
async fn lines(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let scope = Scope::of(&visit).await?;
    let Scope { connection, month, filter, .. } = &scope;
    let fields = chosen_columns(request, filter);
    if visit.wants_export("lines") {
        return download_lines(&visit, connection, *month, filter.clone(), self_contained(fields))
            .await;
    }
    let page = desk
        .usage
        .bill_lines(actor, connection, *month, filter, cursor(request), PAGE_SIZE)
        .await?;

    let table = if page.summary.line_count() == 0 {
        no_charges(&page.summary, filter)
    } else {
        let wide_only = wide_only_columns(&fields, filter);
        let columns = fields.iter().map(|&field| column(field, wide_only)).collect();
        let rows =
            page.lines.iter().map(|line| row(&scope, &fields, wide_only, line)).collect_view();
        view! { <Table label=t!("lines") columns>{rows}</Table> {pager(request, &page)} }
    };
    let label = if filter.groups.is_empty() {
        t!("bills-spend-in", month = month_name(*month))
    } else {
        t!("lines-filtered-total")
    };
    let content = view! {
        {filter_form(&visit, &scope, &fields).await?}
        <div id="bills" data-live>
            <div class="stats">
                <Spend label month=*month summary=page.summary.clone() is_on_bills=true />
                {parts(&page)}
            </div>
            <div class="panel lines">{table}</div>
        </div>
    };
    framed(&visit, &scope, View::Lines, &page.summary, content.into_any()).await
}

/// A page shows the currency within each amount, and a file must not leave in doubt whose line it is.
fn self_contained(mut fields: Vec<Field>) -> Vec<Field> {
    fields.extend([Field::Uin, Field::Currency]);
    fields.sort();
    fields.dedup();
    fields
}

fn parts(page: &LinePage) -> AnyView {
    let summary = &page.summary;
    let each = |label: String, part: fn(&usage::bills::BillGroup) -> Amount| {
        let values =
            summary.overall.iter().map(|all| Money { amount: part(all), ..all.total }.to_string());
        let gap = (!summary.coverage.is_complete()).then(|| t!("bills-incomplete"));
        view! { <Stat label values=values.collect()>{gap}</Stat> }
    };
    view! {
        {each(t!("field-list-price"), |all| all.list_price)}
        {each(t!("field-discount"), |all| all.discount)}
        {each(t!("field-voucher"), |all| all.voucher)}
    }
}

/// `page` is `last`, or a line with `a` for after it or `b` for before it.
fn cursor(request: &Request) -> Cursor {
    let page: String = request.query("page").unwrap_or_default();
    let key = |side| page.strip_prefix(side)?.parse::<LineKey>().ok();
    let beside = key('a').map(Cursor::After).or_else(|| key('b').map(Cursor::Before));
    beside.unwrap_or(if page == "last" { Cursor::Last } else { Cursor::First })
}

fn pager(request: &Request, page: &LinePage) -> AnyView {
    let step = |exists: bool, to: Option<String>, glyph, label| {
        let url = to.filter(|_| exists).map(|to| request.url_with("page", &to));
        view! { <StepLink url glyph label /> }
    };
    let (first, last) = (page.lines.first(), page.lines.last());
    let steps = (page.has_earlier || page.has_later).then(|| {
        [
            step(
                cursor(request) != Cursor::First,
                Some(String::new()),
                Glyph::First,
                t!("pages-first"),
            ),
            step(
                page.has_earlier,
                first.map(|line| format!("b{}", line.key)),
                Glyph::Left,
                t!("pages-previous"),
            ),
            step(
                page.has_later,
                last.map(|line| format!("a{}", line.key)),
                Glyph::Right,
                t!("pages-next"),
            ),
            step(page.has_later, Some("last".to_owned()), Glyph::Last, t!("pages-last")),
        ]
    });
    let shown =
        t!("lines-shown", shown = page.lines.len(), total = count(page.summary.line_count()));
    view! {
        <div class="pagination"><span role="status">{shown}</span> <Export table="lines" focus=true /> {steps}</div>
    }
}

fn column(field: Field, wide_only: &[Field]) -> Column {
    let column = if field.is_number() { Column::number } else { Column::text }(heading(field));
    if wide_only.contains(&field) { column.wide_only() } else { column }
}

/// The first cell leads to the whole line.
fn row(scope: &Scope, fields: &[Field], wide_only: &[Field], line: &CustomerLine) -> AnyView {
    let cells = fields.iter().enumerate().map(|(index, &field)| {
        let mut content = shown(field, line);
        if index == 0 {
            let url = urls::bill_line(&scope.connection, scope.month, line.key);
            content = view! { <a href=url>{content}</a> };
        }
        view! { <td class:number=field.is_number() class:wide-only=wide_only.contains(&field)>{content}</td> }
    });
    view! { <tr>{cells.collect_view()}</tr> }
}

/// An amount has every digit, so that the lines add up to the bill.
pub fn shown(field: Field, line: &CustomerLine) -> AnyView {
    match field.value(line) {
        FieldValue::Text(text) => text.into_owned().into_any(),
        FieldValue::Number(digits) => digits.to_owned().into_any(),
        FieldValue::Time(at) => {
            view! { <span class="time">{vendor_time::format(at)}</span> }
        }
        FieldValue::Payment(payment) => named("payment", payment).into_any(),
        FieldValue::Blank => DASH.into_any(),
        FieldValue::Amount(amount) => every_digit(Money { amount, currency: line.line.currency }),
    }
}
