//! For the reseller's own systems, so it shows the pricing too. Scripts read it, so fields may be
//! added but never renamed.

use billing::invoices::{Content, HomeFigures, Kind, Line, Tax};
use model::Cash;
use serde_json::{Value, json};

use super::{Paper, in_words::describe_line};

pub fn write(paper: &Paper) -> serde_json::Result<Vec<u8>> {
    let (content, issued) = (&paper.content, paper.issued.as_ref());
    let (issuer, recipient, figures) = (&content.issuer, &content.recipient, &content.figures);
    let accounts = content
        .accounts
        .iter()
        .map(|one| json!({ "connection": one.connection, "id": one.id, "name": one.name }));
    let taxes = figures.taxes.iter().filter(|tax| tax.is_shown()).map(|Tax { code, base, amount }| {
        json!({ "code": code.code, "label": code.label, "percent": code.percent, "note": code.note, "base": plain(*base), "amount": plain(*amount) })
    });
    let (accounts, taxes) = (Vec::from_iter(accounts), Vec::from_iter(taxes));
    let home = content.home.map(|HomeFigures { rate, subtotal, tax, total }| {
        json!({ "currency": rate.to, "rate": rate.rate, "subtotal": plain(subtotal), "tax": plain(tax), "total": plain(total) })
    });
    let invoice = json!({
        "number": paper.number(),
        // What the first release called an invoice, and what scripts look for.
        "kind": if paper.kind == Kind::Invoice { "statement".to_owned() } else { paper.kind.to_string() },
        "title": content.title,
        "month": paper.month,
        "issued_at": paper.at,
        "issued_on": issued.map(|one| one.issued_on),
        "supply": content.supply,
        "company": issued.map(|one| one.company_id),
        "accounts": accounts,
        "po_number": recipient.po_number,
        "due_on": issued.and_then(|one| one.due_on),
        "corrects": issued.and_then(|one| one.corrects.as_ref()),
        "replaces": content.replaces,
        "reason": content.reason,
        "issuer": { "name": issuer.name, "address": issuer.letterhead.address, "tax_id": issuer.letterhead.tax_id },
        "customer": {
            "uin": paper.account_id,
            "name": recipient.legal_name,
            "address": recipient.address,
            "tax_id": recipient.tax_id,
        },
        "currency": figures.total.currency,
        "exchange_rates": content.rates,
        "lines": Vec::from_iter(figures.lines.iter().map(|one| line(one, content))),
        "subtotal": plain(figures.subtotal),
        "tax_percent": figures.tax_percent(),
        "taxes": taxes,
        "home": home,
        "tax": plain(figures.tax),
        "total": plain(figures.total),
        "amount_due": plain(content.amount_due()),
        "outstanding": plain(paper.due().amount),
    });
    let mut bytes = serde_json::to_vec_pretty(&invoice)?;
    bytes.push(b'\n');
    Ok(bytes)
}

fn line(line: &Line, content: &Content) -> Value {
    let (Line { kind, amount }, (description, detail)) = (line, describe_line(line));
    let account = kind.usage().and_then(|priced| content.account(priced.usage.account));
    let bill = kind.usage().map(|priced| {
        let usage = &priced.usage;
        json!({
            "month": usage.month,
            "product_code": usage.product_code,
            "product": usage.product,
            "currency": usage.currency,
            "list_price": usage.list_price,
            "customer_price": usage.customer_price,
            "rule": priced.rule,
        })
    });
    json!({
        "account": account.map(|one| json!({ "connection": one.connection, "id": one.id })),
        "kind": <&str>::from(kind),
        "description": description,
        "detail": detail,
        "amount": plain(*amount),
        "bill": bill,
    })
}

fn plain(cash: Cash) -> String {
    cash.exact().to_string()
}
