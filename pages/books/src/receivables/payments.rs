//! A table of payments.

use books::receivables::Payment;
use model::{Page as Rows, Permission};
use platform_pages::prelude::*;
use wording::zoned_minute;

pub fn payments_panel(visit: &Visit, payments: Rows<Payment>, names_customers: bool) -> AnyView {
    let can_reverse = visit.actor.can(Permission::Bill);
    let columns = vec![
        Column::text(if names_customers { t!("company") } else { t!("invoice-number") }),
        Column::text(t!("payment-received")),
        Column::text(t!("payment-recorded")).wide_only(),
        Column::number(t!("amount")),
    ];
    let rows = payments.map(|payment| row(payment, can_reverse, names_customers));
    view! {
        <Panel title=t!("payments")>
            <PagedTable label=t!("payments") columns rows export="payments">
                <Empty title=t!("payments-none") detail=t!("payments-none-detail") />
            </PagedTable>
        </Panel>
    }
}

fn mark_of(payment: &Payment) -> Option<String> {
    let reversal = payment.reverses.as_ref().map(|_| t!("payment-reversal"));
    reversal
        .or_else(|| payment.is_reversed.then(|| t!("payment-reversed")))
        .or_else(|| payment.amount.is_negative().then(|| t!("refund")))
}

fn row(payment: Payment, can_reverse: bool, names_customer: bool) -> AnyView {
    let (mark, can_be_reversed) = (mark_of(&payment), payment.can_be_reversed());
    let Payment {
        id, invoice, recipient, amount, received_on, note, recorded_at, recorded_by, ..
    } = payment;
    let label = t!("payment-reverse-named", amount = amount.to_string(), number = &invoice);
    let reverse = (can_reverse && can_be_reversed).then(|| {
        view! { <small><a href=urls::reverse_payment(&id) aria-label=label data-dialog>{t!("payment-reverse")}</a></small> }
    });
    let mark = mark.map(|label| view! { " " <Badge tone=Tone::Neutral label /> });
    let url = urls::invoice(&invoice);
    let (name, under) = if names_customer { (recipient, Some(invoice)) } else { (invoice, None) };
    view! {
        <tr>
            <th scope="row"><a href=url>{name}</a> <small>{under}</small></th>
            <td><span class="time">{received_on.to_string()}</span> {mark} <small>{note}</small></td>
            <td class="wide-only">{recorded_by} <small>{zoned_minute(recorded_at)}</small></td>
            <td class="number">{amount.to_string()} {reverse}</td>
        </tr>
    }
}

pub fn export_payments(visit: &Visit, whose: &str, payments: Rows<Payment>) -> Result<Page> {
    let sheet = Sheet::<Payment>::of(payments)
        .text(t!("id"), |one| one.id.clone())
        .text(t!("payment-received"), |one| one.received_on)
        .text(t!("company"), |one| one.recipient.clone())
        .text(t!("invoice-number"), |one| one.invoice.clone())
        .text(t!("currency"), |one| one.amount.currency.to_string())
        .number(t!("amount"), |one| one.amount)
        .text(t!("reference"), |one| one.note.clone())
        .text(t!("status"), mark_of)
        .text(t!("export-who"), |one| one.recorded_by.clone())
        .time(t!("payment-recorded"), |one| one.recorded_at);
    visit.export(&format!("payments-{whose}"), sheet)
}
