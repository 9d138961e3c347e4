//! Sets revenue against cost, so that what is not known never counts as zero.

use std::collections::BTreeMap;

use model::{AmountError, Cash, Currency};
use rust_decimal::Decimal;
use usage::costs::Cost;

use crate::pricing::Earning;

type Result<T> = std::result::Result<T, AmountError>;
/// With the product.
type Key = (Currency, Option<String>);

/// `None` is unknown.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Figures {
    pub currency: Currency,
    pub revenue: Option<Cash>,
    pub cost: Option<Cash>,
    /// On the part for which both revenue and cost are known.
    pub margin: Option<Cash>,
    /// Of that part's revenue, to one decimal.
    pub margin_percent: Option<Decimal>,
    /// The revenue that the margin leaves out, since its cost is not known.
    pub uncosted: Cash,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Sums {
    revenue: Option<Decimal>,
    cost: Option<Decimal>,
    /// The revenue and the cost that can be set against each other.
    paired_revenue: Option<Decimal>,
    paired_cost: Option<Decimal>,
}

/// One customer's product, or without one their items and credit notes.
pub(super) struct Cell {
    pub(super) product: Option<String>,
    pub(super) currency: Currency,
    pub(super) as_a_product: Sums,
    /// Where the bill and the cost name a product differently, they still pair up for the customer.
    pub(super) as_a_customer: Sums,
}

impl Sums {
    fn of(revenue: Option<Decimal>, cost: Option<Decimal>) -> Self {
        Self { revenue, cost, paired_revenue: cost.and(revenue), paired_cost: revenue.and(cost) }
    }

    pub(super) fn add(&mut self, more: Self) -> Result<()> {
        add_to(&mut self.revenue, more.revenue)?;
        add_to(&mut self.cost, more.cost)?;
        add_to(&mut self.paired_revenue, more.paired_revenue)?;
        add_to(&mut self.paired_cost, more.paired_cost)
    }

    pub(super) fn rounded(self, currency: Currency) -> Result<Figures> {
        let round = |sum: Option<Decimal>| sum.map(|sum| Cash::rounded(sum, currency)).transpose();
        let (revenue, paired) = (round(self.revenue)?, round(self.paired_revenue)?);
        // From the rounded two, so that the row adds up as shown.
        let margin =
            paired.zip(round(self.paired_cost)?).map(|(revenue, cost)| revenue.checked_sub(cost));
        let margin = margin.transpose()?;
        let share = |(margin, revenue): (Cash, Cash)| {
            let percent = (margin.exact() * Decimal::ONE_HUNDRED).checked_div(revenue.exact())?;
            let mut percent = percent
                .round_dp_with_strategy(1, rust_decimal::RoundingStrategy::MidpointAwayFromZero);
            percent.rescale(1);
            Some(percent)
        };
        let zero = Cash::zero(currency);
        Ok(Figures {
            currency,
            revenue,
            cost: round(self.cost)?,
            margin,
            margin_percent: margin
                .zip(paired.filter(|revenue| revenue.is_positive()))
                .and_then(share),
            uncosted: revenue.unwrap_or(zero).checked_sub(paired.unwrap_or(zero))?,
        })
    }
}

/// `earnings` is `None` if the customer's bill is incomplete.
pub(super) fn cells(earnings: Option<Vec<Earning>>, costs: &[Cost]) -> Result<Vec<Cell>> {
    let no_revenue = earnings.is_some().then_some(Decimal::ZERO);
    let mut found = BTreeMap::<Key, [Option<Decimal>; 2]>::new();
    for Earning { source, currency, amount } in earnings.into_iter().flatten() {
        let product = source.map(|(_, product)| product);
        add_to(&mut found.entry((currency, product)).or_default()[0], Some(amount))?;
    }
    for Cost { product, amount, .. } in costs {
        let key = (amount.currency, Some(product.clone()));
        add_to(&mut found.entry(key).or_default()[1], Some(amount.amount.into()))?;
    }
    let mut all = Vec::new();
    for theirs in Vec::from_iter(found).chunk_by(|(one, _), (next, _)| one.0 == next.0) {
        let has_cost = theirs.iter().any(|(_, [_, cost])| cost.is_some());
        let is_named_otherwise = is_named_otherwise(theirs)?;
        all.extend(theirs.iter().map(|((currency, product), [revenue, cost])| {
            // A fee costs nothing, but alone it would make a customer of unknown cost look all margin.
            let cost = cost.or((product.is_none() && has_cost).then_some(Decimal::ZERO));
            let revenue = revenue.or(no_revenue);
            Cell {
                product: product.clone(),
                currency: *currency,
                as_a_product: Sums::of(revenue, cost),
                as_a_customer: Sums::of(
                    revenue,
                    cost.or(is_named_otherwise.then_some(Decimal::ZERO)),
                ),
            }
        }));
    }
    Ok(all)
}

/// Whether the cost under names that the bill lacks is enough to be that of the products without any.
fn is_named_otherwise(found: &[(Key, [Option<Decimal>; 2])]) -> Result<bool> {
    let (mut uncosted, mut spare) = (None, None);
    for ((_, product), [revenue, cost]) in found {
        add_to(&mut uncosted, revenue.filter(|_| cost.is_none() && product.is_some()))?;
        add_to(&mut spare, cost.filter(|_| revenue.is_none()))?;
    }
    Ok(uncosted.zip(spare).is_some_and(|(uncosted, spare)| spare >= uncosted / Decimal::from(4)))
}

fn add_to(sum: &mut Option<Decimal>, more: Option<Decimal>) -> Result<()> {
    if let Some(more) = more {
        *sum = Some(sum.unwrap_or_default().checked_add(more).ok_or(AmountError::OutOfRange)?);
    }
    Ok(())
}
