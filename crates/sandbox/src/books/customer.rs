use jiff::Timestamp;
use model::{Amount, AmountError, Credit, Uin};

use super::Account;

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
    /// Whether the partner has stopped its services. Overspending does not set this.
    pub suspended: bool,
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
    pub(crate) fn new(account: Account, bound_at: Timestamp) -> Self {
        let Account { uin, name, email, phone } = account;
        Self {
            uin,
            name,
            email,
            phone,
            remark: String::new(),
            credit: Credit { total: Amount::ZERO, available: Amount::ZERO },
            history: Vec::new(),
            bound_at,
            verified: false,
            suspended: false,
        }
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
