//! The invoice on which an email's template is tried.

use billing::{
    companies::Details,
    invoices::{InvoiceQuery, Kind, Status, Title},
};
use model::{Cash, Month, Paging};
use platform_pages::prelude::*;
use wording::{
    Language,
    invoices::{Paper, Particulars, title_of},
};

const FICTIONAL_AMOUNT: u16 = 1090;

/// With the preview's title. It is the latest invoice that is outstanding, or else the latest as it
/// was before it was paid, or else a fictional one.
pub async fn sample(visit: &Visit, language: Language) -> Result<(String, Particulars)> {
    let Visit { desk, actor, .. } = visit;
    for status in [Status::Outstanding, Status::Settled] {
        let latest = InvoiceQuery {
            kind: Some(Kind::Invoice),
            status: Some(status),
            paging: Paging::new(1, 1),
            ..InvoiceQuery::default()
        };
        let Some(heading) = desk.billing.invoices(actor, &latest).await?.page.items.pop() else {
            continue;
        };
        let mut invoice = desk.billing.invoice(actor, &heading.number).await?;
        if status == Status::Settled {
            invoice.heading.balance = heading.total;
        }
        let particulars = language.speaking(|| Particulars::of(&Paper::from(invoice)));
        return Ok((t!("email-preview-of", number = heading.number), particulars));
    }
    Ok((t!("email-preview-fictional"), fictional(visit, language).await?))
}

async fn fictional(Visit { desk, actor, .. }: &Visit, language: Language) -> Result<Particulars> {
    let (business, letterhead) =
        (desk.billing.business(actor).await?, desk.billing.letterhead(actor).await?);
    let amount_due =
        Cash::rounded(FICTIONAL_AMOUNT.into(), business.home_currency.unwrap_or_default())?;
    let month = Month::last_closed(desk.now());
    let title = if business.tax_registered { Title::TaxInvoice } else { Title::Invoice };
    Ok(language.speaking(|| Particulars {
        number: "INV-00123".to_owned(),
        kind: title_of(Kind::Invoice, title),
        month,
        supply: month.into(),
        company: t!("email-sample-company"),
        our_name: business.name.unwrap_or_else(|| t!("email-sample-issuer")),
        amount_due,
        due_on: Some(Details::default().terms.due_on(desk.billing.today())),
        po_number: "PO-4567".to_owned(),
        how_to_pay: letterhead.how_to_pay,
    }))
}
