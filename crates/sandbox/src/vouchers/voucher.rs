use jiff::Timestamp;
use model::{Amount, Uin};

use crate::{
    bills::{PRODUCTS, Product},
    dice::Dice,
};

pub const ISSUED: &str = "Issued";
pub const USED: &str = "Used";
pub const EXPIRED: &str = "Expired";
pub const INVALIDATED: &str = "Invalidated";
/// In the vendor's example reply, though not among the statuses that it lists.
pub const CANCELED: &str = "Canceled";

pub const PAYMENT_MODES: [&str; 3] = ["AllPayment", "Prepaid", "Postpaid"];
pub const PURPOSES: [&str; 2] = ["CustomerOffer", "ProductTrial"];
pub const PRODUCT_SCOPES: [&str; 3] =
    ["AllProducts", "SpecifyProducts", "SpecifyProductsBlacklist"];

/// Voucher amounts run to six decimals.
pub const UNITS_PER_MILLIONTH: i64 = 100;

/// A voucher that the partner gave a customer in the vendor's console.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Voucher {
    pub id: i64,
    /// What `QueryVoucherListByUin` gives as the id.
    pub code: String,
    pub customer: Uin,
    pub status: String,
    pub total: Amount,
    pub remaining: Amount,
    pub effective_at: Timestamp,
    pub expires_at: Timestamp,
    pub purpose: String,
    pub payment_mode: String,
    pub product_scope: String,
    pub reason: String,
    /// How many payments share what has been spent, and when the last of them was made.
    pub payment_count: u16,
    pub last_paid_at: Timestamp,
}

pub struct Payment {
    pub id: i64,
    pub at: Timestamp,
    pub amount: Amount,
    pub product: &'static Product,
}

impl Voucher {
    pub(crate) fn status_at(&self, now: Timestamp) -> &str {
        if self.status == ISSUED && now > self.expires_at { EXPIRED } else { &self.status }
    }

    pub(crate) fn spent(&self) -> Amount {
        Amount::from_units(self.total.units().saturating_sub(self.remaining.units()))
    }

    /// Oldest first. Derived from the balance, so that they add up however a test edits it.
    pub(crate) fn payments(&self) -> Vec<Payment> {
        let mut dice = Dice::new(0, "voucher payments", &[self.id]);
        let count = i64::from(self.payment_count.max(1));
        let first_second = self.effective_at.as_second();
        let span_seconds = self.last_paid_at.as_second() - first_second;
        let mut left = self.spent().units();
        let payments = (1..=count).filter_map(|turn| {
            let units = match count - turn {
                0 => left,
                to_come => {
                    let even_millionths = left / (to_come + 1) / UNITS_PER_MILLIONTH;
                    even_millionths * dice.roll(5..=15) / 10 * UNITS_PER_MILLIONTH
                }
            };
            left -= units;
            Some(Payment {
                id: self.id.saturating_mul(100_000).saturating_add(turn),
                at: Timestamp::from_second(first_second + span_seconds * turn / count).ok()?,
                amount: Amount::from_units(units),
                product: dice.pick(&PRODUCTS),
            })
        });
        payments.filter(|payment| payment.amount.is_positive()).collect()
    }
}
