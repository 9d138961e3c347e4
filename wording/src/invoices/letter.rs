//! The email that carries an invoice.

use billing::{
    business::{EmailTemplate, EmailTemplates, Placeholder},
    invoices::{Invoice, Letter, Period, Stationery},
};
use jiff::civil::Date;
use model::{Cash, Month};

use super::{InvoiceFormat, Paper, Printer, in_words::describe_period, pdf};
use crate::{Language, long_date, month_name, t};

/// What an email says.
pub struct Words {
    pub subject: String,
    pub text: String,
}

/// What the placeholders stand for.
pub struct Particulars {
    pub number: String,
    pub kind: String,
    pub month: Month,
    pub supply: Period,
    pub company: String,
    pub our_name: String,
    pub amount_due: Cash,
    pub due_on: Option<Date>,
    pub po_number: String,
    pub how_to_pay: String,
}

impl Stationery for Printer {
    fn letter(
        &self,
        invoice: &Invoice,
        logo: Option<Vec<u8>>,
        templates: &EmailTemplates,
    ) -> Result<Letter, String> {
        let paper = Paper::from(invoice.clone());
        let pdf = self.print(&paper, logo).map_err(|error| Self::explain(&error))?;
        let Words { subject, text } = Words::of(&paper, templates);
        Ok(Letter { subject, text, file_name: paper.file_name(InvoiceFormat::Pdf), pdf })
    }
}

impl Words {
    /// A template may demand money in any words, so only a document that asks for some is given one.
    pub fn of(paper: &Paper, templates: &EmailTemplates) -> Self {
        let language = paper.language();
        language.speaking(|| {
            let template = match templates.of(&language.to_string()) {
                _ if !paper.is_payable() => for_the_record(paper),
                Some(own) => own.clone(),
                None => built_in_template(language),
            };
            Particulars::of(paper).put_into(&template)
        })
    }
}

impl Particulars {
    pub fn of(paper: &Paper) -> Self {
        let content = &paper.content;
        Self {
            number: paper.number(),
            kind: paper.title(),
            month: paper.month,
            supply: content.supply,
            company: content.recipient.legal_name.clone(),
            our_name: content.issuer.name.clone(),
            amount_due: paper.due().amount,
            due_on: paper.issued.as_ref().and_then(|one| one.due_on),
            po_number: content.recipient.po_number.clone(),
            how_to_pay: paper.how_to_pay().unwrap_or_default(),
        }
    }

    pub fn put_into(&self, template: &EmailTemplate) -> Words {
        let value_of = |placeholder| self.value_of(placeholder);
        // Either may be nothing but a PO number, and so blank for a company without one.
        let [own, built_in] = [template, &built_in_template(Language::current())].map(|one| {
            Words { subject: one.subject_with(&value_of), text: one.text_with(&value_of) }
        });
        Words {
            subject: if own.subject.is_empty() { built_in.subject } else { own.subject },
            text: if own.text.is_empty() { built_in.text } else { own.text },
        }
    }

    fn value_of(&self, placeholder: Placeholder) -> String {
        match placeholder {
            Placeholder::Number => self.number.clone(),
            Placeholder::Kind => self.kind.clone(),
            Placeholder::Month => month_name(self.month),
            Placeholder::Period => describe_period(self.supply),
            Placeholder::Company => self.company.clone(),
            Placeholder::OurName => self.our_name.clone(),
            Placeholder::AmountDue => self.amount_due.with_code(),
            Placeholder::DueDate => self.due_on.map(long_date).unwrap_or_default(),
            Placeholder::PoNumber => self.po_number.clone(),
            Placeholder::HowToPay => self.how_to_pay.clone(),
        }
    }
}

pub fn built_in_template(language: Language) -> EmailTemplate {
    language.speaking(|| {
        let due_by = t!("paper-due-by", day = Placeholder::DueDate.in_braces());
        let figures = [
            (due_by, Placeholder::AmountDue),
            (t!("po-number"), Placeholder::PoNumber),
            (t!("how-to-pay"), Placeholder::HowToPay),
        ];
        around(
            figures.map(|(label, value)| {
                t!("letter-figure", label = label, value = value.in_braces())
            }),
        )
    })
}

/// For a credit note, and for an invoice that asks for nothing.
fn for_the_record(paper: &Paper) -> EmailTemplate {
    let headline = pdf::headline(paper);
    let figure = t!("letter-figure", label = headline.label, value = headline.value);
    around([figure].into_iter().chain(paper.due().is_settled.then(|| t!("letter-paid"))))
}

/// Puts the greeting before these paragraphs, and our name after them.
fn around(middle: impl IntoIterator<Item = String>) -> EmailTemplate {
    let [kind, number, month, company, issuer] = [
        Placeholder::Kind,
        Placeholder::Number,
        Placeholder::Month,
        Placeholder::Company,
        Placeholder::OurName,
    ]
    .map(Placeholder::in_braces);
    let opening = [
        t!("letter-greeting", name = company),
        t!("letter-attached", kind = &kind, number = &number, month = &month),
    ];
    EmailTemplate {
        subject: t!(
            "letter-subject",
            kind = kind,
            number = number,
            month = month,
            issuer = &issuer
        ),
        text: Vec::from_iter(opening.into_iter().chain(middle).chain([issuer])).join("\n\n"),
    }
}
