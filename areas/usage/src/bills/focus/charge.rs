//! What kind of charge a line is, and for what time. The vendor gives labels, not codes.

use jiff::{SignedDuration, Timestamp};
use model::{Month, vendor_time};

use super::{BillLine, field};

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
pub enum Category {
    Usage,
    Purchase,
    Credit,
    Adjustment,
    Tax,
}

pub struct Charge {
    pub category: Category,
    pub frequency: &'static str,
    pub pricing_category: Option<&'static str>,
    /// Whether it amends an earlier month.
    pub is_correction: bool,
    pub starts_at: Timestamp,
    /// Exclusive.
    pub ends_at: Timestamp,
}

impl Charge {
    pub fn of(line: &BillLine, month: Month) -> Self {
        let (kind, mode) = (line.transaction_type.to_lowercase(), line.pay_mode.to_lowercase());
        let is = |words: &[&str]| words.iter().any(|word| kind.contains(word));
        let is_prepaid =
            mode.contains("subscription") || is(&["subscription", "purchase", "renew"]);
        // A refund keeps the category of what it gives back.
        let (category, frequency) = if is(&["compensation"]) {
            (Category::Credit, "One-Time")
        } else if is(&["adjustment", "minimum spend"]) {
            (Category::Adjustment, "One-Time")
        } else if is(&["one-off", "upgrade", "downgrade"]) || (is_prepaid && is(&["refund"])) {
            (Category::Purchase, "One-Time")
        } else if is_prepaid || is(&["ri fee", "savings plan fee"]) {
            (Category::Purchase, "Recurring")
        } else {
            (Category::Usage, "Usage-Based")
        };

        let time = |name| vendor_time::parse(field(line, name)?);
        let starts_at = time("UsageStartTime").or(line.settled_at).unwrap_or(month.starts_at());
        // The vendor names the last second of use, as in 13:59:59.
        let last_second = time("UsageEndTime").map_or(starts_at, |end| end.max(starts_at));
        let amends = !category.is_priced() || line.total.is_negative();
        Self {
            category,
            frequency,
            pricing_category: category
                .is_priced()
                .then(|| if is(&["spot"]) { "Dynamic" } else { "Standard" }),
            is_correction: amends && starts_at < month.starts_at(),
            starts_at,
            ends_at: last_second.checked_add(SignedDuration::from_secs(1)).unwrap_or(last_second),
        }
    }
}

impl Category {
    /// Whether it is for a quantity of something.
    pub fn is_priced(self) -> bool {
        matches!(self, Self::Usage | Self::Purchase)
    }
}
