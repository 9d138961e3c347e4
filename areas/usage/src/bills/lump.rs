//! Which lines say nothing about what the next day will cost.

use super::BillLine;

/// The vendor gives labels, not codes. Its hourly fees for reservations are not among these.
const LUMP_LABELS: [&str; 11] = [
    "subscription",
    "purchase",
    "renew",
    "one-off",
    "upgrade",
    "downgrade",
    "monthly settlement",
    "offline",
    "adjustment",
    "compensation",
    "minimum spend",
];

/// Whether it is a purchase, a refund, an adjustment or a whole month's use settled at once.
pub(crate) fn is_lump(line: &BillLine) -> bool {
    let labels = format!("{} {}", line.pay_mode, line.transaction_type).to_lowercase();
    LUMP_LABELS.iter().any(|label| labels.contains(label))
}
