//! An invoice's lines, tax and total. They are frozen with its content.

use model::{AmountError, Cash, Currency, Exchange, Month, Percent, Quantity};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::{
    business::TaxCode,
    pricing::{Item, PricedUsage},
};

type Result<T> = std::result::Result<T, AmountError>;

/// The lines add up to the subtotal, and that and the tax to the total.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Figures {
    pub lines: Vec<Line>,
    pub subtotal: Cash,
    /// Their bases add up to the subtotal, and their amounts to the tax.
    pub taxes: Vec<Tax>,
    pub tax: Cash,
    pub total: Cash,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tax {
    #[serde(flatten)]
    pub code: TaxCode,
    pub base: Cash,
    pub amount: Cash,
}

/// The same three figures in the business's own currency. The first two add up to the third.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct HomeFigures {
    pub rate: Exchange,
    pub subtotal: Cash,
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
    /// What the tiers that the month has reached make of its usage.
    Tiers,
    /// Makes the month's usage up to `least`.
    Minimum {
        least: Cash,
    },
    Item(Item),
    /// To an earlier month's bill.
    LateChange {
        #[serde(flatten)]
        priced: PricedUsage,
        /// That month's, if it was used instead of this invoice's.
        rate: Option<Exchange>,
    },
    /// What that change makes of that month's tiers, minimum and percentages.
    LateTiers {
        month: Month,
    },
    LateMinimum {
        month: Month,
        least: Cash,
    },
    LateItem {
        month: Month,
        item: Item,
    },
    /// A line of a one-off invoice.
    Service(Service),
    /// What the other lines, as shown, lack of their exact sum.
    Rounding,
    /// The one line of a credit note for a part of an invoice.
    Credit,
    /// Keeps a cancellation from crediting again what this credit note has.
    CreditedBefore {
        number: String,
    },
    /// What this credit note took off the invoice that was cancelled.
    CreditCarried {
        number: String,
    },
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Service {
    pub description: String,
    pub quantity: Quantity,
    pub unit_price: Cash,
    pub tax: TaxCode,
}

impl LineKind {
    pub fn usage(&self) -> Option<&PricedUsage> {
        match self {
            Self::Usage(priced) | Self::LateChange { priced, .. } => Some(priced),
            _ => None,
        }
    }

    /// The earlier month that it is for, if it is.
    pub fn late_month(&self) -> Option<Month> {
        match self {
            Self::LateChange { priced, .. } => Some(priced.usage.month),
            Self::LateTiers { month }
            | Self::LateMinimum { month, .. }
            | Self::LateItem { month, .. } => Some(*month),
            _ => None,
        }
    }
}

impl Tax {
    /// It is on the base as shown, so that the customer can check it.
    pub(crate) fn on(base: Cash, code: TaxCode) -> Result<Self> {
        Ok(Self {
            amount: Cash::rounded(code.percent.of(base.exact())?, base.currency)?,
            code,
            base,
        })
    }

    /// Whether an invoice names it. A zero rate with a code is named, and no tax at all is not.
    pub fn is_shown(&self) -> bool {
        self.code != TaxCode::default()
    }
}

impl Figures {
    /// Rounds the exact sum, not the lines.
    pub(super) fn of(
        exact: Vec<(LineKind, Decimal)>,
        currency: Currency,
        code: TaxCode,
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
        Self::taxed(lines, vec![Tax::on(subtotal, code)?], currency)
    }

    pub(crate) fn taxed(lines: Vec<Line>, taxes: Vec<Tax>, currency: Currency) -> Result<Self> {
        let total_of = |part: fn(&Tax) -> Cash| {
            taxes.iter().map(part).try_fold(Cash::zero(currency), Cash::checked_add)
        };
        let (subtotal, tax) = (total_of(|one| one.base)?, total_of(|one| one.amount)?);
        Ok(Self { lines, subtotal, taxes, tax, total: subtotal.checked_add(tax)? })
    }

    /// `None` if its parts are taxed at different rates.
    pub fn tax_percent(&self) -> Option<Percent> {
        let mut each = self.taxes.iter().map(|one| one.code.percent);
        let first = each.next().unwrap_or_default();
        each.all(|other| other == first).then_some(first)
    }

    pub fn carried_credits(&self) -> impl Iterator<Item = Cash> {
        let is_carried = |line: &&Line| matches!(line.kind, LineKind::CreditCarried { .. });
        self.lines.iter().filter(is_carried).map(|line| line.amount)
    }
}

impl HomeFigures {
    pub(crate) fn of(subtotal: Cash, tax: Cash, rate: Exchange) -> Result<Self> {
        let valued = |cash: Cash| Cash::rounded(rate.convert(cash.exact())?, rate.to);
        let (subtotal, tax) = (valued(subtotal)?, valued(tax)?);
        Ok(Self { rate, subtotal, tax, total: subtotal.checked_add(tax)? })
    }

    pub(super) fn less(self, other: Self) -> Result<Self> {
        let (subtotal, tax) =
            (self.subtotal.checked_sub(other.subtotal)?, self.tax.checked_sub(other.tax)?);
        Ok(Self { subtotal, tax, total: subtotal.checked_add(tax)?, ..self })
    }
}

pub(crate) fn sum(mut amounts: impl Iterator<Item = Decimal>) -> Result<Decimal> {
    amounts.try_fold(Decimal::ZERO, Decimal::checked_add).ok_or(AmountError::OutOfRange)
}
