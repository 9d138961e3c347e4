//! For the reseller's own systems, so it shows the pricing too. Scripts read it, so fields may be
//! added but never renamed.

use billing::statements::Line;
use model::Cash;
use serde_json::{Value, json};

use super::{Paper, in_words::describe_line};

pub fn write(paper: &Paper) -> serde_json::Result<Vec<u8>> {
    let (content, issued) = (&paper.content, paper.issued.as_ref());
    let (issuer, recipient, figures) = (&content.issuer, &content.recipient, &content.figures);
    let statement = json!({
        "number": paper.number(),
        "kind": paper.kind.to_string(),
        "month": paper.month,
        "issued_at": paper.at,
        "due_on": issued.and_then(|one| one.due_on),
        "corrects": issued.and_then(|one| one.corrects.as_ref()),
        "replaces": content.replaces,
        "reason": content.reason,
        "issuer": { "name": issuer.name, "address": issuer.letterhead.address, "tax_id": issuer.letterhead.tax_id },
        "customer": {
            "uin": paper.uin,
            "name": recipient.legal_name,
            "address": recipient.address,
            "tax_id": recipient.tax_id,
        },
        "currency": figures.total.currency,
        "exchange_rates": content.rates,
        "lines": Vec::from_iter(figures.lines.iter().map(line)),
        "subtotal": plain(figures.subtotal),
        "tax_percent": figures.tax_percent,
        "tax": plain(figures.tax),
        "total": plain(figures.total),
        "amount_due": plain(content.amount_due()),
        "outstanding": plain(paper.due().amount),
    });
    let mut bytes = serde_json::to_vec_pretty(&statement)?;
    bytes.push(b'\n');
    Ok(bytes)
}

fn line(Line { kind, amount }: &Line) -> Value {
    let (description, detail) = describe_line(kind);
    json!({
        "kind": <&str>::from(kind),
        "description": description,
        "detail": detail,
        "amount": plain(*amount),
        "bill": kind.usage(),
    })
}

fn plain(cash: Cash) -> String {
    cash.exact().to_string()
}
