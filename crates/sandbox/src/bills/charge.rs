//! The numbers behind one generated line.

use model::Amount;

use super::{
    catalogue::Pricing,
    plan::{MonthPlan, Resource},
    terms,
};
use crate::{books::DAY_SECONDS, dice::Dice};

pub const HOUR_SECONDS: i64 = 60 * 60;
/// Usage is counted to four decimals.
pub const USAGE_SCALE: i64 = 10_000;
/// A shorter bill could be turned negative by one refund.
const MIN_LINES_FOR_A_REFUND: i64 = 20;
/// Up to this many units, a resource is settled by the hour.
const MAX_HOURLY_UNITS: i64 = 64;

pub struct Charge {
    pub index: i64,
    pub resource: Resource,
    pub settled_at: i64,
    pub transaction_type: &'static str,
    pub quantity: Quantity,
    pub original: Amount,
    pub discounted: Amount,
    pub voucher: Amount,
}

pub struct Quantity {
    pub list_price: Amount,
    /// Times [`USAGE_SCALE`]. Negative in a refund.
    pub usage: i64,
    pub period: Period,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Period {
    Seconds(i64),
    /// A day's volume, whose price does not depend on time.
    MeteredDay,
    MonthAhead,
}

impl Charge {
    pub fn roll(plan: &MonthPlan<'_>, index: usize) -> Self {
        let spender = plan.spender;
        let [index, lines] = [index, spender.lines].map(|n| i64::try_from(n).unwrap_or(i64::MAX));
        let subject = [spender.uin.number(), plan.starts_at, index];
        let mut dice = Dice::new(spender.seed, "line", &subject);
        let resource = spender.resource(index);

        let budget = plan.units_per_line * dice.roll(70..=130) / spender.price_percent;
        let mut quantity = Quantity::costing(budget, &resource);
        let transaction_type = match quantity.period {
            Period::Seconds(..=HOUR_SECONDS) => terms::HOURLY,
            Period::Seconds(_) | Period::MeteredDay => terms::DAILY,
            Period::MonthAhead if lines >= MIN_LINES_FOR_A_REFUND && dice.one_in(50) => {
                quantity.usage = -quantity.usage;
                terms::REFUND
            }
            Period::MonthAhead if dice.one_in(5) => terms::PURCHASE,
            Period::MonthAhead => terms::RENEWAL,
        };

        let original = quantity.list_cost_units();
        let discounted = (original * spender.price_percent + 50 * original.signum()) / 100;
        let has_voucher = discounted > 0 && dice.one_in(25);
        let voucher = if has_voucher { discounted * dice.roll(1..=5) / 10 } else { 0 };
        // Each line falls in its own slice of the month, so lines are in order of time.
        let jitter = dice.roll(0..=(plan.seconds_billed - 1).max(0));
        Self {
            index,
            resource,
            settled_at: plan.starts_at + (plan.seconds_billed * index + jitter) / lines,
            transaction_type,
            quantity,
            original: Amount::from_units(original),
            discounted: Amount::from_units(discounted),
            voucher: Amount::from_units(voucher),
        }
    }

    pub fn billing_mode(&self) -> &'static str {
        match self.quantity.period {
            Period::MonthAhead => terms::SUBSCRIPTION,
            Period::Seconds(_) | Period::MeteredDay => terms::PAY_AS_YOU_GO,
        }
    }

    pub fn total_cost(&self) -> Amount {
        Amount::from_units(self.discounted.units() - self.voucher.units())
    }
}

impl Quantity {
    /// Works back from the cost, so that a month's spend does not depend on its number of lines.
    fn costing(budget: i64, resource: &Resource) -> Self {
        let (price, usage, period) = match resource.product.pricing {
            Pricing::Metered { per_unit } => {
                (per_unit, (budget / (per_unit / USAGE_SCALE)).max(1), Period::MeteredDay)
            }
            Pricing::Rented { per_month, .. } if resource.is_subscribed && budget >= per_month => {
                let units = (budget + per_month / 2) / per_month;
                (per_month, units * USAGE_SCALE, Period::MonthAhead)
            }
            Pricing::Rented { per_second, .. } => {
                let unit_seconds = (budget / per_second).max(1);
                let is_small = unit_seconds <= MAX_HOURLY_UNITS * HOUR_SECONDS;
                let longest = if is_small { HOUR_SECONDS } else { DAY_SECONDS };
                let units = (unit_seconds + longest - 1) / longest;
                (per_second, units * USAGE_SCALE, Period::Seconds(unit_seconds / units))
            }
        };
        Self { list_price: Amount::from_units(price), usage, period }
    }

    /// Exact: either the usage is whole or the price is a multiple of the usage scale.
    fn list_cost_units(&self) -> i64 {
        let price = self.list_price.units();
        match self.period {
            Period::Seconds(seconds) => price * (self.usage / USAGE_SCALE) * seconds,
            Period::MonthAhead => price * (self.usage / USAGE_SCALE),
            Period::MeteredDay => price / USAGE_SCALE * self.usage,
        }
    }
}
