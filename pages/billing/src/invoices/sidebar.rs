//! The panels beside an invoice's lines.

use billing::invoices::{Content, Heading, Mail, MailState};
use platform_pages::{prelude::*, ui::fact_unless_blank};
use wording::zoned_minute;

use crate::{
    companies::describe_terms,
    pricing::{describe_holder, describe_price},
};

/// `company_url` leads to where they can be changed, while that still matters.
pub fn terms_panel(content: &Content, company_url: Option<String>) -> AnyView {
    let Content { recipient, prices, rates, .. } = content.clone();
    let to = [recipient.legal_name, recipient.address, recipient.tax_id].join("\n");
    let list = |label: String, each: Vec<String>| {
        let items = each.iter().map(|one| view! { <p>{one.clone()}</p> }).collect_view();
        (!each.is_empty()).then(|| view! { <Fact label>{items}</Fact> })
    };
    let rates = list(t!("exchange-rate"), rates.iter().map(ToString::to_string).collect());
    let prices =
        Vec::from_iter(prices.into_iter().map(|price| {
            format!("{} · {}", describe_holder(&price.holder), describe_price(price))
        }));
    // A one-off invoice has no accounts, and no bill to price.
    let none = (prices.is_empty() && !content.accounts.is_empty()).then(|| t!("prices-none"));
    let prices = list(t!("prices-in-force"), prices.into_iter().chain(none).collect());
    let order = fact_unless_blank((t!("po-number"), recipient.po_number));
    let more = company_url.map(|url| Link { label: t!("company"), url });
    view! {
        <Panel title=t!("invoice-terms") more>
            <dl class="facts">
                <Fact label=t!("bill-to")><span class="note-text">{to.trim().to_owned()}</span></Fact>
                <Fact label=t!("details-terms")>{describe_terms(recipient.terms)}</Fact>
                <Fact label=t!("details-language")>{named("language", recipient.language)}</Fact>
                {order} {rates} {prices}
            </dl>
        </Panel>
    }
}

pub fn history_panel(heading: &Heading, notes: Vec<Heading>, mails: Vec<Mail>) -> AnyView {
    let by = |who: &str, at| format!("{who} · {}", zoned_minute(at));
    let issued = by(&heading.issued_by, heading.issued_at);
    let notes = notes.into_iter().map(|note| {
        let (url, by) = (urls::invoice(&note.number), by(&note.issued_by, note.issued_at));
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
        <Panel title=t!("invoice-history")>
            <ul id="invoice-history" class="activity" data-live>
                <li><p>{t!("shown-issued")}</p> <small>{issued}</small></li> {mails} {notes}
            </ul>
        </Panel>
    }
}
