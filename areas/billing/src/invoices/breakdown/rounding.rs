use model::AmountError;
use rust_decimal::{Decimal, RoundingStrategy};

/// Rounds a run of amounts so that they add up to their rounded sum. Each on its own would not: a
/// million lines of a tenth of a cent would all become nothing.
#[derive(Debug, Clone, Copy)]
pub struct RunningRounding {
    places: u32,
    exact: Decimal,
    shown: Decimal,
}

impl RunningRounding {
    pub fn to(places: u32) -> Self {
        Self { places, exact: Decimal::ZERO, shown: Decimal::ZERO }
    }

    /// It is at most one in the last place away from `amount`.
    pub fn round(&mut self, amount: Decimal) -> Result<Decimal, AmountError> {
        self.exact = self.exact.checked_add(amount).ok_or(AmountError::OutOfRange)?;
        let before = self.shown;
        self.shown =
            self.exact.round_dp_with_strategy(self.places, RoundingStrategy::MidpointAwayFromZero);
        Ok(self.shown - before)
    }

    pub(super) fn shown(self) -> Decimal {
        self.shown
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn each_stays_within_a_cent_and_together_they_lose_nothing(
            units in prop::collection::vec(-99_999_i64..99_999, 0..50),
        ) {
            let (mut rounding, mut shown) = (RunningRounding::to(2), Decimal::ZERO);
            for amount in units.iter().map(|&units| Decimal::new(units, 5)) {
                let rounded = rounding.round(amount).unwrap();
                prop_assert!(rounded.scale() <= 2 && (rounded - amount).abs() <= Decimal::new(1, 2));
                shown += rounded;
            }
            prop_assert!((shown - Decimal::new(units.iter().sum(), 5)).abs() <= Decimal::new(5, 3));
        }
    }
}
