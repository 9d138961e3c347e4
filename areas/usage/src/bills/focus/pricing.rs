//! FOCUS wants each cost to be a quantity times a unit price that is not negative.

use model::Amount;
use rust_decimal::Decimal;

use super::{BillLine, field};

const TIME_UNITS: [&str; 6] = ["Second", "Minute", "Hour", "Day", "Month", "Year"];
/// Enough that even a trillion units multiply back to the cost.
const PRICE_PLACES: u32 = 20;

pub struct Pricing {
    /// Negative in a refund.
    pub quantity: Decimal,
    pub unit: String,
    pub list_price: Option<Decimal>,
    pub contracted_price: Option<Decimal>,
}

impl Pricing {
    pub fn of(line: &BillLine, contracted_cost: Amount) -> Self {
        let costs = [line.list_price, contracted_cost].map(|cost| Decimal::new(cost.units(), 8));
        Self::costing(line, costs, number(line, "ComponentListPrice").map(|price| price.abs()))
    }

    /// It takes only the quantity from the line.
    pub fn resold(line: &BillLine, cost: Decimal) -> Self {
        Self::costing(line, [cost; 2], None)
    }

    fn costing(
        line: &BillLine,
        [list_cost, contracted_cost]: [Decimal; 2],
        stated: Option<Decimal>,
    ) -> Self {
        let cost = if list_cost.is_zero() { contracted_cost } else { list_cost };
        let (mut quantity, unit) = measured(line)
            .filter(|(quantity, _)| !quantity.is_zero() || cost.is_zero())
            .unwrap_or_else(|| (Decimal::ONE, "Units".to_owned()));
        if !cost.is_zero() {
            quantity.set_sign_negative(cost.is_sign_negative());
        }
        // Tiers and part-months have no one price, so they get their average.
        let price_of = |cost: Decimal| match stated.filter(|&price| gives(price, quantity, cost)) {
            Some(price) => Some(price),
            None if cost.is_zero() => Some(Decimal::ZERO),
            None => Some(cost.checked_div(quantity)?.round_dp(PRICE_PLACES))
                .filter(Decimal::is_sign_positive),
        };
        Self {
            quantity,
            unit,
            list_price: price_of(list_cost),
            contracted_price: price_of(contracted_cost),
        }
    }
}

/// Usage times duration, as in 14400 GiB-Seconds, unless the price is for usage alone.
fn measured(line: &BillLine) -> Option<(Decimal, String)> {
    let usage = number(line, "ComponentUsage")?;
    let unit = field(line, "ComponentUsageUnit");
    let priced_per = field(line, "ComponentPriceMeasurementUnit");
    let period = field(line, "DurationUnit")
        .filter(|period| priced_per.is_none_or(|per| per.contains(period)));
    let Some((duration, period)) = number(line, "UsageDuration").zip(period) else {
        return Some((usage, unit.unwrap_or("Units").to_owned()));
    };
    let quantity = usage.checked_mul(duration)?;
    let plural = if TIME_UNITS.contains(&period) { "s" } else { "" };
    Some((
        quantity,
        unit.map_or_else(|| format!("{period}{plural}"), |unit| format!("{unit}-{period}{plural}")),
    ))
}

/// To the last decimal of a bill.
fn gives(price: Decimal, quantity: Decimal, cost: Decimal) -> bool {
    let error = price.checked_mul(quantity).and_then(|product| product.checked_sub(cost));
    error.is_some_and(|error| error.abs() < Decimal::new(1, 8))
}

fn number(line: &BillLine, name: &str) -> Option<Decimal> {
    let text = field(line, name)?;
    text.parse().ok().or_else(|| Decimal::from_scientific(text).ok())
}
