//! Other percentages for a company whose month comes to more.

use model::{AmountError, Cash, Percent};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::Converter;

type Result<T> = std::result::Result<T, AmountError>;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tiers {
    pub kind: TierKind,
    /// At least one, all in one currency, and lowest first.
    pub steps: Vec<Step>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step {
    pub above: Cash,
    pub percent: Percent,
}

#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum TierKind {
    /// Each step's percentage is for the part of the total above it.
    Graduated,
    /// The highest step that the total is above sets the percentage for all of it.
    Volume,
}

impl Tiers {
    pub const MAX_STEPS: usize = 5;

    /// What `total` costs beyond what it would at `usual` throughout. It is negative for a discount.
    pub(super) fn difference(
        &self,
        usual: Percent,
        total: Decimal,
        money: &mut Converter,
    ) -> Result<Decimal> {
        let (mut difference, mut before) = (Decimal::ZERO, usual);
        for Step { above, percent } in &self.steps {
            let start = money.cash(*above)?;
            if total > start {
                let part = if self.kind == TierKind::Volume { total } else { total - start };
                difference += percent.of(part)? - before.of(part)?;
            }
            before = *percent;
        }
        Ok(difference)
    }
}
