use billing::invoices::{self, Heading};
use model::Cash;
use serde::Serialize;
use utoipa::ToSchema;
use wording::invoices::{Paper, describe_line};

use crate::api::companies::Account;

/// Its amounts are in its currency, to the minor unit. It shows nothing of the markup.
#[derive(Serialize, ToSchema)]
pub struct Invoice {
    number: String,
    /// An opening item came from an earlier system, and has no lines and no files.
    #[schema(pattern = "^(invoice|credit_note|opening)$")]
    kind: String,
    /// The id of the company that has it now.
    company: String,
    /// The name that it is made out to.
    recipient: String,
    /// That of the usage or the service.
    month: String,
    currency: String,
    #[schema(example = "1000.00")]
    subtotal: String,
    tax: String,
    total: String,
    /// As of now. Negative for credit that no other invoice has used up.
    outstanding: String,
    issued_on: String,
    /// Null for a credit note.
    #[schema(required)]
    due_on: Option<String>,
    /// The number of a credit note's invoice.
    #[schema(required)]
    corrects: Option<String>,
    /// The number of the credit note that cancelled it.
    #[schema(required)]
    cancelled_by: Option<String>,
    /// They add up to `subtotal`.
    lines: Vec<InvoiceLine>,
}

#[derive(Serialize, ToSchema)]
struct InvoiceLine {
    /// Such as `usage`, `tiers`, `minimum`, `item`, `late_change` or `rounding`.
    kind: &'static str,
    /// Null unless it is for one account's usage.
    #[schema(required)]
    account: Option<Account>,
    /// As the invoice words it, in the company's language.
    description: String,
    #[schema(required)]
    detail: Option<String>,
    amount: String,
}

impl From<Heading> for Invoice {
    fn from(heading: Heading) -> Self {
        Self {
            number: heading.number,
            kind: heading.kind.to_string(),
            company: heading.company_id.to_string(),
            recipient: heading.recipient,
            month: heading.month.to_string(),
            currency: heading.total.currency.to_string(),
            subtotal: plain(heading.subtotal),
            tax: plain(heading.tax),
            total: plain(heading.total),
            outstanding: plain(heading.balance),
            issued_on: heading.issued_on.to_string(),
            due_on: heading.due_on.map(|day| day.to_string()),
            corrects: heading.corrects,
            cancelled_by: heading.cancelled_by,
            lines: Vec::new(),
        }
    }
}

impl From<invoices::Invoice> for Invoice {
    fn from(invoice: invoices::Invoice) -> Self {
        let (heading, paper) = (invoice.heading.clone(), Paper::from(invoice));
        let lines = paper.content.figures.lines.iter().map(|line| {
            let (description, detail) = paper.language().speaking(|| describe_line(line));
            InvoiceLine {
                kind: (&line.kind).into(),
                account: paper.account_of(line).map(Account::from),
                description,
                detail,
                amount: plain(line.amount),
            }
        });
        Self { lines: lines.collect(), ..heading.into() }
    }
}

fn plain(cash: Cash) -> String {
    cash.exact().to_string()
}
