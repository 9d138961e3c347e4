//! All that a statement says, and all that made it. Its JSON is what issuing freezes, so fields may
//! be added but never renamed.

use model::{AmountError, Cash, Currency, Exchange, Month, Percent};
use platform::db::stored_as_json;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::Letterhead;
use crate::pricing::{BillingDetails, Item, Price, PricedUsage};

type Result<T> = std::result::Result<T, AmountError>;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Content {
    pub issuer: Issuer,
    /// Its legal name is never blank.
    pub recipient: BillingDetails,
    /// All that were in force, since a late change may be for any product.
    pub prices: Vec<Price>,
    /// Those of the month's that were used.
    pub rates: Vec<Exchange>,
    pub figures: Figures,
    /// How much of the total was covered at once by what the customer had paid or been credited.
    pub credit_used: Option<Cash>,
    /// The number of the cancelled statement for the same month.
    pub replaces: Option<String>,
    /// Why a credit note was issued, or a statement whose bill the vendor had not confirmed.
    pub reason: Option<String>,
    /// The reductions of a cancelled statement as they were first given, before any rate or cap. A
    /// cancellation hands them to the statement that replaces it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub carries: Vec<Reduction>,
}
stored_as_json!(Content);

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reduction {
    /// Of the credit note that first gave it.
    pub number: String,
    /// Negative, and before tax.
    pub amount: Cash,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Issuer {
    pub name: String,
    /// A command issued it before the company had a name. The first that it gets is filled in.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_unnamed: bool,
    #[serde(flatten)]
    pub letterhead: Letterhead,
}

/// The lines add up to the subtotal, and that and the tax to the total.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Figures {
    pub lines: Vec<Line>,
    pub subtotal: Cash,
    pub tax_percent: Percent,
    pub tax: Cash,
    pub total: Cash,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Line {
    #[serde(flatten)]
    pub kind: LineKind,
    pub amount: Cash,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum LineKind {
    Usage(PricedUsage),
    /// To an earlier month's bill.
    LateChange {
        #[serde(flatten)]
        priced: PricedUsage,
        /// That month's, if it was used instead of this statement's.
        rate: Option<Exchange>,
    },
    Item(Item),
    /// What that change makes of one of that month's percentages.
    LateItem {
        month: Month,
        item: Item,
    },
    /// What the other lines, as shown, lack of their exact sum.
    Rounding,
    /// The one line of a credit note for a part of a statement.
    Credit,
    /// Keeps a cancellation from crediting again what this credit note has.
    CreditedBefore {
        number: String,
    },
    /// What this credit note took off the statement that was cancelled.
    CreditCarried {
        number: String,
    },
}

impl Content {
    /// What the customer was asked for on the day of issue.
    pub fn amount_due(&self) -> Cash {
        let used = self.credit_used.map_or(0, |used| used.minor_units);
        Cash { minor_units: self.figures.total.minor_units - used, ..self.figures.total }
    }
}

impl LineKind {
    pub fn usage(&self) -> Option<&PricedUsage> {
        match self {
            Self::Usage(priced) | Self::LateChange { priced, .. } => Some(priced),
            _ => None,
        }
    }
}

impl Figures {
    pub fn carried_credits(&self) -> impl Iterator<Item = Cash> {
        let is_carried = |line: &&Line| matches!(line.kind, LineKind::CreditCarried { .. });
        self.lines.iter().filter(is_carried).map(|line| line.amount)
    }

    /// Rounds the exact sum, not the lines. Tax is on the subtotal as shown, so that the customer
    /// can check it.
    pub(super) fn of(
        exact: Vec<(LineKind, Decimal)>,
        currency: Currency,
        tax_percent: Percent,
    ) -> Result<Self> {
        let subtotal = Cash::rounded(sum(exact.iter().map(|(_, amount)| *amount))?, currency)?;
        let (mut lines, mut rounding) = (Vec::new(), subtotal);
        for (kind, amount) in exact {
            let amount = Cash::rounded(amount, currency)?;
            rounding = rounding.checked_sub(amount)?;
            lines.push(Line { kind, amount });
        }
        if !rounding.is_zero() {
            lines.push(Line { kind: LineKind::Rounding, amount: rounding });
        }
        let tax = Cash::rounded(tax_percent.of(subtotal.exact())?, currency)?;
        Ok(Self { lines, subtotal, tax_percent, tax, total: subtotal.checked_add(tax)? })
    }
}

pub(super) fn sum(mut amounts: impl Iterator<Item = Decimal>) -> Result<Decimal> {
    amounts.try_fold(Decimal::ZERO, Decimal::checked_add).ok_or(AmountError::OutOfRange)
}
