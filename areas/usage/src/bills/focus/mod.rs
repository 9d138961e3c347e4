//! Bill lines as FOCUS 1.2, the FinOps Foundation's format. `docs/exports.md` has the mapping.

mod charge;
mod columns;
mod pricing;
mod region;
mod service;
#[cfg(test)]
mod tests;

use model::Month;
use tables::{Heading, Value};

use self::columns::{COLUMNS, Row};
use super::{BillLine, CustomerLine};

/// Each line becomes one row, so `BilledCost` sums to the bill.
pub struct Focus {
    pub month: Month,
}

impl Focus {
    pub fn headings() -> Vec<Heading> {
        COLUMNS.iter().map(|(name, _)| Heading::text(*name)).collect()
    }

    pub fn row<'a>(&'a self, line: &'a CustomerLine) -> impl Iterator<Item = Value> {
        let row = Row::new(self, line);
        COLUMNS.iter().map(move |(_, cell)| cell(&row))
    }
}

/// FOCUS forbids placeholders, and the vendor writes a dash for nothing.
fn given(text: &str) -> Option<&str> {
    Some(text).filter(|text| !matches!(text.trim(), "" | "-"))
}

fn field<'a>(line: &'a BillLine, name: &str) -> Option<&'a str> {
    given(line.other_fields.get(name)?)
}
