//! All that an invoice says, and all that made it. Its JSON is what issuing freezes, so fields may
//! be added but never renamed.

use customers::CustomerRow;
use jiff::civil::Date;
use model::{Cash, Currency, Exchange, Month};
use platform::db::stored_as_json;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::{Figures, HomeFigures};
use crate::{
    business::Letterhead,
    companies::{Account, PaymentTerms},
    pricing::Price,
};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Content {
    /// For a credit note, that of its invoice.
    pub title: Title,
    pub issuer: Issuer,
    pub recipient: Recipient,
    /// Those whose month it is for, and then any others that it carries a late change of.
    pub accounts: Vec<Account>,
    pub supply: Period,
    /// All that were in force, since a late change may be for any product.
    pub prices: Vec<Price>,
    /// Those of the month's that were used.
    pub rates: Vec<Exchange>,
    pub figures: Figures,
    /// Set if the business has another currency, and there was a rate to it.
    #[serde(default)]
    pub home: Option<HomeFigures>,
    /// How much of the total was covered at once by what the customer had paid or been credited.
    pub credit_used: Option<Cash>,
    /// The number of the cancelled invoice for the same month.
    pub replaces: Option<String>,
    /// Why a credit note was issued, or an invoice whose bill the vendor had not confirmed.
    pub reason: Option<String>,
    /// The reductions of a cancelled invoice as they were first given, before any rate or cap. A
    /// cancellation hands them to the invoice that replaces it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub carries: Vec<Reduction>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub extras: Vec<BilledExtra>,
}
stored_as_json!(Content);

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Title {
    /// What the first release issued.
    Statement,
    Invoice,
    TaxInvoice,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Issuer {
    pub name: String,
    /// A command issued it before the business had a name. The first that it gets is filled in.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_unnamed: bool,
    #[serde(flatten)]
    pub letterhead: Letterhead,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Recipient {
    pub legal_name: String,
    pub address: String,
    /// Blank also for a company that is known to have none.
    pub tax_id: String,
    pub language: String,
    pub terms: PaymentTerms,
    #[serde(default)]
    pub po_number: String,
}

/// Both days are included.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Period {
    pub first: Date,
    pub last: Date,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reduction {
    /// Of the credit note that first gave it.
    pub number: String,
    /// Negative, and before tax.
    pub amount: Cash,
}

/// A row of `billed_extras`. It is noted against one of the accounts that were priced together, so
/// that it goes with them through a merge or a cancellation.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct BilledExtra {
    pub account: CustomerRow,
    pub month: Month,
    pub purpose: String,
    pub currency: Currency,
    pub amount: Decimal,
}

impl Content {
    /// What the customer was asked for on the day of issue.
    pub fn amount_due(&self) -> Cash {
        let used = self.credit_used.map_or(0, |used| used.minor_units);
        Cash { minor_units: self.figures.total.minor_units - used, ..self.figures.total }
    }

    pub fn account(&self, row: CustomerRow) -> Option<&Account> {
        self.accounts.iter().find(|account| account.row == row)
    }
}

impl From<Month> for Period {
    fn from(month: Month) -> Self {
        Self { first: month.first_day(), last: month.last_day() }
    }
}
