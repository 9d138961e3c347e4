//! What statements need of the books, which this area does not know.

use std::collections::BTreeMap;

use access::prelude::*;
use async_trait::async_trait;
use customers::CustomerRow;
use model::{Cash, Currency};

use super::Whose;

#[async_trait]
pub trait Receivables: Send + Sync {
    /// In the transaction that changes what this customer has been charged.
    async fn rebalance(&self, customer: CustomerRow, tx: &mut Tx) -> Result<()>;

    async fn credits(&self, whose: Whose, month: Month, target: &mut Target<'_>)
    -> Result<Credits>;
}

/// What a new statement for a month can draw on, in minor units: credit beyond all that the customer
/// owes, or what had gone to a cancelled statement for that month.
pub struct Credits(pub BTreeMap<(Uin, Currency), i64>);

impl Credits {
    /// By a new statement with this total.
    pub(crate) fn used_by(&self, uin: Uin, total: Cash) -> Option<Cash> {
        let credit = self.0.get(&(uin, total.currency)).filter(|_| total.is_positive())?;
        Some(Cash { minor_units: total.minor_units.min(*credit), ..total })
    }
}
