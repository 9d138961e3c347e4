//! The email that carries an invoice.

use billing::invoices::{Invoice, Letter, Stationery};

use super::{InvoiceFormat, Paper, Printer, pdf};
use crate::{month_name, t};

impl Stationery for Printer {
    fn letter(&self, invoice: &Invoice, logo: Option<Vec<u8>>) -> Result<Letter, String> {
        let paper = Paper::from(invoice.clone());
        let pdf =
            self.print(&paper, logo, InvoiceFormat::Pdf).map_err(|error| Self::explain(&error))?;
        Ok(paper.language().speaking(|| {
            let (issuer, recipient) =
                (&paper.content.issuer.name, &paper.content.recipient.legal_name);
            let (kind, number, month) = (paper.title(), paper.number(), month_name(paper.month));
            let headline = pdf::headline(&paper);
            let paragraphs = [
                Some(t!("letter-greeting", name = recipient)),
                Some(t!("letter-attached", kind = &kind, number = &number, month = &month)),
                Some(t!("letter-figure", label = headline.label, value = headline.value)),
                paper.due().is_settled.then(|| t!("letter-paid")),
                pdf::how_to_pay(&paper).map(|text| format!("{}\n{text}", t!("how-to-pay"))),
                Some(issuer.clone()),
            ];
            Letter {
                subject: t!(
                    "letter-subject",
                    kind = kind,
                    number = number,
                    month = month,
                    issuer = issuer
                ),
                text: Vec::from_iter(paragraphs.into_iter().flatten()).join("\n\n"),
                file_name: paper.file_name(InvoiceFormat::Pdf),
                pdf,
            }
        }))
    }
}
