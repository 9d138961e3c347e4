//! What an invoice asks for now. The page, the PDF, the workbook and the email all take it from here.

use model::Cash;

use super::{Content, Heading, Kind};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Due {
    /// What had been paid or credited when it was issued.
    pub before_issue: Option<Cash>,
    /// Negative if a payment that it counted on has been taken back.
    pub since_issue: Option<Cash>,
    /// Negative only for a document that is itself a credit.
    pub amount: Cash,
    /// It stands, asked for money, and no longer does.
    pub is_settled: bool,
}

impl Due {
    /// `issued` is `None` for a draft.
    pub fn of(content: &Content, issued: Option<&Heading>) -> Self {
        let (at_issue, charges) = (content.amount_due(), content.figures.total.is_positive());
        let invoice = issued.filter(|one| one.kind != Kind::CreditNote);
        let amount = match invoice {
            Some(one) if charges || !one.stands() => {
                Cash { minor_units: one.balance.minor_units.max(0), ..at_issue }
            }
            _ => at_issue,
        };
        let since_issue = Cash { minor_units: at_issue.minor_units - amount.minor_units, ..amount };
        Self {
            before_issue: content.credit_used,
            since_issue: Some(since_issue).filter(|cash| !cash.is_zero()),
            amount,
            is_settled: charges && amount.is_zero() && invoice.is_some_and(Heading::stands),
        }
    }
}
