use crate::{Amount, AmountError};

/// A customer's credit, in US dollars.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Credit {
    /// Everything allocated so far. Only allocations move it.
    pub total: Amount,
    /// What is left to spend. Usage lowers it, below zero when the customer is in arrears.
    pub available: Amount,
}

impl Credit {
    pub fn after(self, change: Amount) -> Result<Self, AmountError> {
        Ok(Self {
            total: self.total.checked_add(change)?,
            available: self.available.checked_add(change)?,
        })
    }

    /// `None` if it is out of range.
    pub fn used(self) -> Option<Amount> {
        self.total.checked_sub(self.available).ok()
    }

    /// Whether a change is a reclaim that leaves less than a cent, which may suspend the customer.
    pub fn is_emptied_by(self, change: Amount) -> bool {
        change.is_negative() && self.after(change).is_ok_and(|after| after.available < Amount::CENT)
    }

    /// Whether a change reclaims more than is available.
    pub fn is_overdrawn_by(self, change: Amount) -> bool {
        change.is_negative() && change.abs() > self.available
    }

    /// Whole days until nothing is available. `None` when nothing is being spent.
    pub fn days_left(self, daily_spend: Amount) -> Option<i64> {
        daily_spend.is_positive().then(|| self.available.units().max(0) / daily_spend.units())
    }

    /// From 0 to 100, rounded down so that 100 means that nothing is left.
    pub fn percent_used(self) -> u8 {
        let (total, available) =
            (i128::from(self.total.units()), i128::from(self.available.units()));
        if total <= 0 {
            return if available < 0 { 100 } else { 0 };
        }
        u8::try_from(((total - available) * 100 / total).clamp(0, 100)).unwrap_or(100)
    }
}

/// The partner's own credit, from which customers' credit is allocated. In US dollars.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CreditPool {
    pub total: Amount,
    pub allocated: Amount,
    pub remaining: Amount,
}
