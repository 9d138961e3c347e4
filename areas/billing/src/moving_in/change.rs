//! What an import changes, by name and never by id, so that a preview can be compared with a later run.

use jiff::civil::Date;
use model::{Cash, Month, Rate};
use serde::Serialize;

use super::Field;
use crate::pricing::{Months, Rule};

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Change {
    /// The first that asks for it.
    pub row: usize,
    /// As it is named afterwards. `None` for a price list, or a price that is shared.
    pub company: Option<String>,
    #[serde(flatten)]
    pub effect: Effect,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(tag = "change", rename_all = "snake_case")]
pub enum Effect {
    PriceListAdded {
        name: String,
    },
    CompanyAdded,
    Renamed {
        from: String,
    },
    /// With its invoices and open items. Its price list, if that was another, no longer applies.
    Merged {
        from: String,
        documents: usize,
        price_list: Option<String>,
    },
    AccountMoved {
        connection: String,
        account: String,
        from: String,
        first: Month,
    },
    Details {
        details: Vec<DetailChange>,
    },
    Price {
        price_list: Option<String>,
        only_on: Option<String>,
        old: Option<Priced>,
        new: Priced,
    },
    OpenItem {
        number: String,
        old: Option<OpenItem>,
        new: Option<OpenItem>,
    },
}

impl Effect {
    /// Whether it hands debts or usage to another company, or drops something that was agreed or owed.
    pub fn is_grave(&self) -> bool {
        match self {
            Self::Merged { documents, price_list, .. } => *documents > 0 || price_list.is_some(),
            Self::AccountMoved { .. } => true,
            Self::OpenItem { old, .. } => old.is_some(),
            _ => false,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct DetailChange {
    pub column: Field,
    pub old: String,
    pub new: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Priced {
    pub months: Months,
    pub rule: Rule,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct OpenItem {
    pub date: Date,
    pub due: Date,
    /// Negative for a deposit.
    pub amount: Cash,
    /// To the home currency.
    pub rate: Option<Rate>,
}
