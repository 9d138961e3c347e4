//! When a bill has changed too much to be taken on one reply from the vendor.

use rust_decimal::Decimal;

/// In the bill's currency.
const LEAST_AMOUNT: Decimal = Decimal::TEN;
const LEAST_PERCENT: Decimal = Decimal::TEN;

/// It has vanished, or moved by more than both of the limits.
pub fn is_great_change(before: Decimal, after: Decimal) -> bool {
    let change = (after - before).abs();
    let is_large =
        change > LEAST_AMOUNT && change * Decimal::ONE_HUNDRED > before.abs() * LEAST_PERCENT;
    is_large || (after.is_zero() && !change.round_dp(2).is_zero())
}
