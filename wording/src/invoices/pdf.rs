//! What an invoice's PDF says. The `documents` crate lays it out.

use billing::invoices::{Content, Kind, Title};
use documents::{Document, Figure, Logo, Party, Row, Section};

use super::{
    Paper,
    in_words::{after_total, describe_line, in_home_currency, tax_label, totals},
};
use crate::{long_date, month_name, t};

pub fn document(paper: &Paper, logo: Option<Logo>) -> Document {
    let (issuer, recipient, figures) =
        (&paper.content.issuer, &paper.content.recipient, &paper.content.figures);
    let totals = totals(figures)
        .into_iter()
        .chain(after_total(&paper.content, paper.issued.as_ref()))
        .map(|(label, cash)| figure(label, cash.with_code()));
    Document {
        language: paper.language().to_string(),
        title: paper.title(),
        number: paper.number(),
        stamp: paper.stamp(),
        issuer: party(&issuer.name, &issuer.letterhead.address, &issuer.letterhead.tax_id),
        logo,
        recipient_label: t!("bill-to"),
        recipient: party(&recipient.legal_name, &recipient.address, &recipient.tax_id),
        facts: facts(paper),
        headline: headline(paper),
        headings: vec![t!("description"), t!("amount")],
        sections: sections(&paper.content),
        totals: totals.collect(),
        notes: notes(paper),
        footer: if paper.content.title == Title::TaxInvoice {
            issuer.name.clone()
        } else {
            t!("paper-footer")
        },
        page_label: t!("paper-page", page = "{page}", pages = "{pages}"),
        created_at: paper.at,
    }
}

fn figure(label: String, value: String) -> Figure {
    Figure { label, value }
}

fn party(name: &str, address: &str, tax_id: &str) -> Party {
    let tax_id = (!tax_id.is_empty()).then(|| t!("paper-tax-id", id = tax_id));
    Party {
        name: name.to_owned(),
        lines: address.lines().map(str::to_owned).chain(tax_id).collect(),
    }
}

fn facts(paper: &Paper) -> Vec<Figure> {
    let issued = paper.issued.as_ref();
    let Content { title, supply, recipient, .. } = &paper.content;
    let period = match title {
        Title::Statement => (t!("paper-period"), month_name(paper.month)),
        _ if supply.first == supply.last => (t!("paper-supply"), long_date(supply.first)),
        _ => (
            t!("paper-supply"),
            t!("months-between", first = long_date(supply.first), last = long_date(supply.last)),
        ),
    };
    let facts = [
        Some(period),
        issued.map(|one| (t!("paper-date"), long_date(one.issued_on))),
        issued
            .and_then(|one| one.due_on)
            .filter(|_| is_payable(paper))
            .map(|day| (t!("due-date"), long_date(day))),
        issued.and_then(|one| one.corrects.clone()).map(|number| (t!("paper-corrects"), number)),
        paper.content.replaces.clone().map(|number| (t!("paper-replaces"), number)),
        paper
            .account_id
            .clone()
            .filter(|_| *title == Title::Statement)
            .map(|id| (t!("paper-account"), id)),
        (!recipient.po_number.is_empty()).then(|| (t!("po-number"), recipient.po_number.clone())),
    ];
    let rates = paper.content.rates.iter().map(|rate| (t!("exchange-rate"), rate.to_string()));
    facts.into_iter().flatten().chain(rates).map(|(label, value)| figure(label, value)).collect()
}

fn is_payable(paper: &Paper) -> bool {
    paper.kind == Kind::Invoice && paper.due().amount.is_positive()
}

pub fn headline(paper: &Paper) -> Figure {
    let total = paper.due().amount;
    match paper.issued.as_ref().and_then(|one| one.due_on) {
        _ if total.is_negative() => figure(t!("paper-credited"), total.negated().with_code()),
        Some(day) if is_payable(paper) => {
            figure(t!("paper-due-by", day = long_date(day)), total.with_code())
        }
        _ => figure(t!("amount-due"), total.with_code()),
    }
}

fn sections(content: &Content) -> Vec<Section> {
    let section = |super::Section { heading, lines, .. }| {
        let rows = lines.into_iter().map(|line| {
            let (description, detail) = describe_line(line);
            Row { description, detail, figures: vec![line.amount.with_code()] }
        });
        Section { heading, rows: rows.collect() }
    };
    super::sections(content).into_iter().map(section).collect()
}

/// The reason for which an approver overruled a doubt is for staff alone.
fn notes(paper: &Paper) -> Vec<Figure> {
    let reason = paper.content.reason.clone().filter(|_| paper.kind == Kind::CreditNote);
    let how_to_pay = how_to_pay(paper).map(|text| figure(t!("how-to-pay"), text));
    let home = in_home_currency(&paper.content).map(|(heading, figures)| {
        figure(
            heading,
            figures.map(|(label, cash)| format!("{label}: {}", cash.with_code())).join("\n"),
        )
    });
    let noted = paper.content.figures.taxes.iter().filter(|tax| !tax.code.note.is_empty());
    let noted = noted.map(|tax| figure(tax_label(&tax.code), tax.code.note.clone()));
    let reason = reason.map(|reason| figure(t!("reason"), reason));
    home.into_iter().chain(noted).chain(reason).chain(how_to_pay).collect()
}

pub fn how_to_pay(paper: &Paper) -> Option<String> {
    let text = &paper.content.issuer.letterhead.how_to_pay;
    (is_payable(paper) && !text.is_empty()).then(|| text.clone())
}
