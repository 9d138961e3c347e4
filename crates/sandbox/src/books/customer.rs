use jiff::Timestamp;
use model::{Amount, AmountError, Credit, Uin};

/// A customer as the vendor knows it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Customer {
    pub uin: Uin,
    pub name: String,
    pub email: String,
    pub phone: String,
    pub remark: String,
    pub credit: Credit,
    /// Oldest first.
    pub history: Vec<HistoryEntry>,
    /// When it became this partner's customer.
    pub bound_at: Timestamp,
    /// Whether it has passed the vendor's identity check.
    pub verified: bool,
}

/// One allocation, or one reclaim if the amount is negative.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HistoryEntry {
    pub at: Timestamp,
    pub operator: String,
    pub amount: Amount,
    pub remark: String,
    pub credit_after: Credit,
}

impl Customer {
    pub fn is_in_arrears(&self) -> bool {
        self.credit.available.is_negative()
    }

    pub(crate) fn allocate(
        &mut self,
        at: Timestamp,
        operator: &str,
        amount: Amount,
        remark: &str,
    ) -> Result<(), AmountError> {
        self.credit = self.credit.after(amount)?;
        self.history.push(HistoryEntry {
            at,
            operator: operator.to_owned(),
            amount,
            remark: remark.to_owned(),
            credit_after: self.credit,
        });
        Ok(())
    }
}
