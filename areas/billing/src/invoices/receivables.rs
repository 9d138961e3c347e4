//! What invoices need of the books, which this area does not know.

use std::collections::BTreeMap;

use access::prelude::*;
use async_trait::async_trait;
use model::{Cash, CompanyId, Currency};

use crate::companies::Whose;

#[async_trait]
pub trait Receivables: Send + Sync {
    /// In the transaction that changes what this company has been charged.
    async fn rebalance(&self, company: CompanyId, tx: &mut Tx) -> Result<()>;

    async fn credits(&self, whose: Whose, month: Month, target: &mut Target<'_>)
    -> Result<Credits>;
}

/// What a new invoice for a month can draw on, in minor units: credit beyond all that the company
/// owes, or what had gone to a cancelled invoice for that month.
pub struct Credits(pub BTreeMap<(CompanyId, Currency), i64>);

impl Credits {
    /// By a new invoice with this total.
    pub(crate) fn used_by(&self, company: CompanyId, total: Cash) -> Option<Cash> {
        let credit = self.0.get(&(company, total.currency)).filter(|_| total.is_positive())?;
        Some(Cash { minor_units: total.minor_units.min(*credit), ..total })
    }
}
