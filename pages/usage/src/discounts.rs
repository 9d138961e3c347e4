//! Which products a discount policy covers.

use customers_pages::FIND;
use platform_pages::{live::answer, prelude::*, ui::Filters};
use usage::discounts::{Coded, Covered};
use wording::date_or_dash;

const TABLE: &str = "products";

#[page(discounts)]
async fn look_up(visit: Visit) -> Result<Page> {
    let (Visit { desk, actor, request }, connection) =
        (&visit, visit.path::<String>("connection")?);
    desk.connections.connection(actor, &connection).await?;
    let (code, search) = (request.query_text("code"), request.query_text(FIND));
    let ask = view! { <Empty title=t!("discount-ask") detail=t!("discount-ask-detail") /> };
    let content = if code.trim().is_empty() {
        ask
    } else {
        match desk.usage.covered_by_policy(actor, &connection, &code, &search).await {
            found if visit.wants_export(TABLE) => {
                return visit.export(&format!("policy-{}", code.trim()), sheet(found?));
            }
            Err(error @ Error::Invalid(_)) => {
                Draft::default().field("code", &code).failed(&error).make_current();
                ask
            }
            found => answer(found, |found| table(&visit, found, search.is_empty()))?,
        }
    };
    let body = view! {
        <PageHeader title=t!("section-discounts") subtitle=t!("discount-intro").into_any() />
        <Filters>
            <TextField name="code" label=t!("discount-code") initial=code />
            <TextField name=FIND label=t!("discount-find") kind="search" initial=search />
        </Filters>
        <div class="panel">{content}</div>
    };
    Ok(Page::new(t!("section-discounts"), body))
}

fn headings() -> [String; 4] {
    [
        t!("dimension-product"),
        t!("discount-sub-product"),
        t!("discount-component-type"),
        t!("discount-component"),
    ]
}

fn table(visit: &Visit, found: Vec<Covered>, is_whole: bool) -> AnyView {
    let is_wide_only = |level: usize| level > 1;
    let column = |(level, heading)| {
        if is_wide_only(level) { Column::text(heading).wide_only() } else { Column::text(heading) }
    };
    let mut columns = Vec::from_iter(headings().into_iter().enumerate().map(column));
    columns.push(Column::text(t!("discount-period")));
    let rows = visit.page_of(found).map(|Covered { levels, starts_at, ends_at }| {
        let finer = Vec::from_iter(levels[2..].iter().flatten().map(|one| one.name.as_str())).join(" › ");
        let cells = levels.into_iter().enumerate().map(|(level, one)| {
            let content = match one {
                Some(Coded { code, name }) => view! { {name} <small>{code}</small> },
                None => view! { <span class="muted">{t!("audit-all")}</span> },
            };
            let finer = (level == 1).then(|| view! { <small class="narrow-only">{finer.clone()}</small> });
            view! { <td class:wide-only=is_wide_only(level)>{content} {finer}</td> }
        });
        let [from, to] = [starts_at, ends_at].map(date_or_dash);
        view! { <tr>{cells.collect_view()} <td><span class="time">{from}</span> " – " <span class="time">{to}</span></td></tr> }
    });
    let (title, detail) = if is_whole {
        (t!("discount-none"), t!("discount-none-detail"))
    } else {
        (t!("nothing-matches"), t!("discount-no-match-detail"))
    };
    view! { <PagedTable label=t!("section-discounts") columns rows export=TABLE><Empty title detail /></PagedTable> }
}

fn sheet(found: Vec<Covered>) -> Sheet<'static, Covered> {
    let mut sheet = Sheet::<Covered>::of(found);
    for (level, heading) in headings().into_iter().enumerate() {
        let code_heading = t!("discount-code-of", level = &heading);
        sheet = sheet
            .text(heading, move |row| {
                row.levels[level].as_ref().map_or_else(|| t!("audit-all"), |one| one.name.clone())
            })
            .text(code_heading, move |row| {
                row.levels[level].as_ref().map_or("*", |one| &one.code).to_owned()
            });
    }
    sheet
        .time(t!("voucher-starts"), |row| row.starts_at)
        .time(t!("export-ended"), |row| row.ends_at)
}
