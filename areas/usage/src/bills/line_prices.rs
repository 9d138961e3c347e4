//! What one line comes to, at the two prices that a rule can start from.

use model::{Amount, AmountError};
use rust_decimal::Decimal;

use super::BillLine;

/// A stated discount is rounded, so a line may be this many hundredths off its list price by chance.
const ROUNDING_PERCENT: i64 = 1;

/// Both prices are after vouchers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LinePrices {
    pub customer_price: Amount,
    pub list_price: Amount,
    /// The part of the list price that the discount does not account for. A reservation may have paid it.
    pub unexplained: Amount,
    pub(super) is_reservation_fee: bool,
    pub(super) is_savings_plan_fee: bool,
}

impl LinePrices {
    pub fn of(line: &BillLine) -> Result<Self, AmountError> {
        let (kind, mode) = (line.transaction_type.to_lowercase(), line.pay_mode.to_lowercase());
        let is_reserved = [&kind, &mode]
            .into_iter()
            .any(|label| label.contains("reserved") || label.split(' ').any(|word| word == "ri"));
        let is_savings_plan = kind.contains("savings plan") || mode.contains("savings plan");
        let charged = line.total.checked_add(line.voucher)?;
        let discount = line.other_fields.get("CustomerDiscountRate");
        let discount = discount.and_then(|rate| rate.parse::<Decimal>().ok());
        let as_charged = Self {
            customer_price: line.total,
            list_price: line.total,
            unexplained: Amount::ZERO,
            is_reservation_fee: is_reserved,
            is_savings_plan_fee: is_savings_plan,
        };

        let is_given_away = discount == Some(Decimal::ZERO) && !is_reserved && !is_savings_plan;
        let is_covered = charged == Amount::ZERO && !is_given_away;
        let lacks_list_price = line.list_price == Amount::ZERO
            || line.list_price.is_negative() != charged.is_negative();
        if is_covered || lacks_list_price {
            return Ok(as_charged);
        }
        let is_usage = !is_reserved && !is_savings_plan && !mode.contains("subscription");
        let unexplained =
            discount.filter(|_| is_usage).and_then(|rate| unexplained(line, charged, rate));
        Ok(Self {
            list_price: line.list_price.checked_sub(line.voucher)?,
            unexplained: unexplained.unwrap_or_default(),
            ..as_charged
        })
    }
}

/// Blank if the vendor gave none.
pub fn product_code(line: &BillLine) -> &str {
    line.other_fields.get("BusinessCode").filter(|code| *code != "-").unwrap_or_default()
}

/// The vendor takes off what a reservation covers, and then the discount, but shows only the result.
fn unexplained(line: &BillLine, charged: Amount, discount: Decimal) -> Option<Amount> {
    let uncovered = Decimal::from(charged.units()).checked_div(discount)?.round();
    let gap = line.list_price.units().checked_sub(uncovered.try_into().ok()?)?;
    let is_real =
        uncovered > Decimal::ZERO && gap > line.list_price.units() / 100 * ROUNDING_PERCENT;
    is_real.then(|| Amount::from_units(gap))
}
