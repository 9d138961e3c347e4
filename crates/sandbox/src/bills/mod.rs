//! Customers' bills. A generated line is a pure function of the seed, the customer, the month and
//! its index, so no line is ever held.

mod by_product;
mod catalogue;
mod charge;
mod costs;
mod line;
mod plan;
pub mod sums;
pub mod terms;
mod wording;

use std::collections::{BTreeSet, HashMap};

use jiff::Timestamp;
use model::{Amount, AmountError, Month, Uin};

pub use self::{
    catalogue::{PRODUCTS, Product},
    costs::Cost,
    line::BillLine,
};
use self::{
    charge::Charge,
    costs::Costs,
    plan::{MonthPlan, Spender},
};
use crate::Customer;

const MONTHS_BILLED: usize = 13;

pub fn first_month(now: Timestamp) -> Month {
    (1..MONTHS_BILLED).fold(Month::containing(now), |month, _| month.previous())
}

pub struct Bills {
    /// Bills end here and do not grow, so that two readings of one month agree.
    started_at: Timestamp,
    spenders: HashMap<Uin, Spender>,
    replaced: HashMap<(Uin, Month), Vec<BillLine>>,
    /// How many of a bill's first lines are paid, where that was set.
    pub paid_lines: HashMap<(Uin, Month), usize>,
    /// What the summary of a bill counts that is in none of its lines.
    pub unlisted_charges: HashMap<(Uin, Month), Amount>,
    pub costs: Costs,
}

impl Bills {
    pub fn seeded(seed: u64, lines: usize, customers: &[&Customer], started_at: Timestamp) -> Self {
        let spenders = plan::share_out(seed, lines, customers);
        Self {
            started_at,
            spenders,
            replaced: HashMap::new(),
            paid_lines: HashMap::new(),
            unlisted_charges: HashMap::new(),
            costs: Costs::seeded(seed, customers),
        }
    }

    pub fn replace(&mut self, uin: Uin, month: Month, lines: Vec<BillLine>) {
        let lines = lines.into_iter().map(|line| line.placed(uin, month)).collect();
        self.replaced.insert((uin, month), lines);
    }

    pub fn of(&self, uin: Uin, month: Month) -> Bill<'_> {
        if let Some(lines) = self.replaced.get(&(uin, month)) {
            return Bill::Given(lines);
        }
        match self.spenders.get(&uin) {
            Some(spender) if self.is_billed(month) => {
                Bill::Generated(spender.plan(month, self.started_at))
            }
            _ => Bill::Given(&[]),
        }
    }

    fn is_billed(&self, month: Month) -> bool {
        (first_month(self.started_at)..=Month::containing(self.started_at)).contains(&month)
    }

    /// Everyone who may have a bill, even if they have since left.
    fn owners(&self) -> BTreeSet<Uin> {
        self.spenders.keys().copied().chain(self.replaced.keys().map(|&(uin, _)| uin)).collect()
    }
}

/// One customer's month.
pub enum Bill<'a> {
    Given(&'a [BillLine]),
    Generated(MonthPlan<'a>),
}

impl Bill<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::Given(lines) => lines.len(),
            Self::Generated(plan) => plan.spender.lines,
        }
    }

    pub fn line(&self, index: usize) -> BillLine {
        match self {
            Self::Given(lines) => lines[index].clone(),
            Self::Generated(plan) => wording::line(plan.spender, &Charge::roll(plan, index)),
        }
    }

    pub fn into_lines(self) -> impl Iterator<Item = BillLine> {
        (0..self.len()).map(move |index| self.line(index))
    }

    /// `BillingMode` and `TransactionType`, without the cost of writing the whole line.
    pub fn mode_and_type(&self, index: usize) -> (&str, &str) {
        match self {
            Self::Given(lines) => {
                (lines[index].field("BillingMode"), lines[index].field("TransactionType"))
            }
            Self::Generated(plan) => {
                let charge = Charge::roll(plan, index);
                (charge.billing_mode(), charge.transaction_type)
            }
        }
    }

    pub fn total(&self) -> Result<Amount, AmountError> {
        self.total_of(0..self.len())
    }

    pub fn total_of(&self, lines: impl Iterator<Item = usize>) -> Result<Amount, AmountError> {
        Amount::checked_sum(lines.map(|index| match self {
            Self::Given(lines) => lines[index].field("TotalCost").parse().unwrap_or(Amount::ZERO),
            Self::Generated(plan) => Charge::roll(plan, index).total_cost(),
        }))
    }
}
