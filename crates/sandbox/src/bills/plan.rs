//! How much each customer spends, on what, and in how many lines.

use std::collections::HashMap;

use jiff::Timestamp;
use model::{Month, Uin};

use super::catalogue::{PRODUCTS, PROJECTS, Product, REGIONS, Region};
use crate::{Customer, dice::Dice};

pub const RESOURCES_PER_CUSTOMER: i64 = 12;
const PRICE_PERCENTS: [i64; 6] = [100, 100, 100, 95, 90, 85];

/// A customer's habits, fixed at the start so that later allocations do not rewrite old bills.
pub struct Spender {
    pub seed: u64,
    pub uin: Uin,
    pub lines: usize,
    /// What it pays of the list price.
    pub price_percent: i64,
    monthly_units: i64,
    growth_percent_a_month: i64,
}

/// Something that a customer runs. The same ones recur, so grouped bills make sense.
pub struct Resource {
    pub product: &'static Product,
    pub region: &'static Region,
    pub zone: i64,
    pub project: &'static str,
    pub number: i64,
    pub id: i64,
    pub is_subscribed: bool,
}

pub struct MonthPlan<'a> {
    pub spender: &'a Spender,
    pub starts_at: i64,
    /// The whole month, or as much of it as had passed at the start.
    pub seconds_billed: i64,
    pub units_per_line: i64,
}

/// Gives every customer with credit one line, if there are enough, and the rest by size.
pub fn share_out(seed: u64, lines: usize, customers: &[&Customer]) -> HashMap<Uin, Spender> {
    let weight = |customer: &Customer| u128::try_from(customer.credit.total.units()).unwrap_or(0);
    let active: Vec<&Customer> = customers.iter().copied().filter(|c| weight(c) > 0).collect();
    let total_weight: u128 = active.iter().map(|customer| weight(customer)).sum();
    let spare_lines = lines.saturating_sub(active.len()) as u128;
    let (mut weight_so_far, mut shared_so_far) = (0, 0);
    let mut spenders = HashMap::new();
    for customer in active.into_iter().take(lines) {
        // Rounding the running sum, not each share, makes the shares add up exactly.
        weight_so_far += weight(customer);
        let shared = usize::try_from(spare_lines * weight_so_far / total_weight).unwrap_or(lines);
        spenders.insert(customer.uin, Spender::new(seed, customer, 1 + shared - shared_so_far));
        shared_so_far = shared;
    }
    spenders
}

impl Spender {
    fn new(seed: u64, customer: &Customer, lines: usize) -> Self {
        let mut dice = Dice::new(seed, "spender", &[customer.uin.number()]);
        Self {
            seed,
            uin: customer.uin,
            lines,
            price_percent: *dice.pick(&PRICE_PERCENTS),
            monthly_units: customer.credit.total.units() / 100 * dice.roll(25..=50),
            growth_percent_a_month: dice.roll(-2..=5),
        }
    }

    pub fn plan(&self, month: Month, started_at: Timestamp) -> MonthPlan<'_> {
        let (starts_at, ends_at) = (month.starts_at(), month.next().starts_at());
        let (starts_at, ends_at) = (starts_at.as_second(), ends_at.as_second());
        let seconds_billed = ends_at.min(started_at.as_second()) - starts_at;

        let months_ago = ordinal(Month::containing(started_at)) - ordinal(month);
        let wobble = Dice::new(self.seed, "month", &[self.uin.number(), starts_at]).roll(-4..=4);
        let percent = 100 - months_ago * self.growth_percent_a_month + wobble;
        let units_a_second = self.monthly_units / 100 * percent / (ends_at - starts_at);
        let lines = i64::try_from(self.lines).unwrap_or(i64::MAX);
        let units_per_line = units_a_second * seconds_billed / lines;
        MonthPlan { spender: self, starts_at, seconds_billed, units_per_line }
    }

    /// Lines take the resources in turn, which keeps the mix steady from month to month.
    pub fn resource(&self, line: i64) -> Resource {
        let slot = line % RESOURCES_PER_CUSTOMER;
        let mut dice = Dice::new(self.seed, "resource", &[self.uin.number(), slot]);
        // Most of a customer's resources share a home region, and nearly everyone runs servers.
        let region_rank = i64::from(dice.one_in(4));
        let mut region_dice = Dice::new(self.seed, "region", &[self.uin.number(), region_rank]);
        Resource {
            product: if slot % 4 == 0 { &PRODUCTS[0] } else { dice.pick(&PRODUCTS) },
            region: region_dice.pick(&REGIONS),
            zone: dice.roll(1..=2),
            project: dice.pick::<&str>(&PROJECTS),
            number: slot + 1,
            id: dice.roll(0x1000_0000..=0xffff_ffff),
            is_subscribed: slot == 4 || dice.one_in(4),
        }
    }
}

fn ordinal(month: Month) -> i64 {
    i64::from(month.year()) * 12 + i64::from(month.number())
}
