//! Changes to bills that have been charged: their list, and the page on which an approver decides.

use billing::statements::{BillChange, Review};
use model::{Cash, Month, Permission, Uin};
use platform::Marked;
use platform_pages::prelude::*;
use wording::{cash_sums, in_words, month_name, signed_cash};

pub const TABLE: &str = "changes";

fn signed_sums(amounts: &[Cash]) -> String {
    in_words(&Vec::from_iter(amounts.iter().copied().map(signed_cash)))
}

fn badge(review: Review) -> AnyView {
    let tone = if review == Review::Waiting { Tone::Warning } else { Tone::Neutral };
    view! { <Badge tone label=named("late-review", review) /> }
}

/// Those that wait for an approver come first.
pub fn panel(connection: &str, mut changes: Vec<BillChange>) -> Option<AnyView> {
    if changes.is_empty() {
        return None;
    }
    changes.sort_by_cached_key(|one| {
        (one.review != Review::Waiting, platform::text::sort_key(&one.name))
    });
    let rows = changes.into_iter().map(|one| {
        let (url, amount) = (urls::bill_change(connection, one.month, one.uin), signed_sums(&one.amounts));
        view! {
            <tr>
                <th scope="row"><a href=url>{one.name}</a> <small>{month_name(one.month)}</small></th>
                <td>{badge(one.review)}</td>
                <td class="number wide-only">{cash_sums(&one.charged)}</td>
                <td class="number">{amount}</td>
            </tr>
        }
    });
    let rows = rows.collect_view();
    let columns = vec![
        Column::text(t!("customer")),
        Column::text(t!("status")),
        Column::number(t!("late-charged")).wide_only(),
        Column::number(t!("change")),
    ];
    let table = view! { <div class="late-changes"><Table label=t!("paper-late") columns>{rows}</Table></div> <Export table=TABLE /> };
    Some(view! { <Panel title=t!("late-list")>{table}</Panel> })
}

pub fn export(visit: &Visit, stem: &str, changes: Vec<BillChange>) -> Result<Page> {
    let each = changes.into_iter().flat_map(|one| {
        let figures = Vec::from_iter(one.charged.iter().copied().zip(one.amounts.iter().copied()));
        figures.into_iter().map(move |(charged, amount)| (one.clone(), charged, amount))
    });
    let sheet = Sheet::<(BillChange, Cash, Cash)>::of(Vec::from_iter(each))
        .text(t!("column-uin"), |(one, ..)| one.uin)
        .text(t!("customer"), |(one, ..)| one.name.clone())
        .text(t!("month"), |(one, ..)| one.month.to_string())
        .text(t!("status"), |(one, ..)| named("late-review", one.review))
        .text(t!("currency"), |(.., amount)| amount.currency.to_string())
        .number(t!("late-charged"), |(_, charged, _)| *charged)
        .number(t!("change"), |(.., amount)| *amount);
    visit.export(&format!("late-changes-{stem}"), sheet)
}

#[page(bill_change)]
async fn bill_change_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let (connection, month, uin): (String, Month, Uin) =
        (visit.path("connection")?, visit.path("month")?, visit.path("uin")?);
    let cancel_url = urls::latest_close(&connection);
    let title = t!("late-title", month = month_name(month));
    let Some(change) = desk.billing.bill_change(actor, &connection, (month, uin)).await? else {
        let body = view! {
            <FormCard title=title.clone() intro=t!("late-none")>
                <a class="button" href=cancel_url>{t!("section-close")}</a>
            </FormCard>
        };
        return Ok(Page::new(title, body));
    };
    let BillChange { name, statement, charged, amounts, is_confirmed, review, mark, .. } = change;
    let notices = [
        Some(
            Notice::new(Tone::Neutral, named("late-review", review))
                .detail(named("late-review-detail", review)),
        ),
        (!is_confirmed).then(|| Notice::new(Tone::Warning, t!("late-unconfirmed"))),
    ];
    let statement = statement.map(|number| {
        let url = urls::statement(&connection, &number);
        view! { <Fact label=t!("document-statement")><a href=url>{number}</a></Fact> }
    });
    let (amount, checks_url) =
        (signed_sums(&amounts), urls::bill_checks(&connection, month, Some(uin)));
    let hidden = vec![
        ("connection", connection),
        ("month", month.to_string()),
        ("uin", uin.to_string()),
        ("mark", mark),
    ];
    let accept = (review != Review::Accepted).then(|| {
        let act = t!("late-accept", amount = &amount);
        view! { <button class="button primary" name=DecideOnBillChange::ACCEPTS value="true">{act}</button> }
    });
    let decline = (review != Review::Declined)
        .then(|| view! { <button class="button" name=DecideOnBillChange::ACCEPTS value="false">{t!("late-decline")}</button> });
    let form = (review != Review::NotNeeded && actor.can(Permission::Approve)).then(|| {
        view! { <Form action=DecideOnBillChange::PATH hidden mark=review.mark()><FormActions cancel_url>{decline} {accept}</FormActions></Form> }
    });
    let body = view! {
        <FormCard title=title.clone()>
            <dl class="facts review">
                <Fact label=t!("customer")>{format!("{name} · {uin}")}</Fact>
                {statement}
                <Fact label=t!("late-charged")>{cash_sums(&charged)}</Fact>
                <Fact label=t!("change")><strong>{amount}</strong> " " <a href=checks_url>{t!("remedy-checks")}</a></Fact>
            </dl>
            <Notices notices=Vec::from_iter(notices.into_iter().flatten()) />
            {form}
        </FormCard>
    };
    Ok(Page::new(title, body))
}

#[action]
async fn decide_on_bill_change(
    connection: String,
    month: Month,
    uin: Uin,
    mark: String,
    accepts: bool,
) -> Submitted {
    submit(
        Draft::posted(urls::bill_change(&connection, month, uin)),
        async |Visit { desk, actor, .. }| {
            desk.billing
                .decide_on_bill_change(&actor, &connection, (month, uin), &mark, accepts)
                .await?;
            let verdict = if accepts { Review::Accepted } else { Review::Declined };
            Ok(Next::done(
                urls::close(&connection, Month::last_closed(desk.now())),
                named("late-review-detail", verdict),
            ))
        },
    )
    .await
}
