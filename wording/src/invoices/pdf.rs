//! What an invoice's PDF says. The `documents` crate lays it out.

use billing::invoices::{Content, Kind, Title};
use documents::{Aside, Document, Figure, Logo, Party, Row, Section};

use super::{
    Paper,
    in_words::{after_total, describe_line, describe_period, in_home_currency, tax_label, totals},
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
        aside: in_home_currency(&paper.content).map(|(heading, figures)| Aside {
            heading,
            figures: figures.map(|(label, cash)| figure(label, cash.with_code())).into(),
        }),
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
    let (issued, content) = (paper.issued.as_ref(), &paper.content);
    let dated = |label| issued.map(|one| (label, long_date(one.issued_on)));
    let corrects =
        |label| issued.and_then(|one| one.corrects.clone()).map(|number| (label, number));
    let due_on = issued.and_then(|one| one.due_on).filter(|_| paper.is_payable());
    let due_on = due_on.map(|day| (t!("due-date"), long_date(day)));
    let replaces = content.replaces.clone().map(|number| (t!("paper-replaces"), number));
    let order = Some(content.recipient.po_number.clone()).filter(|number| !number.is_empty());
    let facts = match content.title {
        // Customers hold copies of these, so they stay as the first release printed them.
        Title::Statement => [
            Some((t!("paper-period"), month_name(paper.month))),
            dated(t!("paper-issue-date")),
            due_on,
            corrects(t!("paper-corrects-statement")),
            replaces,
            paper.account_id.clone().map(|id| (t!("paper-account"), id)),
        ],
        Title::Invoice | Title::TaxInvoice => [
            dated(t!("paper-date")),
            due_on,
            Some((t!("paper-supply"), describe_period(content.supply))),
            order.map(|number| (t!("po-number"), number)),
            corrects(t!("paper-corrects")),
            replaces,
        ],
    };
    let rates = content.rates.iter().map(|rate| (t!("exchange-rate"), rate.to_string()));
    facts.into_iter().flatten().chain(rates).map(|(label, value)| figure(label, value)).collect()
}

pub fn headline(paper: &Paper) -> Figure {
    let total = paper.due().amount;
    match paper.issued.as_ref().and_then(|one| one.due_on) {
        _ if total.is_negative() => figure(t!("paper-credited"), total.negated().with_code()),
        Some(day) if paper.is_payable() => {
            figure(t!("paper-due-by", day = long_date(day)), total.with_code())
        }
        _ => figure(t!("amount-due"), total.with_code()),
    }
}

fn sections(content: &Content) -> Vec<Section> {
    let section = |super::Section { heading, lines, total }| {
        let rows = lines.into_iter().map(|line| {
            let (description, detail) = describe_line(line);
            Row { description, detail, figures: vec![line.amount.with_code()] }
        });
        let continued = heading.as_ref().filter(|_| content.title != Title::Statement);
        Section {
            continued: continued.map(|heading| t!("paper-continued", heading = heading)),
            heading,
            rows: rows.collect(),
            total: total.map(|total| figure(t!("paper-account-total"), total.with_code())),
        }
    };
    super::sections(content).into_iter().map(section).collect()
}

/// The reason for which an approver overruled a doubt is for staff alone.
fn notes(paper: &Paper) -> Vec<Figure> {
    let reason = paper.content.reason.clone().filter(|_| paper.kind == Kind::CreditNote);
    let how_to_pay = paper.how_to_pay().map(|text| figure(t!("how-to-pay"), text));
    let noted = paper.content.figures.taxes.iter().filter(|tax| !tax.code.note.is_empty());
    let noted = noted.map(|tax| figure(tax_label(&tax.code), tax.code.note.clone()));
    let reason = reason.map(|reason| figure(t!("reason"), reason));
    noted.chain(reason).chain(how_to_pay).collect()
}
