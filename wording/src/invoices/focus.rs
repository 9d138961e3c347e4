//! An invoice as FOCUS, for the company's own tools. `BilledCost` adds up to its total.

use std::io::Write;

use anyhow::Result;
use billing::{
    calendar::start_of,
    companies::Company,
    invoices::{Kind, Line, LineKind, Period, Portion, Source},
};
use tables::Writer;
use usage::bills::{Category, InvoiceFocus, OtherCharge, SubAccount};

use super::{
    Paper,
    in_words::{describe_portion, taxes},
};

pub fn write(
    paper: &Paper,
    mut next_batch: impl FnMut() -> Result<Option<Vec<Portion>>>,
    output: impl Write + Send,
) -> Result<()> {
    let content = &paper.content;
    let focus = InvoiceFocus {
        month: paper.month,
        number: paper.number(),
        issuer: content.issuer.name.clone(),
        payer_id: paper
            .issued
            .as_ref()
            .map(|one| Company::reference(one.company_id))
            .unwrap_or_default(),
        payer_name: content.recipient.legal_name.clone(),
        currency: content.figures.total.currency,
    };
    let mut writer = Writer::unmarked_csv(&InvoiceFocus::headings(), output)?;
    while let Some(batch) = next_batch()? {
        for Portion { line, source, amount } in batch {
            let line = &content.figures.lines[line];
            let account =
                paper.account_of(line).map(|one| SubAccount { id: &one.id, name: &one.name });
            writer.row(match &source {
                Source::Bill(used) => focus.usage_row(account, used, amount),
                _ => focus.other_row(account, charge_for(paper, line, &source)?, amount),
            })?;
        }
    }
    for (label, tax) in taxes(&content.figures) {
        writer.row(focus.other_row(
            None,
            charge(paper, Category::Tax, label, content.supply)?,
            tax.exact(),
        ))?;
    }
    Ok(writer.finish().map(drop)?)
}

fn charge_for(paper: &Paper, line: &Line, source: &Source) -> Result<OtherCharge> {
    let (description, detail) = describe_portion(line, source);
    let late_month = line.kind.late_month();
    let category = match source {
        Source::Whole => category_of(&line.kind),
        _ => Category::Adjustment,
    };
    let charge = charge(
        paper,
        category,
        description,
        late_month.map_or(paper.content.supply, Period::from),
    )?;
    Ok(OtherCharge {
        product_code: line
            .kind
            .usage()
            .map(|priced| priced.usage.product_code.clone())
            .unwrap_or_default(),
        detail: detail.as_deref().map(plainly_spaced),
        is_correction: charge.is_correction || late_month.is_some(),
        ..charge
    })
}

fn charge(paper: &Paper, category: Category, service: String, days: Period) -> Result<OtherCharge> {
    Ok(OtherCharge {
        category,
        service: plainly_spaced(&service),
        product_code: String::new(),
        detail: None,
        is_correction: paper.kind == Kind::CreditNote,
        starts_at: start_of(days.first)?,
        ends_at: start_of(days.last.tomorrow()?)?,
    })
}

/// What is taken back keeps the category that it was charged under.
fn category_of(kind: &LineKind) -> Category {
    match kind {
        LineKind::Usage(_) | LineKind::LateChange { .. } => Category::Usage,
        LineKind::Item(item) | LineKind::LateItem { item, .. } if item.is_discount() => {
            Category::Credit
        }
        LineKind::Item(_) | LineKind::LateItem { .. } => Category::Purchase,
        LineKind::Service(service) if service.unit_price.is_negative() => Category::Credit,
        LineKind::Service(_) => Category::Purchase,
        LineKind::Credit | LineKind::CreditedBefore { .. } | LineKind::CreditCarried { .. } => {
            Category::Credit
        }
        LineKind::Tiers
        | LineKind::LateTiers { .. }
        | LineKind::Minimum { .. }
        | LineKind::LateMinimum { .. }
        | LineKind::Rounding => Category::Adjustment,
    }
}

/// An amount is kept on one line by a space that programs do not take for one.
fn plainly_spaced(text: &str) -> String {
    text.replace('\u{a0}', " ")
}
