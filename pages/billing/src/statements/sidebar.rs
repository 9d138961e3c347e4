//! The panels beside a statement's lines.

use billing::statements::{Content, Heading, Mail, MailState};
use platform_pages::prelude::*;
use wording::zoned_minute;

use crate::pricing::describe_price;

/// `billing_url` leads to where they can be changed, while that still matters.
pub fn terms_panel(content: &Content, billing_url: Option<String>) -> AnyView {
    let Content { recipient, prices, rates, .. } = content.clone();
    let to = [recipient.legal_name, recipient.address, recipient.tax_id].join("\n");
    let list = |label: String, each: Vec<String>| {
        let items = each.iter().map(|one| view! { <p>{one.clone()}</p> }).collect_view();
        (!each.is_empty()).then(|| view! { <Fact label>{items}</Fact> })
    };
    let rates = list(t!("exchange-rate"), rates.iter().map(ToString::to_string).collect());
    let prices = Vec::from_iter(prices.into_iter().map(describe_price));
    let prices = list(
        t!("prices-in-force"),
        if prices.is_empty() { vec![t!("prices-none-rule")] } else { prices },
    );
    let more = billing_url.map(|url| Link { label: t!("billing"), url });
    view! {
        <Panel title=t!("statement-terms") more>
            <dl class="facts">
                <Fact label=t!("bill-to")><span class="note-text">{to.trim().to_owned()}</span></Fact>
                <Fact label=t!("details-terms")>{t!("details-days", count = recipient.payment_days)}</Fact>
                <Fact label=t!("details-language")>{named("language", recipient.language)}</Fact>
                {rates} {prices}
            </dl>
        </Panel>
    }
}

pub fn history_panel(
    heading: &Heading,
    notes: Vec<Heading>,
    mails: Vec<Mail>,
    connection: &str,
) -> AnyView {
    let by = |who: &str, at| format!("{who} · {}", zoned_minute(at));
    let issued = by(&heading.issued_by, heading.issued_at);
    let notes = notes.into_iter().map(|note| {
        let (url, by) = (urls::statement(connection, &note.number), by(&note.issued_by, note.issued_at));
        view! { <li><p><a href=url>{note.number}</a> <span class="number">{note.total.to_string()}</span></p> <small>{by}</small></li> }
    });
    let mails = mails.into_iter().map(|mail| {
        let tone = match mail.state {
            MailState::Sent => Tone::Good,
            MailState::Waiting => Tone::Neutral,
            MailState::GivenUp => Tone::Bad,
        };
        let is_busy = mail.state == MailState::Waiting && mail.failure.is_none();
        let by = by(&mail.queued_by, mail.sent_at.unwrap_or(mail.queued_at));
        let failure = mail.failure.map(|why| view! { <small>{t!("mail-failure", why = why)}</small> });
        view! { <li><Badge tone label=named("mail-state", mail.state) is_busy /> <small>{mail.recipients}</small> <small>{by}</small> {failure}</li> }
    });
    let (notes, mails) = (notes.collect_view(), mails.collect_view());
    view! {
        <Panel title=t!("statement-history")>
            <ul id="statement-history" class="activity" data-live>
                <li><p>{t!("shown-issued")}</p> <small>{issued}</small></li> {mails} {notes}
            </ul>
        </Panel>
    }
}
