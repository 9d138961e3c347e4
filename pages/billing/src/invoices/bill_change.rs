//! Changes to bills that have been charged: their list, and the page on which an approver decides.

use billing::invoices::{BillChange, Review};
use model::{Cash, Month, Permission};
use platform::Marked;
use platform_pages::prelude::*;
use wording::{cash_sums, in_words, month_name, signed_cash};

use super::name_account;

pub const TABLE: &str = "changes";

fn signed_sums(amounts: &[Cash]) -> String {
    in_words(&Vec::from_iter(amounts.iter().copied().map(signed_cash)))
}

fn badge(review: Review) -> AnyView {
    let tone = if review == Review::Waiting { Tone::Warning } else { Tone::Neutral };
    view! { <Badge tone label=named("late-review", review) /> }
}

/// Those that wait for an approver come first.
pub fn panel(mut changes: Vec<BillChange>) -> Option<AnyView> {
    if changes.is_empty() {
        return None;
    }
    changes.sort_by_cached_key(|one| {
        (one.review != Review::Waiting, platform::text::sort_key(&one.account.name))
    });
    let rows = changes.into_iter().map(|one| {
        let (url, amount) = (urls::change_to_bill(one.month, &one.account), signed_sums(&one.amounts));
        view! {
            <tr>
                <th scope="row"><a href=url>{one.account.name}</a> <small>{month_name(one.month)}</small></th>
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
        .text(t!("paper-account"), |(one, ..)| one.account.id.clone())
        .text(t!("customer"), |(one, ..)| one.account.name.clone())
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
    let (connection, id, month): (String, String, Month) =
        (visit.path("connection")?, visit.path("account")?, visit.path("month")?);
    let (account, cancel_url) =
        (desk.billing.account(actor, &connection, &id).await?, urls::LATEST_CLOSE);
    let title = t!("late-title", month = month_name(month));
    let Some(change) = desk.billing.bill_change(actor, &account, month).await? else {
        let body = view! {
            <FormCard title=title.clone() intro=t!("late-none")>
                <a class="button" href=cancel_url>{t!("section-close")}</a>
            </FormCard>
        };
        return Ok(Page::new(title, body));
    };
    let BillChange { invoice, charged, amounts, is_confirmed, review, mark, .. } = change;
    let notices = [
        Some(
            Notice::new(Tone::Neutral, named("late-review", review))
                .detail(named("late-review-detail", review)),
        ),
        (!is_confirmed).then(|| Notice::new(Tone::Warning, t!("late-unconfirmed"))),
    ];
    let invoice = invoice.map(|number| {
        let url = urls::invoice(&number);
        view! { <Fact label=t!("document-invoice")><a href=url>{number}</a></Fact> }
    });
    let (amount, checks_url) =
        (signed_sums(&amounts), urls::bill_checks(&connection, month, Some(account.row.uin)));
    let hidden = vec![
        ("connection", connection),
        ("month", month.to_string()),
        ("account", id),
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
                <Fact label=t!("paper-account")>{name_account(&account)}</Fact>
                {invoice}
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
    account: String,
    mark: String,
    accepts: bool,
) -> Submitted {
    submit(
        Draft::posted(urls::bill_change(month, &connection, &account)),
        async |Visit { desk, actor, .. }| {
            actor.require(Permission::Approve)?;
            let account = desk.billing.account(&actor, &connection, &account).await?;
            desk.billing.decide_on_bill_change(&actor, &account, month, &mark, accepts).await?;
            let verdict = if accepts { Review::Accepted } else { Review::Declined };
            Ok(Next::done(
                urls::close(Month::last_closed(desk.now())),
                named("late-review-detail", verdict),
            ))
        },
    )
    .await
}
