//! Bill lines as FOCUS 1.2, the FinOps Foundation's format. `docs/exports.md` has the mapping.

mod charge;
mod columns;
mod invoice;
mod pricing;
mod region;
mod row;
mod service;
#[cfg(test)]
mod tests;

use model::Month;
use tables::{Heading, Value};

pub use self::{
    charge::Category,
    invoice::{InvoiceFocus, OtherCharge, SubAccount},
};
use self::{columns::COLUMNS, row::Row};
use super::{BillLine, CustomerLine, line::given};

/// Each line becomes one row, so `BilledCost` sums to the bill.
pub struct Focus {
    pub month: Month,
}

impl Focus {
    pub fn headings() -> Vec<Heading> {
        COLUMNS.iter().map(|(name, _)| Heading::text(*name)).collect()
    }

    pub fn row<'a>(&'a self, line: &'a CustomerLine) -> impl Iterator<Item = Value> {
        let row = Row::of_bill(self.month, line);
        COLUMNS.iter().map(move |(_, cell)| cell(&row))
    }
}

/// FOCUS forbids placeholders.
fn field<'a>(line: &'a BillLine, name: &str) -> Option<&'a str> {
    given(line.other_fields.get(name)?)
}
