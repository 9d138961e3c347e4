//! A statement or a credit note that has been issued.

use billing::statements::{Heading, Kind, LateChanges, Statement};
use billing_pages::statements::{
    download, history_panel, lines_table, status_of, terms_panel, wanted_export,
};
use books::receivables::{Payment, PaymentFilter};
use model::{Money, Paging, Permission};
use platform_pages::prelude::*;
use strum::IntoEnumIterator;
use wording::{month_name, signed, statements::StatementFormat};

use crate::receivables::{console_reminder, export_payments, payments_panel};

#[page(statement)]
async fn statement(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (connection, number): (String, String) = (visit.path("connection")?, visit.path("number")?);
    let statement = desk.billing.statement(actor, &connection, &number).await?;
    let payments = desk
        .books
        .payments(actor, &connection, PaymentFilter::Statement(&number), Paging::WHOLE)
        .await?;
    if visit.wants_export("payments") {
        return export_payments(&visit, &number, payments);
    }
    if let Some(file) = wanted_export(&visit, &number, &statement.content.figures) {
        return file;
    }
    if let Some(format) = request.query("format") {
        return download(&visit, statement.into(), format).await;
    }
    let notices = notices(&visit, &connection, &statement, &payments.items).await?;
    let Statement { heading, content } = statement;
    let notes = desk.billing.credit_notes_of(actor, &connection, &number).await?;
    let history = history_panel(
        &heading,
        notes,
        desk.billing.mails_of(actor, &connection, &number).await?,
        &connection,
    );
    let payments =
        (payments.total > 0).then(|| payments_panel(&visit, &connection, payments, false));
    let (lines, terms) = (
        lines_table(&content, Some(&heading), &connection, heading.uin),
        terms_panel(&content, None),
    );
    let files = StatementFormat::iter().map(|format| {
        let url = urls::with(&urls::statement(&connection, &number), "format", &format.to_string());
        view! { <a class="button" href=url><Icon glyph=Glyph::Download /> {named("file-format", format)}</a> }
    });
    let files = files.collect_view();
    let (actions, stats) = (actions(&visit, &connection, &heading), stats(&heading));
    let (tone, label) = status_of(&heading, desk.billing.today());
    let corrects = heading.corrects.map(|number| {
        view! { <a href=urls::statement(&connection, &number)>{t!("corrects-named", number = number.clone())}</a> }
    });
    let subtitle = view! {
        <Badge tone label /> <a href=urls::billing(&connection, heading.uin)>{heading.recipient}</a> {corrects}
    };
    let parent =
        Link { label: month_name(heading.month), url: urls::close(&connection, heading.month) };
    let title = format!("{} {number}", named("document", heading.kind));
    let body = view! {
        <PageHeader title=title.clone() parent subtitle=subtitle.into_any()>{actions}</PageHeader>
        <Notices notices /> {stats}
        <div class="columns">
            <div>
                <div class="panel">{lines}</div>
                {payments}
            </div>
            <div><Panel title=t!("statement-files")><div class="summary actions">{files}</div></Panel> {history} {terms}</div>
        </div>
    };
    Ok(Page::new(title, body))
}

fn actions(visit: &Visit, connection: &str, heading: &Heading) -> AnyView {
    let (number, may_act) =
        (&heading.number, visit.actor.can(Permission::Bill) && heading.cancelled_by.is_none());
    let is_statement = heading.kind == Kind::Statement;
    let email = if heading.mail.is_some() { t!("email-again") } else { t!("email-one") };
    let all = [
        is_statement.then(|| (t!("credit-note-new"), urls::credit_note(connection, number), false)),
        Some((email, urls::email_statement(connection, number), false)),
        is_statement.then(|| {
            (
                t!("payment-record"),
                urls::record_payment(connection, number),
                heading.balance.is_positive(),
            )
        }),
    ];
    let button = |(label, url, is_main): (String, String, bool)| {
        view! { <a class="button" class:primary=is_main href=url data-dialog>{label}</a> }
    };
    let refund = (heading.balance.is_negative() && visit.actor.can(Permission::Bill)).then(|| {
        (
            t!("refund-record"),
            urls::with(&urls::record_payment(connection, number), "refund", "true"),
            false,
        )
    });
    all.into_iter()
        .flatten()
        .filter(|_| may_act)
        .chain(refund)
        .map(button)
        .collect_view()
        .into_any()
}

fn stats(heading: &Heading) -> Option<AnyView> {
    let (total, balance, due_on) =
        (heading.total.to_string(), heading.balance.to_string(), heading.due_on?.to_string());
    let stats = view! {
        <div class="stats">
            <Stat label=t!("total") values=vec![total] />
            <Stat label=t!("still-owed") values=vec![balance] />
            <Stat label=t!("due-date") values=vec![due_on] />
        </div>
    };
    Some(stats.into_any())
}

async fn notices(
    visit: &Visit,
    connection: &str,
    statement: &Statement,
    payments: &[Payment],
) -> Result<Vec<Notice>> {
    let (Visit { desk, actor, .. }, Statement { heading, content }) = (visit, statement);
    let LateChanges { waiting, change, carried } =
        desk.billing.late_changes_to(actor, connection, &heading.number).await?;
    let mut notices = Vec::new();
    notices.extend(
        heading.cancelled_by.as_ref().map(|number| {
            Notice::new(Tone::Neutral, t!("statement-cancelled-by", number = number))
        }),
    );
    notices.extend(
        content
            .replaces
            .as_ref()
            .map(|number| Notice::new(Tone::Neutral, t!("statement-replaces", number = number))),
    );
    notices.extend(content.reason.clone().map(|reason| {
        let title = if heading.kind == Kind::CreditNote { t!("reason") } else { t!("overruled") };
        Notice::new(Tone::Neutral, title).detail(reason)
    }));
    if let Some(change) = change {
        let each = waiting.iter().map(|priced| {
            let change = Money { amount: priced.base(), currency: priced.usage.currency };
            format!("{} {}", priced.usage.product, signed(change))
        });
        let notice = Notice::new(Tone::Warning, t!("late-waiting"))
            .detail(Vec::from_iter(each).join(&t!("list-separator")));
        notices.push(notice.detail(named("late-review-detail", change.review)));
    }
    notices.extend(carried.into_iter().map(|(number, amount)| {
        Notice::new(Tone::Neutral, t!("late-carried", amount = signed(amount), number = number))
    }));
    if desk.is_paid_only_here(actor, connection, heading, payments).await? {
        let title = t!("console-unconfirmed");
        notices.push(Notice::new(Tone::Warning, title).detail(console_reminder(heading.month)));
    }
    Ok(notices)
}
