//! A bill's price for each product, found without writing its lines.

use std::collections::BTreeSet;

use model::{Amount, Currency};

use super::{Bill, BillLine, charge::Charge, plan::RESOURCES_PER_CUSTOMER};

impl Bill<'_> {
    pub fn products(&self) -> BTreeSet<(String, Currency)> {
        match self {
            Self::Given(lines) => lines
                .iter()
                .map(|line| (line.field("ProductName").into(), currency_of(line)))
                .collect(),
            Self::Generated(plan) => (0..RESOURCES_PER_CUSTOMER)
                .take(self.len())
                .map(|slot| (plan.spender.resource(slot).product.name.into(), Currency::USD))
                .collect(),
        }
    }

    /// A price that is no number counts as zero.
    pub fn units_before_vouchers(&self, product: &str, currency: Currency) -> i128 {
        match self {
            Self::Given(lines) => lines
                .iter()
                .filter(|line| {
                    line.field("ProductName") == product && currency_of(line) == currency
                })
                .flat_map(|line| [line.field("TotalCost"), line.field("VoucherDeduction")])
                .map(|amount| i128::from(amount.parse().map_or(0, Amount::units)))
                .sum(),
            Self::Generated(plan) => {
                let is_wanted: Vec<bool> = (0..RESOURCES_PER_CUSTOMER)
                    .map(|slot| plan.spender.resource(slot).product.name == product)
                    .collect();
                (0..self.len())
                    .filter(|index| is_wanted[index % is_wanted.len()])
                    .map(|index| i128::from(Charge::roll(plan, index).discounted.units()))
                    .sum()
            }
        }
    }
}

fn currency_of(line: &BillLine) -> Currency {
    line.field("Currency").parse().unwrap_or(Currency::USD)
}
