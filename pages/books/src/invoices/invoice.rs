//! An invoice or a credit note that has been issued.

use billing::invoices::{Heading, Invoice, Kind, LateChanges};
use billing_pages::invoices::{
    download, history_panel, lines_table, name_account, status_of, terms_panel, wanted_export,
};
use books::receivables::{Payment, PaymentFilter};
use model::{Money, Paging, Permission};
use platform_pages::prelude::*;
use strum::IntoEnumIterator;
use wording::{
    invoices::{InvoiceFormat, title_of},
    signed,
};

use super::table::subject_of;
use crate::receivables::{console_reminder, export_payments, payments_panel};

#[page(invoice)]
async fn invoice(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let number: String = visit.path("number")?;
    let heading = desk.billing.heading(actor, &number).await?;
    let payments =
        desk.books.payments(actor, PaymentFilter::Invoice(&number), Paging::WHOLE).await?;
    if visit.wants_export("payments") {
        return export_payments(&visit, &number, payments);
    }
    if heading.kind == Kind::Opening {
        let payments = (payments.total > 0).then(|| payments_panel(&visit, payments, false));
        let notice = Notice::new(
            Tone::Neutral,
            t!("opening-item-detail", day = heading.issued_on.to_string()),
        );
        let title = format!("{} {number}", named("document", heading.kind));
        let body = view! { {header(&visit, &title, &heading)} <Notices notices=vec![notice] /> {stats(&heading)} {payments} };
        return Ok(Page::new(title, body));
    }
    let invoice = desk.billing.invoice(actor, &number).await?;
    if let Some(file) = wanted_export(&visit, &number, &invoice.content) {
        return file;
    }
    if let Some(format) = request.query("format") {
        return download(&visit, invoice.into(), format).await;
    }
    let notices = notices(&visit, &invoice, &payments.items).await?;
    let Invoice { heading, content } = invoice;
    let notes = desk.billing.credit_notes_of(actor, &number).await?;
    let history = history_panel(&heading, notes, desk.billing.mails_of(actor, &number).await?);
    let payments = (payments.total > 0).then(|| payments_panel(&visit, payments, false));
    let (lines, terms) = (lines_table(&content, Some(&heading)), terms_panel(&content, None));
    let files = InvoiceFormat::iter().map(|format| {
        let url = urls::with(&urls::invoice(&number), "format", &format.to_string());
        view! { <a class="button" href=url><Icon glyph=Glyph::Download /> {named("file-format", format)}</a> }
    });
    let files = files.collect_view();
    let title = format!("{} {number}", title_of(heading.kind, content.title));
    let (header, stats) = (header(&visit, &title, &heading), stats(&heading));
    let body = view! {
        {header}
        <Notices notices /> {stats}
        <div class="columns">
            <div>
                <div class="panel">{lines}</div>
                {payments}
            </div>
            <div><Panel title=t!("invoice-files")><div class="summary actions">{files}</div></Panel> {history} {terms}</div>
        </div>
    };
    Ok(Page::new(title, body))
}

fn header(visit: &Visit, title: &str, heading: &Heading) -> AnyView {
    let (tone, label) = status_of(heading, visit.desk.billing.today());
    let corrects = heading.corrects.as_ref().map(|number| {
        view! { <a href=urls::invoice(number)>{t!("corrects-named", number = number)}</a> }
    });
    let subtitle = view! {
        <Badge tone label /> <a href=urls::company(heading.company_id)>{heading.recipient.clone()}</a>
        <span>{subject_of(heading)}</span> {corrects}
    };
    let (parent, actions) = (
        Link { label: t!("section-invoices"), url: urls::INVOICES.to_owned() },
        actions(visit, heading),
    );
    view! { <PageHeader title=title.to_owned() parent subtitle>{actions}</PageHeader> }
}

fn actions(visit: &Visit, heading: &Heading) -> AnyView {
    let (number, may_act) =
        (&heading.number, visit.actor.can(Permission::Bill) && heading.cancelled_by.is_none());
    let is_invoice = heading.kind == Kind::Invoice;
    let email = if heading.mail.is_some() { t!("email-again") } else { t!("email-one") };
    let all = [
        is_invoice.then(|| (t!("credit-note-new"), urls::credit_note(number), false)),
        (heading.kind != Kind::Opening).then(|| (email, urls::email_invoice(number), false)),
        heading.stands().then(|| {
            (t!("payment-record"), urls::record_payment(number), heading.balance.is_positive())
        }),
    ];
    let button = |(label, url, is_main): (String, String, bool)| {
        view! { <a class="button" class:primary=is_main href=url data-dialog>{label}</a> }
    };
    let refund = (heading.balance.is_negative() && visit.actor.can(Permission::Bill)).then(|| {
        (t!("refund-record"), urls::with(&urls::record_payment(number), "refund", "true"), false)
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
            <Stat label=t!("outstanding") values=vec![balance] />
            <Stat label=t!("invoice-date") values=vec![heading.issued_on.to_string()] />
            <Stat label=t!("due-date") values=vec![due_on] />
        </div>
    };
    Some(stats.into_any())
}

async fn notices(visit: &Visit, invoice: &Invoice, payments: &[Payment]) -> Result<Vec<Notice>> {
    let (Visit { desk, actor, .. }, Invoice { heading, content }) = (visit, invoice);
    let LateChanges { waiting, carried } =
        desk.billing.late_changes_to(actor, &heading.number).await?;
    let mut notices = Vec::new();
    notices.extend(
        heading
            .cancelled_by
            .as_ref()
            .map(|number| Notice::new(Tone::Neutral, t!("invoice-cancelled-by", number = number))),
    );
    notices.extend(
        content
            .replaces
            .as_ref()
            .map(|number| Notice::new(Tone::Neutral, t!("invoice-replaces", number = number))),
    );
    notices.extend(content.reason.clone().map(|reason| {
        let title = if heading.kind == Kind::CreditNote { t!("reason") } else { t!("overruled") };
        Notice::new(Tone::Neutral, title).detail(reason)
    }));
    for (change, waiting) in waiting {
        let each = waiting.iter().map(|priced| {
            let change = Money { amount: priced.base(), currency: priced.usage.currency };
            format!("{} {}", priced.usage.product, signed(change))
        });
        let notice = Notice::new(Tone::Warning, t!("late-waiting"))
            .detail(name_account(&change.account))
            .detail(Vec::from_iter(each).join(&t!("list-separator")));
        notices.push(notice.detail(named("late-review-detail", change.review)));
    }
    notices.extend(carried.into_iter().map(|(number, amount)| {
        Notice::new(Tone::Neutral, t!("late-carried", amount = signed(amount), number = number))
    }));
    if desk.is_paid_only_here(actor, invoice, payments).await? {
        let title = t!("console-unconfirmed");
        notices.push(Notice::new(Tone::Warning, title).detail(console_reminder(heading.month)));
    }
    Ok(notices)
}
